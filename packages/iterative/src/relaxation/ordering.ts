import type { SparseMatrix } from "@weakform/linalg";
import { ParallelLoop } from "@weakform/runtime";
import { type ArenaArray, evenRanges, memoize, type Scratch } from "@weakform/runtime/internal";
import { MATRIX_OPERANDS, type Workbench } from "../support/workbench.js";

/** The positions from `first` up to `end`. */
export interface Range {
  readonly first: number;
  readonly end: number;
}

/**
 * An order of the block rows in which threads can share a Gauss-Seidel sweep. The rows are cut into parts, and those
 * that meet an earlier part come last. The parts then have nothing to do with each other, and the sweep is exact.
 */
export interface SweepOrder {
  /** The row at each position. */
  readonly rows: ArenaArray<Int32Array>;
  /** By row, 1 for those that come last. */
  readonly isLate: ArenaArray<Uint8Array>;
  readonly parts: readonly Range[];
}

const markLoop = memoize(
  () =>
    new ParallelLoop("markLateRows", { ...MATRIX_OPERANDS, partStart: "integer", isLate: "u8" }, (k, given) => {
      const { first, end, rowStarts, columns, partStart, isLate } = given;
      k.for("row", first, end, (row) => isLate.set(row, columns.get(rowStarts.get(row)).lt(partStart)));
    }),
);

/** The order for so many threads, of a matrix that is symmetric and has its diagonal. */
export function sweepOrder(bench: Workbench, scratch: Scratch, matrix: SparseMatrix, threads: number): SweepOrder {
  const count = matrix.rowCount / matrix.blockSize;
  const ranges = evenRanges(count, threads);
  const common = { ...bench.entries(matrix), isLate: scratch.allocate(Uint8Array, count) };
  const halves = ranges.slice(1).flatMap(({ first, end }) => {
    const middle = (first + end) >>> 1;
    return [
      { first, end: middle },
      { first: middle, end },
    ].map((half) => ({ ...half, ...common, partStart: first }));
  });
  markLoop().runParts(bench.arena, halves);

  const rows = scratch.reserve(Int32Array, count);
  const [order, flags] = [rows.view, common.isLate.view];
  let position = 0;
  const parts = ranges.map((range) => {
    const first = position;
    position = listEarlyRows(flags, range, order, first);
    return { first, end: position };
  });
  for (let row = flags.indexOf(1); row >= 0; row = flags.indexOf(1, row + 1)) order[position++] = row;
  return { rows, isLate: common.isLate, parts };
}

function listEarlyRows(isLate: Uint8Array, { first, end }: Range, order: Int32Array, start: number): number {
  let position = start;
  for (let row = first; row < end; row++) if (isLate[row] === 0) order[position++] = row;
  return position;
}
