import { InputError } from "@weakform/runtime";
import { checkedBlockSize, type SparseMatrixOptions } from "./construct.js";
import { accumulateCounts, canonicalCsr, matrixOfCsr, transposeCsr } from "./csr.js";
import type { Csr, SparseMatrix } from "./sparse-matrix.js";

/** Aᵀ, with the block size of A. */
export function sparseTranspose(matrix: SparseMatrix): SparseMatrix {
  return matrixOfCsr(transposeCsr(matrix.toCsr()), matrix.blockSize);
}

/** α A + β B, on the union of the two patterns. */
export function sparseSum(a: SparseMatrix, b: SparseMatrix, alpha = 1, beta = 1): SparseMatrix {
  if (a.rowCount !== b.rowCount || a.columnCount !== b.columnCount) {
    throw new InputError(`Expected matrices of one size to add, but got ${shapeOf(a)} and ${shapeOf(b)}.`);
  }
  if (!Number.isFinite(alpha) || !Number.isFinite(beta)) {
    throw new InputError(`Expected finite numbers as the factors of a sum, but got ${alpha} and ${beta}.`);
  }
  const [first, second] = [a.toCsr(), b.toCsr()];
  const { rowCount, columnCount } = a;
  const rowStarts = new Int32Array(rowCount + 1);
  const columns = new Int32Array(first.columns.length + second.columns.length);
  const values = new Float64Array(columns.length);
  let count = 0;
  for (let row = 0, i = 0, j = 0; row < rowCount; row++) {
    const firstEnd = first.rowStarts[row + 1];
    const secondEnd = second.rowStarts[row + 1];
    for (; i < firstEnd || j < secondEnd; count++) {
      const firstColumn = i < firstEnd ? first.columns[i] : columnCount;
      const secondColumn = j < secondEnd ? second.columns[j] : columnCount;
      columns[count] = Math.min(firstColumn, secondColumn);
      if (firstColumn <= secondColumn) values[count] += alpha * first.values[i++];
      if (secondColumn <= firstColumn) values[count] += beta * second.values[j++];
    }
    rowStarts[row + 1] = count;
  }
  const entries = { columns: columns.subarray(0, count), values: values.subarray(0, count) };
  return matrixOfCsr({ rowCount, columnCount, rowStarts, ...entries }, commonBlockSize(a, b));
}

/** A B. Entries that cancel stay in the pattern. */
export function sparseProduct(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  if (a.columnCount !== b.rowCount) {
    throw new InputError(
      `Expected ${a.columnCount} rows in the second factor, but got ${shapeOf(a)} times ${shapeOf(b)}.`,
    );
  }
  return matrixOfCsr(canonicalCsr(multiplyCsr(a.toCsr(), b.toCsr())), commonBlockSize(a, b));
}

/** Pᵀ A P: the matrix A on the space spanned by the columns of the prolongation P. */
export function galerkinProduct(matrix: SparseMatrix, prolongation: SparseMatrix): SparseMatrix {
  if (matrix.rowCount !== matrix.columnCount || matrix.columnCount !== prolongation.rowCount) {
    throw new InputError(
      "Expected a square matrix and a prolongation with as many rows, " +
        `but got ${shapeOf(matrix)} and ${shapeOf(prolongation)}.`,
    );
  }
  const columns = prolongation.toCsr();
  const product = multiplyCsr(transposeCsr(columns), multiplyCsr(matrix.toCsr(), columns));
  return matrixOfCsr(canonicalCsr(product), commonBlockSize(matrix, prolongation));
}

/** The given rows and columns, in the given order. By default the columns are the same as the rows. */
export function submatrix(
  matrix: SparseMatrix,
  rows: ArrayLike<number>,
  columns: ArrayLike<number> = rows,
  options: SparseMatrixOptions = {},
): SparseMatrix {
  const blockSize = checkedBlockSize("submatrix", rows.length, columns.length, options);
  positionsOf("row", rows, matrix.rowCount);
  const positions = positionsOf("column", columns, matrix.columnCount);
  const { blockSize: size, rowStarts: blockStarts, columns: blockColumns, values } = matrix;
  const forEachEntry = (visit: (row: number, column: number, value: number) => void): void => {
    for (let row = 0; row < rows.length; row++) {
      const blockRow = Math.floor(rows[row] / size);
      for (let block = blockStarts[blockRow]; block < blockStarts[blockRow + 1]; block++) {
        const first = (block * size + (rows[row] % size)) * size;
        for (let j = 0; j < size; j++) {
          const column = positions[blockColumns[block] * size + j];
          if (column >= 0) visit(row, column, values[first + j]);
        }
      }
    }
  };
  const rowStarts = new Int32Array(rows.length + 1);
  forEachEntry((row) => rowStarts[row + 1]++);
  const part = emptyCsr(rowStarts, columns.length);
  let count = 0;
  forEachEntry((_, column, value) => {
    part.columns[count] = column;
    part.values[count++] = value;
  });
  return matrixOfCsr(canonicalCsr(part), blockSize);
}

/** Gustavson's product, with the columns of each row in no particular order. */
function multiplyCsr(a: Csr, b: Csr): Csr {
  const rowStarts = new Int32Array(a.rowCount + 1);
  const places = new Int32Array(b.columnCount).fill(-1);
  for (let row = 0; row < a.rowCount; row++) {
    for (let i = a.rowStarts[row]; i < a.rowStarts[row + 1]; i++) {
      const end = b.rowStarts[a.columns[i] + 1];
      for (let j = b.rowStarts[a.columns[i]]; j < end; j++) {
        if (places[b.columns[j]] !== row) rowStarts[row + 1]++;
        places[b.columns[j]] = row;
      }
    }
  }
  const product = emptyCsr(rowStarts, b.columnCount);
  places.fill(-1);
  for (let row = 0, count = 0; row < a.rowCount; row++) {
    for (let i = a.rowStarts[row]; i < a.rowStarts[row + 1]; i++) {
      const end = b.rowStarts[a.columns[i] + 1];
      for (let j = b.rowStarts[a.columns[i]]; j < end; j++) {
        const column = b.columns[j];
        if (places[column] < rowStarts[row]) {
          places[column] = count;
          product.columns[count++] = column;
        }
        product.values[places[column]] += a.values[i] * b.values[j];
      }
    }
  }
  return product;
}

/** Room for a matrix whose row lengths stand in `rowStarts[1..]`. */
function emptyCsr(rowStarts: Int32Array, columnCount: number): Csr {
  const count = rowStarts.reduce((sum, length) => sum + length, 0);
  if (count * 12 >= 2 ** 32) {
    throw new InputError(`The result would have ${count} entries, and one sparse matrix holds at most 4 GiB.`);
  }
  accumulateCounts(rowStarts);
  const rowCount = rowStarts.length - 1;
  return { rowCount, columnCount, rowStarts, columns: new Int32Array(count), values: new Float64Array(count) };
}

function positionsOf(kind: string, indices: ArrayLike<number>, count: number): Int32Array {
  const positions = new Int32Array(count).fill(-1);
  for (let position = 0; position < indices.length; position++) {
    const index = indices[position];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      throw new InputError(`Expected ${kind} indices from 0 to ${count - 1}, but got ${index}.`);
    }
    if (positions[index] >= 0) throw new InputError(`Expected each ${kind} once, but ${index} is given twice.`);
    positions[index] = position;
  }
  return positions;
}

function commonBlockSize(a: SparseMatrix, b: SparseMatrix): number {
  return a.blockSize === b.blockSize ? a.blockSize : 1;
}

function shapeOf({ rowCount, columnCount }: SparseMatrix): string {
  return `${rowCount} × ${columnCount}`;
}
