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
