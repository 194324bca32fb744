import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { saved, scratch, weakform } from "./support.js";

/** The load's mean over x[1] is 5 sin(pi x[0]), which leaves a problem in one dimension. */
const MEAN = 5 / (0.5 * Math.PI ** 2) / (Math.PI / 2);

async function starter() {
  const folder = scratch();
  expect(await weakform("init", folder)).toMatchObject({ code: 0, stdout: expect.stringContaining(" solve ") });
  return readFileSync(join(folder, "problem.yaml"), "utf8");
}

async function meanOf(text, ...flags) {
  const { stdout, stderr } = await weakform("solve", saved(text), "--json", ...flags);
  expect(stderr).not.toMatch(/^(warning|error):/m);
  const { report, outputs } = JSON.parse(stdout);
  expect(outputs.every(existsSync)).toBe(true);
  return report.mean;
}

test("the starter solves, and so does each change that its comments suggest", async () => {
  const text = await starter();
  const quiet = ["--set", "output=[]"];
  expect(await meanOf(text)).toBeCloseTo(MEAN, 5);
  expect(await meanOf(text, "--set", "k=2", ...quiet)).toBeCloseTo(MEAN / 4, 5);
  expect(await meanOf(text.replace("k: 0.5\n", "k: 0.5 + u**2\n"), ...quiet)).toBeLessThan(0.9 * MEAN);
  const transient = text.replace("# time:", "time:").replace("equation: ", "equation: Dt(u)*v*dx + ");
  expect(await meanOf(transient, ...quiet)).toBeCloseTo(MEAN * (1 - Math.exp(-0.5 * Math.PI ** 2)), 5);
});

test("only --force replaces a file", async () => {
  const file = saved("mine");
  expect(await weakform("init", file)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining("--force") });
  expect(readFileSync(file, "utf8")).toBe("mine");
  expect((await weakform("init", file, "--force")).code).toBe(0);
  expect(readFileSync(file, "utf8")).toContain("equation:");
});

test("a broken link, a mesh's name and a path through a file are refused", async () => {
  const folder = scratch();
  symlinkSync("nowhere", join(folder, "link.yaml"));
  saved("mine", folder);
  for (const name of ["link.yaml", "plate.msh", "problem.yaml/inner.yaml"]) {
    expect((await weakform("init", join(folder, name))).code).toBe(2);
  }
  expect(readdirSync(folder).sort()).toEqual(["link.yaml", "problem.yaml"]);
});

test("the starter names its project's schema by a relative path", async () => {
  const project = scratch();
  mkdirSync(join(project, "node_modules/weakform/dist"), { recursive: true });
  writeFileSync(join(project, "node_modules/weakform/dist/problem.schema.json"), "{}");
  const file = join(project, "my studies/plate.yml");
  expect((await weakform("init", file)).stdout).toContain(` solve "${file}"`);
  expect(readFileSync(file, "utf8")).toMatch(/^# yaml-language-server: \$schema=\.\.\/node_modules\/weakform\/dist\//);
});

test.each([
  ["apps/cli/dist/main.js", undefined, "node apps/cli/dist/main.js"],
  ["apps/cli/dist/main.js", "run-script", "node apps/cli/dist/main.js"],
  ["elsewhere/weakform", undefined, "node elsewhere/weakform"],
  ["bin/weakform", undefined, "weakform"],
  ["bin/weakform", "run-script", "npx weakform"],
  ["bin/weakform", "exec", "npx weakform"],
])("started as %s, with npm's command %s, it suggests %s", async (script, npmCommand, suggested) => {
  const { argv } = process;
  onTestFinished(() => {
    process.argv = argv;
    vi.unstubAllEnvs();
  });
  process.argv = [process.execPath, resolve(script)];
  vi.stubEnv("PATH", resolve("bin"));
  vi.stubEnv("npm_command", npmCommand);
  expect((await weakform("init", scratch())).stdout).toContain(`\n  ${suggested} solve `);
});
