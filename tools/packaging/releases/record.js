// Records what the present version promises, as VERSION.json in this folder. It reads the build, so run that first.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { PACKAGES, packageNamed, publicEntries, ROOT } from "../scripts/workspace.js";
import { namesOf } from "./names.js";

const filesLike = (...patterns) => globSync(patterns, { cwd: ROOT }).sort();

/** The blocks of one language in the manual, by page and number. */
function samplesIn(language) {
  const samples = {};
  for (const page of filesLike("README.md", "docs/**/*.md", "packages/*/README.md")) {
    const blocks = [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*)\n(.*?)^```/gms)];
    for (const [index, [, , code]] of blocks.filter(([, own]) => own === language).entries()) {
      samples[`${index + 1} of ${page}`] = code;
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
  programs: samplesIn("ts"),
  problems: samplesIn("yaml"),
  checkpoints: Object.fromEntries(checkpoints.map((file) => [file, hashOf(file)])),
  names: await namesOf(PACKAGES.flatMap(publicEntries)),
};

/** Each list of names takes one line. */
const text = JSON.stringify(release, undefined, 1).replace(/\[\n[^\]]*\]/g, (list) => list.replace(/\n */g, ""));
// A record is never rewritten, so this fails if there is one.
writeFileSync(new URL(`${packageNamed("weakform").version}.json`, import.meta.url), `${text}\n`, { flag: "wx" });
