import { InputError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import { orientedVertices } from "./orientation.js";
import { type CellType, cellEntities, productVertices, simplexFactors, simplexType } from "./topology.js";

/** The affine map ξ ↦ origin + Σ ξ[k] axes[k]. */
export interface AffineMap {
  /** The image of the origin. */
  readonly origin: number[];
  /** The images of the unit vectors. */
  readonly axes: number[][];
}

/** A unit cell, with its vertices and entities numbered as in Basix. */
export interface ReferenceCell {
  /** The name of its shape. */
  readonly type: CellType;
  /** The number of its reference coordinates. */
  readonly dimension: number;
  /** Whether it has one vertex more than its dimension, as triangles and tetrahedra do. */
  readonly isSimplex: boolean;
  /** Its length, area or volume. */
  readonly volume: number;
  /** The coordinates of each vertex. */
  readonly vertices: number[][];
  /** The local vertices of each entity, by [dimension][entity]. */
  readonly entities: number[][][];
  /** The shape of an entity. */
  entityType(dimension: number, entity: number): CellType;
  /** The outward unit normal of a facet. */
  facetNormal(facet: number): number[];
  /** The map from an entity's own reference cell, in the frame that `orientation` names, into this cell. */
  entityMap(dimension: number, entity: number, orientation?: number): AffineMap;
}

const cells = new Map<CellType, ReferenceCell>();

/** The reference cell of a type. Each is made once. */
export function referenceCell(type: CellType): ReferenceCell {
  let cell = cells.get(type);
  if (!cell) {
    cell = makeCell(type);
    cells.set(type, cell);
  }
  return cell;
}

/** The Euclidean product of two vectors. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** The mean of a cell's vertices. */
export function centroid({ dimension, vertices }: ReferenceCell): number[] {
  return range(dimension).map((axis) => vertices.reduce((sum, vertex) => sum + vertex[axis], 0) / vertices.length);
}

/** The images of `count` points under an affine map. */
export function mapPoints({ origin, axes }: AffineMap, points: ArrayLike<number>, count: number): Float64Array {
  const images = new Float64Array(count * origin.length);
  for (let point = 0; point < count; point++) {
    for (let axis = 0; axis < origin.length; axis++) {
      let sum = origin[axis];
      for (let k = 0; k < axes.length; k++) sum += points[point * axes.length + k] * axes[k][axis];
      images[point * origin.length + axis] = sum;
    }
  }
  return images;
}

/** The outward normals of the half-spaces that bound a product of simplices: each x ≥ 0, and each factor's Σ x ≤ 1. */
function boundingPlanes(factors: number[], dimension: number): { normal: number[]; height: number }[] {
  const planes = range(dimension).map((axis) => ({
    normal: range(dimension).map((k): number => (k === axis ? -1 : 0)),
    height: 0,
  }));
  let start = 0;
  for (const size of factors) {
    planes.push({ normal: range(dimension).map((k) => (k >= start && k < start + size ? 1 : 0)), height: 1 });
    start += size;
  }
  return planes;
}

function makeCell(type: CellType): ReferenceCell {
  const factors = simplexFactors(type);
  const vertices = productVertices(factors);
  const entities = cellEntities(type, vertices.length);
  const cellDimension = vertices[0].length;
  const planes = boundingPlanes(factors, cellDimension);

  function entityVertices(dimension: number, entity: number): number[] {
    const found = entities[dimension]?.[entity];
    if (!found) throw new InputError(`A ${type} has no entity ${entity} of dimension ${dimension}.`);
    return found;
  }

  function entityType(dimension: number, entity: number): CellType {
    if (entityVertices(dimension, entity).length === dimension + 1) return simplexType(dimension);
    return dimension === cellDimension ? type : "quadrilateral";
  }

  function facetNormal(facet: number): number[] {
    const corners = entityVertices(cellDimension - 1, facet).map((vertex) => vertices[vertex]);
    const [{ normal }] = planes.filter((plane) => corners.every((x) => dot(x, plane.normal) === plane.height));
    return normal.map((component) => component / Math.hypot(...normal));
  }

  function entityMap(dimension: number, entity: number, orientation = 0): AffineMap {
    const shape = entityType(dimension, entity);
    const corners = orientedVertices(shape, entityVertices(dimension, entity), orientation).map((v) => vertices[v]);
    const ownVertices = referenceCell(shape).vertices;
    const origin = [...corners[0]];
    const axes = range(dimension).map((axis) => {
      const tip = corners[ownVertices.findIndex((vertex) => vertex[axis] === 1)];
      return tip.map((coordinate, k) => coordinate - origin[k]);
    });
    return { origin, axes };
  }

  return {
    type,
    dimension: cellDimension,
    isSimplex: factors.length === 1,
    volume: 1 / factors.flatMap(range).reduce((product, k) => product * (k + 1), 1),
    vertices,
    entities,
    entityType,
    facetNormal,
    entityMap,
  };
}
