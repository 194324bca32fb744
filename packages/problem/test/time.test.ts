import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseProblem } from "@weakform/problem";
import { readProblem, runProblem, writeOutputs } from "@weakform/problem/node";
import { expect, test } from "vitest";
import { refusal, solved } from "./support.js";

/** Its solution is u = exp(-k t). */
const decay = (time, more = "") => `mesh: {unitInterval: 1}
fields:
  u: {family: Lagrange, degree: 1, test: v}
let: {k: 2}
equation: Dt(u)*v*dx + k*u*v*dx
initial: {u: exp(-k*t)}
time: {${time}}
report:
  mean: u*dx
  scaled: u*exp(k*t)*dx
${more}`;

const SPRING = `mesh: {unitInterval: 1}
fields:
  u: {family: DG, degree: 0, test: v}
equation: Dt(u, 2)*v*dx + u*v*dx
initialRate: {u: 3}
time: {step: 0.1, end: 1}
report:
  energy: (Dt(u)**2 + u**2)*dx
probes:
  both: {value: "[u, Dt(u)]", at: 0.5}
`;

test.each([
  ["scheme: backward euler", 1 / 1.5 ** 4],
  ["scheme: Crank-Nicolson", 0.6 ** 4],
  ["scheme: {A: [[1/2]], b: [1]}", 0.6 ** 4],
  ["scheme: Theta, theta: 0", 0.5 ** 4],
  ["scheme: bdf, order: 1", 1 / 1.5 ** 4],
  ["scheme: IMEX, order: 1, explicit: u*v*dx", 0.5 ** 4],
])("%s multiplies by its stability function", async (scheme, expected) => {
  const { report, time } = await solved(decay(`${scheme}, step: 0.25, end: 1`));
  expect(report.mean).toBeCloseTo(expected, 13);
  expect(time).toMatchObject({ steps: 4, end: 1, newtonIterations: 0 });
});

test("each solve starts anew, at the start, and with the present numbers", async () => {
  const problem = await parseProblem(decay("stages: 3, start: 1, step: 0.3, end: 2, tolerance: 1e-5"));
  const first = problem.solve();
  expect(first.report.scaled).toBeCloseTo(1, 6);
  problem.set("k", 3);
  expect(problem.solve().report.mean / Math.exp(-6)).toBeCloseTo(1, 5);
  problem.set("k", 2);
  expect(problem.solve({ warmStart: true })).toEqual(first);
});

test("results of a second-order problem can use the rate, and are written against the time", async () => {
  const problem = await parseProblem(
    `${SPRING}output: [r.csv, {file: e.svg, curves: energy}, {file: a/u.pvd, every: 4}]`,
  );
  const { report, probes } = problem.solve();
  expect(report.energy).toBeCloseTo(9, 13);
  expect(probes.both[1]).toBeCloseTo(3 * Math.cos(1), 5);
  const files = Object.fromEntries(
    (await problem.outputs()).map(({ file, bytes }) => [file, Buffer.from(bytes).toString()]),
  );
  const rows = files["r.csv"].trim().split(/\r?\n/);
  expect(rows.slice(0, 2)).toEqual(["t,energy,both[0],both[1]", "0,9,0,3"]);
  expect(rows).toHaveLength(12);
  expect(files["e.svg"]).toContain("energy");
  expect([...files["a/u.pvd"].matchAll(/timestep="(.*?)".*file="(.*?)"/g)].map((match) => match.slice(1))).toEqual(
    ["0", "0.4", "0.8", "1"].map((time, index) => [time, `u_00000${index}.vtu`]),
  );

  const folder = mkdtempSync(join(tmpdir(), "series-"));
  try {
    writeFileSync(join(folder, "p.yaml"), `${SPRING}output: {file: a/u.pvd, every: 4}`);
    const streamed = await readProblem(join(folder, "p.yaml"));
    await runProblem(streamed);
    expect(readdirSync(join(folder, "a"))).toHaveLength(5);
    expect(await writeOutputs(streamed)).toEqual([join(folder, "a/u.pvd")]);
    for (const name of ["a/u.pvd", "a/u_000001.vtu"])
      expect(readFileSync(join(folder, name), "utf8")).toBe(files[name]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("bounds hold from a projected initial value on", async () => {
  const problem = await parseProblem(`mesh: {unitInterval: 5}
fields:
  u: {family: Bernstein, degree: 3, test: v, bounds: [0, null]}
equation: Dt(u)*v*dx + inner(grad(u), grad(v))/100*dx + v*dx
initial: {u: "(x[0] - 0.5)**2"}
time: {step: 0.05, end: 0.1, unknowns: bernstein}
solver: {linear: {method: gmres, preconditioner: {method: stagePreconditioner, solver: direct}}}`);
  const least = [];
  await problem.run(() => void least.push(Math.min(...problem.fields.u.values)));
  expect(least).toEqual([0, 0, 0]);
});

const STEPS = "step: 0.1, end: 1";
test.each([
  [decay("step: 0.1"), "time.end: This key is missing."],
  [decay("step: 0, end: 1"), "time.step: Expected a positive step, but got 0."],
  [decay("step: 1e-12, end: 1"), "This makes 1e+12 steps"],
  [decay("step: 1, end: -1"), "time.end: Expected an end after the start, 0, but got -1."],
  [decay(`${STEPS}, scheme: RadauIA`), 'Did you mean "RadauIIA"?'],
  [decay(`${STEPS}, scheme: BDF, stages: 3`), 'time.stages: BDF does not take "stages". Give "order" instead.'],
  [decay(`${STEPS}, stages: 0`), "time.stages: The number of stages of RadauIIA must be"],
  [decay(`${STEPS}, scheme: Nyström`), "time: Nystrom is for equations with Dt(u, 2)."],
  [decay(`${STEPS}, maxStep: 1`), "time.maxStep: This key is for adaptive steps."],
  [decay(STEPS, "initialRate: {u: 1}"), "initialRate: Only a problem with"],
  [decay(STEPS, "  rate: Dt(u)*dx"), "report.rate: A result can hold Dt(u) only"],
  [decay(STEPS, "output: {file: a.png, curves: maen}"), 'There is no report or probe "maen".'],
  [decay(STEPS).replace("Dt(u)", "u"), "time: The equation has no time derivative"],
])("a fault is found before the first step (%#)", async (text, message) => {
  expect((await refusal(text)).message).toContain(message);
});
