import * as build from "../builders.js";
import {
  abs,
  acos,
  adjoint,
  asin,
  atan,
  cofac,
  cos,
  cosh,
  cross,
  curl,
  Dn,
  det,
  dev,
  diag,
  div,
  dot,
  eq,
  erf,
  exp,
  ge,
  grad,
  gt,
  inner,
  inv,
  le,
  lhs,
  ln,
  lt,
  ne,
  perp,
  rhs,
  rot,
  sign,
  sin,
  sinh,
  skew,
  sqrt,
  sym,
  system,
  tan,
  tanh,
  tr,
  transpose,
} from "../builders.js";
import { type Domain, isDomain } from "../domain.js";
import { FormError } from "../errors.js";
import { type Expression, Index, type Operand } from "../expression/expression.js";
import { checkedPosition, tensorFrom } from "../expression/indexing.js";
import { describe, isAlike, toExpression } from "../expression/operands.js";
import { time } from "../expression/terminals.js";
import type { Form } from "../form/form.js";
import { dP, dS, ds, dx } from "../form/measure.js";
import { addTerms, type Term } from "../form/operators.js";
import { one, zero } from "../scalar/build.js";
import { unflatten } from "../scalar/sources.js";
import { domainsIn, type Environment } from "./environment.js";

/** A function of the language. In `parameters`, "?" marks an optional one and "*" any number of them. */
export interface Builtin {
  readonly parameters: string;
  readonly run: (...operands: never[]) => unknown;
  /** Whether its first operand must lie on a mesh. */
  readonly isSpatial?: boolean;
}

function group(parameters: string, runs: Record<string, Builtin["run"]>, isSpatial = false): [string, Builtin][] {
  return Object.entries(runs).map(([name, run]) => [name, { parameters, run, isSpatial }]);
}

/** The functions of the language, under UFL's names. */
export const builtins: ReadonlyMap<string, Builtin> = new Map([
  ...group("f", { abs, sqrt, sign, exp, ln, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, erf }),
  ...group("f", { real: toExpression, conj: toExpression, imag: (f: Operand) => build.multiply(0, f) }),
  ...group("f", { variable: build.variable, avg: build.avg, split: build.split, len: lengthOf }),
  ...group("f", {
    shape: (f: Operand) => [...toExpression(f).shape],
    rank: (f: Operand) => toExpression(f).shape.length,
  }),
  ...group("f", { cell_avg: build.cellAvg, facet_avg: build.facetAvg }),
  ...group("nu, f", { bessel_J: build.besselJ, bessel_Y: build.besselY }),
  ...group("nu, f", { bessel_I: build.besselI, bessel_K: build.besselK }),
  ...group("y, x", { atan2: build.atan2, atan_2: build.atan2 }),
  ...group("x, y", { pow: build.power, min_value: build.minValue, max_value: build.maxValue }),
  ...group("x, y", { Min: build.minValue, Max: build.maxValue, min: build.minValue, max: build.maxValue }),
  ...group("A", { transpose, tr, sym, skew, dev, det, inv, cofac, diag, perp, diag_vector: build.diagVector }),
  ...group("a, b", { inner, dot, cross, elem_mult: build.elemMult, elem_div: build.elemDiv, elem_pow: build.elemPow }),
  ...group("a, *others", { outer: build.outer }),
  ...group("op, A, *others", { elem_op: elemOp }),
  ...group("terms", { sum, product }),
  ...group("f", { grad, div, curl, rot, Dn, nabla_grad: build.nablaGrad, nabla_div: build.nablaDiv }, true),
  ...group("f, *directions", { Dx: build.Dx }, true),
  ...group("f, order?", { Dt: build.Dt }),
  ...group("f, v", { diff: build.diff }),
  ...group("v, n?", { jump: build.jump }),
  ...group("left, right", { lt, le, gt, ge, eq, ne, And: build.and, Or: build.or }),
  ...group("condition", { Not: build.not }),
  ...group("condition, true_value, false_value", { conditional: build.conditional }),
  ...group("expressions, indices?", { as_tensor: build.asTensor, as_matrix: build.asMatrix }),
  ...group("expressions, index?", { as_vector: build.asVector }),
  ...group("expression", { as_ufl: toExpression }),
  ...group("value, *others", { Constant: fixedValue }),
  ...group("dim", { Identity: build.identity, PermutationSymbol: build.permutationSymbol }),
  ...group("*shape", { zero: (...shape: number[]) => build.zeroTensor(shape.flat()) }),
  ...group("i, d", { unit_vector: (i: number, d: number) => unitTensor([i], d) }),
  ...group("i, j, d", { unit_matrix: (i: number, j: number, d: number) => unitTensor([i, j], d) }),
  ...group("d", { unit_vectors: (d: number) => unitTensors(1, d), unit_matrices: (d: number) => unitTensors(2, d) }),
  ...group("form", { lhs, rhs, system, adjoint }),
  ...group("form, coefficient", {
    action: build.action,
    energy_norm: (a: Form, f: Operand) => build.action(build.action(a, f), f),
  }),
  ...group("form, coefficient, argument?", { derivative: build.derivative }),
  ...group("e, mapping", { replace: build.replace }),
  ...group("function_space, number", { Argument: build.argument }),
  ...group("function_space", {
    TestFunction: build.testFunction,
    TestFunctions: build.testFunctions,
    TrialFunction: build.trialFunction,
    TrialFunctions: build.trialFunctions,
  }),
  ...group("domain", {
    SpatialCoordinate: build.spatialCoordinate,
    FacetNormal: build.facetNormal,
    CellNormal: build.cellNormal,
    CellDiameter: build.cellDiameter,
    CellSize: build.cellDiameter,
    CellVolume: build.cellVolume,
    Circumradius: build.circumradius,
    FacetArea: build.facetArea,
    MinCellEdgeLength: build.minCellEdgeLength,
    MaxCellEdgeLength: build.maxCellEdgeLength,
    MinFacetEdgeLength: build.minFacetEdgeLength,
    MaxFacetEdgeLength: build.maxFacetEdgeLength,
    Jacobian: build.jacobian,
    JacobianInverse: build.jacobianInverse,
    JacobianDeterminant: build.jacobianDeterminant,
  }),
]);

/** The predefined names that need no mesh. */
export const predefined: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ...Object.entries({ t: time, pi: Math.PI, π: Math.PI, True: true, False: false, dx, ds, dS, dP }),
  ...["i", "j", "k", "l"].map((name) => [name, new Index(name)] as const),
]);

/** The predefined names that stand for something of the text's mesh. */
export const predefinedOnMesh: ReadonlyMap<string, (mesh: Domain) => unknown> = new Map(
  Object.entries({
    x: build.spatialCoordinate,
    n: build.facetNormal,
    h: build.cellDiameter,
    mesh: (mesh: Domain): unknown => mesh,
  }),
);

/** Whether a name has a meaning in a text whose scope lacks it. */
export function isPredefined(name: string): boolean {
  return builtins.has(name) || predefined.has(name) || predefinedOnMesh.has(name);
}

/** What to tell users of names that they may know from elsewhere. */
export const absent: ReadonlyMap<string, string> = new Map([
  ["log", "The natural logarithm is ln."],
  ["e", "Write the exponential as exp(...)."],
  ["y", "The coordinates are x[0], x[1] and x[2]."],
  ["z", "The coordinates are x[0], x[1] and x[2]."],
  ["I", "The identity matrix is Identity(2) or Identity(3)."],
  ...unsupported("exterior_derivative", "Write grad, curl or div."),
  ...unsupported("sensitivity_rhs", "Write diff(L, c) - action(diff(a, c), u)."),
  ...unsupported("functional", "Keep the terms that have no test function in a form of their own."),
  ...unsupported("extract_blocks", "Set the other parts of the test and trial functions to 0 with replace."),
  ...unsupported("replace_integral_domains Measure", "Call dx, ds or dS with a region."),
  ...unsupported("relabel", "Write as_tensor(A[i, j], (i, j))[k, l]."),
  ...unsupported("Index indices", "Use i, j, k and l, or put indices(count) into the scope."),
  ...unsupported("Arguments", "Write split(Argument(W, number))."),
  ...unsupported("VectorConstant TensorConstant", "Put constant([...]) into the scope."),
  ...unsupported("Coefficient Coefficients Function", "Put a field into the scope."),
  ...unsupported("FunctionSpace FiniteElement VectorElement TensorElement MixedElement", "Put a space into the scope."),
  ...unsupported("ds_b ds_t ds_tb ds_v dS_h dS_v", 'Name a region, as in ds("top").'),
  ...unsupported("dc dC dO dI dX", "The measures are dx, ds, dS and dP."),
]);

function unsupported(names: string, mend: string): [string, string][] {
  return names.split(" ").map((name) => [name, `This part of UFL is not supported. ${mend}`]);
}

/** Calls a builtin with positional and keyword arguments, as Python would. */
export function callBuiltin(
  name: string,
  { parameters, run, isSpatial }: Builtin,
  positional: readonly unknown[],
  keywords: ReadonlyMap<string, unknown>,
  environment: Environment,
): unknown {
  const declared = parameters.split(", ");
  const names = declared.filter((word) => !word.startsWith("*")).map((word) => word.replace("?", ""));
  const usage = `${name}(${parameters})`;
  const operands = [...positional];
  for (const [keyword, value] of keywords) {
    if (!names.includes(keyword)) throw new FormError(`${usage} has no argument "${keyword}".`);
    if (names.indexOf(keyword) < positional.length) throw new FormError(`${usage} was given "${keyword}" twice.`);
    operands[names.indexOf(keyword)] = value;
  }
  if (parameters === "domain" && operands.length === 0) operands.push(environment.domain(name));
  const isMissing = declared.some((word, position) => /^\w+$/.test(word) && operands[position] === undefined);
  if (isMissing || (!parameters.includes("*") && operands.length > names.length)) {
    const count = positional.length + keywords.size;
    throw new FormError(`Expected ${usage}, but got ${count} argument${count === 1 ? "" : "s"}.`);
  }
  if (isSpatial) operands[0] = environment.onDomain(operands[0] as Operand, name);
  return run(...(operands as never[]));
}

/** The attribute `name` of a value. These few are all that a text can reach. */
export function attributeOf(value: unknown, name: string, environment: Environment): unknown {
  const domain = (): Domain => domainsIn(value).at(0) ?? environment.domain(name);
  switch (name) {
    case "T":
      return transpose(value as Operand);
    case "dx":
      return (...directions: (number | Index)[]) =>
        build.Dx(environment.onDomain(value as Operand, ".dx"), ...directions);
    case "ufl_shape":
      return [...toExpression(value as Operand).shape];
    case "geometric_dimension":
      return () => domain().geometricDimension;
    case "topological_dimension":
      return () => domain().dimension;
    default:
      throw new FormError(
        `There is no attribute "${name}". There are .T, .dx(i), .ufl_shape, .geometric_dimension() and ` +
          ".topological_dimension(); anything else goes into the scope under its own name.",
      );
  }
}

function lengthOf(operand: Operand): number {
  const length = Array.isArray(operand) ? operand.length : toExpression(operand).shape.at(0);
  if (length === undefined) throw new FormError("A scalar has no length.");
  return length;
}

function sum(terms: Operand): Term {
  const entry = (_: unknown, row: number): Term => (Array.isArray(terms) ? terms[row] : build.indexed(terms, row));
  return Array.from({ length: lengthOf(terms) }, entry).reduce((total, term) => addTerms(total, term), 0);
}

function product(factors: Operand): Expression {
  const entries = Array.from({ length: lengthOf(factors) }, (_, row) =>
    Array.isArray(factors) ? factors[row] : build.indexed(factors, row),
  );
  return build.multiply(1, ...entries);
}

/** `Constant(value)` or DOLFINx's `Constant(mesh, value)`. Nothing outside the text could change it, so it is fixed. */
function fixedValue(...given: unknown[]): Expression {
  const values = given.filter((value) => !isDomain(value));
  if (values.length !== 1) throw new FormError(`Constant expects one value, but got ${values.length}.`);
  return toExpression(values[0] as Operand);
}

function unitTensor(where: readonly number[], size: number): Expression {
  return tensorFrom(
    [],
    where.map(() => size),
    (_, position) => {
      const target = where.map((value) => checkedPosition(value, size));
      return target.every((value, axis) => value === position[axis]) ? one : zero;
    },
  );
}

function unitTensors(rank: number, size: number): Expression[] {
  const { shape, components } = build.zeroTensor(new Array<number>(rank).fill(size));
  return components.map((_, flat) => unitTensor(unflatten(flat, shape), size));
}

function elemOp(operation: (...entries: Expression[]) => Operand, ...operands: Operand[]): Expression {
  if (typeof operation !== "function")
    throw new FormError(`elem_op expects a function, but got ${describe(operation)}.`);
  const tensors = operands.map(toExpression);
  if (!tensors.every((tensor) => isAlike(tensor, tensors[0])))
    throw new FormError("elem_op expects tensors of one shape.");
  if (tensors[0].shape.length === 0) return toExpression(operation(...tensors));
  const row = (_: unknown, position: number): Expression =>
    elemOp(operation, ...tensors.map((tensor) => build.indexed(tensor, position)));
  return toExpression(Array.from({ length: tensors[0].shape[0] }, row));
}
