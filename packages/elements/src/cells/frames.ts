import { dot, type ReferenceCell } from "./reference-cell.js";

/**
 * The normal that a facet's own axes give, as long as their parallelogram is large: the tangent turned clockwise in
 * two dimensions, the cross product in three. Cells that agree on the axes agree on it; it may point inwards.
 */
export function orientedNormal(axes: ArrayLike<number>[]): number[] {
  if (axes.length === 0) return [1];
  const [first, ...rest] = axes.map((axis) => Array.from(axis));
  return first.map((_, k) => {
    const minor = dot(first.toSpliced(k, 1), orientedNormal(rest.map((axis) => axis.toSpliced(k, 1))));
    return k % 2 === 0 ? minor : -minor;
  });
}

/**
 * Writes the orthonormal frame of a facet with the given vertices, one vector a row: the tangents, then the oriented
 * normal. `coordinates` holds all vertices of the cell, whose dimension is at most 3.
 */
export function facetFrame(
  dimension: number,
  coordinates: ArrayLike<number>,
  facet: readonly number[],
  out: Float64Array,
): void {
  for (let k = 0; k < dimension - 1; k++) {
    for (let axis = 0; axis < dimension; axis++) {
      out[k * dimension + axis] =
        coordinates[facet[k + 1] * dimension + axis] - coordinates[facet[0] * dimension + axis];
    }
  }
  if (dimension === 1) out[0] = 1;
  if (dimension === 2) {
    normalise(out, 0, 2);
    out[2] = out[1];
    out[3] = -out[0];
  }
  if (dimension === 3) {
    normalise(out, 0, 3);
    cross(out, 0, 3, 6);
    normalise(out, 6, 3);
    cross(out, 6, 0, 3);
  }
}

/** The frame of a facet of the reference cell. */
export function referenceFacetFrame(cell: ReferenceCell, facet: readonly number[]): Float64Array {
  const frame = new Float64Array(cell.dimension ** 2);
  facetFrame(cell.dimension, cell.vertices.flat(), facet, frame);
  return frame;
}

function normalise(vectors: Float64Array, start: number, size: number): void {
  let sum = 0;
  for (let k = start; k < start + size; k++) sum += vectors[k] ** 2;
  for (let k = start; k < start + size; k++) vectors[k] /= Math.sqrt(sum);
}

function cross(vectors: Float64Array, left: number, right: number, target: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    vectors[target + axis] =
      vectors[left + next] * vectors[right + last] - vectors[left + last] * vectors[right + next];
  }
}
