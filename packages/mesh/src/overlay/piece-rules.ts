import { quadrature, type ReferenceCell } from "@weakform/elements";
import { determinant } from "../geometry/cell-map.js";
import { simplexType } from "../geometry/shape-functions.js";
import { boundsOf, type Polytope, simplicesOf } from "./polytope.js";

/** Receives a point of a quadrature rule, in an array that is reused, and its weight. */
export type PointVisitor = (point: Float64Array, weight: number) => void;

/** The degree of a rule on simplices, and its degree in each direction on quadrilaterals and hexahedra. */
export interface RuleDegrees {
  readonly total: number;
  readonly perAxis: number;
}

/** Visits a rule on the image of a reference cell under an affine map, whose axes are the rows of `axes`. */
function visitMapped(
  { points, weights }: ReturnType<typeof quadrature>,
  origin: readonly number[],
  axes: Float64Array,
  visit: PointVisitor,
): void {
  const dimension = origin.length;
  const volume = Math.abs(determinant(axes.slice(), dimension));
  const point = new Float64Array(dimension);
  for (let index = 0; index < weights.length; index++) {
    for (let axis = 0; axis < dimension; axis++) {
      let sum = origin[axis];
      for (let k = 0; k < dimension; k++) sum += points[index * dimension + k] * axes[k * dimension + axis];
      point[axis] = sum;
    }
    visit(point, volume * weights[index]);
  }
}

/** Whether a piece is its reference cell, shrunk along the axes and shifted. */
function isLikeCell(piece: Polytope, cell: ReferenceCell, lower: number[], upper: number[]): boolean {
  const isAt = (vertex: readonly number[], point: readonly number[]): boolean =>
    point.every((x, axis) => Math.abs((x - lower[axis]) / (upper[axis] - lower[axis]) - vertex[axis]) < 1e-11);
  if (piece.length !== cell.vertices.length) return false;
  return cell.vertices.every((vertex) => piece.some(({ point }) => isAt(vertex, point)));
}

/** Visits a quadrature rule on a piece of a reference cell. */
export function visitRule(piece: Polytope, cell: ReferenceCell, degrees: RuleDegrees, visit: PointVisitor): void {
  const { dimension } = cell;
  const axes = new Float64Array(dimension ** 2);
  if (!cell.isSimplex) {
    const { lower, upper } = boundsOf(piece);
    if (isLikeCell(piece, cell, lower, upper)) {
      for (let axis = 0; axis < dimension; axis++) axes[axis * (dimension + 1)] = upper[axis] - lower[axis];
      visitMapped(quadrature(cell.type, degrees.perAxis), lower, axes, visit);
      return;
    }
  }
  const rule = quadrature(simplexType(dimension), degrees.total);
  for (const [{ point: origin }, ...tips] of simplicesOf(piece)) {
    for (let k = 0; k < axes.length; k++)
      axes[k] = tips[Math.floor(k / dimension)].point[k % dimension] - origin[k % dimension];
    visitMapped(rule, origin, axes, visit);
  }
}
