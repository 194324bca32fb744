// For Weakform's other packages alone. These names may change in any release.

export { Selection } from "./composition/fields.js";
export { eigenpairsInPlace } from "./eigen/eigenpairs.js";
export { lobpcgWidth } from "./eigen/lobpcg.js";
export { observed, unobserved } from "./krylov/history.js";
export { patienceOf } from "./krylov/patience.js";
export type { PreparedIteration } from "./krylov/prepared-iteration.js";
export { FloatCg } from "./matrix-free/float-cg.js";
export { type Bottom, FloatCycle, type Rung } from "./matrix-free/float-cycle.js";
export { FloatLevel } from "./matrix-free/float-level.js";
export type { CycleSettings } from "./multigrid/hierarchy.js";
export { CYCLE_OPTIONS, cycleSettings, describeCycle, type MultigridPreconditioner } from "./multigrid/multigrid.js";
export type { MultigridCycle } from "./multigrid/prepared-multigrid.js";
export { checkBounds } from "./nonlinear/active-set.js";
export { NEWTON_OPTIONS } from "./nonlinear/api.js";
export { correct } from "./nonlinear/corrector.js";
export { fingerprint } from "./nonlinear/fingerprint.js";
export { checkNewtonOptions } from "./nonlinear/newton.js";
export { couplingSizes, fieldSizes, relativeSize } from "./nonlinear/scales.js";
export { fieldScaling } from "./relaxation/field-scaling.js";
export {
  checkBetween,
  checkCount,
  checkOperands,
  checkRecipe,
  checkSolveOptions,
  checkSystem,
  checkUpdate,
  entriesOf,
} from "./support/checks.js";
export { Component } from "./support/component.js";
export { isConnected } from "./support/connection.js";
export { errorScales } from "./support/error-scales.js";
export { type FieldFactors, fieldFactors } from "./support/field-factors.js";
export {
  DECLARED,
  isNullVector,
  isolatedRows,
  looksSymmetric,
  uncancelledImage,
  uncancelledNorm,
  unknownScales,
} from "./support/inspection.js";
export { NullSpace } from "./support/null-space.js";
export { inPowersOfTwo, type Scaling, scalingByField, scalingByRow, withFields } from "./support/scaling.js";
