import { onProgress, type Progress } from "@weakform/runtime";
import { expect, test } from "vitest";
import { parseProblem } from "../src/index.js";

const NONLINEAR = `
mesh: {unitSquare: 24}
fields: {u: {family: Lagrange, degree: 1, test: v}}
equation: (1 + u**2)*dot(grad(u), grad(v))*dx - 30*v*dx
dirichlet: [{field: u, region: boundary, value: 0}]
solver: {linear: {method: gmres, preconditioner: jacobi}}
report: {mean: u*dx}
`;
const IN_TIME = `${NONLINEAR.replace("equation:", "equation: Dt(u)*v*dx +")}time: {step: 0.01, end: 0.03}`;

test("a result tells where the time went, and still equals that of the same solve", async () => {
  const start = performance.now();
  const problem = await parseProblem(NONLINEAR);
  const first = problem.solve();
  const seconds = Object.values(first.timings);
  expect(Math.min(...seconds)).toBeGreaterThan(0);
  expect(seconds.reduce((sum, part) => sum + part)).toBeLessThan((performance.now() - start) / 1000);
  const second = problem.solve();
  expect(second.timings.mesh).toBe(0);
  expect(second).toEqual(first);
});

test.each([
  ["Newton's method", NONLINEAR],
  ["Stepping in time", IN_TIME],
])("progress only rises across the linear solves of %s", async (name, text) => {
  const problem = await parseProblem(text);
  const heard: Progress[] = [];
  const stop = onProgress((progress) => heard.push(progress));
  problem.solve();
  stop();
  const fractions = heard.map(({ fraction }) => fraction as number);
  expect(heard.map(({ task }) => task)).toEqual(expect.arrayContaining([name, "Solving"]));
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(new Set(fractions).size).toBeGreaterThan(3);
  expect(heard.at(-1)).toMatchObject({ fraction: 1, secondsLeft: 0 });
});
