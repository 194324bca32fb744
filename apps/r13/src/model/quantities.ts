import { assembleScalar, ds, evaluate, expression, form, InputError } from "weakform";
import type { Flow } from "./api.js";
import { findRegion } from "./regions.js";

/** The integral of u·n over the part of the boundary with this name or tag. */
export function massFlow({ mesh, fields }: Flow, boundary: string | number): number {
  const region = findRegion(mesh, 1, String(boundary));
  if (!region) throw new InputError(`A mass flow is asked for ${boundary}, but the mesh has no such boundary.`);
  return assembleScalar(form("dot(u, n)*edges", { u: fields.u, edges: ds(region.name) }));
}

/** The integral of a formula in the flow's components along a segment, by the midpoint rule on `count` pieces. */
export function lineIntegral(
  { mesh, components }: Flow,
  formula: string,
  [start, end]: readonly (readonly number[])[],
  count = 1000,
): number {
  const points = Array.from({ length: count }, (_, k) =>
    start.map((from, axis) => from + ((k + 0.5) / count) * (end[axis] - from)),
  );
  // The term in x ties a constant formula to the mesh.
  const values = evaluate(expression(`(${formula}) + 0*x[0]`, { ...components, mesh }), points);
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  if (!Number.isFinite(mean)) throw new InputError(`The line integral of ${formula} is ${mean}. Check the formula.`);
  return mean * Math.hypot(end[0] - start[0], end[1] - start[1]);
}
