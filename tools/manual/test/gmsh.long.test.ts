import { execSync, spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { blocksIn, filesIn, programsIn, textOf } from "../scripts/pages.js";
import { checkProgram, enterWorkplace } from "./support.js";

const text = textOf("docs/how-to/gmsh-to-paraview.md");
const geometry = filesIn(text)["pipe.geo"];
const hasGmsh = spawnSync("gmsh", ["--version"]).status === 0;

test("the page shows the geometry that the stored mesh was made from", () => {
  expect(geometry).toBe(textOf("examples/pipe.geo"));
});

test.skipIf(!hasGmsh)("the page's program gives its answer on a mesh from the page's command", async () => {
  enterWorkplace();
  rmSync("pipe.msh");
  writeFileSync("pipe.geo", geometry);
  execSync(blocksIn(text, "sh")[0]);
  await checkProgram(programsIn(text)[0], "pipe");
});
