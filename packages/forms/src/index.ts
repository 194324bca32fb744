export type { Domain, Space } from "./domain.js";
export { FormError, type Place } from "./errors.js";
export { Condition, Expression, type FreeIndex, Index, type Operand } from "./expression/expression.js";
export {
  Argument,
  argument,
  Coefficient,
  Constant,
  type ConstantValue,
  constant,
  split,
  testFunction,
  testFunctions,
  time,
  trialFunction,
  trialFunctions,
} from "./expression/terminals.js";
export { checkHomogeneous, Form, type Integral } from "./form/form.js";
export {
  dP,
  dS,
  ds,
  dx,
  isMeasure,
  type Measure,
  type MeasureOptions,
  type MeasureType,
  type RegionSelector,
} from "./form/measure.js";
export { estimateDegree } from "./scalar/degree.js";
export { evaluateScalars } from "./scalar/evaluate.js";
export type {
  ArgumentSource,
  Comparison,
  FunctionName,
  GeometricQuantity,
  GeometrySource,
  Scalar,
  Side,
  Source,
  Terminal,
  TimeSource,
} from "./scalar/scalar.js";
export { postOrder } from "./scalar/traverse.js";
