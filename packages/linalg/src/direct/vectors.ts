// Loops stand in functions of their own, since the engine optimises a hot loop together with all that its function calls.

/** out = scales · vector, entry by entry. */
export function scaleInto(out: Float64Array, scales: Float64Array, vector: Float64Array): void {
  for (let i = 0; i < scales.length; i++) out[i] = scales[i] * vector[i];
}

/** sum += term. */
export function addTo(sum: Float64Array, term: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += term[i];
}

/** The values at some positions, with zero for a negative position. */
export function gather(values: Float64Array, positions: Int32Array): Float64Array {
  const gathered = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i++) if (positions[i] >= 0) gathered[i] = values[positions[i]];
  return gathered;
}
