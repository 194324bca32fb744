import { relative, resolve } from "node:path";
import type { Problem, ProblemResult } from "@weakform/problem";
import { readProblem, runProblem, writeOutputs } from "@weakform/problem/node";
import { InputError, reportProgress, type Timings } from "@weakform/runtime";
import { cellsOf, counted, decimal, table, whole } from "./format.js";
import type { Terminal } from "./terminal.js";

/** The flags of `weakform solve`. */
export interface SolveFlags {
  readonly json?: boolean;
  readonly resume?: boolean;
  readonly petsc?: boolean;
  readonly petscOptions?: string;
  readonly set?: readonly string[];
  readonly output?: readonly string[];
}

/** Solves a problem file, prints its results and writes its outputs. */
export async function solveCommand(file: string, flags: SolveFlags, terminal: Terminal): Promise<void> {
  const usesPetsc = flags.petsc || flags.petscOptions !== undefined;
  const ranks = usesPetsc ? await (await import("./petsc.js")).startPetsc(flags, terminal) : undefined;
  const problem = await readProblem(file, { set: overridesOf(flags), ranks });
  reportProgress({ task: "Solving" });
  const result = await runUntilSignal(problem, flags.resume);
  // The numbers come first, so that a failure to write does not lose them.
  if (!flags.json) terminal.print(summaryOf(problem, result, terminal.seconds));
  if (problem.outputFiles.length > 0) reportProgress({ task: "Writing", detail: problem.outputFiles.join(", ") });
  const beforeWriting = terminal.seconds;
  const outputs = await writeOutputs(problem);
  const timings = { ...result.timings, output: result.timings.output + terminal.seconds - beforeWriting };
  terminal.gatherWarnings();
  if (flags.json) terminal.print(JSON.stringify({ ...result, outputs, seconds: terminal.seconds, timings }));
  else if (outputs.length > 0) terminal.print(`\nWrote\n${outputs.map((path) => `  ${shortest(path)}`).join("\n")}`);
  problem.dispose();
}

/** Ctrl-C, or a queue's time limit, lets a problem in time end its step and save its work. Others end at once. */
async function runUntilSignal(problem: Problem, resume: boolean | undefined): Promise<ProblemResult> {
  const controller = new AbortController();
  const abort = (name: string): void => controller.abort(name);
  const names = problem.isTransient ? ["SIGINT", "SIGTERM"] : [];
  for (const name of names) process.on(name, abort);
  try {
    return await runProblem(problem, { resume, signal: controller.signal });
  } finally {
    for (const name of names) process.off(name, abort);
  }
}

function overridesOf({ set = [], output }: SolveFlags): Record<string, unknown> {
  const overrides = new Map<string, unknown>();
  for (const assignment of set) {
    const [, name, value] = /^\s*([^=\s][^=]*?)\s*=\s*(\S.*)$/s.exec(assignment) ?? [];
    if (!name) throw new InputError(`--set expects name=value, as in --set k=0.5, but got "${assignment}".`);
    // Overrides apply in order, so a repeated name moves to the end.
    overrides.delete(name);
    overrides.set(name, value);
  }
  // The leading dot names the file's key, even if "let" has an "output" too.
  if (output)
    overrides.set(
      ".output",
      output.map((path) => resolve(path)),
    );
  return Object.fromEntries(overrides);
}

function shortest(path: string): string {
  const near = relative(".", path);
  return near.length < path.length ? near : path;
}

const PHASES: Record<keyof Timings, string> = {
  mesh: "mesh",
  assembly: "assembly",
  setUp: "solver set-up",
  solving: "solving",
  checks: "checks",
  output: "output",
};

/** The phases that took long enough to show. */
function sharesOf(timings: Timings): string {
  const shares = Object.entries(PHASES).flatMap(([phase, name]) => {
    const seconds = timings[phase as keyof Timings].toFixed(2);
    return Number(seconds) > 0 ? `${name} ${seconds}` : [];
  });
  return shares.length > 0 ? ` (${shares.join(", ")})` : "";
}

function summaryOf({ mesh, fields }: Problem, result: ProblemResult, seconds: number): string {
  const { steps, solver, unknowns, report, probes, eigenvalues = [] } = result;
  const numbered = Object.fromEntries(eigenvalues.map((value, index) => [index + 1, value]));
  const spaces = Object.entries(fields).map(([name, { space }]) => `${name} in ${space}`);
  const { time } = result;
  const iterations = time?.newtonIterations ?? steps.length;
  const method = iterations > 0 ? `Newton's method in ${counted(iterations, time ? "iteration" : "step")}` : "Linear";
  const rejected = time?.rejected ? `, and ${whole(time.rejected)} rejected` : "";
  const stepping = time
    ? [["Scheme", `${time.scheme}; ${counted(time.steps, "step")} to t = ${time.end}${rejected}`]]
    : [];
  const overview = table([
    ["Mesh", cellsOf(mesh)],
    ["Fields", spaces.join(", ")],
    ["Unknowns", whole(unknowns)],
    ...stepping,
    ["Solver", `${method}; ${solver}`],
    ...(result.continuation
      ? [["Continuation", `The data were applied in ${counted(result.continuation.length, "stage")}`]]
      : []),
    ...(result.adaptation ?? []).slice(-1).map(({ estimate }) => ["Estimate", decimal(estimate)]),
    ["Time", `${seconds.toFixed(2)} s${sharesOf(result.timings)}`],
  ]);
  const sections = Object.entries({ Eigenvalues: numbered, Report: report, Probes: probes }).flatMap(
    ([title, values]) => {
      const rows = Object.entries(values).map(([name, value]) => [name, decimal(value)]);
      return rows.length > 0 ? `${title}\n${table(rows, "  ")}` : [];
    },
  );
  return [overview, ...sections].join("\n\n");
}
