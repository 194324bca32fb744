import { expect, test } from "vitest";
import { CASES } from "../src/cases/index.js";

test.each(Object.keys(CASES))("%s runs on a small mesh, and measures something", (name) => {
  const measured = CASES[name](() => 2);
  expect(measured.unknowns).toBeGreaterThan(8);
  expect(Object.values(measured).every(Number.isFinite)).toBe(true);
});

test("the Poisson cases solve the problem that they name", () => {
  // The torsion constant of the unit square is 0.140577, four times the integral of the solution.
  expect(CASES["poisson-p2-2d-direct"](() => 24).compliance).toBeCloseTo(0.140577 / 4, 6);
  expect(CASES["poisson-p1-2d-amg"](() => 64).compliance).toBeCloseTo(0.140577 / 4, 4);
});
