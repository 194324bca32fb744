import { SparseMatrix } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";

/** The inverses of the diagonal blocks of the given size, one after another, each row-major. */
export function inverseDiagonalBlocks(
  owner: string,
  matrix: SparseMatrix,
  size: number,
  diagonal?: Float64Array,
): Float64Array {
  if (size === 1) return reciprocals(owner, diagonal ?? matrix.diagonal());
  const blocks = diagonalBlocks(matrix, size);
  const pivotRows = new Int32Array(size);
  const weights = new Float64Array(size);
  for (let row = 0; row < matrix.rowCount; row += size) {
    if (!invert(blocks, row * size, pivotRows, weights)) throw diagonalError(owner, row, size);
  }
  return blocks;
}

/** The reciprocals of a diagonal, in a new array. */
export function reciprocals(owner: string, diagonal: Float64Array): Float64Array {
  const inverses = new Float64Array(diagonal.length);
  for (let row = 0; row < diagonal.length; row++) {
    inverses[row] = 1 / diagonal[row];
    if (!Number.isFinite(inverses[row]) || inverses[row] === 0) throw diagonalError(owner, row, 1);
  }
  return inverses;
}

function diagonalError(owner: string, row: number, size: number): SolveError {
  const part = size === 1 ? `entry of row ${row} is zero` : `block at row ${row} is singular`;
  return new SolveError(
    `${owner} divides by the diagonal, but the diagonal ${part} or not finite. ` +
      "For a saddle point use schurComplement, additiveSchwarz or direct.",
  );
}

/** The block-diagonal matrix with the given blocks. */
export function blockDiagonalMatrix(blocks: Float64Array, blockSize: number): SparseMatrix {
  const rowCount = blocks.length / blockSize;
  const rowStarts = new Int32Array(rowCount / blockSize + 1);
  for (let row = 0; row < rowStarts.length; row++) rowStarts[row] = row;
  const matrix = new SparseMatrix({
    rowCount,
    columnCount: rowCount,
    blockSize,
    rowStarts,
    columns: rowStarts.subarray(0, -1),
  });
  matrix.values.set(blocks);
  return matrix;
}

function diagonalBlocks(matrix: SparseMatrix, size: number): Float64Array {
  const { values, rowCount } = matrix;
  const blocks = new Float64Array(rowCount * size);
  for (let first = 0; first < rowCount; first += size) {
    const stored = size === matrix.blockSize ? matrix.indexOf(first, first) : -1;
    for (let entry = 0; entry < size * size; entry++) {
      const at =
        stored >= 0 ? stored + entry : matrix.indexOf(first + Math.floor(entry / size), first + (entry % size));
      if (at >= 0) blocks[first * size + entry] = values[at];
    }
  }
  return blocks;
}

/** Gauss-Jordan elimination in place, with rows weighted by their diagonal for pivoting. Says whether it worked. */
function invert(entries: Float64Array, start: number, pivotRows: Int32Array, weights: Float64Array): boolean {
  const size = pivotRows.length;
  const swap = (first: number, second: number): void => {
    const kept = entries[start + first];
    entries[start + first] = entries[start + second];
    entries[start + second] = kept;
  };
  for (let i = 0; i < size; i++) weights[i] = 1 / (Math.sqrt(Math.abs(entries[start + i * size + i])) || 1);
  for (let k = 0; k < size; k++) {
    let best = k;
    let largest = 0;
    for (let i = k; i < size; i++) {
      const candidate = Math.abs(entries[start + i * size + k]) * weights[i];
      if (candidate > largest) best = i;
      largest = Math.max(largest, candidate);
    }
    if (!(largest > 0 && Number.isFinite(largest))) return false;
    pivotRows[k] = best;
    weights[best] = weights[k];
    for (let j = 0; j < size && best !== k; j++) swap(k * size + j, best * size + j);
    const pivotRow = start + k * size;
    const reciprocal = 1 / entries[pivotRow + k];
    entries[pivotRow + k] = 1;
    for (let j = 0; j < size; j++) entries[pivotRow + j] *= reciprocal;
    for (let row = start; row < start + size * size; row += size) {
      if (row === pivotRow) continue;
      const factor = entries[row + k];
      entries[row + k] = 0;
      for (let j = 0; j < size; j++) entries[row + j] -= factor * entries[pivotRow + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let i = 0; i < size && pivotRows[k] !== k; i++) swap(i * size + k, i * size + pivotRows[k]);
  }
  return true;
}
