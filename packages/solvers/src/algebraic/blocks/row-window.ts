import type { Arena, ArenaArray } from "@weakform/runtime";
import type { BlockCsr } from "./block-csr.js";

/** The doubles that the window aims to hold. */
const WINDOW_ENTRIES = 2 ** 19;
/** Below this many doubles, a loop copies faster than a call. */
const SHORT_RUN = 32;

/** Some rows of a matrix, copied into another arena, so that a kernel there can read a matrix of any size in turns. */
export class RowWindow {
  /** Row i of the matrix, if it is loaded, holds the blocks from `aStarts[i]` up to `aEnds[i]`. */
  readonly arrays: Record<"aStarts" | "aEnds" | "aColumns", ArenaArray<Int32Array>> & {
    aValues: ArenaArray<Float64Array>;
  };
  private readonly isWanted: Uint8Array;
  private readonly area: number;

  constructor(
    private readonly arena: Arena,
    private readonly matrix: BlockCsr,
  ) {
    const rowCount = matrix.rowStarts.length - 1;
    this.area = matrix.height * matrix.width;
    this.isWanted = new Uint8Array(rowCount + 1);
    const room = Math.min(matrix.columns.length, Math.ceil((1.25 * WINDOW_ENTRIES) / this.area));
    const [aStarts, aEnds, aColumns] = [rowCount, rowCount, room].map((length) => arena.allocate(Int32Array, length));
    this.arrays = { aStarts, aEnds, aColumns, aValues: arena.allocate(Float64Array, room * this.area) };
  }

  /** Loads one row or more from `first` on, and returns the first row left out. */
  loadFrom(first: number): number {
    const { rowStarts } = this.matrix;
    let end = first + 1;
    while (end + 1 < rowStarts.length && (rowStarts[end] - rowStarts[first]) * this.area < WINDOW_ENTRIES) end++;
    this.isWanted.fill(1, first, end);
    this.load(first, end, rowStarts[end] - rowStarts[first]);
    return end;
  }

  /** Loads the rows of one group or more from `first` on, and returns the first group left out. */
  loadGroups(first: number, groupStarts: ArenaArray<Int32Array>, groupRows: ArenaArray<Int32Array>): number {
    const { isWanted, area } = this;
    const { rowStarts } = this.matrix;
    const starts = groupStarts.view;
    const rows = groupRows.view;
    let low = isWanted.length;
    let high = 0;
    let blocks = 0;
    let group = first;
    for (; group + 1 < starts.length && blocks * area < WINDOW_ENTRIES; group++) {
      for (let at = starts[group]; at < starts[group + 1]; at++) {
        const row = rows[at];
        if (isWanted[row]) continue;
        isWanted[row] = 1;
        blocks += rowStarts[row + 1] - rowStarts[row];
        if (row < low) low = row;
        if (row >= high) high = row + 1;
      }
    }
    this.load(low, high, blocks);
    return group;
  }

  private load(low: number, high: number, blocks: number): void {
    const { arena, arrays, isWanted, area } = this;
    const { rowStarts, columns, values } = this.matrix;
    if (blocks > arrays.aColumns.length) {
      arrays.aColumns = arena.allocate(Int32Array, 2 * blocks);
      arrays.aValues = arena.allocate(Float64Array, 2 * blocks * area);
    }
    const starts = arrays.aStarts.view;
    const ends = arrays.aEnds.view;
    const heldColumns = arrays.aColumns.view;
    const heldValues = arrays.aValues.view;
    for (let row = low, held = 0; row < high; row++) {
      if (!isWanted[row]) continue;
      const from = rowStarts[row];
      for (; isWanted[row]; row++) {
        isWanted[row] = 0;
        starts[row] = held + rowStarts[row] - from;
        ends[row] = held + rowStarts[row + 1] - from;
      }
      const count = rowStarts[row] - from;
      if (count * area < SHORT_RUN) {
        for (let at = 0; at < count; at++) heldColumns[held + at] = columns[from + at];
        for (let at = 0; at < count * area; at++) heldValues[held * area + at] = values[from * area + at];
      } else {
        heldColumns.set(columns.subarray(from, from + count), held);
        heldValues.set(values.subarray(from * area, (from + count) * area), held * area);
      }
      held += count;
    }
  }
}
