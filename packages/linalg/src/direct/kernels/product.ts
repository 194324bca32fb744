import { type Kernel, type KernelBuilder, kernel } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { type Integer, integers } from "./layout.js";
import { PRECISIONS, type Precision, type Scalar, TILE_BYTES, TILE_COLUMNS, type Vector } from "./precision.js";

const BLOCK = integers("firstRow", "endRow", "firstColumn", "endColumn");

/**
 * Subtracts left · rightᵀ from a block of a triangle, which starts at whole tiles. Both factors are in tiles of
 * `depth` columns. Blocks are independent of each other.
 */
export const subtractProduct: (scalar: Scalar) => Kernel = memoize((scalar: Scalar) =>
  kernel("subtractProduct", { ...integers("triangle", "size", "left", "right", "depth"), ...BLOCK }, (k, p) => {
    const precision = PRECISIONS[scalar];
    const { vector, tile } = precision;
    const stripBytes = k.let("stripBytes", p.depth.mul(TILE_BYTES));
    const visitColumns = (column: Integer): void => {
      const wholeTiles = k.let("wholeTiles", column.and(-tile));
      const row = k.let("row", k.select(wholeTiles.gt(p.firstRow), wholeTiles, p.firstRow));
      const target = k.let(
        "target",
        precision.at(precision.diagonalAddress(p.triangle, p.size, column), row.sub(column)),
      );
      const step = k.let("step", columnStep(precision, p.size, column));
      const left = k.let("leftStrip", precision.at(p.left, row.mul(p.depth)));
      const leftEnd = k.let("leftEnd", precision.at(p.left, p.endRow.mul(p.depth)));
      const right = k.let("rightStrip", precision.at(p.right, wholeTiles.mul(p.depth).add(column.sub(wholeTiles))));
      k.while(left.below(leftEnd), () => {
        const sums = multiplyStrips(k, precision, left, right, stripBytes, TILE_BYTES);
        const address = k.let("address", target);
        for (const [j, halves] of sums.entries()) {
          for (const [half, sum] of halves.entries()) {
            k.store(vector, address, k.load(vector, address, 16 * half).sub(sum), 16 * half);
          }
          if (j + 1 < TILE_COLUMNS) k.increment(address, step.sub(precision.bytes * j));
        }
        k.increment(left, stripBytes);
        k.increment(target, TILE_BYTES);
      });
    };
    k.for("column", p.firstColumn, p.endColumn, visitColumns, TILE_COLUMNS);
  }),
);

/** The bytes from an entry of a triangle to the one in the same row of the next column. */
export function columnStep({ gap, shift }: Precision, size: Integer, column: Integer): Integer {
  const entries = size.sub(column).add(gap - 1);
  return entries.shiftLeft(shift);
}

/**
 * The product of two strips of so many bytes, whose columns lie `stride` apart, as two vectors for each column of a tile.
 * Eight sums keep the processor's multipliers busy. With more, or an unrolled loop, the engine runs out of registers.
 */
export function multiplyStrips(
  k: KernelBuilder,
  precision: Precision,
  left: Integer,
  right: Integer,
  bytes: Integer,
  stride: Integer | number,
): Vector[][] {
  const { vector } = precision;
  const sums = range(TILE_COLUMNS).map(() => range(2).map(() => k.let("sum", k.constant(vector, 0))));
  const a = k.let("a", left);
  const b = k.let("b", right);
  const end = k.let("end", left.add(bytes));
  k.while(a.below(end), () => {
    const halves = range(2).map((half) => k.let("half", k.load(vector, a, 16 * half)));
    for (const [j, column] of sums.entries()) {
      const factor = k.let("factor", precision.loadSplat(k, b, precision.bytes * j));
      for (const [half, sum] of column.entries()) k.set(sum, k.multiplyAdd(halves[half], factor, sum));
    }
    k.increment(a, stride);
    k.increment(b, stride);
  });
  return sums;
}

/** Copies `rows` rows from columns `stride` bytes apart into tiles, and rounds them if those are of floats. */
export const packTiles: (from: Scalar, to: Scalar) => Kernel = memoize((from: Scalar, to: Scalar) =>
  kernel("packTiles", integers("source", "stride", "depth", "rows", "target"), (k, p) => {
    const packStrip = (row: Integer): void => {
      const source = k.let("from", PRECISIONS[from].at(p.source, row));
      const rounded = (half: number): Vector => {
        const [first, second] = [0, 16].map((offset) => k.load("f64x2", source, 32 * half + offset).toFloats());
        return k.shuffleFloats(first, second, [0, 1, 4, 5]);
      };
      k.for("column", 0, p.depth, () => {
        const { vector } = PRECISIONS[to];
        for (const half of range(2)) {
          k.store(vector, p.target, from === to ? k.load(vector, source, 16 * half) : rounded(half), 16 * half);
        }
        k.increment(source, p.stride);
        k.increment(p.target, TILE_BYTES);
      });
    };
    k.for("row", 0, p.rows, packStrip, PRECISIONS[to].tile);
  }),
);
