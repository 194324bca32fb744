import { Coefficient, dx, type Expression, expression, form, type Scope, subtract } from "@weakform/forms";
import type { RegionSelector } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions, suggestion } from "@weakform/runtime/internal";
import { assembleScalar } from "./assemble/assemble.js";
import { asExpression, type Data, shapedData } from "./data.js";
import { checkSources, isForeign, seenFrom } from "./points/multi-mesh-value.js";
import { Field } from "./spaces/field.js";
import type { TimeOptions } from "./time-options.js";
import { degreeAcross, integralAcross } from "./transfer/integrals.js";
import { warnOfJumpAcross } from "./transfer/interfaces.js";
import { DEGREE_MARGIN, expressionOn, type InterpolateOptions, interpolate } from "./transfer/interpolate.js";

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
  /** The cells to integrate over. By default, all. */
  readonly region?: RegionSelector;
  /** The degree of the quadrature. */
  readonly degree?: number;
  /** The names that a text can use. */
  readonly scope?: Scope;
}

const NORM_OPTIONS = ["norm", "region", "degree", "scope", "time"];

/**
 * The norm of a field, or of an expression or a text on a mesh.
 *
 * @example
 * ```ts
 * import { functionSpace, interpolate, norm, unitSquare } from "weakform";
 *
 * const u = interpolate(functionSpace(unitSquare(4), "Lagrange", 1), "3*x[0] + 4*x[1]");
 * console.log(norm(u, { norm: "H1semi" }).toFixed(2)); // → 5.00
 * ```
 */
export function norm(value: Expression | string, options: NormOptions = {}): number {
  checkOptions("norm", options, NORM_OPTIONS);
  const { region, degree, time } = options;
  const density = densityOf(options);
  const scope = { e: asExpression(value, undefined, options.scope), measure: dx({ region, degree }) };
  return Math.sqrt(assembleScalar(form(`(${density})*measure`, scope), { time }));
}

function densityOf({ norm: kind = "L2" }: NormOptions): string {
  const kinds = Object.keys(DENSITIES);
  if (kinds.includes(kind)) return DENSITIES[kind];
  throw new InputError(`There is no norm "${kind}".${suggestion(kind, kinds)} The norms are: ${kinds.join(", ")}.`);
}

/** Which norm of an error to take, and where. */
export interface ErrorNormOptions extends NormOptions, Pick<InterpolateOptions, "outside"> {}

/**
 * The norm of a field's difference from an exact solution, over the field's mesh. Text and expressions are integrated as
 * they are, and a JavaScript function is first interpolated three degrees above the field. Fields on other meshes are
 * integrated over the pieces into which the meshes cut each other.
 *
 * @example
 * ```ts
 * import { errorNorm, functionSpace, interpolate, unitInterval } from "weakform";
 *
 * const u = interpolate(functionSpace(unitInterval(1), "Lagrange", 1), "x[0]**2");
 * console.log((1 / errorNorm(u, "x[0]**2") ** 2).toFixed(2)); // → 30.00
 * ```
 */
export function errorNorm(approximate: Field, exact: Data, options: ErrorNormOptions = {}): number {
  checkOptions("errorNorm", options, [...NORM_OPTIONS, "outside"]);
  if (!(approximate instanceof Field))
    throw new InputError("errorNorm expects the computed field first, and then the exact solution.");
  const { scope, outside: _, ...normOptions } = options;
  const { mesh, shape, degree } = approximate.space;
  const data = shapedData(exact, shape, mesh, scope);
  if (typeof data !== "function" && isForeign(data, mesh)) return errorAcrossMeshes(approximate, data, options);
  const reference = expressionOn(data, shape, mesh, degree + DEGREE_MARGIN, { time: options.time });
  const geometryDegree = Math.max(...mesh.blocks.map((block) => block.degree));
  const quadratureDegree = 2 * (degree + DEGREE_MARGIN) + mesh.dimension * (geometryDegree - 1);
  return norm(subtract(approximate, reference), { ...normOptions, degree: options.degree ?? quadratureDegree });
}

/** An error below this share of the field's own norm is round-off, whose digits no quadrature can settle. */
const ROUND_OFF = 1e-9;

function errorAcrossMeshes(approximate: Field, exact: Expression, options: ErrorNormOptions): number {
  const { space } = approximate;
  const { region, time, outside } = options;
  checkSources(exact, space.mesh);
  // A Quadrature field is integrated by its own rule, and has no derivatives.
  if (space.leaves.some(({ dofMap }) => dofMap.elements[0].family === "Quadrature")) {
    const atPoints = interpolate(space, exact, { region, time, outside });
    return norm(subtract(approximate, atPoints), { norm: options.norm, region });
  }
  warnOfJumpAcross(exact, space.mesh, time);
  const standIn = new Coefficient(space);
  const density = expression(densityOf(options), { e: subtract(approximate, standIn) }) as Expression;
  const [integrand] = seenFrom(density.components, standIn, exact);
  const degree = options.degree ?? degreeAcross([integrand], exact, 2 * (space.degree + DEGREE_MARGIN));
  const size = norm(approximate, { region }) + norm(approximate, { norm: options.norm, region });
  const negligible = (ROUND_OFF * size) ** 2;
  return Math.sqrt(integralAcross(integrand, space.mesh, { degree, region, time, outside, negligible }));
}
