export { lattice } from "./cells/lattice.js";
export { entityOrientation, orientationCount } from "./cells/orientation.js";
export { type AffineMap, type ReferenceCell, referenceCell } from "./cells/reference-cell.js";
export type { CellType } from "./cells/topology.js";
export { defineElement, type ElementDefinition } from "./definition/define.js";
export { enrich } from "./definition/enrich.js";
export type {
  CellGeometry,
  Entity,
  FiniteElement,
  Functional,
  FunctionalTerm,
  NodalTransform,
  Pullback,
  SobolevSpace,
  TensorProduct,
} from "./element/finite-element.js";
export {
  type EntityPlace,
  moments,
  normalMoments,
  ofNormalDerivative,
  onEntities,
  pointDerivatives,
  pointValues,
  tangentMoments,
} from "./element/functionals.js";
export { type PolynomialSpace, polynomials, span, sumOfSpaces } from "./element/space.js";
export type { FamilyName, VariantName } from "./families/family.js";
export { type ElementOptions, finiteElement, lagrange } from "./families/registry.js";
export { type QuadratureScheme, quadrature } from "./quadrature/quadrature.js";
export type { QuadratureRule } from "./quadrature/rule.js";
export { entityTransformation } from "./transforms/entity-transformation.js";
export { type TraceConstraint, traceConstraints } from "./transforms/trace-constraints.js";
