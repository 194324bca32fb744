import type { FunctionSpace } from "@weakform/assembly";
import { entriesOf } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { Elimination } from "./elimination.js";
import { interiorCells } from "./interiors.js";

/** What to condense. */
export interface CondenseOptions {
  /** The fields whose cell-interior unknowns are eliminated, by name or position. By default all. */
  readonly fields?: readonly (string | number)[];
}

/** A system without its cell-interior unknowns. */
export interface Condensation {
  /** The Schur complement on the unknowns that are kept. */
  readonly matrix: SparseMatrix;
  /** By row of `matrix`, the unknown of the space. */
  readonly kept: Int32Array;
  /** The right-hand side of the condensed system. */
  reduce(rightHandSide: Float64Array): Float64Array;
  /** The solution of the whole system, from the condensed one's and the whole right-hand side. */
  expand(solution: Float64Array, rightHandSide: Float64Array): Float64Array;
}

/** Eliminates the unknowns inside each cell from a matrix on a space: static condensation. */
export function condense(matrix: SparseMatrix, space: FunctionSpace, options: CondenseOptions = {}): Condensation {
  checkOptions("condense", options, ["fields"]);
  if (entriesOf("condense", matrix).rowCount !== space?.dofCount) {
    throw new InputError(`condense expects a matrix and then the space of its ${matrix.rowCount} unknowns.`);
  }
  checkMesh("condense", space.mesh);
  const elimination = new Elimination(matrix, space, interiorCells(space, options.fields));
  return {
    matrix: elimination.matrix,
    kept: elimination.kept,
    reduce: (rightHandSide) => elimination.reduce(rightHandSide),
    expand: (solution, rightHandSide) => elimination.expand(solution, rightHandSide),
  };
}
