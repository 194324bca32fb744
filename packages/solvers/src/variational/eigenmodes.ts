import {
  assembleMatrix,
  Constraints,
  type Field,
  type FunctionSpace,
  field,
  type SystemOptions,
} from "@weakform/assembly";
import { Form } from "@weakform/forms";
import { type EigenOptions, eigenpairs } from "@weakform/iterative";
import { galerkinProduct, type SparseMatrix } from "@weakform/linalg";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError, warn } from "@weakform/runtime";
import { checkOptions, withinMemory } from "@weakform/runtime/internal";
import { elementOf } from "../spaces/parts.js";
import { checkMatrixFits, warnOfUncoveredCells } from "./diagnosis.js";
import { fieldPairsOf } from "./structure.js";

/** Which modes to find. They vanish where a Dirichlet condition holds, whatever its value. */
export interface EigenmodeOptions
  extends Pick<EigenOptions, "count" | "target" | "tolerance">,
    Pick<SystemOptions, "dirichlet" | "time"> {}

/** Solutions of a(u, v) = λ m(u, v). */
export interface Eigenmodes {
  /** Ascending. For vibrations they are the squares of the angular frequencies. */
  readonly values: Float64Array;
  /** Orthonormal in the inner product m. */
  readonly modes: readonly Field[];
}

/**
 * A few eigenvalues of two symmetric bilinear forms, of which the second is semidefinite, with their modes.
 *
 * @example
 * ```ts
 * import { dirichlet, eigenmodes, form, functionSpace, testFunction, trialFunction, unitInterval } from "weakform";
 *
 * const V = functionSpace(unitInterval(16), "Lagrange", 2);
 * const scope = { u: trialFunction(V), v: testFunction(V) };
 * const [stiffness, mass] = [form("u.dx(0)*v.dx(0)*dx", scope), form("u*v*dx", scope)];
 * const { values } = eigenmodes(stiffness, mass, { dirichlet: [dirichlet(V, "boundary", 0)] });
 * console.log(Math.sqrt(values[0]).toFixed(4)); // → 3.1416
 * ```
 */
export function eigenmodes(stiffness: Form, mass: Form, options: EigenmodeOptions = {}): Eigenmodes {
  checkOptions("eigenmodes", options, ["count", "target", "tolerance", "dirichlet", "time"]);
  const forms = [stiffness, mass];
  if (!forms.every((form) => form instanceof Form && form.rank === 2)) {
    throw new InputError(
      "eigenmodes expects two bilinear forms, in a trial and a test function: the stiffness and then the mass.",
    );
  }
  const space = stiffness.arguments[0].space as FunctionSpace;
  checkMesh("eigenmodes", space.mesh);
  if (forms.some((form) => form.arguments.some((argument) => argument.space !== space))) {
    throw new InputError("The test and trial functions of both forms of eigenmodes must lie in one space.");
  }
  return withinMemory(`the modes of ${space.dofCount} unknowns`, () => findModes(forms, space, options));
}

function findModes(forms: readonly Form[], space: FunctionSpace, options: EigenmodeOptions): Eigenmodes {
  const { dirichlet = [], time, ...search } = options;
  const pairs = fieldPairsOf(forms[0], space);
  checkMatrixFits(pairs, space);
  const constraints = new Constraints(space, dirichlet, { time });
  warnOfUncoveredCells(pairs, space, "the stiffness", constraints.dofs);
  const basis = constraints.freeBasis();
  const [a, m] = forms.map((form) => {
    const matrix = assembleMatrix(form, { time });
    return basis ? galerkinProduct(matrix, basis) : matrix;
  });
  const { values, vectors } = eigenpairs(a, { ...search, mass: m, exclude: basis ? [] : constraints.dofs });
  if (search.target === undefined && elementOf(space).sobolev === "Hcurl" && hasNoEnergy(a, values[0], vectors[0])) {
    warn("The lowest modes are gradients, with the eigenvalue 0. To pass over them, give the target { above: 0 }.");
  }
  return { values, modes: vectors.map((vector) => field(space, { values: basis ? basis.multiply(vector) : vector })) };
}

/** Whether an eigenvalue is round-off beside the terms of its mode's energy. */
function hasNoEnergy(stiffness: SparseMatrix, value: number, mode: Float64Array): boolean {
  const terms = stiffness.diagonal().reduce((sum, entry, row) => sum + Math.abs(entry) * mode[row] ** 2, 0);
  return Math.abs(value) <= 100 * Number.EPSILON * terms;
}
