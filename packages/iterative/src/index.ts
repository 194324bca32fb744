export { type AmgOptions, amg } from "./aggregation/amg.js";
export type {
  FieldIndices,
  LinearSolution,
  LinearSolveOptions,
  LinearSolver,
  Preconditioner,
  PreparedPreconditioner,
  PreparedSolver,
  SolverContext,
  SystemOrigin,
} from "./api.js";
export { additive, builtFrom, multiplicative } from "./composition/compose.js";
export { type FieldSplitOptions, fieldSplit } from "./composition/field-split.js";
export type { FieldBlock } from "./composition/fields.js";
export { type SchurComplementOptions, schurComplement } from "./composition/schur-complement.js";
export { type DirectOptions, direct } from "./direct.js";
export { type EigenOptions, type Eigenpairs, eigenpairs } from "./eigen/eigenpairs.js";
export { bicgstab } from "./krylov/bicgstab.js";
export { cg } from "./krylov/cg.js";
export { type ChebyshevOptions, chebyshev } from "./krylov/chebyshev.js";
export { fgmres, type GmresOptions, gmres } from "./krylov/gmres.js";
export { ConvergenceError, type ConvergenceFailure } from "./krylov/history.js";
export type { IterativeOptions } from "./krylov/method.js";
export { minres } from "./krylov/minres.js";
export { type CoarseCorrectionOptions, coarseCorrection } from "./multigrid/coarse-correction.js";
export { type CycleOptions, type MultigridOptions, multigrid } from "./multigrid/multigrid.js";
export {
  type BoxBounds,
  type Linearisation,
  NewtonError,
  type NewtonOptions,
  type NewtonStep,
  type NonlinearSystem,
} from "./nonlinear/api.js";
export { newton } from "./nonlinear/newton.js";
export { type IncompleteLUOptions, incompleteCholesky, incompleteLU } from "./relaxation/incomplete.js";
export { blockJacobi, jacobi } from "./relaxation/jacobi.js";
export { ssor } from "./relaxation/ssor.js";
export { type AdditiveSchwarzOptions, additiveSchwarz } from "./schwarz/additive-schwarz.js";
