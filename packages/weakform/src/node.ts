export * from "@weakform/io/node";
export * from "@weakform/plot/node";
export { readProblem, runProblem, writeOutputs } from "@weakform/problem/node";
export { enableRelaxedSimd } from "@weakform/runtime/node";
