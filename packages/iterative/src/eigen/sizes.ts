import type { SparseMatrix } from "@weakform/linalg";

/**
 * A diagonal that tells the size of each row of A, as that of a definite matrix does. An indefinite A may have
 * nothing but round-off there, so the mass supplies the units in which the entries of a row are compared.
 */
export function tellingDiagonal(matrix: SparseMatrix, mass: SparseMatrix): Float64Array {
  const { blockSize: size, rowStarts, columns, values } = matrix;
  const roots = mass.diagonal().map((entry) => Math.sqrt(Math.abs(entry)));
  const diagonal = matrix.diagonal().map(Math.abs);
  return diagonal.map((own, row) => {
    const node = Math.floor(row / size);
    const offset = (row % size) * size;
    let largest = own;
    for (let block = rowStarts[node], end = rowStarts[node + 1]; block < end; block++) {
      for (let j = 0, column = columns[block] * size; j < size; j++, column++) {
        const value = values[block * size * size + offset + j];
        if (value * value <= own * diagonal[column] || roots[column] === 0) continue;
        largest = Math.max(largest, (Math.abs(value) * roots[row]) / roots[column]);
      }
    }
    return largest;
  });
}

/** How large the terms are that cancel in products with a symmetric matrix. */
export interface Sizes {
  /** The diagonal D for which xᵀ D x bounds the sum of the sizes of the terms in xᵀ A x. */
  readonly rows: Float64Array;
  /** The norm of each column, with weights on its entries. */
  readonly columns: Float64Array;
}

/** The sizes of a matrix, given the unknowns' scales and the weights of a residual's entries. */
export function sizesOf(matrix: SparseMatrix, scales: Float64Array, weights: Float64Array): Sizes {
  const { blockSize: size, rowStarts, columns, values, rowCount } = matrix;
  const reciprocals = scales.map((scale) => (scale > 0 ? 1 / scale : 0));
  const sizes = { rows: new Float64Array(rowCount), columns: new Float64Array(rowCount) };
  const measure = (row: number): void => {
    const node = Math.floor(row / size);
    const offset = (row % size) * size;
    let sum = 0;
    let squares = 0;
    for (let block = rowStarts[node], end = rowStarts[node + 1]; block < end; block++) {
      for (let j = 0, column = columns[block] * size; j < size; j++, column++) {
        const value = values[block * size * size + offset + j];
        const weighted = value * weights[column];
        sum += Math.abs(value) * reciprocals[column];
        squares += weighted * weighted;
      }
    }
    sizes.rows[row] = sum * scales[row];
    sizes.columns[row] = Math.sqrt(squares);
  };
  for (let row = 0; row < rowCount; row++) measure(row);
  return sizes;
}
