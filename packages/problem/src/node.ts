export { readProblem, writeOutputs } from "./node/problem-files.js";
