export { readProblem, runProblem, writeOutputs } from "./node/problem-files.js";
