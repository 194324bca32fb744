// Loops stand in functions of their own, since the engine optimises a hot loop together with all that its function calls.

/** out = scales · vector, entry by entry. */
export function scaleInto(out: Float64Array, scales: Float64Array, vector: Float64Array): void {
  for (let i = 0; i < scales.length; i++) out[i] = scales[i] * vector[i];
}

/** Writes scales · vector as one of `width` columns, whose entries in each row lie side by side. */
export function writeColumn(
  block: Float64Array,
  width: number,
  column: number,
  scales: Float64Array,
  vector: Float64Array,
): void {
  for (let i = 0, at = column; i < scales.length; i++, at += width) block[at] = scales[i] * vector[i];
}

/** out = scales · one such column. */
export function readColumn(
  block: Float64Array,
  width: number,
  column: number,
  scales: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0, at = column; i < scales.length; i++, at += width) out[i] = scales[i] * block[at];
}

/** The entries of `first` divided by those of `second`. */
export function quotients(first: Float64Array, second: Float64Array): Float64Array {
  const result = new Float64Array(first.length);
  for (let i = 0; i < result.length; i++) result[i] = first[i] / second[i];
  return result;
}

/** The Euclidean norm of the entries times their weights, where those keep the squares in range. */
export function weightedNorm(vector: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += (vector[i] * weights[i]) ** 2;
  return Math.sqrt(sum);
}
