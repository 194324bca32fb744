import type { Preconditioner, PreparedPreconditioner, SolverContext } from "@weakform/iterative";
import { direct } from "@weakform/iterative";
import {
  Component,
  checkOperands,
  checkRecipe,
  checkSystem,
  DECLARED,
  isNullVector,
} from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { flaggedIndices } from "@weakform/mesh/internal";
import { checkOptions } from "@weakform/runtime/internal";
import { fixedRows } from "../preconditioners/from-form.js";
import { probed } from "./coarse-matrix.js";
import { MacroTransfer } from "./macro-transfer.js";
import { SchurOperator } from "./schur-operator.js";
import { wholeSpaceOf } from "./subdomains.js";

/** The options of `macroCorrection`. */
export interface MacroCorrectionOptions {
  /** The solver of the coarse matrix. By default `direct()`; for a very large macro mesh, `amg()`. */
  readonly solver?: Preconditioner;
}

/**
 * P (Pᵀ A P)⁻¹ Pᵀ, where P interpolates multilinear functions on the macro mesh. Only the coarse matrix is formed. It is
 * singular, so compose it with a smoother. It serves for the Schur complement of `substructuring` too.
 */
export function macroCorrection(options: MacroCorrectionOptions = {}): Preconditioner {
  checkOptions("macroCorrection", options, ["solver"]);
  const { solver = direct() } = options;
  checkRecipe("solver", solver);
  return {
    description: `a correction on the macro mesh by ${solver.description}`,
    setUp(matrix, context = {}) {
      checkSystem("macroCorrection", matrix, context);
      if (!(matrix instanceof SchurOperator)) return prepare(matrix, context, solver);
      return matrix.preconditionerFrom(prepare(matrix.whole, matrix.context, solver));
    },
  };
}

function prepare(matrix: LinearOperator, context: SolverContext, solver: Preconditioner): PreparedPreconditioner {
  const owner = "A correction on the macro mesh";
  const transfer = new MacroTransfer(owner, wholeSpaceOf(owner, matrix, context));
  const { rowCount, columnCount } = matrix;
  const isFixed = fixedRows(matrix);
  const isCoarseFixed = transfer.sample(isFixed);
  const [fixed, coarseFixed] = [isFixed, isCoarseFixed].map((flags) =>
    flaggedIndices(Uint8Array.from(flags, (flag) => Number(flag === 1))),
  );
  const [fine, image] = [new Float64Array(rowCount), new Float64Array(rowCount)];
  const prolong = (coarse: Float64Array, out: Float64Array): void => {
    clear(coarse, coarseFixed);
    transfer.prolong(coarse, out);
    clear(out, fixed);
  };
  const restrict = (vector: Float64Array, out: Float64Array): void => {
    clear(vector, fixed);
    transfer.restrict(vector, out);
    clear(out, coarseFixed);
  };
  const coarseMatrix = probed(transfer, (vector) => {
    prolong(vector, fine);
    matrix.apply(fine, image);
    restrict(image, vector);
  });

  const sampled = (vectors?: readonly Float64Array[]): Float64Array[] | undefined =>
    vectors?.map((vector) => transfer.sample(vector));
  const nullSpace = sampled(context.nullSpace)?.filter((vector) => isNullVector(coarseMatrix, vector, DECLARED));
  const inverse = new Component(solver, coarseMatrix, { nullSpace, nearNullSpace: sampled(context.nearNullSpace) });
  const [load, correction] = [new Float64Array(transfer.coarseSize), new Float64Array(transfer.coarseSize)];
  const apply = (x: Float64Array, y: Float64Array): void => {
    checkOperands(x, y, rowCount);
    y.set(x);
    restrict(y, load);
    inverse.apply(load, correction);
    prolong(correction, y);
  };
  return { rowCount, columnCount, apply, isVariable: inverse.isVariable, dispose: () => inverse.dispose() };
}

function clear(vector: Float64Array, indices: Int32Array): void {
  for (let k = 0; k < indices.length; k++) vector[indices[k]] = 0;
}
