import type { StoredMatrix } from "./stored-matrix.js";

/**
 * The scales with a sign for each row, such that the scaled matrix is symmetric to within `tolerance`, if there are such
 * signs. There are for the real form of a complex symmetric matrix, and for a saddle point with a skew coupling.
 */
export function symmetrisingSigns(
  matrix: StoredMatrix,
  scales: Float64Array,
  tolerance: number,
): Float64Array | undefined {
  // Rows whose signs are tied to each other form a tree, in which each knows whether it differs from its parent.
  const parents = new Int32Array(matrix.size).map((_, row) => row);
  const differs = new Uint8Array(matrix.size);
  const attachToRoot = (row: number): number => {
    while (parents[parents[row]] !== parents[row]) {
      const parent = parents[row];
      differs[row] ^= differs[parent];
      parents[row] = parents[parent];
    }
    return parents[row];
  };
  const isConsistent = matrix.everyPair((row, column, value, mirrored) => {
    const scale = scales[row] * scales[column];
    const mayAgree = Math.abs(value - mirrored) * scale <= tolerance;
    const mayDiffer = Math.abs(value + mirrored) * scale <= tolerance;
    if (mayAgree === mayDiffer) return mayAgree;
    const first = attachToRoot(row);
    const second = attachToRoot(column);
    const rootsDiffer = differs[row] ^ differs[column] ^ (mayDiffer ? 1 : 0);
    if (first === second) return rootsDiffer === 0;
    parents[Math.max(first, second)] = Math.min(first, second);
    differs[Math.max(first, second)] = rootsDiffer;
    return true;
  });
  if (!isConsistent) return undefined;
  return scales.map((scale, row) => {
    attachToRoot(row);
    return differs[row] ? -scale : scale;
  });
}
