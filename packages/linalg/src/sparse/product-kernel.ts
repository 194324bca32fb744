import { type Kernel, type KernelBuilder, kernel, type Value } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";

type Integer = Value<"i32">;

const PARAMETERS = {
  firstRow: "i32",
  endRow: "i32",
  rowStarts: "i32",
  columnStarts: "i32",
  columns: "i32",
  values: "i32",
  x: "i32",
  y: "i32",
} as const;

type Arrays = Record<keyof typeof PARAMETERS, Integer>;

/** y = A x on a range of block rows, for square blocks of the given size. */
export const productKernel: (blockSize: number, sharesColumns: boolean) => Kernel = memoize(
  (blockSize: number, sharesColumns: boolean) =>
    kernel(`sparseProduct${blockSize}`, PARAMETERS, (k, arrays) => {
      k.for("row", arrays.firstRow, arrays.endRow, (row) => {
        const entryOf = (list: Integer, ahead: number): Integer => k.load("i32", list.add(row.shiftLeft(2)), 4 * ahead);
        const first = k.let("first", entryOf(arrays.rowStarts, 0));
        const length = k.let("length", entryOf(arrays.rowStarts, 1).sub(first));
        const start = sharesColumns ? k.let("start", entryOf(arrays.columnStarts, 0)) : first;
        const column = k.let("column", arrays.columns.add(start.shiftLeft(2)));
        const value = k.let("value", arrays.values.add(first.mul(8 * blockSize ** 2)));
        const advance = (entries: number): void => {
          k.increment(column, 4 * entries);
          k.increment(value, 8 * entries * blockSize ** 2);
        };
        const cursor = { column, value, end: k.let("end", column.add(length.shiftLeft(2))), advance };
        if (blockSize === 1) scalarRow(k, arrays, row, cursor);
        else blockRow(k, arrays, row, cursor, blockSize);
      });
    }),
);

interface Cursor {
  readonly column: Integer;
  readonly value: Integer;
  readonly end: Integer;
  advance(entries: number): void;
}

/** Rows that share their columns are still taken one by one, since the processor prefetches only a steady stream. */
function scalarRow(k: KernelBuilder, { x, y }: Arrays, row: Integer, { column, value, end, advance }: Cursor): void {
  const entryOfX = (entry: number): Integer => x.add(k.load("i32", column, 4 * entry).shiftLeft(3));
  const pairAt = (entry: number): Value<"f64x2"> =>
    k.load("f64x2", value, 8 * entry).mul(k.gather(entryOfX(entry), entryOfX(entry + 1)));
  const sums = k.let("sums", k.constant("f64x2", 0));
  k.while(column.add(12).below(end), () => {
    k.increment(sums, pairAt(0).add(pairAt(2)));
    advance(4);
  });
  k.if(column.add(4).below(end), () => {
    k.increment(sums, pairAt(0));
    advance(2);
  });
  const sum = k.let("sum", sums.lane(0).add(sums.lane(1)));
  k.if(column.below(end), () => k.increment(sum, k.load("f64", value).mul(k.load("f64", entryOfX(0)))));
  k.store("f64", y.add(row.shiftLeft(3)), sum);
}

function blockRow(k: KernelBuilder, { x, y }: Arrays, row: Integer, cursor: Cursor, size: number): void {
  const { column, value, end, advance } = cursor;
  const rows = Array.from({ length: size }, () => ({
    pairs: k.let("pairs", k.constant("f64x2", 0)),
    odd: k.let("odd", k.constant("f64", 0)),
  }));
  k.while(column.below(end), () => {
    const source = k.let("source", x.add(k.load("i32", column).mul(8 * size)));
    for (let j = 0; j + 1 < size; j += 2) {
      const factors = k.let("factors", k.load("f64x2", source, 8 * j));
      for (const [i, { pairs }] of rows.entries()) {
        k.set(pairs, k.multiplyAdd(k.load("f64x2", value, 8 * (i * size + j)), factors, pairs));
      }
    }
    if (size % 2 === 1) {
      const factor = k.let("factor", k.load("f64", source, 8 * (size - 1)));
      for (const [i, { odd }] of rows.entries()) {
        k.increment(odd, k.load("f64", value, 8 * (i * size + size - 1)).mul(factor));
      }
    }
    advance(1);
  });
  const target = k.let("target", y.add(row.mul(8 * size)));
  for (const [i, { pairs, odd }] of rows.entries()) {
    k.store("f64", target, pairs.lane(0).add(pairs.lane(1)).add(odd), 8 * i);
  }
}
