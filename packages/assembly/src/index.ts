export {
  type AssembleOptions,
  assembleMatrix,
  assemblePerCell,
  assembleScalar,
  assembleSystem,
  assembleVector,
  type SystemOptions,
} from "./assemble/assemble.js";
export type { KernelReport } from "./assemble/assembler.js";
export { type ElementTensors, elementTensors } from "./assemble/element-tensors.js";
export type { AssemblerOptions } from "./assemble/integrals.js";
export { MatrixAssembler } from "./assemble/matrix.js";
export { MatrixFreeOperator, type MatrixFreeOptions } from "./assemble/matrix-free.js";
export { assembleOperator, type OperatorCosts, type OperatorOptions, operatorCosts } from "./assemble/operator.js";
export type { ReassemblyOptions } from "./assemble/reassembler.js";
export { ScalarAssembler } from "./assemble/scalar.js";
export { VectorAssembler } from "./assemble/vector.js";
export { Constraints } from "./constraints/constraints.js";
export { type DirichletCondition, type DirichletOptions, dirichlet } from "./constraints/dirichlet.js";
export type { Data, Formula, PointFunction } from "./data.js";
export type { MappedPoint } from "./geometry/mapped-point.js";
export { type RandomFieldOptions, randomField } from "./interpolation/random-field.js";
export { type ErrorNormOptions, errorNorm, type NormOptions, norm } from "./norms.js";
export { NonFiniteError } from "./paging/bound-kernel.js";
export {
  type CellSampleOptions,
  type EvaluateOptions,
  evaluate,
  evaluateInCells,
  type Points,
} from "./points/evaluate.js";
export { type MoveMeshOptions, moveMesh } from "./points/move-mesh.js";
export { lineIntegral } from "./results/line-integral.js";
export { type NodalNormOptions, nodalNorm } from "./results/nodal-norm.js";
export { reaction } from "./results/reaction.js";
export { type CellLoopOptions, cellsOf, type SpaceCell } from "./spaces/cells.js";
export { type ElementChoice, functionSpace, mixedSpace, type SpaceOptions } from "./spaces/create.js";
export { Field, type FieldOptions, field, split } from "./spaces/field.js";
export { FunctionSpace, type Subspace } from "./spaces/function-space.js";
export type { SharedUnknowns } from "./spaces/shared-unknowns.js";
export type { TimeOptions } from "./time-options.js";
export type { DataByRegion } from "./transfer/by-region.js";
export { discreteCurl, discreteGradient } from "./transfer/discrete-derivatives.js";
export { evaluationMatrix } from "./transfer/evaluation-matrix.js";
export { type InterpolateOptions, interpolate } from "./transfer/interpolate.js";
export { interpolationMatrix } from "./transfer/interpolation-matrix.js";
