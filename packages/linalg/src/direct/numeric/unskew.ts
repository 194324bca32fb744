import type { Scales, StoredMatrix } from "./stored-matrix.js";

/** An entry that is so many times its transpose is put down to units rather than to convection. */
const TELLING_RATIO = 1e3;
/** How much smaller the largest entry has to become. */
const LEAST_GAIN = 10;
const LARGEST_SKEW = 1e100;

/**
 * Scaling the diagonal to 1 leaves open how each factor is shared between row and column. If a part of the domain has
 * its equations in other units, that shows only along its edge, and balancing sweeps would take long to spread the news.
 * So the shares are carried outwards along strong couplings. Returns scales if they make the largest entry smaller.
 */
export function unskew(matrix: StoredMatrix, diagonal: Float64Array): Scales | undefined {
  const { size } = matrix;
  const { rowStarts, columns, values } = matrix.toCsr();
  const mirrored = matrix.toCsr(true).values;
  const skews = new Float64Array(size);
  const skewFromNeighbours = (row: number): number => {
    let skew = 1;
    let strongest = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const other = columns[entry];
      const outward = Math.abs(values[entry]) * diagonal[row] * diagonal[other];
      const inward = Math.abs(mirrored[entry]) * diagonal[row] * diagonal[other];
      if (skews[other] === 0 || outward * inward <= strongest) continue;
      strongest = outward * inward;
      const ratio = inward / outward;
      skew = skews[other] * (ratio > TELLING_RATIO || ratio < 1 / TELLING_RATIO ? Math.sqrt(ratio) : 1);
    }
    return skew;
  };

  const queue = new Int32Array(size);
  const isQueued = new Uint8Array(size);
  for (let next = 0, end = 0, seed = 0; next < size; next++) {
    if (next === end) {
      while (isQueued[seed]) seed++;
      isQueued[seed] = 1;
      queue[end++] = seed;
    }
    const row = queue[next];
    skews[row] = skewFromNeighbours(row);
    if (!(skews[row] < LARGEST_SKEW && skews[row] > 1 / LARGEST_SKEW)) return undefined;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const other = columns[entry];
      const coupling = values[entry] * diagonal[row] * diagonal[other] * mirrored[entry];
      if (isQueued[other] || Math.abs(coupling * diagonal[row] * diagonal[other]) < Number.EPSILON) continue;
      isQueued[other] = 1;
      queue[end++] = other;
    }
  }
  const scales = {
    rows: diagonal.map((scale, i) => scale * skews[i]),
    columns: diagonal.map((scale, i) => scale / skews[i]),
  };
  const before = matrix.survey({ rows: diagonal, columns: diagonal }).largest;
  return matrix.survey(scales).largest * LEAST_GAIN < before ? scales : undefined;
}
