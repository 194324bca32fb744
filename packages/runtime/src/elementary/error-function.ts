import { exp } from "./exponential.js";
import { factorial, series, unary, withSignOf } from "./series.js";

/** Beyond this, erf rounds to 1. */
const SATURATION = 6;
const TERMS = 22;

/** x exp(x²) erfc(x) for x ≥ 1, by Laplace's continued fraction. */
function scaledComplement(x: number): number {
  let fraction = x;
  for (let depth = 400; depth >= 1; depth--) fraction = x + depth / 2 / fraction;
  return x / (Math.sqrt(Math.PI) * fraction);
}

/** Chebyshev coefficients of `scaledComplement` on [1, 6], in the variable t = (2.6 x - 6.6) / (x + 3). */
function complementCoefficients(): number[] {
  const angles = Array.from({ length: TERMS }, (_, node) => (Math.PI * (node + 0.5)) / TERMS);
  const offset = scaledComplement(2);
  // Fitting the difference from a typical value keeps the sums' round-off small.
  const samples = angles.map(
    (angle) => scaledComplement((6.6 + 3 * Math.cos(angle)) / (2.6 - Math.cos(angle))) - offset,
  );
  return angles.map((_, degree) => {
    const sum = samples.reduce((total, sample, node) => total + sample * Math.cos(degree * angles[node]), 0);
    return degree === 0 ? offset + sum / TERMS : (2 * sum) / TERMS;
  });
}

/** The error function: Taylor's series below 1, a fit of its complement above. */
export const erf = /* @__PURE__ */ unary("erf", (k, x) => {
  const size = k.let("size", x.abs().min(SATURATION));
  const square = k.let("square", size.mul(size).neg());
  const taylor = series(k, square, 19, (n) => 2 / (Math.sqrt(Math.PI) * factorial(n) * (2 * n + 1)));

  // Clenshaw's recurrence.
  const t = k.let("t", size.mul(2.6).sub(6.6).div(size.add(3)));
  const [constant, ...coefficients] = complementCoefficients();
  let latest = k.constant("f64x2", 0);
  let earlier = latest;
  for (const coefficient of coefficients.reverse()) {
    [latest, earlier] = [k.let("b", t.add(t).mul(latest).sub(earlier).add(coefficient)), latest];
  }
  const complement = t
    .mul(latest)
    .sub(earlier)
    .add(constant)
    .mul(k.call("f64x2", exp(), square))
    .div(size);
  return withSignOf(k.select(size.lt(1), taylor.mul(size), complement.neg().add(1)), x);
});
