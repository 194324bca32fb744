// For Weakform's other packages alone. These names may change in any release.

export { SinglePrecisionOperator } from "./assemble/single-precision.js";
export { tornSpace } from "./block-meshes/torn-space.js";
export { globalNumbers } from "./constraints/across-ranks.js";
export type { OperatorWithDiagonal } from "./constraints/constraints.js";
export { componentOf } from "./constraints/dirichlet.js";
export { eliminateFixed } from "./constraints/elimination.js";
export { type LevelTransfer, levelTransfer } from "./levels/level-transfer.js";
export { type Variation, variationOf } from "./points/variation.js";
export { SeamGuard } from "./results/seam-guard.js";
export { joinedSpace } from "./spaces/create.js";
export { DEGREE_MARGIN, expressionOn, nodalValues } from "./transfer/interpolate.js";
export { prolongationMatrix } from "./transfer/interpolation-matrix.js";
