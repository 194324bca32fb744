import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { checkOptions, InputError } from "@weakform/runtime";
import { writeFileAtomically } from "@weakform/runtime/node";
import { type ParseProblemOptions, parseProblem } from "../parse.js";
import type { Problem, ProblemResult } from "../problem.js";
import { checkWritable, readBytes } from "./files.js";

const folders = new WeakMap<Problem, string>();

/** Backslashes count as slashes, so that a problem written on Windows runs anywhere. */
function within(folder: string, file: string): string {
  return isAbsolute(file) ? file : join(folder, file.replaceAll("\\", "/"));
}

/** Reads, checks and compiles a problem file. The paths in it are relative to its folder. */
export async function readProblem(
  path: string | URL,
  options: Pick<ParseProblemOptions, "set"> = {},
): Promise<Problem> {
  checkOptions("readProblem", options, ["set"]);
  const name = path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : path;
  if (typeof name !== "string")
    throw new InputError(`readProblem expects the path of a file, but got ${String(path)}.`);
  const folder = dirname(name);
  const problem = await parseProblem(await readBytes(name), {
    ...options,
    name,
    load: (file) => readBytes(within(folder, file)),
    checkOutput: (file) => checkWritable(within(folder, file)),
  });
  folders.set(problem, resolve(folder));
  return problem;
}

/** Solves a problem, and writes each step of its `.pvd` series as it comes, so that none is held in memory. */
export function runProblem(problem: Problem): Promise<ProblemResult> {
  const folder = folders.get(problem) ?? resolve();
  return problem.run(async (_, files) => {
    for (const { file, bytes } of files) await writeFileAtomically(within(folder, file), bytes);
  });
}

/** Writes a solved problem's outputs, relative to its file or else to the working folder. Returns their full paths. */
export async function writeOutputs(problem: Problem): Promise<string[]> {
  const paths: string[] = [];
  for (const { file, bytes } of await problem.outputs()) {
    const path = within(folders.get(problem) ?? resolve(), file);
    await writeFileAtomically(path, bytes);
    paths.push(path);
  }
  return paths;
}
