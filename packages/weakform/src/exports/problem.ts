export type { ParseProblemOptions, ProblemOutput, RunOptions } from "@weakform/problem";
export { type Problem, ProblemError, type ProblemResult, parseProblem, type Snapshot } from "@weakform/problem";
