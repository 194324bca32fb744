import { ParallelLoop } from "@weakform/runtime";
import { evenRanges, memoize, type Scratch } from "@weakform/runtime/internal";
import type { BlockCsr } from "../support/block-csr.js";
import type { Placed, PlacedBlocks } from "../support/workbench.js";

/** The pattern of Pᵀ: the rows in each column of P, and the positions of their blocks in P. */
export type Transpose = Record<"transposeStarts" | "transposeRows" | "transposeBlocks", Placed>;

const SIGNATURE = { rowStarts: "i32", columns: "i32", next: "i32", rows: "i32", blocks: "i32" } as const;

/** Advances each block's column in `next`, and perhaps lists the block where that pointed. */
const distributeLoop = memoize(
  (isListing: boolean) =>
    new ParallelLoop("transpose", SIGNATURE, (k, { first, end, rowStarts, columns, next, rows, blocks }) => {
      k.for("row", first, end, (row) => {
        k.for("block", rowStarts.get(row), rowStarts.get(row, 1), (block) => {
          const column = k.let("column", columns.get(block));
          const place = k.let("place", next.get(column));
          next.set(column, place.add(1));
          if (!isListing) return;
          rows.set(place, row);
          blocks.set(place, block);
        });
      });
    }),
);

/** A counting sort, in which each thread counts and then lists a range of rows. */
export function transposePattern(scratch: Scratch, matrix: BlockCsr, placed: PlacedBlocks): Transpose {
  const { arena } = scratch;
  const count = matrix.blockColumnCount;
  const starts = scratch.reserve(Int32Array, count + 1);
  const [rows, blocks] = [0, 1].map(() => scratch.reserve(Int32Array, matrix.columns.length));
  const cursors = scratch.allocate(Int32Array, count * arena.threads);
  const parts = evenRanges(matrix.rowStarts.length - 1, arena.threads).map((range, part) => ({
    ...range,
    ...placed,
    next: { address: cursors.address + 4 * count * part },
    rows,
    blocks,
  }));
  distributeLoop(false).runParts(arena, parts);
  countsToStarts(cursors.view, starts.view);
  distributeLoop(true).runParts(arena, parts);
  return { transposeStarts: starts, transposeRows: rows, transposeBlocks: blocks };
}

/** @param cursors By [part][column], counts, which become the places where each part starts in each column. */
function countsToStarts(cursors: Int32Array, starts: Int32Array): void {
  const count = starts.length - 1;
  starts[0] = 0;
  for (let column = 0, total = 0; column < count; starts[++column] = total) {
    for (let at = column; at < cursors.length; at += count) {
      const own = cursors[at];
      cursors[at] = total;
      total += own;
    }
  }
}
