import { type Kernel, type KernelBuilder, kernel, type Value } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { FOOTER_BYTES, HEADER, type Integer, integerAt, integers } from "./layout.js";
import { PRECISIONS, type Scalar, TILE_BYTES } from "./precision.js";

// Substitution computes in doubles whatever the factors are stored in. So it is linear to round-off, and has the range
// of doubles. It carries `width` right-hand sides along, whose entries for one unknown lie side by side.

/** `work` is indexed by equation and `solution` by unknown. With `isTransposed` the two sides of a record swap roles. */
const VECTORS = ["isTransposed", "work", "solution", "scratch"] as const;

/** So many sums fit in the registers. */
const MOST_SUMS = 8;

interface Side {
  readonly unknowns: Integer;
  readonly triangle: Integer;
  readonly tiles: Integer;
}

function readSide(k: KernelBuilder, record: Integer, pivots: Integer, index: Integer): Side {
  const first = record.add(pivots.shiftLeft(4)).add(HEADER.end);
  const unknowns = k.let("unknowns", first.add(index.mul(k.load("i32", record, HEADER.sideBytes))));
  return {
    unknowns,
    triangle: unknowns.add(k.load("i32", record, HEADER.triangleOffset)),
    tiles: unknowns.add(k.load("i32", record, HEADER.tilesOffset)),
  };
}

/** The pairs of a tile's rows, in as few groups as the registers allow. */
function rowGroups(scalar: Scalar, width: number): number[][] {
  const pairs = PRECISIONS[scalar].tile / 2;
  const size = Math.min(pairs, MOST_SUMS / width);
  return range(pairs / size).map((group) => range(size).map((pair) => group * size + pair));
}

function sumOfLanes(pair: Value<"f64x2">): Value<"f64"> {
  return pair.lane(0).add(pair.lane(1));
}

/** Solves with one panel of L, and then with its part of D. The scratch holds the solution for each pivot. */
const forwardPanel = memoize((scalar: Scalar, width: number) =>
  kernel("forwardPanel", integers("record", ...VECTORS), (k, { record, isTransposed, work, scratch }) => {
    const precision = PRECISIONS[scalar];
    const [columns, step] = [range(width), 8 * width];
    const at = (vector: Integer, index: Integer): Integer => k.let("address", vector.add(index.mul(step)));
    const zeros = () => columns.map(() => k.let("sum", k.constant("f64x2", 0)));
    const pivots = k.let("pivots", k.load("i32", record, HEADER.pivots));
    const side = readSide(k, record, pivots, isTransposed);
    const entry = k.let("entry", side.triangle);
    k.for("row", 0, pivots, (row) => {
      const sums = zeros();
      const known = k.let("known", scratch);
      k.for("pair", 0, row.shiftRight(1), () => {
        const factors = k.let("factors", precision.loadPair(k, entry));
        for (const c of columns)
          k.set(sums[c], k.multiplyAdd(factors, k.gather(known, known.add(step), 8 * c), sums[c]));
        k.increment(entry, 2 * precision.bytes);
        k.increment(known, 2 * step);
      });
      const given = at(work, integerAt(k, side.unknowns, row));
      const values = columns.map((c) => k.let("value", k.load("f64", given, 8 * c).sub(sumOfLanes(sums[c]))));
      k.if(row.and(1), () => {
        for (const c of columns)
          k.set(values[c], values[c].sub(k.load(scalar, entry).mul(k.load("f64", known, 8 * c))));
        k.increment(entry, precision.bytes);
      });
      const target = at(scratch, row);
      for (const c of columns) k.store("f64", target, values[c], 8 * c);
    });

    const scratchEnd = at(scratch, pivots);
    const rows = k.let("rows", side.unknowns.add(pivots.shiftLeft(2)));
    const tile = k.let("tile", side.tiles);
    k.for("count", 0, k.load("i32", record, HEADER.tiles), () => {
      for (const group of rowGroups(scalar, width)) {
        const sums = group.map(zeros);
        const known = k.let("known", scratch);
        k.set(entry, tile);
        k.while(known.below(scratchEnd), () => {
          const factors = group.map((pair) =>
            k.let("factors", precision.loadPair(k, entry, 2 * precision.bytes * pair)),
          );
          for (const c of columns) {
            const value = k.let("value", k.load("splat", known, 8 * c));
            for (const i of group.keys()) k.set(sums[i][c], k.multiplyAdd(factors[i], value, sums[i][c]));
          }
          k.increment(entry, TILE_BYTES);
          k.increment(known, step);
        });
        for (const [i, pair] of group.entries()) {
          for (const lane of [0, 1] as const) {
            subtractLane(k, at(work, k.load("i32", rows, 4 * (2 * pair + lane))), sums[i], lane);
          }
        }
      }
      k.set(tile, entry);
      k.increment(rows, 4 * precision.tile);
    });

    for (const c of columns) k.store("f64", scratchEnd, 0, 8 * c);
    const fromAbove = columns.map(() => k.let("fromAbove", k.constant("f64", 0)));
    k.for("row", 0, pivots, (row) => {
      const inverses = k.let("inverses", k.load("f64x2", record.add(row.shiftLeft(4)), HEADER.end));
      const [own, target] = [at(scratch, row), at(work, integerAt(k, side.unknowns, row))];
      for (const c of columns) {
        const values = k.let("values", k.gather(own, own.add(step), 8 * c));
        k.store("f64", target, sumOfLanes(k.let("terms", inverses.mul(values))).add(fromAbove[c]), 8 * c);
        k.set(fromAbove[c], inverses.lane(1).mul(values.lane(0)));
      }
    });
  }),
);

/** Subtracts one lane of each column's sum from an unknown's entries. */
function subtractLane(k: KernelBuilder, target: Integer, sums: readonly Value<"f64x2">[], lane: 0 | 1): void {
  if (sums.length === 1) k.store("f64", target, k.load("f64", target).sub(sums[0].lane(lane)));
  for (let c = 0; c + 1 < sums.length; c += 2) {
    k.store(
      "f64x2",
      target,
      k.load("f64x2", target, 8 * c).sub(k.shuffle(sums[c], sums[c + 1], lane, 2 + lane)),
      8 * c,
    );
  }
}

/** Solves with one panel of U. The scratch holds two partial sums for each pivot and column. */
const backwardPanel = memoize((scalar: Scalar, width: number) =>
  kernel("backwardPanel", integers("record", ...VECTORS), (k, { record, isTransposed, work, solution, scratch }) => {
    const precision = PRECISIONS[scalar];
    const [columns, step] = [range(width), 8 * width];
    const at = (vector: Integer, index: Integer): Integer => k.let("address", vector.add(index.mul(step)));
    const pivots = k.let("pivots", k.load("i32", record, HEADER.pivots));
    const equations = readSide(k, record, pivots, isTransposed).unknowns;
    const side = readSide(k, record, pivots, isTransposed.not());
    const sumsOf = (pivot: Integer): Integer => k.let("sums", scratch.add(pivot.mul(2 * step)));
    k.for("sum", 0, pivots.mul(width), (sum) => k.store("f64x2", scratch.add(sum.shiftLeft(4)), 0));

    const scratchEnd = sumsOf(pivots);
    const rows = k.let("rows", side.unknowns.add(pivots.shiftLeft(2)));
    const tile = k.let("tile", side.tiles);
    const entry = k.let("entry", tile);
    k.for("count", 0, k.load("i32", record, HEADER.tiles), () => {
      for (const group of rowGroups(scalar, width)) {
        const known = group.map((pair) => {
          const [first, second] = [0, 1].map((lane) => at(solution, k.load("i32", rows, 4 * (2 * pair + lane))));
          return columns.map((c) => k.let("known", k.gather(first, second, 8 * c)));
        });
        const sums = k.let("sums", scratch);
        k.set(entry, tile);
        k.while(sums.below(scratchEnd), () => {
          const factors = group.map((pair) =>
            k.let("factors", precision.loadPair(k, entry, 2 * precision.bytes * pair)),
          );
          for (const c of columns) {
            let total = k.load("f64x2", sums, 16 * c);
            for (const i of group.keys()) total = k.multiplyAdd(factors[i], known[i][c], total);
            k.store("f64x2", sums, total, 16 * c);
          }
          k.increment(entry, TILE_BYTES);
          k.increment(sums, 2 * step);
        });
      }
      k.set(tile, entry);
      k.increment(rows, 4 * precision.tile);
    });

    const solveRow = (row: Integer): void => {
      const sums = sumsOf(row);
      const [given, target] = [at(work, integerAt(k, equations, row)), at(solution, integerAt(k, side.unknowns, row))];
      const inOneLane = columns.map((c) => {
        const sum = sumOfLanes(k.let("halves", k.load("f64x2", sums, 16 * c)));
        const value = k.let("value", k.load("f64", given, 8 * c).sub(sum));
        k.store("f64", target, value, 8 * c);
        return k.let("inOneLane", k.pair(value, k.constant("f64", 0)));
      });
      k.set(entry, precision.at(side.triangle, row.mul(row.sub(1)).shiftRight(1)));
      const earlier = k.let("earlier", scratch);
      k.while(earlier.below(sums), () => {
        const factor = k.let("factor", k.load(scalar, entry).splat());
        for (const c of columns) {
          k.store("f64x2", earlier, k.multiplyAdd(factor, inOneLane[c], k.load("f64x2", earlier, 16 * c)), 16 * c);
        }
        k.increment(entry, precision.bytes);
        k.increment(earlier, 2 * step);
      });
    };
    k.for("row", pivots.sub(1), -1, solveRow, -1);
  }),
);

/** Forward substitution through the records from `start` up to `end`. */
export const forwardSweep: (scalar: Scalar, width: number) => Kernel = memoize((scalar: Scalar, width: number) =>
  kernel("forwardSweep", integers("start", "end", ...VECTORS), (k, p) => {
    k.while(p.start.below(p.end), () => {
      k.run(forwardPanel(scalar, width), p.start, ...VECTORS.map((name) => p[name]));
      k.increment(p.start, k.load("i32", p.start, HEADER.bytes));
    });
  }),
);

/** Back substitution through the records from `end` down to `start`. */
export const backwardSweep: (scalar: Scalar, width: number) => Kernel = memoize((scalar: Scalar, width: number) =>
  kernel("backwardSweep", integers("start", "end", ...VECTORS), (k, p) => {
    k.while(p.start.below(p.end), () => {
      k.set(p.end, p.end.sub(k.load("i32", p.end, -FOOTER_BYTES)));
      k.run(backwardPanel(scalar, width), p.end, ...VECTORS.map((name) => p[name]));
    });
  }),
);
