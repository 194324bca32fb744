import { evaluateText, expression, form, grad } from "@weakform/forms";
import { expect, test } from "vitest";
import { faultOf, scopeOf, valuesOf } from "./support.js";

const scope = scopeOf();

test("takes sums of thousands of terms", () => {
  const f = expression(new Array(20_000).fill("u*x[0]").join(" + "), scope);
  expect(valuesOf(grad(f))[1] / valuesOf(expression("u.dx(1)*x[0]", scope))[0]).toBeCloseTo(20_000, 6);
  const terms = Array.from({ length: 12_000 }, (_, k) => `v*dx(${k})`);
  expect(form(terms.join(" - "), scope).integrals.map(({ measure }) => measure.region)).toEqual([...terms.keys()]);
  expect(faultOf(`${"u*dx + ".repeat(100)}v*dx`, scope).error.message).toContain("lacks the test function");
  expect(evaluateText(`${"1 + (".repeat(200)}1${")".repeat(200)}`)).toBe(201);
});

test.each([
  [`${"(".repeat(5000)}u${")".repeat(5000)}`, "nested more than 200"],
  [`${"-".repeat(5000)}u`, "nested more than 200"],
  [`u${"**u".repeat(5000)}`, "nested more than 200"],
  [" ".repeat(2_000_001), "limit is 2000000"],
  ["Identity(100000)", "grows too large"],
  ["PermutationSymbol(12)", "grows too large"],
  ["unit_matrices(300)", "grows too large"],
  ["Dt(u, 1e9)", "order 16 at most"],
  ["inv(Identity(9))", "8 rows at most"],
  ["Dt(exp(u*sin(u))/u, 16)", "grows too large"],
])("refuses what is past a limit (%#)", (text, reason) => {
  expect(faultOf(text, scope).error.message).toContain(reason);
});
