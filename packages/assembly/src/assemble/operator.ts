import type { Form } from "@weakform/forms";
import type { SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { FunctionSpace } from "../spaces/function-space.js";
import { assembleMatrix, type SystemOptions } from "./assemble.js";
import { type CompiledIntegral, checkRank, compileIntegrals } from "./integrals.js";
import { MatrixFreeOperator } from "./matrix-free.js";

/** Costs in multiply-adds: of placing a local entry in the pattern, of adding it to the matrix, and of reading 8 bytes. */
const PATTERN_COST = 60;
const SCATTER_COST = 6;
const STREAM_COST = 8;
/** Beyond this a matrix would not fit in one memory with its scatter map. */
const MOST_ENTRIES = 2.5e8;

/** Estimates of the work that a bilinear form takes as a matrix and without one, in multiply-adds. */
export interface OperatorCosts {
  /** The work of assembling the matrix once. */
  readonly assembly: number;
  /** The work of one product with the assembled matrix. */
  readonly matrixProduct: number;
  /** The work of one product without a matrix. */
  readonly matrixFreeProduct: number;
  /** The stored entries of the matrix. */
  readonly entries: number;
  /** The number of products from which assembly pays; Infinity if it never does. */
  readonly breakEven: number;
}

/** What the cost model expects of a bilinear form. Nothing is assembled. */
export function operatorCosts(form: Form): OperatorCosts {
  checkRank(form, 2);
  const space = form.arguments[0].space as FunctionSpace;
  const total = (integrals: CompiledIntegral[], perEntity: (integral: CompiledIntegral) => number): number =>
    integrals.reduce((sum, integral) => sum + integral.set.cells[0].length * perEntity(integral), 0);
  const localEntries = ({ compilation }: CompiledIntegral): number =>
    compilation.compiled.links.reduce(
      (sum, slots) => sum + slots.reduce((size, slot) => size * slot.dofCount * slot.copies, 1),
      0,
    );

  const whole = compileIntegrals(form, ["whole"], {});
  const copies = space.leaves.length === 1 ? space.leaves[0].copies : 1;
  const assembly = total(
    whole,
    (integral) =>
      integral.compilation.compiled.cost + (SCATTER_COST + PATTERN_COST / copies ** 2) * localEntries(integral),
  );
  // Where cells share all but a fraction f of their unknowns, about √f of the local entries stay apart.
  const localDofs = space.leaves.reduce(
    (sum, leaf) => sum + leaf.copies * leaf.dofMap.cellNodes.reduce((count, nodes) => count + nodes.length, 0),
    0,
  );
  const entries = total(whole, localEntries) * Math.sqrt(space.dofCount / localDofs);
  const matrixProduct = entries * STREAM_COST * (1 + 0.5 / copies ** 2);
  const matrixFreeProduct = total(
    compileIntegrals(form, ["action"], { inBlocks: true }),
    (integral) => integral.compilation.compiled.cost + SCATTER_COST * 2 * localEntries(integral),
  );
  const breakEven = matrixFreeProduct > matrixProduct ? assembly / (matrixFreeProduct - matrixProduct) : Infinity;
  return { assembly, matrixProduct, matrixFreeProduct, entries, breakEven };
}

/** How an operator is to be used. */
export interface OperatorOptions extends SystemOptions {
  /** How often it will be applied. 100 by default. */
  readonly products?: number;
}

/** A bilinear form as a matrix or as a matrix-free operator, whichever the cost model expects to be faster. */
export function assembleOperator(form: Form, options: OperatorOptions = {}): SparseMatrix | MatrixFreeOperator {
  checkOptions("assembleOperator", options, ["schedule", "time", "dirichlet", "products"]);
  const { products = 100, ...settings } = options;
  if (!(products >= 0))
    throw new InputError(`Expected a number of products that is not negative, but got ${products}.`);
  const { breakEven, entries } = operatorCosts(form);
  return products > breakEven && entries < MOST_ENTRIES
    ? assembleMatrix(form, settings)
    : new MatrixFreeOperator(form, settings);
}
