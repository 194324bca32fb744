import { type SparseMatrix, sparseMatrix, sparseProduct } from "@weakform/linalg";
import { tracesOf } from "./description.js";
import type { Layout } from "./layout.js";

/**
 * Replaces a system's equations by others with the same solution, on which the chosen preconditioner works. Each field gets
 * a positive diagonal. The equations of a complex field, K x − M y and M x + K y, become their sum and their difference,
 * whose diagonal blocks are both K + M. Block Gauss-Seidel on those converges alike for any ratio of M to K.
 */
export class Combination {
  /** By owned row, the sign that is left to the scaling. */
  readonly signs: Float64Array;
  private readonly mixing: SparseMatrix | undefined;

  /** @param pairs The real and the imaginary part of each complex field. */
  constructor(
    private readonly layout: Layout,
    share: SparseMatrix,
    pairs: readonly (readonly number[])[],
  ) {
    const { fieldStarts, owned, size } = layout;
    const traces = tracesOf(layout, share);
    const signs = new Float64Array(size).fill(1);
    for (const [field, trace] of traces.entries()) {
      if (trace < 0 && !pairs.flat().includes(field)) signs.fill(-1, fieldStarts[field], fieldStarts[field + 1]);
    }
    this.signs = Float64Array.from(owned, (row) => signs[row]);
    this.mixing = pairs.length > 0 ? mixingOf(layout, share, traces, pairs) : undefined;
  }

  /** A rank's share of the combined matrix. */
  matrix(share: SparseMatrix): SparseMatrix {
    return this.mixing ? sparseProduct(this.mixing, share) : share;
  }

  /** The combined load, in owned entries. */
  load(entries: Float64Array): Float64Array {
    const { layout, mixing } = this;
    return mixing ? layout.gather(mixing.multiply(layout.spread(entries))) : entries;
  }
}

function mixingOf(
  layout: Layout,
  share: SparseMatrix,
  traces: readonly number[],
  pairs: readonly (readonly number[])[],
): SparseMatrix {
  const { fieldStarts, size } = layout;
  const partners = new Int32Array(size).fill(-1);
  const [own, other] = [new Float64Array(size).fill(1), new Float64Array(size)];
  for (const [real, imaginary] of pairs) {
    const [x, y, count] = [fieldStarts[real], fieldStarts[imaginary], fieldStarts[real + 1] - fieldStarts[real]];
    let coupling = 0;
    for (let k = 0; k < count; k++) coupling += share.get(y + k, x + k);
    // Dividing by the traces frees the two equations of their signs and their units.
    const [first, second] = [1 / traces[real], 1 / traces[imaginary]];
    const sign = second * layout.sum(coupling) < 0 ? -1 : 1;
    for (let k = 0; k < count; k++) {
      partners[x + k] = y + k;
      partners[y + k] = x + k;
    }
    own.fill(first, x, x + count).fill(second, y, y + count);
    other.fill(sign * second, x, x + count).fill(-sign * first, y, y + count);
  }
  const rowStarts = new Int32Array(size + 1);
  const [columns, values] = [new Int32Array(2 * size), new Float64Array(2 * size)];
  let next = 0;
  const put = (column: number, value: number): void => {
    columns[next] = column;
    values[next++] = value;
  };
  for (let row = 0; row < size; row++) {
    if (partners[row] >= 0 && partners[row] < row) put(partners[row], other[row]);
    put(row, own[row]);
    if (partners[row] > row) put(partners[row], other[row]);
    rowStarts[row + 1] = next;
  }
  return sparseMatrix({ rowStarts, columns: columns.subarray(0, next), values: values.subarray(0, next) });
}
