import { type FiniteElement, quadrature, type ReferenceCell } from "@weakform/elements";
import { DenseLU, DenseMatrix } from "@weakform/linalg";
import { cached } from "@weakform/runtime/internal";
import type { PhysicalCell } from "../geometry/physical-cell.js";
import type { WallNode } from "./api.js";
import { dofsOnClosure } from "./places.js";

/** A basis function's integral, beside the mean of all, below which it counts as zero. */
const WEIGHTLESS = 1e-6;
/** A moment below this share of its neighbours' is the round-off of a flat facet. */
const FLAT = 1e-13;

/** A facet's node without the numbers of its unknowns: `dof` is its place in the element. */
export type FacetNode = Omit<WallNode, "dofs"> & { readonly dof: number };

/** The basis functions of one facet of an element, at the points of a rule on it. */
interface FacetTable {
  readonly points: Float64Array[];
  /** `weights` holds the rule's weight times the function's value, point by point. */
  readonly nodes: { dof: number; place: Float64Array; isVertex: boolean; isWeightless: boolean; weights: number[] }[];
}

const tables = new WeakMap<FiniteElement, Map<string, FacetTable>>();

/** The nodes of a scalar element on one facet of a cell, whose map has the given degree, with their normals. */
export function facetNodes(element: FiniteElement, facet: number, geometry: PhysicalCell, degree: number): FacetNode[] {
  const ofElement = cached(tables, element, () => new Map());
  const table = cached(ofElement, `${facet} ${degree}`, () => tableOf(element, facet, degree));
  const { cell } = element;
  const isAffine = cell.isSimplex && degree === 1;
  const constant = isAffine ? areaVector(cell, facet, geometry, table.points[0]) : undefined;
  const areaAt = (point: Float64Array): number[] => constant ?? areaVector(cell, facet, geometry, point);
  const areas = table.points.map(areaAt);
  const nodes = table.nodes.map(({ dof, place, isVertex, isWeightless, weights }): FacetNode => {
    const area = areaAt(place);
    const normal = area.map((entry) => entry / Math.hypot(...area));
    const moment = area.map((_, axis) => weights.reduce((sum, weight, point) => sum + weight * areas[point][axis], 0));
    return { dof, isVertex, isWeightless, normal, moment, borrowed: [] };
  });
  return nodes.map((node) => ({ ...node, borrowed: borrowedBy(element, node, nodes) }));
}

/**
 * On a curved quadratic triangle a vertex carries a little flux, in a direction that is far from its normal. The two
 * edges beside it answer for that: an edge takes (m₁ + m₂ − m₃) / 2 of vertex 1, where m₃ is the moment of the vertex
 * opposite. The shares add up to the vertex's moment, and they make the edge's equation exact for a linear normal.
 */
function borrowedBy(
  { cell, entityDofs }: FiniteElement,
  { dof }: FacetNode,
  nodes: readonly FacetNode[],
): WallNode["borrowed"] {
  const vertices = nodes.filter(({ isVertex, isWeightless }) => isVertex && isWeightless);
  const edge = entityDofs[1]?.findIndex((dofs) => dofs.length === 1 && dofs[0] === dof) ?? -1;
  if (vertices.length !== 3 || edge < 0) return [];
  const ends = vertices.filter((node) =>
    cell.entities[1][edge].some((vertex) => entityDofs[0][vertex][0] === node.dof),
  );
  const sizeOf = (some: readonly FacetNode[]): number => Math.hypot(...some.flatMap(({ moment }) => moment));
  if (sizeOf(vertices) <= FLAT * sizeOf(nodes)) return [];
  const moment = vertices[0].moment.map((_, axis) =>
    vertices.reduce((sum, node) => sum + ((ends.includes(node) ? 1 : -1) * node.moment[axis]) / 2, 0),
  );
  return ends.map((end) => ({ node: nodes.indexOf(end), moment }));
}

/** The outward normal times the facet's area per unit of reference area, by Nanson's formula: √det G · J G⁻¹ N, G = JᵀJ. */
function areaVector(cell: ReferenceCell, facet: number, geometry: PhysicalCell, point: Float64Array): number[] {
  const jacobian = new DenseMatrix(geometry.vertices.length / cell.vertices.length, cell.dimension);
  geometry.jacobian(point, jacobian.values);
  const metric = new DenseLU(jacobian.transpose().multiply(jacobian));
  const normal = new Float64Array(jacobian.rowCount);
  jacobian.apply(metric.solve(Float64Array.from(cell.facetNormal(facet))), normal);
  return Array.from(normal, (entry) => entry * Math.sqrt(metric.determinant));
}

function tableOf(element: FiniteElement, facet: number, degree: number): FacetTable {
  const { cell, dofCount, functionals } = element;
  const dimension = cell.dimension - 1;
  const rule = quadrature(cell.entityType(dimension, facet), element.polynomialDegree + dimension * degree);
  const { origin, axes } = cell.entityMap(dimension, facet);
  const points = Array.from(rule.weights, (_, point) =>
    Float64Array.from(origin, (start, k) =>
      axes.reduce((sum, axis, j) => sum + rule.points[point * dimension + j] * axis[k], start),
    ),
  );
  const spanning = new DenseMatrix(dimension, cell.dimension);
  spanning.values.set(axes.flat());
  const stretch = dimension > 0 ? Math.sqrt(new DenseLU(spanning.multiply(spanning.transpose())).determinant) : 1;
  const values = element.tabulate(Float64Array.from(points.flatMap((point) => [...point])));
  const dofs = dofsOnClosure(element, dimension, facet);
  const mean = (stretch * rule.weights.reduce((sum, weight) => sum + weight, 0)) / dofs.length;
  const nodes = dofs.map((dof) => {
    const weights = points.map((_, point) => stretch * rule.weights[point] * values[point * dofCount + dof]);
    const isWeightless = Math.abs(weights.reduce((sum, weight) => sum + weight, 0)) < WEIGHTLESS * mean;
    return { dof, weights, isWeightless, isVertex: functionals[dof].entity[0] === 0, place: placeOf(element, dof) };
  });
  return { points, nodes };
}

/** The point at which an unknown is a value, or else the middle of its entity. */
function placeOf({ cell, functionals }: FiniteElement, dof: number): Float64Array {
  const { entity, terms, points } = functionals[dof];
  const used = [...terms[0].weights.keys()].filter((point) => terms[0].weights[point] !== 0);
  if (used.length === 1) return points.subarray(used[0] * cell.dimension, (used[0] + 1) * cell.dimension);
  const corners = cell.entities[entity[0]][entity[1]].map((vertex) => cell.vertices[vertex]);
  return Float64Array.from(
    corners[0],
    (_, axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length,
  );
}
