import { type Kernel, type KernelBuilder, kernel } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { addEntries, extendAdd, listUnknowns, locateRows } from "./assembly.js";
import { HEADER, type Integer, integerAt, integers, NARROW_PANEL } from "./layout.js";
import { MATRIX, SCALES } from "./matrix.js";
import { clear, copy } from "./memory.js";
import { takeDiagonalPivots } from "./panel.js";
import { PRECISIONS, type Scalar, SPILL_BYTES } from "./precision.js";
import { subtractProduct } from "./product.js";
import { writeRecord } from "./record.js";

/** Larger fronts are left to the calling thread, and have wider panels. */
export const LARGEST_FRONT = 500;
const STRIDE = PRECISIONS.f64.panelStride(LARGEST_FRONT);
const BUFFER_BYTES = STRIDE * (NARROW_PANEL + 1);
const LARGEST_RECORD = 2 * BUFFER_BYTES + 2 * STRIDE;

/** The offsets in a thread's own memory. The last part has an integer for each unknown. */
export const BENCH = {
  rows: 0,
  offsets: STRIDE,
  multipliers: 2 * STRIDE,
  products: 2 * STRIDE + BUFFER_BYTES,
  tiles: 2 * STRIDE + 2 * BUFFER_BYTES,
  front: 2 * STRIDE + 3 * BUFFER_BYTES,
  places: 2 * STRIDE + 3 * BUFFER_BYTES + 2 * (PRECISIONS.f64.triangleBytes(LARGEST_FRONT) + SPILL_BYTES),
};

/**
 * The offsets in the slot where a subtree leaves its results: the first front that is not done, the addresses at which
 * the records and the stack end, the records, and the stack. There each contribution is followed by its front's number.
 */
export const SLOT = { nextFront: 0, recordsEnd: 4, top: 8, records: 64, stack: 3 * 2 ** 19, end: 7 * 2 ** 19 };

/** The bytes that the number of a front takes on the stack. */
export const LABEL_BYTES = 8;

const PARAMETERS = {
  ...integers("bench", "slot", "firstFront", "endFront", "sides", "spare"),
  bound: "f64",
  ...integers("childCounts", "pivotCounts", "starts", "unknowns"),
  ...MATRIX,
  ...SCALES,
} as const;

type Parameters = Record<Exclude<keyof typeof PARAMETERS, "bound">, Integer>;

interface Front {
  readonly lower: Integer;
  readonly upper: Integer;
  readonly size: Integer;
  readonly pivots: Integer;
}

/**
 * Factorises the fronts of a subtree with the very operations of `Multifrontal`, for as long as no JavaScript is needed.
 * It stops before a front that refuses a diagonal pivot or lacks room, and leaves that front's children on the stack.
 */
export const factoriseSubtree: (working: Scalar, stored: Scalar) => Kernel = memoize(
  (working: Scalar, stored: Scalar) =>
    kernel("factoriseSubtree", PARAMETERS, (k, p) => {
      const precision = PRECISIONS[working];
      const { bench, slot, sides, firstFront: front } = p;
      const record = k.let("record", slot.add(SLOT.records));
      const top = k.let("top", slot.add(SLOT.stack));
      const stop = (): void => k.set(p.endFront, front);
      const noteProgress = (): void => {
        k.store("i32", slot, front, SLOT.nextFront);
        k.store("i32", slot, record, SLOT.recordsEnd);
        k.store("i32", slot, top, SLOT.top);
      };
      noteProgress();
      k.while(front.lt(p.endFront), () => {
        const size = k.let("size", sizeOf(k, p, front));
        const pivots = k.let("pivots", integerAt(k, p.pivotCounts, front));
        const lower = k.let("lower", bench.add(BENCH.front));
        const upper = k.let("upper", lower.add(sides.sub(1).mul(precision.bytesOfTriangle(size).add(SPILL_BYTES))));
        const rows = k.let("rows", bench.add(BENCH.rows));
        const borderBytes = k.let("borderBytes", precision.bytesOfTriangle(size.sub(pivots)));
        const room = slot.add(SLOT.end - LABEL_BYTES).sub(top);

        const closePanel = (width: Integer): void => {
          const tiles = bench.add(BENCH.tiles);
          const buffers = [bench.add(BENCH.multipliers), bench.add(BENCH.products), tiles, STRIDE];
          const written = k.call(
            "i32",
            writeRecord(working, stored),
            record,
            ...buffers,
            width,
            size,
            rows,
            rows,
            sides,
            p.spare,
          );
          const left = k.let("left", written);
          k.increment(record, k.load("i32", record, HEADER.bytes));
          const eliminated = k.let(
            "eliminated",
            precision.bytesOfTriangle(size).sub(precision.bytesOfTriangle(size.sub(width))),
          );
          for (const triangle of [lower, upper]) k.increment(triangle, eliminated);
          for (const count of [size, pivots]) k.set(count, count.sub(width));
          k.increment(rows, width.shiftLeft(2));
          const whole = [0, size, 0, size];
          k.run(subtractProduct(working), lower, size, left, tiles, width, ...whole);
          k.if(sides.eq(2), () => k.run(subtractProduct(working), upper, size, tiles, left, width, ...whole));
        };
        const takePanel = (): void => {
          const width = k.let("width", k.select(pivots.lt(NARROW_PANEL), pivots, NARROW_PANEL));
          const buffers = [bench.add(BENCH.multipliers), bench.add(BENCH.products), STRIDE, record.add(HEADER.end)];
          const taken = k.call("i32", takeDiagonalPivots(working), lower, upper, size, ...buffers, 0, width, p.bound);
          const hasRoom = record.add(2 * LARGEST_RECORD).below(slot.add(SLOT.stack));
          k.if(taken.eq(width).and(hasRoom), () => closePanel(width), stop);
        };
        const push = (): void => {
          k.run(copy(), top, lower, borderBytes);
          k.if(sides.eq(2), () => k.run(copy(), top.add(borderBytes), upper, borderBytes));
          k.increment(top, sides.mul(borderBytes).add(LABEL_BYTES));
          k.store("i32", top, front, -LABEL_BYTES);
        };
        const factoriseFront = (): void => {
          k.set(top, assemble(k, p, working, front, { lower, upper, size, pivots }, top));
          k.while(pivots.gt(0).and(front.lt(p.endFront)), takePanel);
          k.if(pivots.eq(0), () => {
            k.if(size.gt(0), push);
            k.increment(front, 1);
            noteProgress();
          });
        };
        k.if(size.le(LARGEST_FRONT).and(sides.mul(borderBytes).le(room)), factoriseFront, stop);
      });
    }),
);

function sizeOf(k: KernelBuilder, { starts }: Parameters, front: Integer): Integer {
  return integerAt(k, starts, front, 1).sub(integerAt(k, starts, front));
}

/** Builds a front from its children, which end at `top`, and from the matrix. Returns where the children start. */
function assemble(
  k: KernelBuilder,
  p: Parameters,
  working: Scalar,
  front: Integer,
  target: Front,
  top: Integer,
): Integer {
  const precision = PRECISIONS[working];
  const { lower, upper, size, pivots } = target;
  const [rows, offsets, places] = [BENCH.rows, BENCH.offsets, BENCH.places].map((offset) => p.bench.add(offset));
  const unknownsOf = (owner: Integer, skipped: Integer | number): Integer =>
    p.unknowns.add(integerAt(k, p.starts, owner).add(skipped).shiftLeft(2));
  k.run(clear(), lower, upper.add(precision.bytesOfTriangle(size)).add(SPILL_BYTES));
  k.run(listUnknowns(), unknownsOf(front, 0), 0, size, rows, rows, places);
  const source = k.let("source", top);
  k.for("turn", 0, integerAt(k, p.childCounts, front), () => {
    const child = k.let("child", k.load("i32", source, -LABEL_BYTES));
    const childPivots = integerAt(k, p.pivotCounts, child);
    const count = k.let("count", sizeOf(k, p, child).sub(childPivots));
    k.set(source, source.sub(p.sides.mul(precision.bytesOfTriangle(count)).add(LABEL_BYTES)));
    k.run(locateRows(), unknownsOf(child, childPivots), count, 0, 0, places, offsets, precision.shift);
    k.run(extendAdd(working), source, count, lower, size, offsets);
    k.if(p.sides.eq(2), () =>
      k.run(extendAdd(working), source.add(precision.bytesOfTriangle(count)), count, upper, size, offsets),
    );
  });
  const matrix = [p.rowStarts, p.columns, p.inRows, p.inColumns, p.blockSize];
  k.run(addEntries(working), lower, upper, size, rows, 0, pivots, places, ...matrix, p.rowScales, p.columnScales);
  return source;
}
