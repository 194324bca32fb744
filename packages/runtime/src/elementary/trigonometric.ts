import type { KernelBuilder } from "../kernel/builder.js";
import { type Kernel, kernel } from "../kernel/kernel.js";
import { memoize } from "../memo.js";
import { factorial, halves, orFromHost, series, unary, type Vector, withSignOf } from "./series.js";

/** π/2 as a sum of three doubles. */
const QUARTER_TURN = [Math.PI / 2, 6.123233995736766e-17, -1.4973849048591698e-33];

/** Below this size the count of quarter turns has few enough bits for an exact reduction. */
const REDUCIBLE = 2 ** 25;

/** sin(x + turns * π/2), from x = n π/2 + r with |r| at most π/4 (Cody and Waite). */
function shiftedSine(k: KernelBuilder, x: Vector, turns: number): Vector {
  const n = k.let("n", x.mul(2 / Math.PI).nearest());
  const r = k.let("r", x);
  for (const piece of [...halves(QUARTER_TURN[0]), ...halves(QUARTER_TURN[1]), QUARTER_TURN[2]]) {
    k.set(r, r.sub(n.mul(piece)));
  }
  const square = k.let("square", r.mul(r).neg());
  const sineRest = series(k, square, 8, (power) => 1 / factorial(2 * power + 3));
  const sine = sineRest.mul(square).mul(r).add(r);
  const cosine = series(k, square, 9, (power) => 1 / factorial(2 * power));

  const shifted = k.let("shifted", n.add(turns));
  const quadrant = k.let("quadrant", shifted.sub(shifted.mul(0.25).floor().mul(4)));
  const magnitude = k.select(quadrant.eq(1).or(quadrant.eq(3)), cosine, sine);
  return magnitude.xor(quadrant.ge(2).and(-0));
}

/** The sine. */
export const sin = /* @__PURE__ */ unary("sin", (k, x) =>
  orFromHost(k, x.abs().lt(REDUCIBLE), shiftedSine(k, x, 0), "sin", x),
);

/** The cosine. */
export const cos = /* @__PURE__ */ unary("cos", (k, x) =>
  orFromHost(k, x.abs().lt(REDUCIBLE), shiftedSine(k, x, 1), "cos", x),
);

/** The tangent. */
export const tan = /* @__PURE__ */ unary("tan", (k, x) => k.call("f64x2", sin(), x).div(k.call("f64x2", cos(), x)));

/** Subtracts 0, π/4 or π/2 from the angle, whichever leaves less than π/8. */
export const atan = /* @__PURE__ */ unary("atan", (k, x) => {
  const size = k.let("size", x.abs());
  const isSteep = k.let("isSteep", size.gt(Math.SQRT2 + 1));
  const isFlat = k.let("isFlat", size.lt(Math.SQRT2 - 1));
  const numerator = k.select(isFlat, size, k.select(isSteep, k.constant("f64x2", -1), size.sub(1)));
  const denominator = k.select(isFlat, k.constant("f64x2", 1), k.select(isSteep, size, size.add(1)));
  const r = k.let("r", numerator.div(denominator));
  const turns = k.let("turns", isFlat.not().and(k.select(isSteep, k.constant("f64x2", 1), 0.5)));

  const square = k.let("square", r.mul(r).neg());
  const rest = series(k, square, 20, (power) => 1 / (2 * power + 3));
  const small = rest.mul(square).mul(r).add(turns.mul(QUARTER_TURN[1])).add(r);
  return withSignOf(turns.mul(QUARTER_TURN[0]).add(small), x);
});

/** The inverse sine. */
export const asin = /* @__PURE__ */ unary("asin", (k, x) => {
  const cosine = x.neg().add(1).mul(x.add(1)).sqrt();
  return k.call("f64x2", atan(), x.div(cosine));
});

/** The inverse cosine. */
export const acos = /* @__PURE__ */ unary("acos", (k, x) => {
  const tangentOfHalf = x.neg().add(1).div(x.add(1)).sqrt();
  return k.call("f64x2", atan(), tangentOfHalf).mul(2);
});

/** The angle of the point (x, y). */
export const atan2: () => Kernel = /* @__PURE__ */ memoize(() =>
  kernel("atan2", { y: "f64x2", x: "f64x2" }, (k, { y, x }) => {
    const slope = k.let("slope", y.div(x).abs());
    const acute = k.let("acute", k.call("f64x2", atan(), slope));
    const obtuse = acute
      .neg()
      .add(2 * QUARTER_TURN[1])
      .add(Math.PI);
    return orFromHost(k, slope.eq(slope), withSignOf(k.select(x.lt(0), obtuse, acute), y), "atan2", y, x);
  }),
);
