import { accumulateCounts } from "@weakform/linalg/internal";
import { inPages } from "@weakform/runtime/internal";
import type { BlockCsr } from "../support/block-csr.js";
import type { Aggregates } from "./aggregates.js";

/** A mode that keeps less than this share of its length on an aggregate depends on the others there. */
const DEPENDENT = 1e-9;

/** A prolongation T with one block in each aggregated row, and the coarse modes that it maps to the fine ones. */
export interface Tentative {
  readonly prolongation: BlockCsr;
  readonly modes: Float64Array[];
}

/** Cuts the modes up by aggregates and orthonormalises the pieces. A dependent piece leaves a column of zeros. */
export function tentativeProlongation(
  aggregates: Aggregates,
  modes: readonly Float64Array[],
  height: number,
): Tentative {
  const { count, owners } = aggregates;
  const width = modes.length;
  const rowStarts = new Int32Array(owners.length + 1);
  for (let node = 0; node < owners.length; node++) rowStarts[node + 1] = owners[node] < 0 ? 0 : 1;
  accumulateCounts(rowStarts);
  const columns = new Int32Array(rowStarts[owners.length]);
  for (let node = 0; node < owners.length; node++) if (owners[node] >= 0) columns[rowStarts[node]] = owners[node];
  const values = new Float64Array(columns.length * height * width);
  const prolongation = { height, width, blockColumnCount: count, rowStarts, columns, values };

  // Gram-Schmidt runs on all aggregates at once, so that every pass goes straight through memory.
  const coarseModes = modes.map(() => new Float64Array(count * width));
  for (const [mode, fine] of modes.entries()) {
    fillColumn(prolongation, mode, fine);
    const before = products(prolongation, mode, mode);
    for (let step = 0; step < 2 * mode; step++) {
      const earlier = step % mode;
      const overlaps = products(prolongation, mode, earlier);
      combineColumns(prolongation, mode, earlier, overlaps);
      for (let owner = 0; owner < count; owner++) coarseModes[mode][owner * width + earlier] += overlaps[owner];
    }
    const squares = mode === 0 ? before : products(prolongation, mode, mode);
    const factors = new Float64Array(count);
    for (let owner = 0; owner < count; owner++) {
      if (!(squares[owner] > DEPENDENT ** 2 * before[owner])) continue;
      coarseModes[mode][owner * width + mode] = Math.sqrt(squares[owner]);
      factors[owner] = 1 / Math.sqrt(squares[owner]);
    }
    scaleColumn(prolongation, mode, factors);
  }
  return { prolongation, modes: coarseModes };
}

/** The coarse mode of a scalar problem: the length of the fine one on each aggregate. */
export function aggregateLengths({ count, owners }: Aggregates, mode: Float64Array): Float64Array {
  const squares = new Float64Array(count);
  inPages(owners.length, (first, end) => {
    for (let node = first; node < end; node++) if (owners[node] >= 0) squares[owners[node]] += mode[node] * mode[node];
  });
  return squares.map(Math.sqrt);
}

function fillColumn({ height, width, rowStarts, values }: BlockCsr, column: number, mode: Float64Array): void {
  for (let node = 0, at = column; node + 1 < rowStarts.length; node++) {
    if (rowStarts[node] === rowStarts[node + 1]) continue;
    for (let i = 0; i < height; i++, at += width) values[at] = mode[node * height + i];
  }
}

/** The inner product of two columns of the blocks, on each aggregate. */
function products(
  { height, width, blockColumnCount, columns, values }: BlockCsr,
  first: number,
  second: number,
): Float64Array {
  const sums = new Float64Array(blockColumnCount);
  for (let block = 0, at = 0; block < columns.length; block++) {
    let sum = 0;
    for (let i = 0; i < height; i++, at += width) sum += values[at + first] * values[at + second];
    sums[columns[block]] += sum;
  }
  return sums;
}

/** Subtracts a multiple of the source column from the target, with a factor for each aggregate. */
function combineColumns(
  { height, width, columns, values }: BlockCsr,
  target: number,
  source: number,
  factors: Float64Array,
): void {
  for (let block = 0, at = 0; block < columns.length; block++) {
    const factor = factors[columns[block]];
    for (let i = 0; i < height; i++, at += width) values[at + target] -= factor * values[at + source];
  }
}

function scaleColumn({ height, width, columns, values }: BlockCsr, column: number, factors: Float64Array): void {
  for (let block = 0, at = column; block < columns.length; block++) {
    for (let i = 0; i < height; i++, at += width) values[at] *= factors[columns[block]];
  }
}
