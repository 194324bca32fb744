import { parseProblem } from "@weakform/problem";
import { expect, test } from "vitest";

async function solved(equation, more = "") {
  const problem = await parseProblem(`mesh: {unitInterval: 4}
fields:
  u: {family: Lagrange, degree: 2, test: v}
equation: ${equation}
time: {step: 0.05, end: 1}
probes: {middle: {value: u, at: [0.5]}}
${more}`);
  return problem.solve();
}

test("a massless bar with a mass at its end gets RadauIIA", async () => {
  const bar = "Dt(u, 2)*v*ds('right') + u.dx(0)*v.dx(0)*dx - 2*v*dx";
  const { time, probes } = await solved(bar, "dirichlet: {field: u, region: left, value: 0}");
  expect(time.scheme).toBe("RadauIIA(3)");
  expect(probes.middle).toBeCloseTo((1 - Math.cos(1)) / 2 + 0.25, 8);
});

test("a mass that depends on the solution is judged at the initial values", async () => {
  const { time, probes } = await solved("u*(Dt(u, 2) - 1)*v*dx", "initial: {u: 1}");
  expect(time.scheme).toBe("GaussLegendre(2)");
  expect(probes.middle).toBeCloseTo(1.5, 10);
});

test("an enthalpy under let is conserved", async () => {
  const { probes } = await solved(
    "(Dt(H) - 12)*v*dx",
    "let: {H: 'u + 10*min_value(max_value((u - 0.55)/0.01, 0), 1)'}",
  );
  expect(probes.middle).toBeCloseTo(2, 8);
});
