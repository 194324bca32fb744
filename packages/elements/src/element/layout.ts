import type { ReferenceCell } from "../cells/reference-cell.js";
import { pointCount } from "../polynomials/tabulation.js";
import type { Functional } from "./finite-element.js";

/** Orders functionals by entity, and gives those of each entity one array of points. */
export function arrangeByEntity(
  cell: ReferenceCell,
  valueSize: number,
  unordered: readonly Functional[],
): { functionals: Functional[]; entityDofs: number[][][] } {
  const groups = cell.entities.map((entities) => entities.map((): Functional[] => []));
  for (const functional of unordered) groups[functional.entity[0]][functional.entity[1]].push(functional);
  let next = 0;
  return {
    functionals: groups.flat().flatMap((group) => sharePoints(cell, valueSize, group)),
    entityDofs: groups.map((entities) => entities.map((group) => group.map(() => next++))),
  };
}

function sharePoints(cell: ReferenceCell, valueSize: number, functionals: Functional[]): Functional[] {
  const arrays = new Set(functionals.map(({ points }) => points));
  if (arrays.size <= 1) return functionals;
  const coordinates: number[] = [];
  const numbers = new Map<string, number>();
  const places = new Map<Float64Array, number[]>();
  for (const array of arrays) {
    const positions = Array.from({ length: pointCount(cell, array) }, (_, k) => {
      const point = array.subarray(k * cell.dimension, (k + 1) * cell.dimension);
      const number = numbers.get(point.join()) ?? numbers.size;
      if (number === numbers.size) coordinates.push(...point);
      numbers.set(point.join(), number);
      return number;
    });
    places.set(array, positions);
  }
  const points = Float64Array.from(coordinates);
  return functionals.map((functional) => {
    const terms = functional.terms.map(({ derivative, weights }) => {
      const spread = new Float64Array(numbers.size * valueSize);
      places.get(functional.points)?.forEach((position, k) => {
        for (let c = 0; c < valueSize; c++) spread[position * valueSize + c] += weights[k * valueSize + c];
      });
      return { derivative, weights: spread };
    });
    return { ...functional, points, terms };
  });
}
