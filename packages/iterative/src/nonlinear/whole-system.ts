import type { NonlinearSystem } from "./api.js";
import { fieldSizes, relativeSize } from "./scales.js";

/** The size of each field in a vector, over all ranks. */
export function sizesIn({ fieldStarts, ranks }: NonlinearSystem, vector: Float64Array): number[] {
  const sizes = fieldSizes(vector, fieldStarts);
  return ranks?.max(sizes) ?? sizes;
}

/** The `relativeSize` of a vector, over all ranks. */
export function relativeSizeIn(system: NonlinearSystem, vector: Float64Array, scales: readonly number[]): number {
  return relativeSize(vector, system.fieldStarts, scales, system.ranks);
}

/** Whether something holds on any rank. */
export function anywhere({ ranks }: NonlinearSystem, holdsHere: boolean): boolean {
  return ranks?.some(holdsHere) ?? holdsHere;
}

/** The range of each field's values over all ranks, in the component where it is widest. A constant does not change it. */
export function rangesIn({ fieldStarts, componentCounts, ranks }: NonlinearSystem, vector: Float64Array): number[] {
  return fieldStarts.slice(1).map((end, field) => {
    const count = componentCounts?.[field] ?? 1;
    let widest = 0;
    for (let first = fieldStarts[field]; first < fieldStarts[field] + count; first++) {
      let [most, negatedLeast] = [-Infinity, -Infinity];
      for (let k = first; k < end; k += count) {
        most = Math.max(most, vector[k]);
        negatedLeast = Math.max(negatedLeast, -vector[k]);
      }
      [most, negatedLeast] = ranks?.max([most, negatedLeast]) ?? [most, negatedLeast];
      widest = Math.max(widest, most + negatedLeast);
    }
    return widest;
  });
}

/** The size of each component of the fields that have several, over all ranks. */
export function componentSizesIn(
  { fieldStarts, componentCounts = [], ranks }: NonlinearSystem,
  vector: Float64Array,
): number[] {
  const sizes = componentCounts.flatMap((count, field) => {
    const own = new Array<number>(count > 1 ? count : 0).fill(0);
    for (let component = 0; component < own.length; component++) {
      for (let k = fieldStarts[field] + component; k < fieldStarts[field + 1]; k += count) {
        own[component] = Math.max(own[component], Math.abs(vector[k]));
      }
    }
    return own;
  });
  return sizes.length > 0 && ranks ? ranks.max(sizes) : sizes;
}
