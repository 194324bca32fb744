export { type Problem, ProblemError, type ProblemResult, parseProblem } from "@weakform/problem";
