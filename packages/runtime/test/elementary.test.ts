import { Arena, elementary, kernel } from "@weakform/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";

function compiled(name, arity) {
  const inSecondLane = kernel(name, { x: "f64", y: "f64" }, (k, { x, y }) => {
    const operands = [x, y].slice(0, arity).map((operand) => k.pair(k.constant("f64", 0.5), operand));
    return elementary(k, name, ...operands).lane(1);
  });
  return new Arena("a test").link(inSecondLane);
}

function ulps(computed, expected) {
  if (computed === expected || (Number.isNaN(computed) && Number.isNaN(expected))) return 0;
  const unit = Math.max(Number.MIN_VALUE, 2 ** (Math.floor(Math.log2(Math.abs(expected))) - 52));
  return Math.abs(computed - expected) / unit;
}

/** Taylor's series in 400-bit fixed point, where cancellation does no harm. */
function exactErf(x) {
  if (!(Math.abs(x) < 7)) return Math.sign(x);
  const twoOverRootPi = 11283791670955125738961589031215451716881n;
  const square = BigInt(Math.round(x * 2 ** 200)) ** 2n;
  let sum = 0n;
  for (let n = 0n, term = 1n << 400n; term !== 0n; n++) {
    sum += term / (2n * n + 1n);
    term = (-term * square) / ((n + 1n) << 400n);
  }
  return x * (Number((sum * twoOverRootPi) / 10n ** 40n) / 2 ** 400);
}

const uniform = (range) => fc.noBias(fc.integer()).map((n) => (n / 2 ** 31) * range * (1 - 1e-3 / Math.PI));
const SPECIAL = [0, -0, 1, -1, 0.5, 2, -3, Infinity, -Infinity, Number.NaN, 5e-324, 1e-310, 709.7, 710.4, -745, 1e300];
const nearQuarterTurns = fc.integer({ min: -1e7, max: 1e7 }).map((n) => (n * Math.PI) / 2);
const samples = fc.sample(
  fc.oneof(fc.double(), uniform(1), uniform(3), uniform(7), uniform(750), uniform(4e7), nearQuarterTurns),
  14_000,
);

const names = ["exp", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"];
const references = [...names.map((name) => [name, Math[name]]), ["ln", Math.log], ["erf", exactErf]];

test.each(references)("%s is within 4 ulp everywhere", (name, reference) => {
  const run = compiled(name, 1);
  expect([...SPECIAL, ...samples].filter((x) => !(ulps(run(x), reference(x)) <= 4))).toEqual([]);
});

test.each(["pow", "atan2"])("%s is within 4 ulp everywhere", (name) => {
  const run = compiled(name, 2);
  const pairs = [
    ...SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y])),
    ...samples.map((x, index) => [x, samples.at(index - 1)]),
  ];
  expect(pairs.filter(([x, y]) => !(ulps(run(x, y), Math[name](x, y)) <= 4))).toEqual([]);
});

test("pow keeps its digits when the exponent magnifies the logarithm's error", () => {
  const run = compiled("pow", 2);
  fc.assert(
    fc.property(fc.integer({ min: 717, max: 1447 }), fc.integer({ min: 1, max: 1900 }), (numerator, exponent) => {
      const exact = BigInt(numerator) ** BigInt(exponent);
      const dropped = Math.max(0, exact.toString(2).length - 64);
      const expected = (Number(exact >> BigInt(dropped)) / 2 ** 64) * 2 ** (dropped + 64 - 10 * exponent);
      expect(ulps(run(numerator / 1024, exponent), expected)).toBeLessThanOrEqual(4);
    }),
    { numRuns: 1000 },
  );
});
