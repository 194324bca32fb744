import type { SparseMatrix } from "@weakform/linalg";

/** The largest size among the entries of each field. Field f runs from `starts[f]` up to `starts[f + 1]`. */
export function fieldSizes(vector: Float64Array, starts: readonly number[]): number[] {
  return starts.slice(1).map((end, field) => {
    let largest = 0;
    for (let k = starts[field]; k < end; k++) largest = Math.max(largest, Math.abs(vector[k]));
    return largest;
  });
}

/** The largest entry in each block of a matrix, by the field of the equation and then of the unknown. */
export function couplingSizes(matrix: SparseMatrix, starts: readonly number[]): number[][] {
  const { rowStarts, columns, values, blockSize } = matrix;
  const count = starts.length - 1;
  if (count === 1 || blockSize > 1) return [fieldSizes(values, [0, values.length])];
  return starts.slice(1).map((end, equation) => {
    const sizes = new Array<number>(count).fill(0);
    for (let row = starts[equation]; row < end; row++) {
      for (let entry = rowStarts[row], unknown = 0; entry < rowStarts[row + 1]; entry++) {
        while (columns[entry] >= starts[unknown + 1]) unknown++;
        sizes[unknown] = Math.max(sizes[unknown], Math.abs(values[entry]));
      }
    }
    return sizes;
  });
}

/** A field that is smaller than this share of what the others could induce in it is measured against that. */
const INDUCED_SHARE = 1e-3;

/**
 * The size against which each field's error is measured: its own, whatever its units. A field that ought to vanish,
 * like the velocity of a fluid at rest, holds only round-off, and so takes its scale from the fields that act on it.
 */
export function errorScales(sizes: readonly number[], couplings: readonly (readonly number[])[]): number[] {
  return sizes.map((own, field) => {
    const induced = couplings
      .map(
        (row) =>
          row.reduce((sum, entry, other) => (other === field ? sum : sum + entry * sizes[other]), 0) / row[field],
      )
      .filter((size) => size > 0 && size < Infinity);
    return induced.length === 0 ? own : Math.max(own, INDUCED_SHARE * Math.min(...induced));
  });
}

/** The size of the terms in each field's equations, to which the round-off in its residual is proportional. */
export function equationScales(sizes: readonly number[], couplings: readonly (readonly number[])[]): number[] {
  return couplings.map((row) => row.reduce((sum, entry, field) => sum + entry * sizes[field], 0));
}

/** The largest of the fields' root mean squares, each over its scale. */
export function relativeSize(vector: Float64Array, starts: readonly number[], scales: readonly number[]): number {
  let largest = 0;
  for (const [field, scale] of scales.entries()) {
    let sum = 0;
    for (let k = starts[field]; k < starts[field + 1]; k++) if (vector[k] !== 0) sum += (vector[k] / scale) ** 2;
    largest = Math.max(largest, Math.sqrt(sum / (starts[field + 1] - starts[field])));
  }
  return largest;
}
