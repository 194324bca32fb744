import { type Kernel, type KernelBuilder, kernel } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { type Integer, integers } from "./layout.js";
import { anyLane, PRECISIONS, type Scalar, TILE_BYTES, TILE_COLUMNS } from "./precision.js";
import { columnStep, multiplyStrips } from "./product.js";

/** Floats below this are set to zero, so that no product of two is subnormal, which many processors compute slowly. */
const LEAST_FLOAT = 2 ** -50;
/** The vectors in the `padding` of a precision. */
const VECTORS = 4;
/** From so many pivots on, it pays to subtract them from several columns at once. */
const LEAST_DEPTH = 8;

function padWithZeros(k: KernelBuilder, end: Integer): void {
  for (const i of range(VECTORS)) k.store("f64x2", end, 0, 16 * i);
}

/** target = source − columns · factors, on `count` rows. The `depth` columns and factors lie `stride` bytes apart. */
export const updateColumn: (scalar: Scalar) => Kernel = memoize((scalar: Scalar) =>
  kernel("updateColumn", integers("source", "target", "count", "columns", "factors", "stride", "depth"), (k, p) => {
    const precision = PRECISIONS[scalar];
    const { vector } = precision;
    const end = k.let("end", precision.at(p.target, p.count));
    const factorsEnd = k.let("factorsEnd", p.factors.add(p.depth.mul(p.stride)));
    k.while(p.target.below(end), () => {
      const sums = range(VECTORS).map(() => k.let("sum", k.constant(vector, 0)));
      const column = k.let("column", p.columns);
      const factorAddress = k.let("factorAddress", p.factors);
      k.while(factorAddress.below(factorsEnd), () => {
        const factor = k.let("factor", precision.loadSplat(k, factorAddress));
        for (const [i, sum] of sums.entries()) k.set(sum, k.multiplyAdd(k.load(vector, column, 16 * i), factor, sum));
        k.increment(column, p.stride);
        k.increment(factorAddress, p.stride);
      });
      for (const [i, sum] of sums.entries()) {
        const rest = k.let("rest", k.load(vector, p.source, 16 * i).sub(sum));
        k.store(vector, p.target, scalar === "f64" ? rest : rest.and(rest.abs().lt(LEAST_FLOAT).not()), 16 * i);
      }
      for (const address of [p.source, p.target, p.columns]) k.increment(address, 16 * VECTORS);
    });
    padWithZeros(k, end);
  }),
);

/** Copies a tile's worth of a triangle's columns from `first` on into the buffer `own`, less the panel's earlier pivots. */
const prepareColumns = memoize((scalar: Scalar) =>
  kernel("prepareColumns", integers("triangle", "size", "first", "own", "other", "stride"), (k, p) => {
    const precision = PRECISIONS[scalar];
    const { vector } = precision;
    const source = k.let("source", precision.diagonalAddress(p.triangle, p.size, p.first));
    const step = k.let("step", columnStep(precision, p.size, p.first));
    const bytes = k.let("bytes", p.first.mul(p.stride));
    const factors = k.let("factors", precision.at(p.other, p.first));
    const rows = k.let("rows", precision.at(p.own, p.first));
    const end = k.let("end", precision.at(p.own, p.size));
    k.while(rows.below(end), () => {
      const sums = multiplyStrips(k, precision, rows, factors, bytes, p.stride);
      const from = k.let("from", source);
      const to = k.let("to", rows.add(bytes));
      for (const [j, halves] of sums.entries()) {
        for (const [half, sum] of halves.entries())
          k.store(vector, to, k.load(vector, from, 16 * half).sub(sum), 16 * half);
        k.increment(from, step.sub(precision.bytes * j));
        k.increment(to, p.stride);
      }
      for (const address of [source, rows]) k.increment(address, TILE_BYTES);
    });
  }),
);

/** target = factor · source, on `count` rows. Returns whether any result is larger than `bound`. */
export const scaleColumn: (scalar: Scalar) => Kernel = memoize((scalar: Scalar) =>
  kernel("scaleColumn", { ...integers("source", "target", "count"), factor: "f64", bound: "f64" }, (k, p) => {
    const precision = PRECISIONS[scalar];
    const { vector } = precision;
    const end = k.let("end", precision.at(p.target, p.count));
    const factor = k.let("factors", precision.splat(k, p.factor));
    const bound = k.let("bounds", precision.splat(k, p.bound));
    const exceeds = k.let("exceeds", k.constant(vector, 0));
    k.while(p.target.below(end), () => {
      for (const offset of [0, 16]) {
        const scaled = k.let("scaled", k.load(vector, p.source, offset).mul(factor));
        k.store(vector, p.target, scaled, offset);
        k.set(exceeds, exceeds.or(scaled.abs().gt(bound)));
      }
      k.increment(p.source, 32);
      k.increment(p.target, 32);
    });
    padWithZeros(k, end);
    return anyLane(exceeds);
  }),
);

const PANEL = integers("lower", "upper", "size", "multipliers", "products", "stride", "inverses", "pivot", "end");

/**
 * Takes diagonal pivots in turn from `pivot` up to `end`, and returns the first that it refuses: one with a multiplier
 * above `bound`, or, if `bound` is infinite, one that is not positive. That pivot's column is left in `products`.
 * The panel is left-looking: it fills `multipliers` with L and `products` with (DU)ᵀ, and does not change the front.
 */
export const takeDiagonalPivots: (scalar: Scalar) => Kernel = memoize((scalar: Scalar) =>
  kernel("takeDiagonalPivots", { ...PANEL, bound: "f64" }, (k, p) => {
    const precision = PRECISIONS[scalar];
    const { pivot, stride, size, multipliers, products } = p;
    const isUnsymmetric = k.let("isUnsymmetric", p.upper.ne(p.lower));
    const diagonalIn = (buffer: Integer): Integer => precision.at(buffer, pivot).add(pivot.mul(stride));
    // The columns before `preparedEnd` lie in the buffers already, with the first `subtracted` pivots taken off.
    const subtracted = k.let("subtracted", k.constant("i32", 0));
    const preparedEnd = k.let("preparedEnd", pivot);
    const prepare = (): void => {
      k.set(subtracted, pivot);
      k.set(preparedEnd, pivot.add(TILE_COLUMNS));
      k.run(prepareColumns(scalar), p.lower, size, pivot, multipliers, products, stride);
      k.if(isUnsymmetric, () => k.run(prepareColumns(scalar), p.upper, size, pivot, products, multipliers, stride));
    };
    const finishLine = (triangle: Integer, own: Integer, other: Integer, target: Integer): void => {
      const source = k.select(subtracted.gt(0), diagonalIn(own), precision.diagonalAddress(triangle, size, pivot));
      const [columns, factors] = [own, other].map((buffer) => precision.at(buffer, pivot).add(subtracted.mul(stride)));
      k.run(updateColumn(scalar), source, target, size.sub(pivot), columns, factors, stride, pivot.sub(subtracted));
    };
    k.while(pivot.lt(p.end), () => {
      k.if(pivot.ge(preparedEnd), () => {
        k.set(subtracted, 0);
        k.if(pivot.ge(LEAST_DEPTH).and(pivot.add(TILE_COLUMNS).le(p.end)), prepare);
      });
      const multiplier = k.let("multiplier", diagonalIn(multipliers));
      const product = k.let("product", diagonalIn(products));
      const column = k.let("column", k.select(isUnsymmetric, multiplier, product));
      finishLine(p.lower, multipliers, products, column);
      const diagonal = k.let("diagonal", k.load(scalar, column));
      const inverse = k.let("inverse", k.constant("f64", 1).div(diagonal));
      const exceeds = k.call("i32", scaleColumn(scalar), column, multiplier, size.sub(pivot), inverse, p.bound);
      const isUsable = k.select(p.bound.lt(Infinity), diagonal.abs(), diagonal).gt(precision.negligible);
      const accept = (): void => {
        k.store("f64x2", p.inverses.add(pivot.shiftLeft(4)), k.pair(inverse, k.constant("f64", 0)));
        k.if(isUnsymmetric, () => finishLine(p.upper, products, multipliers, product));
        k.increment(pivot, 1);
      };
      const refuse = (): void => {
        k.set(p.end, pivot);
        k.set(subtracted, 0);
        k.if(isUnsymmetric, () => finishLine(p.lower, multipliers, products, product));
      };
      k.if(isUsable.and(exceeds.not()), accept, refuse);
    });
    return pivot;
  }),
);
