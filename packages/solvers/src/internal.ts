// For Weakform's other packages alone. These names may change in any release.

export { checkAdaptation } from "./adapt/adapt.js";
export { Coefficients } from "./automatic/coefficients.js";
export { slenderness } from "./automatic/cost.js";
export { describeOperator, type FieldDescription, type OperatorDescription } from "./automatic/description.js";
export { CONVECTION_LEADS, NOTABLE_INERTIA, NOTABLE_REYNOLDS } from "./automatic/table.js";
export { MatrixFreeDecision } from "./matrix-free/decision.js";
export { GivenUp } from "./matrix-free/matrix-free-solver.js";
export { auxiliaryTransfers } from "./preconditioners/auxiliary-space.js";
export { type Equations, type Making, originOf } from "./spaces/origin.js";
export { leavesOf } from "./spaces/parts.js";
export { Regularity } from "./spaces/regularity.js";
export { boundsOn } from "./system/bounds.js";
export { ConstrainedSystem, type Instance, newtonOptionsOf } from "./system/constrained-system.js";
export { solverFor } from "./system/linear-system.js";
export { type DeclaredNullSpace, declaredNullSpace } from "./system/null-space.js";
export { singularSomewhere } from "./system/singular.js";
export { strongFormAdvice } from "./variational/diagnosis.js";
export { degreeIn } from "./variational/linearity.js";
export { fieldPairsOf } from "./variational/structure.js";
