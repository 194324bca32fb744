import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseProblem } from "@weakform/problem";
import { readProblem, runProblem } from "@weakform/problem/node";
import { onWarning } from "@weakform/runtime";
import { expect, test } from "vitest";

const problemText = (time, equation = "Dt(u)*v*dx + k*(1 + u**2)*inner(grad(u), grad(v))*dx") => `mesh: {unitSquare: 3}
fields:
  u: {family: Lagrange, degree: 2, test: v}
let: {k: 0.5}
equation: ${equation}
dirichlet: {field: u, region: left, value: sin(3*t)}
initial: {u: "x[0]*x[1]"}
time: {${time}, step: 0.1, end: 0.65}
report: {mean: u*dx}
probes: {slope: {value: grad(u), at: [0.4, 0.4]}}
output: [{file: u.pvd, every: 2}, curves.csv]
checkpoint: {file: run.wfc, every: 3}
`;

/** Runs into a map of files, and stops as if killed just before writing file number `limit`. */
async function run(text, disk, { limit = Infinity, set } = {}) {
  const problem = await parseProblem(text, { set });
  let written = 0;
  const store = (_, files) => {
    for (const { file, bytes } of files) {
      if (written++ === limit) throw new Error("killed");
      disk.set(file, bytes);
    }
  };
  const result = await problem.run(store, { resume: disk.get("run.wfc") });
  store(0, await problem.outputs());
  return result;
}

test.each([
  ["scheme: RadauIIA, stages: 2"],
  ["scheme: BDF, order: 3"],
  ["scheme: RadauIIA, stages: 2, tolerance: 1e-3"],
  ["scheme: GaussLegendre, stages: 2", "Dt(u, 2)*v*dx + k*inner(grad(u), grad(v))*dx"],
])("with %s, a run that is stopped and resumed equals an unbroken one", async (time, equation) => {
  const text = problemText(time, equation);
  const whole = new Map();
  const expected = await run(text, whole);
  const broken = new Map();
  await expect(run(text, broken, { limit: 7 })).rejects.toThrow("killed");
  expect(await run(text, broken)).toEqual(expected);
  expect(broken).toEqual(whole);
  expect(await run(text, broken)).toEqual(expected);
});

test("a checkpoint of another problem is refused, but the end and the reports may change", async () => {
  const text = problemText("scheme: backward euler").replace(", curves.csv", "");
  const disk = new Map();
  await run(text, disk, { set: { "time.end": 0.3 } });
  for (const [set, message] of [
    [{ k: 1 }, 'another problem: let.k was "0.5", and is now "1"'],
    [{ "fields.u.degree": 1 }, 'fields.u.degree was "2"'],
    [{ "time.step": 0.05 }, "time.step was"],
    [{ refine: 1 }, "another mesh: it has 18 cells, not 72"],
    [{ "output.0.every": 1 }, "series.0.every was"],
    [{ "time.end": 0.1 }, "time.end was 0.3, and is now 0.1. Give an end after 0.2"],
  ]) {
    await expect(run(text, new Map(disk), { set })).rejects.toThrow(message);
  }
  const set = { "report.mean": "u**2*dx", "time.step": "1.0e-1" };
  expect(await run(text, disk, { set })).toEqual(await run(text, new Map(), { set }));
});

test.each([
  ["scheme: BDF, order: 2", [0.25, 0.27, 0.3, 0.5]],
  ["scheme: RadauIIA, stages: 1, tolerance: 0.1", [0.3, 0.5]],
])("with %s, a finished run that is carried further equals an unbroken one", async (time, ends) => {
  const text = problemText(time, "Dt(u)*v*dx + k*inner(grad(u), grad(v))*dx").replace("Square: 3", "Square: 1");
  const [whole, carried] = [new Map(), new Map()];
  const expected = await run(text, whole);
  for (const end of ends) await run(text, carried, { set: { "time.end": end } });
  expect(await run(text, carried)).toEqual(expected);
  const results = (disk) => [...whole.keys()].filter((file) => file !== "run.wfc").map((file) => disk.get(file));
  expect(results(carried)).toEqual(results(whole));
});

test("a report that a curve uses may not change", async () => {
  const text = problemText("scheme: backward euler")
    .replace("{mean: u*dx}", "{mean: u*dx, twice: 2*mean}")
    .replace(/output:.*/, "output: {file: curves.csv, curves: twice}");
  const disk = new Map();
  await run(text, disk, { set: { "time.end": 0.1 } });
  await expect(run(text, disk, { set: { "report.mean": "2*u*dx" } })).rejects.toThrow("curves.mean was");
});

test("the key is checked", async () => {
  const text = problemText("scheme: backward euler");
  await expect(parseProblem(text.replace("run.wfc", "plate.msh"))).rejects.toThrow("a path that ends in .wfc");
  await expect(parseProblem(text.replace("every: 3", "every: 0"))).rejects.toThrow("a positive whole number");
  await expect(parseProblem(text.replace(/time:.*\n/, "").replace(/output:.*\n/, ""))).rejects.toThrow(
    'with the key "time" can be resumed',
  );
  await expect(runProblem(await parseProblem(text.replace(/checkpoint:.*\n/, "")), { resume: true })).rejects.toThrow(
    "nothing to resume from",
  );
});

test("on disk, with a mesh in several files, a missing checkpoint starts the run and a damaged one is refused", async () => {
  const folder = mkdtempSync(join(tmpdir(), "resume-"));
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  try {
    cpSync(new URL("../../io/test/fixtures/formats", import.meta.url), join(folder, "meshes"), { recursive: true });
    const mesh = "{file: meshes/meshio-cells.xdmf, tagFiles: meshio-facets.xdmf}";
    writeFileSync(
      join(folder, "p.yaml"),
      problemText("scheme: backward euler").replace("{unitSquare: 3}", mesh).replace("left", "7"),
    );
    const problem = await readProblem(join(folder, "p.yaml"));
    const first = await runProblem(problem, { resume: true });
    writeFileSync(join(folder, ".run.wfc.123.4.tmp"), "half a checkpoint");
    expect(await runProblem(problem, { resume: true })).toEqual(first);
    expect(existsSync(join(folder, ".run.wfc.123.4.tmp"))).toBe(false);
    expect(warnings).toEqual([expect.stringContaining("starts from the beginning")]);
    writeFileSync(join(folder, "run.wfc"), readFileSync(join(folder, "run.wfc")).subarray(0, 500));
    await expect(runProblem(problem, { resume: true })).rejects.toThrow("cut short");
  } finally {
    stop();
    rmSync(folder, { recursive: true });
  }
});
