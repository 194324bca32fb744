import { InputError } from "@weakform/runtime";
import type { ReferenceCell } from "../cells/reference-cell.js";
import { isDerivative, pointCount } from "../polynomials/tabulation.js";
import { largest } from "./dual-matrix.js";
import type { Functional } from "./finite-element.js";

function faultOf(
  cell: ReferenceCell,
  valueSize: number,
  { entity, points, terms, frame }: Functional,
): string | undefined {
  if (!cell.entities[entity?.[0]]?.[entity[1]])
    return `is on entity ${JSON.stringify(entity)}, which a ${cell.type} lacks`;
  if (
    !(points instanceof Float64Array) ||
    !Number.isInteger(pointCount(cell, points)) ||
    !Number.isFinite(largest(points))
  ) {
    return `needs its points as a Float64Array with ${cell.dimension} finite numbers each`;
  }
  if (frame !== undefined && (frame !== "facet" || entity[0] !== cell.dimension - 1)) {
    return `has the frame "${frame}", but the only frame is "facet", on a facet`;
  }
  const expected = pointCount(cell, points) * valueSize;
  for (const { derivative, weights } of terms) {
    if (!isDerivative(cell, derivative)) {
      return `needs ${cell.dimension} whole numbers as a derivative, but has ${JSON.stringify(derivative)}`;
    }
    if (!(weights instanceof Float64Array) || weights.length !== expected || !Number.isFinite(largest(weights))) {
      return `needs a Float64Array of ${expected} finite weights, one for each point and component, but has ${weights.length}`;
    }
  }
  return undefined;
}

/** Refuses functionals that do not suit the cell and the space. */
export function checkFunctionals(
  family: string,
  cell: ReferenceCell,
  valueSize: number,
  functionals: readonly Functional[],
): void {
  functionals.forEach((functional, index) => {
    const fault = faultOf(cell, valueSize, functional);
    if (fault) throw new InputError(`Functional ${index} of the ${family} element ${fault}.`);
  });
}
