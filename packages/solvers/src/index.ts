export {
  type AdditiveSchwarzOptions,
  type AmgOptions,
  additive,
  additiveSchwarz,
  type BoxBounds,
  bicgstab,
  blockJacobi,
  builtFrom,
  type ChebyshevOptions,
  type CoarseCorrectionOptions,
  ConvergenceError,
  type ConvergenceFailure,
  type CycleOptions,
  cg,
  chebyshev,
  coarseCorrection,
  type DirectOptions,
  direct,
  type EigenOptions,
  type Eigenpairs,
  eigenpairs,
  type FieldBlock,
  type FieldIndices,
  type FieldSplitOptions,
  fgmres,
  fieldSplit,
  type GmresOptions,
  gmres,
  type IncompleteLUOptions,
  type IterativeOptions,
  incompleteCholesky,
  incompleteLU,
  jacobi,
  type Linearisation,
  type LinearSolution,
  type LinearSolveOptions,
  type LinearSolver,
  type MultigridOptions,
  minres,
  multigrid,
  multiplicative,
  NewtonError,
  type NewtonOptions,
  type NewtonStep,
  type NonlinearSystem,
  newton,
  type Preconditioner,
  type PreparedPreconditioner,
  type PreparedSolver,
  type SchurComplementOptions,
  type SolverContext,
  type SystemOrigin,
  schurComplement,
  ssor,
} from "@weakform/iterative";
export { type Adapted, type AdaptOptions, type AdaptStep, adapt, type Estimated } from "./adapt/adapt.js";
export { type Majorant, type MajorantOptions, majorant } from "./adapt/majorant.js";
export { markDoerfler } from "./adapt/marking.js";
export { prolong } from "./adapt/prolong.js";
export { automatic } from "./automatic/automatic.js";
export { type PressureSchurOptions, pressureSchur } from "./automatic/pressure-schur.js";
export { type MacroCorrectionOptions, macroCorrection } from "./block-meshes/macro-correction.js";
export { type NeumannNeumannOptions, neumannNeumann } from "./block-meshes/neumann-neumann.js";
export { type SubstructuringOptions, substructuring } from "./block-meshes/substructuring.js";
export { type TwoLevelJacobiOptions, twoLevelJacobi } from "./block-meshes/two-level-jacobi.js";
export { type Condensation, type CondenseOptions, condense } from "./condensation/condense.js";
export { type CondensedOptions, condensed } from "./condensation/condensed.js";
export { type AuxiliarySpaceOptions, auxiliarySpace } from "./preconditioners/auxiliary-space.js";
export { type ComplexPairOptions, complexPair } from "./preconditioners/complex-pair.js";
export { fromForm } from "./preconditioners/from-form.js";
export {
  amg,
  type GeometricMultigridOptions,
  geometricMultigrid,
  type PMultigridOptions,
  pMultigrid,
  type TwoLevelSchwarzOptions,
  twoLevelSchwarz,
} from "./preconditioners/multilevel.js";
export {
  type PatchOptions,
  starPatches,
  type VankaOptions,
  type VertexStarOptions,
  vanka,
  vertexStar,
} from "./preconditioners/patches.js";
export { solverContext } from "./spaces/context.js";
export type { Bound, BoundsOption } from "./system/bounds.js";
export type { SolvingRanks } from "./system/distributed.js";
export type { NullSpaceOption } from "./system/null-space.js";
export type { SolveReport, VariationalSolverOptions } from "./variational/api.js";
export { type EigenmodeOptions, type Eigenmodes, eigenmodes } from "./variational/eigenmodes.js";
export {
  iteratedPenalty,
  type PenaltyOptions,
  type PenaltyResult,
  PenaltySolver,
} from "./variational/iterated-penalty.js";
export { type ProjectOptions, project } from "./variational/project.js";
export { type SolveOptions, solve } from "./variational/solve.js";
export { VariationalSolver } from "./variational/variational-solver.js";
