import type { KernelBuilder } from "../kernel/builder.js";
import { type Kernel, kernel } from "../kernel/kernel.js";
import { memoize } from "../memo.js";
import {
  type Extended,
  exactProduct,
  exactSum,
  factorial,
  halves,
  orFromHost,
  series,
  unary,
  type Vector,
  withSignOf,
} from "./series.js";

const LN2_HIGH = /* @__PURE__ */ halves(Math.LN2)[0];
/** What the double nearest to ln 2 lacks. */
const LN2_REST = 2.3190468138462996e-17;
const LN2_LOW = Math.LN2 - LN2_HIGH + LN2_REST;

/** Adding this to a whole number leaves the number in the lowest bits. */
const INTEGER_SHIFT = 2 ** 52;
const EXPONENT_BIAS = 1023;
const MANTISSA_BITS = 52;

function powerOfTwo(exponent: Vector): Vector {
  return exponent.add(INTEGER_SHIFT + EXPONENT_BIAS).shiftLeft(MANTISSA_BITS);
}

/** 2**shift * exp(x + tail), as 2**n * exp(r) with |r| at most ln(2)/2. */
function exponential(k: KernelBuilder, x: Vector, shift = 0, tail?: Vector): Vector {
  const clamped = k.let("clamped", x.max(-760).min(720));
  const n = k.let("n", clamped.mul(Math.LOG2E).nearest());
  const r = k.let("r", clamped.sub(n.mul(LN2_HIGH)).sub(n.mul(LN2_LOW)));
  if (tail) k.increment(r, k.select(clamped.eq(x), tail, 0));
  const rest = series(k, r, 12, (power) => 1 / factorial(power + 2));
  // Two factors, since 2**n alone may overflow or be subnormal.
  const half = k.let("half", n.mul(0.5).floor());
  const reduced = r.mul(r).mul(rest).add(r).add(1);
  return k.let("exponential", reduced.mul(powerOfTwo(half)).mul(powerOfTwo(n.sub(half).add(shift))));
}

/** A positive x as 2**exponent * (1 + fraction), with 1 + fraction between 1/√2 and √2. */
function decompose(k: KernelBuilder, x: Vector): { exponent: Vector; fraction: Vector } {
  const isSubnormal = k.let("isSubnormal", x.lt(2 ** -1022));
  const normal = k.let("normal", k.select(isSubnormal, x.mul(2 ** 54), x));
  const biased = normal.shiftRight(MANTISSA_BITS).or(INTEGER_SHIFT).sub(INTEGER_SHIFT);
  const largestSubnormal = 2 ** -1022 - Number.MIN_VALUE;
  const mantissa = k.let("mantissa", normal.and(largestSubnormal).or(1));
  const isLarge = k.let("isLarge", mantissa.gt(Math.SQRT2));
  return {
    exponent: k.let("exponent", biased.sub(EXPONENT_BIAS).sub(isSubnormal.and(54)).add(isLarge.and(1))),
    fraction: k.let("fraction", k.select(isLarge, mantissa.mul(0.5), mantissa).sub(1)),
  };
}

/** ln x to about 63 bits, from ln(1 + f) = 2 artanh(s) with s = f / (2 + f). */
function extendedLogarithm(k: KernelBuilder, x: Vector): Extended {
  const { exponent, fraction } = decompose(k, x);
  const divisor = exactSum(k, fraction, k.constant("f64x2", 2));
  const s = k.let("s", fraction.div(divisor.high));
  const back = exactProduct(k, s, divisor.high);
  const sLow = k.let("sLow", fraction.sub(back.high).sub(back.low).sub(s.mul(divisor.low)).div(divisor.high));

  const square = exactProduct(k, s, s);
  const cube = exactProduct(k, square.high, s);
  const cubic = exactProduct(k, cube.high, k.constant("f64x2", 2 / 3));
  const twoThirdsRest = 2 ** -53 / 3;
  const cubicLow = cubic.low.add(cube.high.mul(twoThirdsRest)).add(cube.low.add(square.low.mul(s)).mul(2 / 3));
  const higher = series(k, square.high, 11, (n) => 2 / (2 * n + 5)).mul(square.high.mul(cube.high));
  const slope = k.constant("f64x2", 2).div(square.high.neg().add(1));

  const leading = exactSum(k, s.mul(2), cubic.high);
  const whole = exactSum(k, exponent.mul(LN2_HIGH), leading.high);
  const rest = whole.low.add(leading.low).add(cubicLow).add(sLow.mul(slope)).add(higher).add(exponent.mul(LN2_LOW));
  return exactSum(k, whole.high, k.let("rest", rest));
}

function smallSinh(k: KernelBuilder, x: Vector): Vector {
  const square = k.let("square", x.mul(x));
  const rest = series(k, square, 9, (n) => 1 / factorial(2 * n + 3));
  return k.let("small", rest.mul(square).mul(x).add(x));
}

/** The exponential. */
export const exp = /* @__PURE__ */ unary("exp", (k, x) => exponential(k, x));

/** The natural logarithm. */
export const ln = /* @__PURE__ */ unary("ln", (k, x) => {
  const { exponent, fraction } = decompose(k, x);
  const s = k.let("s", fraction.div(fraction.add(2)));
  const square = k.let("square", s.mul(s));
  const rest = series(k, square, 10, (n) => 2 / (2 * n + 3)).mul(square);
  // 2s = f - sf, which keeps the leading term exact.
  const correction = s.mul(fraction.sub(rest)).sub(exponent.mul(LN2_LOW));
  const usual = exponent.mul(LN2_HIGH).add(fraction.sub(correction));
  const special = k.select(x.eq(0), k.constant("f64x2", -Infinity), k.select(x.gt(0), x, Number.NaN));
  return k.select(x.gt(0).and(x.lt(Infinity)), usual, special);
});

/** x**y, as exp(y ln x) with the product carried in extended precision. */
export const pow: () => Kernel = /* @__PURE__ */ memoize(() =>
  kernel("pow", { x: "f64x2", y: "f64x2" }, (k, { x, y }) => {
    const logarithm = extendedLogarithm(k, x);
    const product = exactProduct(k, y, logarithm.high);
    const usual = exponential(k, product.high, 0, product.low.add(y.mul(logarithm.low)));
    return orFromHost(k, x.gt(0).and(x.lt(Infinity)).and(y.abs().lt(1e100)), usual, "pow", x, y);
  }),
);

/** The hyperbolic sine. */
export const sinh = /* @__PURE__ */ unary("sinh", (k, x) => {
  const size = k.let("size", x.abs());
  const half = exponential(k, size, -1);
  return withSignOf(k.select(size.lt(1), smallSinh(k, size), half.sub(k.constant("f64x2", 0.25).div(half))), x);
});

/** The hyperbolic cosine. */
export const cosh = /* @__PURE__ */ unary("cosh", (k, x) => {
  const half = exponential(k, x.abs(), -1);
  return half.add(k.constant("f64x2", 0.25).div(half));
});

/** The hyperbolic tangent. */
export const tanh = /* @__PURE__ */ unary("tanh", (k, x) => {
  const size = k.let("size", x.abs());
  const small = smallSinh(k, size);
  const shortfall = k.constant("f64x2", 2).div(exponential(k, size.mul(2)).add(1));
  return withSignOf(k.select(size.lt(0.625), small.div(small.mul(small).add(1).sqrt()), shortfall.neg().add(1)), x);
});
