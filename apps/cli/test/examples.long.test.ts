import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, saved, scratch, weakform } from "./support.js";

const EXAMPLES = join(ROOT, "examples");

const checks = {
  "heat-sink.yaml": ({ report, probes }) => {
    expect(report["heat to the air"]).toBeCloseTo(25, 8);
    expect(probes["farthest tip"]).toBeGreaterThan(22);
    expect(report["chip temperature"]).toBeGreaterThan(probes["farthest tip"]);
  },
  // Ghia, Ghia and Shin, "High-Re solutions for incompressible flow using the Navier-Stokes equations and a multigrid method".
  "cavity.yaml": ({ probes }) =>
    expect(probes.centre).toEqual([expect.closeTo(-0.20581, 2), expect.closeTo(0.05454, 2)]),
  // The series solution.
  "clamped-plate.yaml": ({ probes }) => expect(probes.centre).toBeCloseTo(0.00126532, 7),
  // Maxwell's formula, which holds closely for fibres this far apart.
  "unit-cell.yaml": ({ report }) => {
    const polarisation = (report["fibre share"] * 9) / 11;
    expect(report.conductivity / ((1 + polarisation) / (1 - polarisation))).toBeCloseTo(1, 2);
  },
};

async function solvedFile(file, ...flags) {
  const { code, stdout, stderr } = await weakform("solve", file, ...flags, "--json");
  expect(code, stderr).toBe(0);
  expect(stderr).not.toContain("warning");
  const result = JSON.parse(stdout);
  for (const path of result.outputs) expect(statSync(path).size).toBeGreaterThan(/\.(csv|pvd)$/.test(path) ? 100 : 500);
  return result;
}

test.each(readdirSync(EXAMPLES).filter((name) => name.endsWith(".yaml")))("the example %s", async (name) => {
  const folder = scratch();
  cpSync(EXAMPLES, folder, { recursive: true, filter: (path) => !path.endsWith("output") });
  const result = await solvedFile(join(folder, name));
  expect(result.outputs.length).toBeGreaterThan(0);
  checks[name](result);
});

function blocksOf(page, language) {
  const text = readFileSync(join(ROOT, "docs/reference", page), "utf8");
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\r?\n(.*?)^\`\`\``, "gms"))].map((match) => match[1]);
}

test("the manual's commands run", async () => {
  const [text, ...others] = blocksOf("command-line.md", "yaml");
  expect(others).toEqual([]);
  const folder = scratch();
  const means = [];
  for (const line of blocksOf("command-line.md", "sh")[0].trim().split("\n")) {
    const flags = line
      .trim()
      .split(" ")
      .slice(3)
      .map((word) => (word.endsWith(".vtu") ? join(folder, word) : word));
    means.push((await solvedFile(saved(text, folder), ...flags)).report.mean);
  }
  expect(means).toEqual([1 / 12, 1 / 24, 13 / 12].map((mean) => expect.closeTo(mean, 12)));
});
