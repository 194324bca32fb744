import { dx, type Expression, form, type Scope, subtract } from "@weakform/forms";
import type { Mesh, RegionSelector } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions, suggestion } from "@weakform/runtime/internal";
import { assembleScalar } from "./assemble/assemble.js";
import { asExpression, type Data, shapedData } from "./data.js";
import { interpolate } from "./interpolation/interpolate.js";
import { anchored } from "./interpolation/interpolator.js";
import { functionSpace } from "./spaces/create.js";
import { Field } from "./spaces/field.js";
import type { TimeOptions } from "./time-options.js";

/** The square of each norm at a point. Derivatives are taken cell by cell. */
const DENSITIES = {
  L2: "inner(e, e)",
  H1: "inner(e, e) + inner(grad(e), grad(e))",
  H1semi: "inner(grad(e), grad(e))",
  H2: "inner(e, e) + inner(grad(e), grad(e)) + inner(grad(grad(e)), grad(grad(e)))",
  H2semi: "inner(grad(grad(e)), grad(grad(e)))",
  Hdiv: "inner(e, e) + inner(div(e), div(e))",
  Hcurl: "inner(e, e) + inner(curl(e), curl(e))",
};

/** Which norm to take, and where. */
export interface NormOptions extends TimeOptions {
  /** "L2" by default. */
  readonly norm?: keyof typeof DENSITIES;
  readonly region?: RegionSelector;
  /** The degree of the quadrature. */
  readonly degree?: number;
  /** The names that a text can use. */
  readonly scope?: Scope;
}

const NORM_OPTIONS = ["norm", "region", "degree", "scope", "time"];

/** The norm of a field, or of an expression or a text on a mesh. */
export function norm(value: Expression | string, options: NormOptions = {}): number {
  checkOptions("norm", options, NORM_OPTIONS);
  const { norm: kind = "L2", region, degree, time } = options;
  const kinds = Object.keys(DENSITIES);
  if (!kinds.includes(kind))
    throw new InputError(`There is no norm "${kind}".${suggestion(kind, kinds)} The norms are: ${kinds.join(", ")}.`);
  const scope = { e: asExpression(value, undefined, options.scope), measure: dx({ region, degree }) };
  return Math.sqrt(assembleScalar(form(`(${DENSITIES[kind]})*measure`, scope), { time }));
}

/** How many degrees above the field's own an exact solution is resolved to. */
const DEGREE_MARGIN = 3;

/**
 * The norm of a field's difference from an exact solution. Text and expressions are integrated as they are; a JavaScript
 * function, or a field on another mesh, is first interpolated three degrees above the field.
 */
export function errorNorm(approximate: Field, exact: Data, options: NormOptions = {}): number {
  checkOptions("errorNorm", options, NORM_OPTIONS);
  if (!(approximate instanceof Field))
    throw new InputError("errorNorm expects the computed field first, and then the exact solution.");
  const { scope, ...normOptions } = options;
  const { mesh, shape, degree } = approximate.space;
  const reference = expressionOn(exact, shape, mesh, degree + DEGREE_MARGIN, { scope, time: options.time });
  const geometryDegree = Math.max(...mesh.blocks.map((block) => block.degree));
  const quadratureDegree = 2 * (degree + DEGREE_MARGIN) + mesh.dimension * (geometryDegree - 1);
  return norm(subtract(approximate, reference), { ...normOptions, degree: options.degree ?? quadratureDegree });
}

/** Data as an expression on a mesh. What cannot be one as it stands is interpolated into a broken space of `degree`. */
export function expressionOn(
  data: Data,
  shape: readonly number[],
  mesh: Mesh,
  degree: number,
  options: TimeOptions & { scope?: Scope },
): Expression {
  const shaped = shapedData(data, shape, mesh, options.scope);
  if (typeof shaped !== "function" && shaped.domains.every((domain) => domain === mesh)) return anchored(shaped, mesh);
  // The modal basis samples inside the cells, so a jump between cells is kept.
  return interpolate(functionSpace(mesh, "DG", degree, { shape, variant: "orthonormal" }), shaped, {
    time: options.time,
  });
}
