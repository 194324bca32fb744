import { type Data, Field, type FunctionSpace, field, type InterpolateOptions } from "@weakform/assembly";
import { DEGREE_MARGIN, expressionOn } from "@weakform/assembly/internal";
import { dx, form, testFunction, trialFunction } from "@weakform/forms";
import { checkOptions } from "@weakform/runtime/internal";
import { type SolveOptions, solve } from "./solve.js";

/** How to project. */
export interface ProjectOptions
  extends Pick<SolveOptions, "dirichlet" | "solver" | "bounds" | "time">,
    Pick<InterpolateOptions, "scope" | "outside"> {
  /** The degree of the quadrature for the value. */
  readonly degree?: number;
}

/** The degree on the reference cell of a test function times det J, but no more than a smooth function gets. */
function weightedDegree({ mesh, leaves, degree }: FunctionSpace): number {
  const isPolynomial = leaves.every(({ dofMap }) => dofMap.elements.every((element) => !element.quadrature));
  const ofJacobians = mesh.blocks.map(({ cell, degree: geometry }) =>
    cell.isSimplex ? cell.dimension * (geometry - 1) : cell.dimension * geometry - 1,
  );
  return degree + (isPolynomial ? Math.min(DEGREE_MARGIN, Math.max(...ofJacobians)) : DEGREE_MARGIN);
}

/**
 * Sets a field, or a new one in a space, to the best approximation of a value in the L² norm.
 *
 * @example
 * ```ts
 * import { functionSpace, project, unitInterval } from "weakform";
 *
 * const cellMeans = project(functionSpace(unitInterval(1), "DG", 0), "x[0]**2");
 * console.log(cellMeans.values[0].toFixed(4)); // → 0.3333
 * ```
 */
export function project(target: Field | FunctionSpace, value: Data, options: ProjectOptions = {}): Field {
  checkOptions("project", options, ["dirichlet", "solver", "bounds", "time", "scope", "degree", "outside"]);
  const { scope, degree, outside, ...settings } = options;
  const result = target instanceof Field ? target : field(target);
  const { space } = result;
  const reading = { scope, outside, time: options.time, testDegree: weightedDegree(space) };
  const f = expressionOn(value, space.shape, space.mesh, space.degree + DEGREE_MARGIN, reading);
  const names = { u: trialFunction(space), v: testFunction(space), f, dq: dx({ degree }) };
  solve(form("inner(u, v)*dx - inner(f, v)*dq", names), result, settings);
  return result;
}
