import { InputError } from "@weakform/runtime";
import { centroid, dot, referenceCell } from "./reference-cell.js";
import { type CellType, simplexFactors } from "./topology.js";

/** The integer points with every coordinate ≥ `least` and a sum ≤ `most`, the first coordinate running fastest. */
export function multiIndices(dimension: number, most: number, least = 0): number[][] {
  if (dimension === 0) return most >= 0 ? [[]] : [];
  const indices: number[][] = [];
  for (let last = least; last <= most; last++) {
    for (const head of multiIndices(dimension - 1, most - last, least)) indices.push([...head, last]);
  }
  return indices;
}

/** The products of `multiIndices` over the simplex factors of a cell, the first factor running fastest. */
export function productIndices(type: CellType, most: number, least = 0): number[][] {
  let indices: number[][] = [[]];
  for (const dimension of simplexFactors(type)) {
    indices = multiIndices(dimension, most, least).flatMap((tail) => indices.map((head) => [...head, ...tail]));
  }
  return indices;
}

/** The integer points of the cell scaled by `degree` ≥ 1, by the [dimension][entity] in whose interior they lie. */
export function latticeIndices(type: CellType, degree: number): number[][][][] {
  const cell = referenceCell(type);
  return cell.entities.map((entities, dimension) =>
    entities.map((_, entity) => {
      const { origin, axes } = cell.entityMap(dimension, entity);
      const rows = origin.map((_, k) => axes.map((axis) => axis[k]));
      const interior = productIndices(cell.entityType(dimension, entity), degree - 1, 1);
      return interior.map((index) => origin.map((start, k) => degree * start + dot(index, rows[k])));
    }),
  );
}

/**
 * Equispaced points, in the order of the dofs of the equispaced Lagrange element: vertices, edges, faces, interior.
 * Inside an entity the first axis of its `entityMap` runs fastest. Degree 0 gives the centroid.
 */
export function lattice(cellType: CellType, degree: number): Float64Array {
  if (!Number.isInteger(degree) || degree < 0) {
    throw new InputError(`The degree of a lattice must be a whole number, 0 or more, but got ${degree}.`);
  }
  if (degree === 0) return Float64Array.from(centroid(referenceCell(cellType)));
  return Float64Array.from(latticeIndices(cellType, degree).flat(3), (index) => index / degree);
}
