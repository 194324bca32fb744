import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { InputError, warn } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { writeFileAtomically } from "@weakform/runtime/node";
import type { ProblemOutput } from "../output/problem-output.js";
import { type ParseProblemOptions, parseProblem } from "../parse.js";
import type { Problem, ProblemResult, RunOptions } from "../problem.js";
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
 * memory. With `resume` it goes on from its checkpoint. If it fails, or `signal` is aborted, it writes its curves and its
 * checkpoint as they are after the last step, and the error says so.
 */
export async function runProblem(
  problem: Problem,
  options: { readonly resume?: boolean } & Pick<RunOptions, "signal"> = {},
): Promise<ProblemResult> {
  checkOptions("runProblem", options, ["resume", "signal"]);
  const folder = folders.get(problem) ?? resolve();
  const { signal } = options;
  const store = async (_: number, files: ProblemOutput[]): Promise<void> => {
    for (const { file, bytes } of files) await writeFileAtomically(within(folder, file), bytes);
    // Signals of the process are heard only when the event loop turns.
    if (signal) await setImmediate();
  };
  let saved = "";
  const onFailure = async (t: number, files: ProblemOutput[]): Promise<void> => {
    saved = await store(t, files).then(
      () => accountOf(t, files, problem.checkpointFile),
      (error: Error) => `\nThe steps so far could not be saved. ${error.message}`,
    );
  };
  const resume = options.resume ? await checkpointOf(problem, folder) : undefined;
  try {
    return await problem.run(store, { resume, signal, onFailure });
  } catch (error) {
    if (error instanceof Error) error.message += saved;
    throw error;
  }
}

function accountOf(t: number, files: readonly ProblemOutput[], checkpoint: string | undefined): string {
  const names = files.map(({ file }) => file).join(", ");
  const saved = names && `The run up to t = ${Number(t.toPrecision(12))} is saved in ${names}. `;
  const next = checkpoint
    ? "--resume goes on from there."
    : 'With a key such as "checkpoint: run.wfc" it could be resumed.';
  return `\n${saved}${next}`;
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
