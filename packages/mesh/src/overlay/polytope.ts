import type { ReferenceCell } from "@weakform/elements";
import { barycentricForms, formAt } from "../geometry/shape-functions.js";

/** A corner of a polytope, with the numbers of the bounding planes that pass through it. */
export interface Corner {
  readonly point: readonly number[];
  readonly planes: readonly number[];
}

/** A convex polytope, by its corners. */
export type Polytope = readonly Corner[];

/** A reference cell as a polytope. */
export function cellPolytope(cell: ReferenceCell): Polytope {
  const forms = barycentricForms(cell);
  return cell.vertices.map((point) => ({
    point,
    planes: [...forms.keys()].filter((plane) => formAt(forms[plane], point) === 0),
  }));
}

/**
 * The two parts into which the zero set of an affine function cuts a polytope, given its values at the corners.
 * Those within `tolerance` of zero count as zero, and some must lie beyond it on either side.
 */
export function splitPolytope(polytope: Polytope, values: readonly number[], tolerance: number): Polytope[] {
  const plane = 1 + Math.max(...polytope.map(({ planes }) => Math.max(...planes)));
  const below: Corner[] = [];
  const above: Corner[] = [];
  const section: Corner[] = [];
  for (const [index, corner] of polytope.entries()) {
    if (values[index] > tolerance) above.push(corner);
    else if (values[index] < -tolerance) below.push(corner);
    else section.push({ point: corner.point, planes: [...corner.planes, plane] });
  }
  for (const low of below) {
    for (const high of above) {
      const planes = low.planes.filter((own) => high.planes.includes(own));
      const isOnAll = (other: Corner): boolean => planes.every((own) => other.planes.includes(own));
      // Two corners span an edge if no third lies on all the planes that they share.
      if (planes.length < low.point.length - 1 || polytope.filter(isOnAll).length > 2) continue;
      const [from, to] = [values[polytope.indexOf(low)], values[polytope.indexOf(high)]];
      const point = low.point.map((x, axis) => x + (from / (from - to)) * (high.point[axis] - x));
      section.push({ point, planes: [...planes, plane] });
    }
  }
  return [below.concat(section), above.concat(section)];
}

/** The largest proper faces of a face. */
function facetsOf(face: Polytope): Polytope[] {
  const planes = new Set(face.flatMap((corner) => corner.planes));
  const proper = [...planes]
    .map((plane) => face.filter((corner) => corner.planes.includes(plane)))
    .filter((corners) => corners.length < face.length)
    .sort((a, b) => b.length - a.length);
  const facets: Polytope[] = [];
  for (const corners of proper) {
    if (!facets.some((facet) => corners.every((corner) => facet.includes(corner)))) facets.push(corners);
  }
  return facets;
}

/** Simplices that fill a polytope: the cones from its first corner over those of the facets opposite. */
export function simplicesOf(face: Polytope, dimension = face[0].point.length): Polytope[] {
  if (face.length <= dimension) return [];
  if (face.length === dimension + 1) return [face];
  const [apex] = face;
  return facetsOf(face)
    .filter((facet) => !facet.includes(apex))
    .flatMap((facet) => simplicesOf(facet, dimension - 1))
    .map((base) => [apex, ...base]);
}

/** The least and the largest coordinate of the corners along each axis. */
export function boundsOf(polytope: Polytope): { lower: number[]; upper: number[] } {
  const [lower, upper] = [[...polytope[0].point], [...polytope[0].point]];
  for (const { point } of polytope) {
    for (let axis = 0; axis < point.length; axis++) {
      lower[axis] = Math.min(lower[axis], point[axis]);
      upper[axis] = Math.max(upper[axis], point[axis]);
    }
  }
  return { lower, upper };
}
