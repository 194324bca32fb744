import { dirichlet, field } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { largestEntry } from "@weakform/linalg/internal";
import { solve } from "@weakform/solvers";
import { expect } from "vitest";

export const POISSON = "inner(grad(u), grad(v))*dx - v*dx";
export const ELASTICITY = "(2*inner(sym(grad(u)), grad(v)) + 1.5*div(u)*div(v) - v[1])*dx";

/** A form in a trial function u and a test function v. */
export function bilinear(space, text = "inner(grad(u), grad(v))*dx") {
  return form(text, { u: trialFunction(space), v: testFunction(space) });
}

/** Solves for u, with a value on the left side unless that is null. */
export function solved(space, text, left, options) {
  const u = field(space, { name: "u" });
  const conditions = left === null ? [] : [dirichlet(space, "left", left)];
  const report = solve(form(text, { u, v: testFunction(space) }), u, { dirichlet: conditions, ...options });
  return { values: u.values, report };
}

/** Solves with some options and again with a matrix, expects the same answer, and gives the first report. */
export function expectAsAssembled(space, text, left, options = {}, shared = {}) {
  const { values, report } = solved(space, text, left, { ...shared, ...options });
  const expected = solved(space, text, left, { ...shared, matrixFree: false }).values;
  expect(largestEntry(values.map((value, k) => value - expected[k]))).toBeLessThan(2e-8 * largestEntry(expected));
  expect(values.every(Number.isFinite)).toBe(true);
  return report;
}
