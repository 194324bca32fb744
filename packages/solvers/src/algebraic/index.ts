export type {
  FieldIndices,
  LinearSolution,
  LinearSolveOptions,
  LinearSolver,
  Preconditioner,
  PreparedPreconditioner,
  PreparedSolver,
  SolverContext,
} from "./api.js";
export { bicgstab } from "./krylov/bicgstab.js";
export { cg } from "./krylov/cg.js";
export { type ChebyshevOptions, chebyshev } from "./krylov/chebyshev.js";
export { fgmres, type GmresOptions, gmres } from "./krylov/gmres.js";
export { ConvergenceError, type ConvergenceFailure } from "./krylov/history.js";
export type { IterativeOptions } from "./krylov/method.js";
export { minres } from "./krylov/minres.js";
