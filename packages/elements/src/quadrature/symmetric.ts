import { referenceCell } from "../cells/reference-cell.js";
import { simplexType } from "../cells/topology.js";
import { symmetricOrbits } from "./orbits.js";
import type { QuadratureRule } from "./rule.js";

/** The distinct orderings of a list of numbers. */
export function distinctPermutations(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return [...new Set(items)].flatMap((item) =>
    distinctPermutations(items.toSpliced(items.indexOf(item), 1)).map((rest) => [item, ...rest]),
  );
}

/** The smallest stored symmetric rule on a simplex that is exact to `degree`, where one point is not enough. */
export function symmetricRule(dimension: number, degree: number): QuadratureRule | undefined {
  const stored = Object.entries(symmetricOrbits[dimension] ?? {}).find(([exactness]) => Number(exactness) >= degree);
  if (!stored || degree < 2) return undefined;
  const { volume } = referenceCell(simplexType(dimension));
  const points: number[] = [];
  const weights: number[] = [];
  for (const [share, ...leading] of stored[1]) {
    const remainder = leading.reduce((rest, coordinate) => rest - coordinate, 1);
    // A repeated coordinate must be repeated exactly, or the orbit would double.
    const last = leading.find((coordinate) => Math.abs(coordinate - remainder) < 1e-14) ?? remainder;
    for (const barycentric of distinctPermutations([...leading, last])) {
      points.push(...barycentric.slice(1));
      weights.push(share * volume);
    }
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}
