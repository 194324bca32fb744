export * from "./algebraic/index.js";
export { NewtonError, type NewtonOptions, type NewtonStep } from "./nonlinear/newton.js";
export { type ProjectOptions, project, type SolveOptions, solve } from "./variational/solve.js";
export { type SolveReport, type SolverOptions, VariationalSolver } from "./variational/variational-solver.js";
