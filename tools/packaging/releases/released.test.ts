// Holds the build to each release that is recorded in this folder. Only the library is today's.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { afterAll, describe, expect, test } from "vitest";
import { PACKAGES, packageNamed, publicEntries, ROOT } from "../scripts/workspace.js";
import { lostNames, namesOf } from "./names.js";

const RECORDS = join(ROOT, "tools/packaging/releases");
const versions = readdirSync(RECORDS).flatMap((file) => (file.endsWith(".json") ? file.slice(0, -5) : []));
const presentNames = await namesOf(PACKAGES.flatMap(publicEntries));

const project = mkdtempSync(join(tmpdir(), "weakform-released-"));
mkdirSync(join(project, "node_modules/@weakform"), { recursive: true });
for (const { name, folder } of PACKAGES) symlinkSync(folder, join(project, "node_modules", name), "junction");
afterAll(() => rmSync(project, { recursive: true }));

/** Writes a file into an empty folder of the project, runs Node there, and gives what it prints. */
async function run(file, content, args) {
  const cwd = mkdtempSync(join(project, "sample-"));
  writeFileSync(join(cwd, file), content);
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, maxBuffer: 2 ** 26 });
  return stdout;
}

function runProgram(code) {
  const compilerOptions = { module: "ESNext", target: "ES2022", verbatimModuleSyntax: true };
  return run("sample.mjs", ts.transpileModule(code, { compilerOptions }).outputText, ["sample.mjs"]);
}

test("the present version has been recorded", () => {
  expect(versions, 'Run "npm run release:record".').toContain(packageNamed("weakform").version);
});

test("a lost value, type or member is noticed", () => {
  const { values, declared } = presentNames["@weakform/mesh"];
  const released = {
    values: [...values, "CellBlock"],
    declared: { ...declared, Grid: [], Mesh: ["cellCount", "size"], BlockMesh: ["select"], Region: ["tag", "id"] },
  };
  const lost = lostNames(released, { values, declared });
  expect(lost.sort()).toEqual(["Grid", "Mesh.size", "Region.id", "the value CellBlock"]);
});

describe.concurrent.each(versions)("release %s", (version) => {
  const { programs, problems, checkpoints, names } = JSON.parse(readFileSync(join(RECORDS, `${version}.json`), "utf8"));

  test.for(Object.keys(names))("%s has its names and their members", (specifier, { expect }) => {
    expect(lostNames(names[specifier], presentNames[specifier])).toEqual([]);
  });

  test.for(Object.keys(programs))("program %s prints what it said", async (name, { expect }) => {
    const printed = await runProgram(programs[name]);
    const promised = [...programs[name].matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
    if (promised.length > 0) expect(printed.trimEnd().split("\n")).toEqual(promised);
  });

  test.for(Object.keys(problems))("problem %s reports what it said", async (name, { expect }) => {
    const command = [join(ROOT, "apps/cli/dist/main.js"), "solve", "sample.yaml", "--json"];
    const { report, probes } = JSON.parse(await run("sample.yaml", problems[name], command));
    for (const [, key, value, decimals] of problems[name].matchAll(/^ +([^:\n]+):.*# → (-?\d+\.(\d+))/gm)) {
      expect({ ...report, ...probes }[key].toFixed(decimals.length)).toBe(value);
    }
  });

  test.for(Object.keys(checkpoints))("%s is unchanged, and opens", async (file, { expect }) => {
    const path = join(ROOT, file);
    expect(createHash("sha256").update(readFileSync(path)).digest("hex")).toBe(checkpoints[file]);
    await runProgram(`import { readCheckpoint } from "weakform/node"; await readCheckpoint(${JSON.stringify(path)});`);
  });
});
