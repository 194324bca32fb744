import { isSymmetric, type SparseMatrix, sparseSum, sparseTranspose } from "@weakform/linalg";
import { scale } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { blockDiagonalMatrix } from "../blocks/diagonal-blocks.js";
import { checkFiniteVector } from "../support/checks.js";
import { tellingDiagonal } from "./sizes.js";

/**
 * A matrix times a sign, with zeros in the excluded rows and columns, and with rounding's asymmetry averaged out.
 * Unless there is such asymmetry, it is the given matrix, changed in place.
 */
export function symmetricPart(
  role: string,
  matrix: SparseMatrix,
  isExcluded: Uint8Array,
  sign: number,
  mass = matrix,
): SparseMatrix {
  if (isExcluded.includes(1)) clearLines(matrix, isExcluded);
  if (sign < 0) scale(matrix.values, sign);
  if (equalsTranspose(matrix)) return matrix;
  checkFiniteVector(`the values of the ${role}`, matrix.values, matrix.values.length);
  if (!isSymmetric(matrix, 1e-10)) {
    const diagonal = matrix.diagonal();
    const additions = tellingDiagonal(matrix, mass).map((size, row) => size - diagonal[row]);
    if (!isSymmetric(sparseSum(matrix, blockDiagonalMatrix(additions, 1)), 1e-10)) {
      throw new InputError(`eigenpairs expects a symmetric ${role}, but it is not.`);
    }
  }
  const transpose = sparseTranspose(matrix);
  const mean = sparseSum(matrix, transpose, 1 / 2, 1 / 2);
  transpose.dispose();
  return mean;
}

/** Whether the pattern is symmetric, and the values are finite and symmetric to the bit, as assembly mostly leaves them. */
function equalsTranspose({ blockSize: size, rowStarts, columns, values }: SparseMatrix): boolean {
  // Rows are visited in order, so the mirrors in each later row are met in order too.
  const unmatched = rowStarts.slice();
  const matchesRow = (node: number): boolean => {
    for (let block = unmatched[node], end = rowStarts[node + 1]; block < end; block++) {
      const column = columns[block];
      const mirror = unmatched[column]++;
      if (column < node || mirror >= rowStarts[column + 1] || columns[mirror] !== node) return false;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          if (values[(block * size + i) * size + j] - values[(mirror * size + j) * size + i] !== 0) return false;
        }
      }
    }
    return true;
  };
  for (let node = 0; node + 1 < rowStarts.length; node++) if (!matchesRow(node)) return false;
  return true;
}

function clearLines({ blockSize: size, rowStarts, columns, values }: SparseMatrix, isExcluded: Uint8Array): void {
  const isTouched = new Uint8Array(rowStarts.length - 1);
  for (let row = 0; row < isExcluded.length; row++) isTouched[Math.floor(row / size)] |= isExcluded[row];
  for (let node = 0; node < isTouched.length; node++) {
    for (let block = rowStarts[node], end = rowStarts[node + 1]; block < end; block++) {
      if (!isTouched[node] && !isTouched[columns[block]]) continue;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          if (isExcluded[node * size + i] || isExcluded[columns[block] * size + j])
            values[(block * size + i) * size + j] = 0;
        }
      }
    }
  }
}
