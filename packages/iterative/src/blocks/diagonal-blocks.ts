import { SparseMatrix } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";
import type { ArenaArray, Scratch } from "@weakform/runtime/internal";
import { type Workbench, withWorkbench } from "../support/workbench.js";
import { diagonalBlockLoop, inverseLoop, reciprocalLoop } from "./inverse-kernel.js";

const BLOCKS_PER_CALL = 512;

/** The inverses of the diagonal blocks of the given size, one after another, each row-major. */
export function inverseDiagonalBlocks(owner: string, matrix: SparseMatrix, size: number): Float64Array {
  if (size === 1) return reciprocals(owner, matrix.diagonal());
  return withWorkbench(matrix, (bench) => placeInverses(owner, bench, bench.scratch, matrix, size).view.slice());
}

/** The same on the matrix's bench. The diagonal, if it is at hand, spares a search. */
export function placeInverses(
  owner: string,
  bench: Workbench,
  scratch: Scratch,
  matrix: SparseMatrix,
  size: number,
  diagonal?: Float64Array,
): ArenaArray<Float64Array> {
  const { arena } = bench;
  const count = matrix.rowCount / size;
  let blocks: ArenaArray<Float64Array>;
  if (size === 1) blocks = scratch.copy(Float64Array, diagonal ?? matrix.diagonal());
  else if (size !== matrix.blockSize) blocks = scratch.copy(Float64Array, diagonalBlocks(matrix, size));
  else {
    blocks = scratch.allocate(Float64Array, count * size ** 2);
    diagonalBlockLoop().run(arena, count, { ...bench.entries(matrix), area: size ** 2, blocks }, BLOCKS_PER_CALL);
  }
  const work = { pivotRows: scratch.perThread(Int32Array, size), weights: scratch.perThread(Float64Array, size) };
  const results =
    size === 1
      ? reciprocalLoop().run(arena, count, { blocks })
      : inverseLoop().run(arena, count, { size, blocks, ...work }, BLOCKS_PER_CALL);
  const faulty = results.find((block) => block >= 0);
  if (faulty !== undefined) throw diagonalError(owner, faulty * size, size);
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
    for (let entry = 0; entry < size * size; entry++) {
      const at = matrix.indexOf(first + Math.floor(entry / size), first + (entry % size));
      if (at >= 0) blocks[first * size + entry] = values[at];
    }
  }
  return blocks;
}
