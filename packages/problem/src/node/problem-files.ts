import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, warn } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { writeFileAtomically } from "@weakform/runtime/node";
import type { ProblemOutput } from "../output/problem-output.js";
import { type ParseProblemOptions, parseProblem } from "../parse.js";
import type { Problem, ProblemResult } from "../problem.js";
import { checkWritable, readBytes, removeDrafts } from "./files.js";

const folders = new WeakMap<Problem, string>();

/** Backslashes count as slashes, so that a problem written on Windows runs anywhere. */
function within(folder: string, file: string): string {
  return isAbsolute(file) ? file : join(folder, file.replaceAll("\\", "/"));
}

/** Reads, checks and compiles a problem file. The paths in it are relative to its folder. */
export async function readProblem(
  path: string | URL,
  options: Pick<ParseProblemOptions, "set" | "ranks"> = {},
): Promise<Problem> {
  checkOptions("readProblem", options, ["set", "ranks"]);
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

/** A run that was stopped before its first checkpoint has none, and the same command should serve then too. */
async function checkpointOf(problem: Problem, folder: string): Promise<Uint8Array | undefined> {
  if (problem.checkpointFile === undefined) {
    throw new InputError('There is nothing to resume from. Give the problem a key such as "checkpoint: run.wfc".');
  }
  const path = within(folder, problem.checkpointFile);
  await removeDrafts(path);
  if (existsSync(path)) return readBytes(path);
  warn(`There is no checkpoint "${path}" yet, so the run starts from the beginning.`);
  return undefined;
}

/**
 * Solves a problem, and writes its checkpoints and each step of its `.pvd` series as they come, so that none is held in
 * memory. With `resume` it goes on from its checkpoint.
 */
export async function runProblem(
  problem: Problem,
  options: { readonly resume?: boolean } = {},
): Promise<ProblemResult> {
  checkOptions("runProblem", options, ["resume"]);
  const folder = folders.get(problem) ?? resolve();
  const store = async (_: number, files: ProblemOutput[]): Promise<void> => {
    for (const { file, bytes } of files) await writeFileAtomically(within(folder, file), bytes);
  };
  return problem.run(store, { resume: options.resume ? await checkpointOf(problem, folder) : undefined });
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
