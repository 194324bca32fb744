import type { SparseMatrix } from "@weakform/linalg";
import { accumulateCounts } from "@weakform/linalg/internal";
import { type Arena, ParallelLoop, type Value } from "@weakform/runtime";
import { type ArenaArray, copyArrays, inPages, memoize } from "@weakform/runtime/internal";
import { allocateRows, type BlockLayout, type PackedRows, type Precision } from "../blocks/packed-rows.js";
import { type BlockCsr, blocksOf } from "../support/block-csr.js";
import { repeat } from "../support/repeat.js";
import { MATRIX_OPERANDS, type Workbench } from "../support/workbench.js";
import type { Range, SweepOrder } from "./ordering.js";

/** Beside the diagonal, an entry this small is a zero that rounding has blurred. */
const NEGLIGIBLE = 1e-13;
/** Rows are packed on the bench, in rounds of so many tasks of about so many entries, and copied from there. */
const ENTRIES_PER_TASK = 2 ** 15;
const TASKS_PER_ROUND = 64;

/** A matrix whose triangles are to be packed. */
export interface PackingSource {
  readonly matrix: SparseMatrix;
  /** The sizes of the unknowns, against which entries are negligible. They lie on the bench. */
  readonly scales: ArenaArray<Float64Array>;
  /** The entries are stored times this. */
  readonly factor: number;
  readonly layout: BlockLayout;
}

const SIGNATURE = {
  ...MATRIX_OPERANDS,
  order: "i32",
  isLate: "u8",
  scales: "f64",
  factor: "real",
  starts: "i32",
  offsets: "i32",
} as const;

/** Packs the rows at a range of positions, writes each one's length to `starts[position + 1]`, and returns their sum. */
const packLoop = memoize(
  (size: number, precision: Precision, isReordered: boolean) =>
    new ParallelLoop("packLower", { ...SIGNATURE, entries: precision }, (k, given) => {
      const { first, end, rowStarts, columns, values, order, isLate, scales, factor, starts, offsets, entries } = given;
      const rank = (row: Value<"i32">): Value<"i32"> => row.or(isLate.get(row).shiftLeft(30));
      const place = k.let("place", k.constant("i32", 0));
      k.for("position", first, end, (position) => {
        const row = isReordered ? k.let("row", order.get(position)) : position;
        const limit = isReordered ? k.let("limit", rank(row)) : row;
        const [block, stop] = [k.let("block", rowStarts.get(row)), k.let("stop", rowStarts.get(row, 1))];
        const start = k.let("start", place);
        k.while(block.lt(stop).and(columns.get(block).lt(limit)), () => {
          const column = k.let("column", columns.get(block));
          const matters = k.let("matters", k.constant("i32", 0));
          repeat(k, size, (i) => {
            const bound = k.let("bound", scales.get(row.mul(size).add(i)).mul(NEGLIGIBLE));
            repeat(k, size, (j) => {
              const within = i.mul(size).add(j);
              const value = k.let("value", values.get(block.mul(size * size).add(within)));
              const isNegligible = value.abs().le(bound.mul(scales.get(column.mul(size).add(j))));
              entries.set(place.mul(size * size).add(within), value.mul(factor));
              k.set(matters, matters.or(isNegligible.not()));
            });
          });
          offsets.set(place, column.mul(8 * size));
          k.increment(place, isReordered ? matters.and(rank(column).lt(limit)) : matters);
          k.increment(block, 1);
        });
        starts.set(position, place.sub(start), 1);
      });
      return place;
    }),
);

/** The rows of the strict lower triangle, without its zeros. With an order, "lower" and the rows' sequence follow it. */
export function packLower(arena: Arena, bench: Workbench, source: PackingSource, order?: SweepOrder): PackedRows {
  const { matrix, scales, factor, layout } = source;
  const area = layout.height ** 2;
  // Room for every block saves a pass to count them, and what stays untouched takes no memory.
  const packed = allocateRows(arena, matrix.rowStarts, layout);
  const { ranges, room } = cutIntoTasks(matrix.rowStarts, order?.rows.view, ENTRIES_PER_TASK / area);
  const loop = packLoop(layout.height, layout.precision, order !== undefined);
  bench.borrow((scratch) => {
    const starts = scratch.allocate(Int32Array, packed.rowStarts.length);
    const isLate = order?.isLate ?? starts;
    const common = { ...bench.entries(matrix), order: order?.rows ?? starts, isLate, scales, factor, starts };
    const buffers = ranges.slice(0, TASKS_PER_ROUND).map(() => ({
      offsets: scratch.reserve(Int32Array, room),
      entries: scratch.reserve<Float32Array | Float64Array>(
        layout.precision === "f32" ? Float32Array : Float64Array,
        room * area,
      ),
    }));
    const { offsets, values } = packed;
    for (let task = 0, place = 0; task < ranges.length; task += TASKS_PER_ROUND) {
      const parts = ranges
        .slice(task, task + TASKS_PER_ROUND)
        .map((range, index) => ({ ...range, ...common, ...buffers[index] }));
      const copies = loop.runParts(bench.arena, parts, Infinity).flatMap((count, index) => {
        const from = place;
        place += count;
        return [
          [offsets.view.subarray(from, place), buffers[index].offsets.view.subarray(0, count)],
          [values.view.subarray(from * area, place * area), buffers[index].entries.view.subarray(0, count * area)],
        ] as const;
      });
      copyArrays(copies);
    }
    packed.rowStarts.write(starts.view);
  });
  accumulateCounts(packed.rowStarts.view);
  return packed;
}

/** Ranges of positions whose rows hold about so many blocks, and the most that any holds. */
function cutIntoTasks(
  rowStarts: Int32Array,
  order: Int32Array | undefined,
  blocks: number,
): { ranges: Range[]; room: number } {
  const ranges: Range[] = [];
  let room = 0;
  for (let first = 0, end = 0; first + 1 < rowStarts.length; first = end) {
    let held = 0;
    for (; end + 1 < rowStarts.length && held < blocks; end++) {
      const row = order ? order[end] : end;
      held += rowStarts[row + 1] - rowStarts[row];
    }
    ranges.push({ first, end });
    room = Math.max(room, held);
  }
  return { ranges, room };
}

/** The columns of the strict upper triangle, without its zeros, as the rows of its transpose. */
export function packUpper(arena: Arena, { matrix, scales, factor, layout }: PackingSource): PackedRows {
  const blocks = blocksOf(matrix);
  const { height: size, rowStarts, columns, values, blockColumnCount: count } = blocks;
  const [starts, isKept, sizes] = [new Int32Array(count + 1), new Uint8Array(columns.length), scales.view];
  inPages(count, (first, end) => {
    for (let row = first; row < end; row++) {
      for (let block = rowStarts[row + 1] - 1; block >= rowStarts[row] && columns[block] > row; block--) {
        isKept[block] = isNegligible(blocks, sizes, row, block) ? 0 : 1;
        starts[columns[block] + 1] += isKept[block];
      }
    }
  });
  accumulateCounts(starts);
  const packed = allocateRows(arena, starts, layout);
  const [offsets, entries] = [packed.offsets.view, packed.values.view];
  inPages(count, (first, end) => {
    for (let row = first; row < end; row++) {
      for (let block = rowStarts[row + 1] - 1; block >= rowStarts[row] && columns[block] > row; block--) {
        if (!isKept[block]) continue;
        const place = starts[columns[block]]++;
        offsets[place] = 8 * size * row;
        for (let i = 0; i < size; i++) {
          for (let j = 0; j < size; j++)
            entries[(place * size + j) * size + i] = factor * values[(block * size + i) * size + j];
        }
      }
    }
  });
  return packed;
}

function isNegligible(
  { height: size, columns, values }: BlockCsr,
  scales: Float64Array,
  row: number,
  block: number,
): boolean {
  for (let i = 0, at = block * size * size; i < size; i++) {
    const bound = NEGLIGIBLE * scales[row * size + i];
    for (let j = 0; j < size; j++)
      if (!(Math.abs(values[at++]) <= bound * scales[columns[block] * size + j])) return false;
  }
  return true;
}
