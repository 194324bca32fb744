import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../scripts/workspace.js";

const WORKSPACE = {
  // Three files in a circle that holds only types.
  "mesh/src/a.ts": 'import type { B } from "./b.js";',
  "mesh/src/b.ts": 'export type { C as B } from "./c.js";',
  "mesh/src/c.ts": 'export type C = import("./a.js").A;',
  // Two folders in a circle, though no file is in one.
  "forms/src/left/one.ts": 'import "../right/deep/one.js";',
  "forms/src/right/two.ts": 'import "../left/two.js";',
  // Two ways to one file are no circle.
  "plot/src/index.ts": 'import "./left/one.js"; import "./right/one.js";',
  "plot/src/left/one.ts": 'import "../right/one.js"; import "../options.js";',
  "io/src/index.ts": 'import type { StepperState } from "@weakform/time";',
  "io/package.json": '{ "dependencies": { "@weakform/time": "workspace:*" } }',
};

test("the check of imports finds circles of files and of folders, and imports within a row", () => {
  const cwd = mkdtempSync(join(tmpdir(), "weakform-imports-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [file, text] of Object.entries(WORKSPACE)) {
    mkdirSync(dirname(join(cwd, "packages", file)), { recursive: true });
    writeFileSync(join(cwd, "packages", file), text);
  }
  const check = join(ROOT, "tools/config/check-imports.js");
  const { status, stdout } = spawnSync(process.execPath, [check], { cwd, encoding: "utf8" });
  expect(stdout.replaceAll("packages/", "").trimEnd().split("\n")).toEqual([
    'io/src/index.ts: "@weakform/time" is not in a row above',
    "These files import each other in a circle:",
    "  mesh/src/a.ts imports mesh/src/b.ts",
    "  mesh/src/b.ts imports mesh/src/c.ts",
    "  mesh/src/c.ts imports mesh/src/a.ts",
    "These folders import each other in a circle:",
    "  forms/src/left/one.ts imports forms/src/right/deep/one.ts",
    "  forms/src/right/two.ts imports forms/src/left/two.ts",
  ]);
  expect(status).toBe(1);
});
