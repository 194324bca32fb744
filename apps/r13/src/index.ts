export type { Flow, Gas, Wall } from "./model/api.js";
export { lineIntegral, massFlow } from "./model/quantities.js";
export { solveGas } from "./model/solve.js";
