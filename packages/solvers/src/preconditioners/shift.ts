import { entriesOf } from "@weakform/iterative/internal";
import type { LinearOperator, SparseMatrix } from "@weakform/linalg";

/** A copy of a matrix whose diagonal is larger by a small share, which makes a semidefinite one regular. */
export function withShiftedDiagonal(operator: LinearOperator, share: number): SparseMatrix {
  const matrix = entriesOf("A shift of the diagonal", operator).clone();
  const { values } = matrix;
  for (let row = 0; row < matrix.rowCount; row++) values[matrix.indexOf(row, row)] *= 1 + share;
  return matrix;
}
