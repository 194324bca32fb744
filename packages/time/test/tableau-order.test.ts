import * as time from "@weakform/time";
import { expect, test } from "vitest";

const { butcherTableau, rk4 } = time;

test.each([
  ...[1, 2, 5].flatMap((stages) => [time.gaussLegendre(stages), time.radauIIA(stages), time.lobattoIIIC(stages + 1)]),
  ...[1, 2, 3].flatMap((order) => [time.ssp(order), time.imex(order), time.dirk(order + 1)]),
  ...[rk4(), time.dormandPrince(), time.sspImex(), time.nystrom(), time.centralDifferences(), time.qinZhang()],
])("the order conditions give $name its published order, and refuse a higher one", ({ kind: _, order, ...tableau }) => {
  expect(butcherTableau(tableau).order).toBe(order);
  expect(() => butcherTableau({ ...tableau, order: order + 1 })).toThrow(/order/);
});

test("a good quadrature rule does not vouch for the stages", () => {
  const misprinted = { A: [[], [1 / 2], [1 / 2, 0], [0, 0, 1]], b: rk4().b };
  expect(butcherTableau(misprinted).order).toBe(2);
  expect(() => butcherTableau({ ...misprinted, order: 4 })).toThrow(
    "given as 4, but the coefficients meet the order conditions only up to 2",
  );
  expect(butcherTableau({ A: rk4().A, b: rk4().b, c: [0, 0.5, 0.5, 0.9] }).order).toBe(1);
});

test("two halves of order 2 make a pair of order 1 unless they meet the coupling conditions", () => {
  const [trapezoidal, midpoint] = [time.crankNicolson(), { A: [[], [1 / 2]], b: [0, 1] }];
  expect(butcherTableau({ A: trapezoidal.A, b: trapezoidal.b, explicit: midpoint }).order).toBe(1);
});
