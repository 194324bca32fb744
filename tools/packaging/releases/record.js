// Records what the present version promises, as VERSION.json in this folder. It reads the build, so run that first.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { globSync } from "tinyglobby";
import { blocksIn, programsIn, textOf } from "../../manual/scripts/pages.js";
import { PACKAGES, packageNamed, publicEntries, ROOT } from "../scripts/workspace.js";
import { namesOf } from "./names.js";

const filesLike = (...patterns) => globSync(patterns, { cwd: ROOT }).sort();

const exampleMeshes = filesLike("examples/*.msh").map((path) => basename(path));
const needsFile = (code) => code.includes("readProblem(") || exampleMeshes.some((mesh) => code.includes(mesh));

/** The samples that a function finds in the manual, by page and number. Those that need a further file are left out. */
function samplesBy(find) {
  const samples = {};
  for (const page of filesLike("README.md", "docs/**/*.md", "packages/*/README.md")) {
    for (const [index, code] of find(textOf(page)).entries()) {
      if (!needsFile(code)) samples[`${index + 1} of ${page}`] = code;
    }
  }
  return samples;
}

const hashOf = (file) =>
  createHash("sha256")
    .update(readFileSync(join(ROOT, file)))
    .digest("hex");
const checkpoints = filesLike("packages/io/test/fixtures/checkpoints/*.wfc");
const release = {
  programs: samplesBy(programsIn),
  problems: samplesBy((text) => blocksIn(text, "yaml")),
  checkpoints: Object.fromEntries(checkpoints.map((file) => [file, hashOf(file)])),
  names: await namesOf(PACKAGES.flatMap(publicEntries)),
};

/** Each list of names takes one line. */
const text = JSON.stringify(release, undefined, 1).replace(/\[\n[^\]]*\]/g, (list) => list.replace(/\n */g, ""));
// A record is never rewritten, so this fails if there is one.
writeFileSync(new URL(`${packageNamed("weakform").version}.json`, import.meta.url), `${text}\n`, { flag: "wx" });
