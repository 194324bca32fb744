import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readCheckpoint } from "@weakform/io/node";
import { onProgress } from "@weakform/runtime";
import { expect, test } from "vitest";
import { saved, weakform } from "./support.js";

const problem = (source, more = "checkpoint: {file: run.wfc, every: 1000}") => `mesh: {unitInterval: 2}
fields:
  u: {family: Lagrange, degree: 1, test: v}
equation: (Dt(u) + u - ${source})*v*dx
time: {scheme: BDF, order: 3, step: 0.125, end: 2}
report: {mean: u*dx}
output: curves.csv
${more}
`;
const beside = (file, name) => join(dirname(file), name);
const curves = (file) => readFileSync(beside(file, "curves.csv"), "utf8").trim().split("\n");

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s saves the curves and the last step, and the resumed run equals an unbroken one", async (name, code) => {
  const [whole, broken] = [saved(problem("sin(t)")), saved(problem("sin(t)"))];
  await weakform("solve", whole);
  const others = process.listeners(name);
  const stop = onProgress(({ detail }) => {
    if (detail === "t = 0.625") for (const own of process.listeners(name)) if (!others.includes(own)) own(name);
  });
  const interrupted = await weakform("solve", broken, "--json");
  stop();
  expect(interrupted).toMatchObject({ code, stdout: "" });
  expect(interrupted.stderr).toContain(
    "interrupted.\nThe run up to t = 0.625 is saved in curves.csv, run.wfc. --resume",
  );
  expect(process.listeners(name)).toEqual(others);
  expect(curves(broken)).toEqual(curves(whole).slice(0, 7));
  expect((await weakform("solve", broken, "--resume")).stderr).toBe("");
  expect(curves(broken)).toEqual(curves(whole));
});

test("a step that fails leaves the curves and a checkpoint of the step before", async () => {
  const file = saved(problem("sqrt(1 - t)"));
  const { code, stderr } = await weakform("solve", file);
  expect(code).toBe(1);
  expect(stderr).toMatch(/The step from t = 1 failed.*The run up to t = 1 is saved in curves.csv, run.wfc/s);
  expect(curves(file)).toHaveLength(10);
  expect((await readCheckpoint(beside(file, "run.wfc"))).stepper).toMatchObject({ time: 1, stepCount: 8 });
});

test("without the key checkpoint the curves are still saved", async () => {
  const file = saved(problem("sqrt(1 - t)", ""));
  expect((await weakform("solve", file)).stderr).toContain(
    'saved in curves.csv. With a key such as "checkpoint: run.wfc"',
  );
  expect(curves(file)).toHaveLength(10);
  expect(existsSync(beside(file, "run.wfc"))).toBe(false);
});
