import type { SparseMatrix } from "@weakform/linalg";

/** Compressed rows of rectangular blocks, each row-major: the form in which multigrid handles its matrices. */
export interface BlockCsr {
  /** The rows and columns of one block. */
  readonly height: number;
  readonly width: number;
  readonly blockColumnCount: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** A view of the matrix's own arrays. */
export function blocksOf({ blockSize, columnCount, rowStarts, columns, values }: SparseMatrix): BlockCsr {
  return { height: blockSize, width: blockSize, blockColumnCount: columnCount / blockSize, rowStarts, columns, values };
}

/** y = Pᵀ x, as a new vector. */
export function multiplyTransposed(matrix: BlockCsr, x: Float64Array): Float64Array {
  const { height, width, rowStarts, columns, values } = matrix;
  const y = new Float64Array(matrix.blockColumnCount * width);
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    for (let block = rowStarts[row]; block < rowStarts[row + 1]; block++) {
      for (let i = 0, at = block * height * width; i < height; i++) {
        for (let j = 0; j < width; j++) y[columns[block] * width + j] += values[at++] * x[row * height + i];
      }
    }
  }
  return y;
}
