import { addScaled } from "@weakform/linalg/internal";

/** A new vector: `start` plus a linear combination. Vectors with the weight zero may be missing. */
export function combination(
  start: Float64Array | number,
  weights: readonly number[],
  vectors: readonly Float64Array[],
  factor = 1,
): Float64Array {
  const sum = typeof start === "number" ? new Float64Array(start) : start.slice();
  for (const [index, weight] of weights.entries()) addScaled(sum, factor * weight, vectors[index]);
  return sum;
}

/** The largest absolute value, which is NaN if any entry is. */
export function largest(vector: Float64Array): number {
  let most = 0;
  for (let k = 0; k < vector.length; k++) most = Math.max(most, Math.abs(vector[k]));
  return most;
}

/** Whether all entries are finite. */
export function isFiniteVector(vector: Float64Array): boolean {
  let sum = 0;
  for (let k = 0; k < vector.length; k++) sum += 0 * vector[k];
  return sum === 0;
}

/** Views of the consecutive parts, of one length, of a vector. */
export function piecesOf(vector: Float64Array, length: number): Float64Array[] {
  return Array.from({ length: vector.length / length }, (_, k) => vector.subarray(k * length, (k + 1) * length));
}

/** Some vectors of one length, end to end. */
export function joined(vectors: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(vectors.length * vectors[0].length);
  for (const [index, vector] of vectors.entries()) whole.set(vector, index * vector.length);
  return whole;
}
