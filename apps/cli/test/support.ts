import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { run } from "../src/program.js";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

export async function weakform(...args) {
  const printed = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (printed[name] += text) });
  const code = await run(args, { stdout: stream("stdout"), stderr: stream("stderr") });
  return { code, ...printed };
}

/** A folder that lasts for one test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "weakform-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function saved(text, folder = scratch()) {
  const file = join(folder, "problem.yaml");
  writeFileSync(file, text);
  return file;
}
