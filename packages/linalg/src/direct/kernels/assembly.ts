import { type Kernel, kernel } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { doubleAt, type Integer, integerAt, integers } from "./layout.js";
import { MATRIX, SCALES } from "./matrix.js";
import { PRECISIONS, type Scalar } from "./precision.js";

const FRONT = integers("lower", "upper", "size", "unknowns", "firstPivot", "endPivot", "places");

/** Lists a front's own unknowns, from the place `first` on, as those of its rows and columns. Notes their places. */
export const listUnknowns: () => Kernel = memoize(() =>
  kernel("listUnknowns", integers("unknowns", "first", "size", "rows", "columns", "places"), (k, p) => {
    k.for("place", p.first, p.size, (place) => {
      const unknown = k.let("unknown", integerAt(k, p.unknowns, place.sub(p.first)));
      for (const list of [p.rows, p.columns]) k.store("i32", list.add(place.shiftLeft(2)), unknown);
      k.store("i32", p.places.add(unknown.shiftLeft(2)), place);
    });
  }),
);

/**
 * Adds the scaled entries of the pivots' rows and columns to the front, from their diagonals on.
 * A symmetric front, whose `upper` is its `lower`, takes them from the rows alone.
 */
export const addEntries: (scalar: Scalar) => Kernel = memoize((scalar: Scalar) =>
  kernel("addEntries", { ...FRONT, ...MATRIX, ...SCALES }, (k, p) => {
    const precision = PRECISIONS[scalar];
    const { blockSize } = p;
    const double = (array: Integer, index: Integer) => k.load("f64", doubleAt(array, index));
    k.for("pivot", p.firstPivot, p.endPivot, (pivot) => {
      const unknown = k.let("unknown", integerAt(k, p.unknowns, pivot));
      const node = k.let("node", unknown.div(blockSize));
      const row = k.let("row", unknown.sub(node.mul(blockSize)));
      const offset = k.let("offset", precision.diagonalAddress(pivot.mul(-precision.bytes), p.size, pivot));
      const rowScale = k.let("rowScale", double(p.rowScales, unknown));
      const columnScale = k.let("columnScale", double(p.columnScales, unknown));
      const start = k.let("start", integerAt(k, p.rowStarts, node));
      // An isolated node is alone in its front, and its other blocks hold zeros.
      const end = k.select(p.size.eq(blockSize), start.add(1), integerAt(k, p.rowStarts, node, 1));
      const firstColumn = k.let("firstColumn", row);
      k.for("block", start, end, (block) => {
        const firstOther = k.let("firstOther", integerAt(k, p.columns, block).mul(blockSize));
        const firstTarget = k.let("firstTarget", precision.at(offset, integerAt(k, p.places, firstOther)));
        const firstEntry = k.let("firstEntry", block.mul(blockSize).add(row).mul(blockSize));
        k.for("column", firstColumn, blockSize, (column) => {
          const add = (triangle: Integer, values: Integer, ownScale: typeof rowScale, otherScales: Integer): void => {
            const target = k.let("target", precision.at(triangle.add(firstTarget), column));
            const scaled = double(values, firstEntry.add(column)).mul(ownScale);
            k.store(
              scalar,
              target,
              k.load(scalar, target).add(scaled.mul(double(otherScales, firstOther.add(column)))),
            );
          };
          add(p.upper, p.inRows, rowScale, p.columnScales);
          k.if(p.upper.ne(p.lower), () => add(p.lower, p.inColumns, columnScale, p.rowScales));
        });
        k.set(firstColumn, 0);
      });
    });
  }),
);

/**
 * Finds the place in the parent of each row of a child, and shifts it into a byte offset. The child's first rows are its
 * `delayed` pivots, which go to the places from `firstDelayed` on; the others belong to the unknowns in `border`.
 */
export const locateRows: () => Kernel = memoize(() =>
  kernel("locateRows", integers("border", "count", "delayed", "firstDelayed", "places", "offsets", "shift"), (k, p) => {
    k.for("row", 0, p.count, (row) => {
      const place = k.let("place", p.firstDelayed.add(row));
      k.if(row.ge(p.delayed), () => k.set(place, integerAt(k, p.places, integerAt(k, p.border, row.sub(p.delayed)))));
      k.store("i32", p.offsets.add(row.shiftLeft(2)), place.shiftLeft(p.shift));
    });
  }),
);

const CHILD = integers("source", "count", "triangle", "size", "offsets");

/** Rows are taken so many at a time, and as vectors if their places follow each other. */
const RUN = 4;

/** Adds a child's triangle with `count` columns into its parent's. */
export const extendAdd: (scalar: Scalar) => Kernel = memoize((scalar: Scalar) =>
  kernel("extendAdd", CHILD, (k, p) => {
    const precision = PRECISIONS[scalar];
    const { bytes, shift, vector } = precision;
    const end = k.let("end", p.offsets.add(p.count.shiftLeft(2)));
    k.while(p.offsets.below(end), () => {
      const offset = k.let("offset", k.load("i32", p.offsets));
      const diagonal = precision.diagonalAddress(p.triangle, p.size, offset.shiftRight(shift));
      const column = k.let("column", diagonal.sub(offset));
      const row = k.let("row", p.offsets);
      const add = (count: number): void => {
        for (const i of range(count)) {
          precision.addOne(k, k.let("target", column.add(k.load("i32", row, 4 * i))), p.source, bytes * i);
        }
      };
      k.while(row.add(4 * (RUN - 1)).below(end), () => {
        const first = k.let("first", k.load("i32", row));
        const addRun = (): void => {
          const target = k.let("target", column.add(first));
          for (const i of range(RUN / precision.lanes)) k.accumulate(target, k.load(vector, p.source, 16 * i), 16 * i);
        };
        k.if(k.load("i32", row, 4 * (RUN - 1)).eq(first.add(bytes * (RUN - 1))), addRun, () => add(RUN));
        k.increment(row, 4 * RUN);
        k.increment(p.source, bytes * RUN);
      });
      k.while(row.below(end), () => {
        add(1);
        k.increment(row, 4);
        k.increment(p.source, bytes);
      });
      k.increment(p.source, bytes * precision.gap);
      k.increment(p.offsets, 4);
    });
  }),
);

/** Moves a child's entries up to their places in a parent that overlaps it, last first, leaving zeros behind. */
export const spread: (scalar: Scalar) => Kernel = memoize((scalar: Scalar) =>
  kernel("spread", CHILD, (k, p) => {
    const precision = PRECISIONS[scalar];
    const { bytes, shift, gap, lanes } = precision;
    const source = k.let("from", p.source.add(precision.bytesOfTriangle(p.count)));
    const end = k.let("end", p.offsets.add(p.count.shiftLeft(2)));
    const first = k.let("first", end);
    k.while(p.offsets.below(first), () => {
      k.increment(first, -4);
      const offset = k.let("offset", k.load("i32", first));
      const diagonal = precision.diagonalAddress(p.triangle, p.size, offset.shiftRight(shift));
      const column = k.let("column", diagonal.sub(offset));
      k.increment(source, -bytes * gap);
      for (const i of range(gap)) k.store(scalar, source, 0, bytes * i);
      const row = k.let("row", end);
      const move = (count: number): void => {
        // A float is moved as an integer, which spares converting it.
        const type = count > 1 ? "f64x2" : scalar === "f64" ? "f64" : "i32";
        k.increment(source, -bytes * count);
        k.increment(row, -4 * count);
        const value = k.let("value", k.load(type, source));
        k.store(type, source, 0);
        k.store(type, column.add(k.load("i32", row)), value);
      };
      const moveRun = (): void => {
        for (let moved = 0; moved < RUN; moved += lanes) move(lanes);
      };
      const isRun = k.load("i32", row, -4).eq(k.load("i32", row, -4 * RUN).add(bytes * (RUN - 1)));
      k.while(first.add(4 * (RUN - 1)).below(row), () => k.if(isRun, moveRun, () => move(1)));
      k.while(first.below(row), () => move(1));
    });
  }),
);
