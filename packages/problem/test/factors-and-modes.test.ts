import { expect, test } from "vitest";
import { solved } from "./support.js";

const membrane = (equation: string, more: string) => `
mesh: {unitSquare: 8}
fields: {u: {family: Lagrange, degree: 2, test: v}}
equation: ${equation}
dirichlet: [{field: u, region: boundary, value: 0}]
${more}`;

test.each(["method: LOBPCG", "preconditioner: {method: ssor}"])("eigen with %s iterates", async (setting) => {
  const result = await solved(membrane("inner(grad(u), grad(v))*dx", `eigen: {mass: u*v*dx, ${setting}}`));
  expect(result.eigenvalues[0] / Math.PI ** 2).toBeCloseTo(2, 2);
  expect(result.solver).toMatch(/^LOBPCG with/);
  expect(result.linearIterations).toBeGreaterThan(0);
});

test("direct takes a precision, and the option to reuse its factors", async () => {
  const settings = "report: {mean: u*dx}\nsolver: {linear: {method: direct, precision: Single, reuse: true}}";
  const result = await solved(
    membrane("(inner(grad(u), grad(v)) - 2*(x[0] - x[0]**2 + x[1] - x[1]**2)*v)*dx", settings),
  );
  expect(36 * result.report.mean).toBeCloseTo(1, 3);
  expect(result.linearIterations).toBeGreaterThan(0);
});
