import fc from "fast-check";
import { expect, test } from "vitest";
import { Scale } from "../src/guides/scale.js";
import { numberOf } from "./reading.js";

const labels = (...ends) => new Scale(...ends).ticks(4).map(({ label }) => label);

function expectTruthful(scale, count) {
  const ticks = scale.ticks(count);
  expect(ticks.length).toBeGreaterThan(1);
  for (const { share, label } of ticks) {
    expect(scale.share(numberOf(label))).toBeCloseTo(share, 4);
    expect(Math.abs(share - 0.5)).toBeLessThan(0.501);
  }
}

test("every label says the value at its tick, however large, small or narrow the range", () => {
  const number = (least, most) => fc.integer({ min: 100 * least, max: 100 * most }).map((power) => 10 ** (power / 100));
  fc.assert(
    fc.property(
      number(-30, 30),
      number(-10, 8),
      fc.constantFrom(-1, 0, 1),
      fc.integer({ min: 1, max: 10 }),
      (size, span, sign, count) => {
        expectTruthful(new Scale(sign * size, sign * size + span * size), count);
        expectTruthful(new Scale(size, size + span * size, true), count);
      },
    ),
    { numRuns: 1000 },
  );
});

test("labels are short", () => {
  expect(labels(0, 0.3)).toEqual(["0", "0.1", "0.2", "0.3"]);
  expect(labels(-1e-12, 2e-12)).toEqual(["−1×10⁻¹²", "0", "1×10⁻¹²", "2×10⁻¹²"]);
  expect(labels(101325, 101328)).toEqual(["101325", "101326", "101327", "101328"]);
  expect(labels(1e-3, 1, true)).toEqual(["10⁻³", "10⁻²", "10⁻¹", "10⁰"]);
  expect(labels(0, 0)).toEqual(["0"]);
  expect(labels(2.1e11, 2.1e11 + 1e-4)).toEqual(["2.1×10¹¹"]);
});
