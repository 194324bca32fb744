import { parseProblem } from "@weakform/problem";
import { expect, test } from "vitest";
import { edited, POISSON, refusal, solved } from "./support.js";

const STOKES = `mesh: {unitSquare: 2}
refine: 1
fields:
  u: {family: Lagrange, degree: 2, shape: [2], test: v}
  p: {family: Lagrange, degree: 1, test: q}
equation: (inner(grad(u), grad(v)) - p*div(v) - q*div(u) - v[0])*dx
dirichlet: {field: u, region: boundary, value: 0}
report: {moment: "p*x[0]*dx"}
`;
const STRING = edited(" - f*v*dx", "", "{unitSquare: 3}", "{unitInterval: 40}", "mean: u*dx", "size: u*u*dx");

test.each([
  ["cholesky", /Cholesky/],
  ["{method: CG, tolerance: 1e-10*k, preconditioner: {method: pMultigrid, coarseSolver: amg}}", /^CG with p-multigrid/],
  ["{method: condensed, solver: {method: gmres, preconditioner: jacobi}}", /condensation, then GMRES/],
])("solver.linear can be %s", async (linear, description) => {
  const { report, solver } = await solved(`${POISSON}solver:\n  linear: ${linear}`);
  expect(report.mean).toBeCloseTo(0.5, 7);
  expect(solver).toMatch(description);
});

test("a null space is given by field, and blocks by name", async () => {
  await expect(solved(STOKES)).rejects.toThrow(/p is determined only up to a constant/);
  const blocks =
    "{method: schurComplement, first: {field: u, solver: geometricMultigrid}, second: {field: p, solver: jacobi}}";
  for (const more of ["{p: constants}", `{p: [1]}\nsolver: {linear: {method: gmres, preconditioner: ${blocks}}}`]) {
    expect((await solved(`${STOKES}nullSpace: ${more}`)).report.moment).toBeCloseTo(1 / 12, 6);
  }
});

test("bounds hold, and follow their parameters", async () => {
  const text = `mesh: {unitInterval: 4}
fields: {u: {family: Lagrange, degree: 1, test: v, bounds: [null, top]}}
let: {top: 2}
equation: (u - 3)*v*dx
report: {mean: u*dx}`;
  const problem = await parseProblem(text);
  expect(problem.solve().report.mean).toBeCloseTo(2, 12);
  problem.set("top", 5);
  expect(problem.solve().report.mean).toBeCloseTo(3, 12);
});

test("an eigenproblem gives its values, and leaves a mode in the fields", async () => {
  const text = `${STRING}eigen: {mass: u*v*dx, count: 2, target: 30, mode: 2}\nprobes: {crest: {value: abs(u), at: 0.5}}`;
  const { eigenvalues, report, probes } = await solved(text);
  expect(eigenvalues.map((value) => value / (0.5 * Math.PI ** 2))).toEqual([
    expect.closeTo(4, 3),
    expect.closeTo(9, 3),
  ]);
  expect([report.size, probes.crest]).toEqual([expect.closeTo(1, 10), expect.closeTo(Math.SQRT2, 3)]);
});

test.each([
  [`${POISSON}solver: {linear: amg}`, "solver.linear: amg is only a preconditioner"],
  [`${POISSON}solver: {linear: {method: gmrs}}`, 'Did you mean "gmres"?'],
  [`${POISSON}solver: {linear: {method: cg, tolerence: 0.1}}`, 'solver.linear: cg has no option "tolerence"'],
  [`${POISSON}nullSpace: constant`, 'Did you mean "constants"?'],
  [`${POISSON}nullSpace: rigidMotions`, "nullSpace: Rigid motions need a vector"],
  [`${STOKES}nullSpace: constants`, "{p: constants}"],
  [edited("test: v", "test: v, bounds: [0]"), "fields.u.bounds: Expected a lower and an upper bound"],
  [edited("test: v", "test: v, bounds: [1, 0]"), "fields.u.bounds: A lower bound must not exceed"],
  [`${POISSON}eigen: {mass: u*v*dx}`, "equation: In an eigenproblem, every term is linear"],
  [`${STRING}eigen: {mass: u**2*v*dx}`, "eigen.mass: In an eigenproblem"],
  [`${STRING}eigen: {mass: u*v*dx, mode: 2}`, "eigen.mode: Expected a whole number from 1 to 1"],
  [`${STRING}eigen: {mass: u*v*dx}\nnullSpace: constants`, "An eigenproblem takes no"],
])("mistake %# is refused before the solve", async (text, message) => {
  expect((await refusal(text)).message).toContain(message);
});
