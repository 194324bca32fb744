import { type SparseMatrix, sparseSum } from "@weakform/linalg";
import { blockDiagonalMatrix } from "../blocks/diagonal-blocks.js";

/** Calls `visit` for each stored entry. */
function forEachEntry(matrix: SparseMatrix, visit: (row: number, column: number, value: number) => void): void {
  const { rowCount, rowStarts, columns, values } = matrix.toCsr();
  for (let row = 0; row < rowCount; row++) {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) visit(row, columns[k], values[k]);
  }
}

/**
 * A copy of A whose diagonal tells the size of each row, as that of a definite matrix does. An indefinite A may have
 * nothing but round-off there, so the mass supplies the units in which the entries of a row are compared.
 */
export function withTellingDiagonal(matrix: SparseMatrix, mass: SparseMatrix): SparseMatrix {
  const roots = mass.diagonal().map((entry) => Math.sqrt(Math.abs(entry)));
  const diagonal = matrix.diagonal();
  const sizes = diagonal.map(Math.abs);
  forEachEntry(matrix, (row, column, value) => {
    const isBounded = value ** 2 <= Math.abs(diagonal[row] * diagonal[column]);
    if (isBounded || roots[column] === 0) return;
    sizes[row] = Math.max(sizes[row], (Math.abs(value) * roots[row]) / roots[column]);
  });
  const additions = sizes.map((size, row) => size - diagonal[row]);
  return sparseSum(matrix, blockDiagonalMatrix(additions, 1));
}

/** The diagonal D for which xᵀ D x bounds the sum of the sizes of the terms in xᵀ A x, given the unknowns' scales. */
export function rowSizes(matrix: SparseMatrix, scales: Float64Array): Float64Array {
  const sizes = new Float64Array(matrix.rowCount);
  forEachEntry(matrix, (row, column, value) => {
    if (scales[column] > 0) sizes[row] += (Math.abs(value) * scales[row]) / scales[column];
  });
  return sizes;
}
