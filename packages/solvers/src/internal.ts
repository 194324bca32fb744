// For Weakform's other packages alone. These names may change in any release.

export { couplingSizes } from "@weakform/iterative/internal";
export { checkAdaptation } from "./adapt/adapt.js";
export { BlockInverse } from "./condensation/block-inverse.js";
export { type OperatorWithDiagonal, probedCouplings, uncoupled } from "./spaces/operators.js";
export { boundsOn } from "./variational/bounds.js";
export { LinearSystems } from "./variational/linear-systems.js";
export { degreeIn } from "./variational/linearity.js";
