export { ProblemError, type ProblemPlace } from "./document/errors.js";
export type { TimeReport } from "./evolution.js";
export type { ProblemOutput } from "./output/problem-output.js";
export { type ParseProblemOptions, parseProblem } from "./parse.js";
export type { Problem, ProblemResult, RunOptions } from "./problem.js";
export type { Snapshot } from "./snapshot.js";
