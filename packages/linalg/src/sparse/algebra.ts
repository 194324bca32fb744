import { InputError } from "@weakform/runtime";
import { matrixOfCsr, matrixWithRows, sortRange, transposeCsr } from "./csr.js";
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
  const size = commonBlockSize(a, b);
  const [first, second] = [a, b].map((term) => (size === 1 ? term.toCsr() : viewsOf(term)));
  const lengths = new Int32Array(a.rowCount / size + 1);
  for (let row = 0; row + 1 < lengths.length; row++) lengths[row + 1] = unionLength(first, second, row);
  const matrix = matrixWithRows(lengths, a.columnCount, size);
  const sum = viewsOf(matrix);
  for (let row = 0; row + 1 < lengths.length; row++) {
    mergeColumns(sum, first, second, row);
    addRow(sum, alpha, first, row, size * size);
    addRow(sum, beta, second, row, size * size);
  }
  return matrix;
}

/** A B. Entries that cancel stay in the pattern. */
export function sparseProduct(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  if (a.columnCount !== b.rowCount) {
    throw new InputError(
      `Expected ${a.columnCount} rows in the second factor, but got ${shapeOf(a)} times ${shapeOf(b)}.`,
    );
  }
  return inBlocks(multiplied(a.toCsr(), b.toCsr()), commonBlockSize(a, b));
}

/** A W B for a diagonal matrix W, by single entries. The sizes are trusted. */
export function weightedProduct(a: SparseMatrix, weights: Float64Array, b: SparseMatrix): SparseMatrix {
  return multiplied(a.toCsr(), b.toCsr(), weights);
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
  const image = multiplied(matrix.toCsr(), columns);
  const product = multiplied(transposeCsr(columns), image.toCsr());
  image.dispose();
  return inBlocks(product, commonBlockSize(matrix, prolongation));
}

/** Gustavson's product, by single entries. */
function multiplied(a: Csr, b: Csr, weights?: Float64Array): SparseMatrix {
  const lengths = new Int32Array(a.rowCount + 1);
  const [lastRows, listed] = [new Int32Array(b.columnCount).fill(-1), new Int32Array(b.columnCount)];
  for (let row = 0; row < a.rowCount; row++) lengths[row + 1] = listProductRow(a, b, row, lastRows, listed, 0);
  const product = matrixWithRows(lengths, b.columnCount, 1);
  const [entries, sums] = [product.toCsr(), new Float64Array(b.columnCount)];
  lastRows.fill(-1);
  for (let row = 0; row < a.rowCount; row++) {
    sortRange(entries.columns, lengths[row], listProductRow(a, b, row, lastRows, entries.columns, lengths[row]));
    sumProductRow(a, b, row, sums, entries, weights);
  }
  return product;
}

/** Lists the columns of a row of A B from `start` on, and returns where the list ends. */
function listProductRow(a: Csr, b: Csr, row: number, lastRows: Int32Array, out: Int32Array, start: number): number {
  const { rowStarts, columns } = b;
  let next = start;
  for (let i = a.rowStarts[row]; i < a.rowStarts[row + 1]; i++) {
    const end = rowStarts[a.columns[i] + 1];
    for (let j = rowStarts[a.columns[i]]; j < end; j++) {
      if (lastRows[columns[j]] === row) continue;
      lastRows[columns[j]] = row;
      out[next++] = columns[j];
    }
  }
  return next;
}

/** @param sums A dense row of zeros, which is left so. */
function sumProductRow(a: Csr, b: Csr, row: number, sums: Float64Array, product: Csr, weights?: Float64Array): void {
  const { rowStarts, columns, values } = b;
  for (let i = a.rowStarts[row]; i < a.rowStarts[row + 1]; i++) {
    const factor = weights ? a.values[i] * weights[a.columns[i]] : a.values[i];
    const end = rowStarts[a.columns[i] + 1];
    for (let j = rowStarts[a.columns[i]]; j < end; j++) sums[columns[j]] += factor * values[j];
  }
  for (let entry = product.rowStarts[row]; entry < product.rowStarts[row + 1]; entry++) {
    product.values[entry] = sums[product.columns[entry]];
    sums[product.columns[entry]] = 0;
  }
}

/** A matrix of single entries stored by blocks of a size. It is used up. */
function inBlocks(matrix: SparseMatrix, blockSize: number): SparseMatrix {
  if (blockSize === 1) return matrix;
  const blocked = matrixOfCsr(matrix.toCsr(), blockSize);
  matrix.dispose();
  return blocked;
}

function unionLength(first: Csr, second: Csr, row: number): number {
  let i = first.rowStarts[row];
  let j = second.rowStarts[row];
  const [firstEnd, secondEnd] = [first.rowStarts[row + 1], second.rowStarts[row + 1]];
  let length = firstEnd - i + secondEnd - j;
  while (i < firstEnd && j < secondEnd) {
    const difference = first.columns[i] - second.columns[j];
    if (difference === 0) length--;
    if (difference <= 0) i++;
    if (difference >= 0) j++;
  }
  return length;
}

/** Adds a multiple of a row of blocks to the same row of a sum, whose pattern holds it. */
function addRow(sum: Csr, factor: number, { rowStarts, columns, values }: Csr, row: number, area: number): void {
  for (let block = rowStarts[row], place = sum.rowStarts[row]; block < rowStarts[row + 1]; block++, place++) {
    while (sum.columns[place] < columns[block]) place++;
    for (let k = 0; k < area; k++) sum.values[place * area + k] += factor * values[block * area + k];
  }
}

function mergeColumns(sum: Csr, first: Csr, second: Csr, row: number): void {
  let i = first.rowStarts[row];
  let j = second.rowStarts[row];
  for (let place = sum.rowStarts[row]; place < sum.rowStarts[row + 1]; place++) {
    const firstColumn = i < first.rowStarts[row + 1] ? first.columns[i] : sum.columnCount;
    const secondColumn = j < second.rowStarts[row + 1] ? second.columns[j] : sum.columnCount;
    sum.columns[place] = Math.min(firstColumn, secondColumn);
    if (firstColumn <= secondColumn) i++;
    if (secondColumn <= firstColumn) j++;
  }
}

/** Plain copies of a matrix's views, which count blocks. They are slow to ask for in a loop. */
function viewsOf({ rowCount, columnCount, rowStarts, columns, values }: SparseMatrix): Csr {
  return { rowCount, columnCount, rowStarts, columns, values };
}

function commonBlockSize(a: SparseMatrix, b: SparseMatrix): number {
  return a.blockSize === b.blockSize ? a.blockSize : 1;
}

function shapeOf({ rowCount, columnCount }: SparseMatrix): string {
  return `${rowCount} × ${columnCount}`;
}
