import { parseProblem } from "@weakform/problem";
import { afterEach, expect, test, vi } from "vitest";
import { edited, POISSON, solved } from "./support.js";

afterEach(() => vi.restoreAllMocks());

test("a plain number changes with no new compilation", async () => {
  const problem = await parseProblem(edited("f: 3", "f: 3\n  g: 0\n  twice: 2*g", "value: 0", "value: twice"));
  expect(problem.parameters).toEqual({ k: 0.5, f: 3, g: 0 });
  expect(problem.solve().report.mean).toBeCloseTo(0.5, 12);
  const { u } = problem.fields;
  const compile = vi.spyOn(WebAssembly, "Module");
  problem.set("k", 0.25);
  problem.set("g", 1);
  expect(problem.solve().report.mean).toBeCloseTo(3, 12);
  expect(problem.fields.u).toBe(u);
  expect(compile).not.toHaveBeenCalled();
  expect(() => problem.set("twice", 1)).toThrow('"twice" is no plain number under "let". Those are: k, f, g.');
  expect(() => problem.set("k", Number.NaN)).toThrow("must be a finite number");
});

const LITERALS = edited(
  "unitSquare: 3",
  "unitSquare: cells",
  "degree: 2",
  "degree: order",
  "f: 3",
  "f: 3\n  cells: 2\n  order: 2\n  d: 2\n  axis: 0\n  p: 3\n  rule: p + 1",
  "mean: u*dx",
  "mean: u*dx\n  trace: k*tr(Identity(d))*dx\n  power: (x[axis] - 1)**p*dx\n  ruled: x[0]**4*dx(degree=rule)",
);

test("a number serves as a literal, and can still change", async () => {
  const problem = await parseProblem(LITERALS);
  const near = (value) => expect.closeTo(value, 12);
  expect(problem.solve().report).toEqual({ mean: near(0.5), trace: near(1), power: near(-1 / 4), ruled: near(1 / 5) });
  const { mesh } = problem;
  problem.set("k", 1);
  expect(problem.mesh).toBe(mesh);
  for (const [name, value] of Object.entries({ p: 8, d: 3, cells: 4, order: 3 })) problem.set(name, value);
  const { unknowns, report } = problem.solve();
  expect(unknowns).toBe(13 ** 2);
  expect(report).toEqual({ mean: near(0.25), trace: near(3), power: near(1 / 9), ruled: near(1 / 5) });
  expect(() => problem.set("d", 0.5)).toThrow("report.trace");
  expect(problem.solve().report.trace).toBeCloseTo(3, 12);
});

test("a variable stays one variable when a number in it becomes a literal", async () => {
  const definitions = "f: 3\n  p: 2\n  w: variable(p*u)\n  psi: w**p";
  const { report } = await solved(edited("f: 3", definitions, "mean: u*dx", "mean: diff(psi, w)*dx"));
  expect(report.mean).toBeCloseTo(2, 12);
});

test("a warm start begins at the last solution, and a cold one does not", async () => {
  const problem = await parseProblem(edited("k*inner", "(k + u**2)*inner"));
  const { steps } = problem.solve();
  expect(problem.solve({ warmStart: true }).steps).toHaveLength(1);
  expect(problem.solve().steps).toHaveLength(steps.length);
});

test("overrides reach names, paths, list items and absent keys", async () => {
  const set = { k: "1/4", "fields.u.degree": "3", "dirichlet[0].value": "x[0]", refine: 1, "solver.tolerance": "1e-6" };
  const { unknowns, report } = await solved(POISSON, { set });
  expect(unknowns).toBe(19 ** 2);
  expect(report.mean).toBeCloseTo(1.5, 12);
});
