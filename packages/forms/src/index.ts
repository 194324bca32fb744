export * from "./builders.js";
export type { Domain, Space } from "./domain.js";
export { FormError, type TextPlace } from "./errors.js";
export { Condition, Expression, type FreeIndex, Index, type Operand } from "./expression/expression.js";
export type { Slice, Subscript } from "./expression/indexing.js";
export { Argument, Coefficient, Constant, time } from "./expression/terminals.js";
export { Form, type Integral } from "./form/form.js";
export {
  dP,
  dS,
  ds,
  dx,
  type Measure,
  type MeasureOptions,
  MeasureSum,
  type MeasureType,
  type RegionSelector,
} from "./form/measure.js";
export type { Replacements } from "./form/transform.js";
export { estimateDegree } from "./scalar/degree.js";
export { evaluateScalars } from "./scalar/evaluate.js";
export type {
  ArgumentSource,
  CoefficientSource,
  Comparison,
  ConstantSource,
  ConstantValue,
  FunctionName,
  GeometricQuantity,
  GeometrySource,
  MeanEntity,
  Scalar,
  Side,
  Source,
  Terminal,
  TimeSource,
} from "./scalar/scalar.js";
export { postOrder } from "./scalar/traverse.js";
export type { Scope, ScopeValue } from "./text/environment.js";
export { evaluateText, expression, form } from "./text/read.js";
