import { type Arena, type Kernel, kernel, type Value } from "@weakform/runtime";
import { memoize, Scratch } from "@weakform/runtime/internal";

/** The addresses of the columns that a product reads, and of each row's start among them. */
export interface ColumnLists {
  readonly starts: number;
  readonly columns: number;
}

const PARAMETERS = {
  firstRow: "i32",
  endRow: "i32",
  rowStarts: "i32",
  columns: "i32",
  starts: "i32",
  packed: "i32",
  at: "i32",
} as const;

/** Returns `at` plus the entries of the rows that differ from the row before. Unless `packed` is 0, it copies them there. */
const packKernel: () => Kernel = memoize(() =>
  kernel("packColumns", PARAMETERS, (k, { firstRow, endRow, rowStarts, columns, starts, packed, at }) => {
    const lastLength = k.let("lastLength", k.constant("i32", 0));
    const columnAt = (entry: Value<"i32">): Value<"i32"> => k.load("i32", columns.add(entry.mul(4)));
    k.for("row", firstRow, endRow, (row) => {
      const start = k.let("start", k.load("i32", rowStarts.add(row.mul(4))));
      const length = k.let("length", k.load("i32", rowStarts.add(row.mul(4)), 4).sub(start));
      const agreed = k.let("agreed", k.constant("i32", 0));
      const isAlike = columnAt(start.add(agreed)).eq(columnAt(start.add(agreed).sub(lastLength)));
      k.while(length.eq(lastLength).and(agreed.lt(length)).and(isAlike), () => k.increment(agreed, 1));
      k.if(agreed.lt(length), () => {
        k.if(packed, () =>
          k.for("entry", 0, length, (entry) =>
            k.store("i32", packed.add(at.add(entry).mul(4)), columnAt(start.add(entry))),
          ),
        );
        k.increment(at, length);
      });
      k.set(lastLength, length);
      k.if(packed, () => k.store("i32", starts.add(row.mul(4)), at.sub(length)));
    });
    return at;
  }),
);

/** A second list of columns pays if it is at most this share of the first. Rows that repeat only in pairs gain nothing. */
const LARGEST_SHARE = 0.4;

/**
 * Consecutive rows often have the same columns, as the unknowns of one mesh entity do. A product of a large matrix is
 * bound by memory traffic, so it then reads a list that holds those columns once.
 */
export function sharedColumns(
  arena: Arena,
  plain: ColumnLists,
  entries: number,
  ranges: readonly (readonly number[])[],
): ColumnLists {
  if (!arena.isShared) return plain;
  const pack = (starts: number, packed: number, firsts: readonly number[]): number[] =>
    arena.results({
      kernel: packKernel(),
      tasks: ranges.map((range, k) => [[...range, plain.starts, plain.columns, starts, packed, firsts[k] ?? 0]]),
    });
  const firsts = [0];
  for (const count of pack(0, 0, [])) firsts.push(firsts[firsts.length - 1] + count);
  const [total, rows] = [firsts[ranges.length], ranges[ranges.length - 1][1]];
  if (total > LARGEST_SHARE * entries || 8 * (total + rows) > arena.room) return plain;
  const scratch = new Scratch(arena);
  const [starts, columns] = [rows, total].map((length) => scratch.allocate(Int32Array, length).address);
  pack(starts, columns, firsts);
  return { starts, columns };
}
