/** An interior block whose inverse is this large, free of units, is singular but for round-off. */
const SINGULAR = 1e11;

/**
 * Inverts a small matrix in place by Gauss-Jordan elimination, and says whether it is regular. Its entries must be free
 * of units. It allocates nothing, since it runs for every cell; `pivots` is scratch space.
 */
export function invert(values: Float64Array, size: number, pivots: Int32Array): boolean {
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(values[i * size + k]) > Math.abs(values[pivot * size + k])) pivot = i;
    }
    pivots[k] = pivot;
    for (let j = 0; j < size; j++) swap(values, k * size + j, pivot * size + j);
    const reciprocal = 1 / values[k * size + k];
    values[k * size + k] = 1;
    for (let j = 0; j < size; j++) values[k * size + j] *= reciprocal;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = values[i * size + k];
      values[i * size + k] = 0;
      for (let j = 0; j < size; j++) values[i * size + j] -= factor * values[k * size + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let i = 0; i < size; i++) swap(values, i * size + k, i * size + pivots[k]);
  }
  for (let k = 0; k < size * size; k++) if (!(Math.abs(values[k]) < SINGULAR)) return false;
  return true;
}

function swap(values: Float64Array, first: number, second: number): void {
  const saved = values[first];
  values[first] = values[second];
  values[second] = saved;
}
