import type { SparseMatrix } from "@weakform/linalg";

import { type BlockCsr, blocksOf } from "../blocks/block-csr.js";
import { inPages } from "../support/pages.js";

/** A node whose couplings add up to less than this share of its diagonal is left to the smoother. */
const LEAST_COUPLING = 0.1;

/** How strongly the nodes of a matrix are tied to each other. */
export interface Couplings {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** For each block, its coupling as a share of the strongest in its row; 0 on the diagonal and for repulsion. */
  readonly shares: Float32Array;
  /** For each node, its strongest coupling, or 0 if it needs no coarse level. */
  readonly strongest: Float64Array;
}

/** The modes by unknown, and how many unknowns of each node count. */
interface Weights {
  readonly values: Float64Array;
  readonly count: number;
  readonly components: number;
}

/**
 * The coupling of two nodes is −Σ b(i)ᵀ diag(Aᵢⱼ) b(j) over the modes b. With a constant mode that is −aᵢⱼ, and for
 * elasticity it is close to a Laplacian. Its sign tells the true direction of stretched cells from their diagonals,
 * and the modes cancel any scaling of the unknowns.
 * @param components How many unknowns of each node count: on coarse levels, those that stand for translations.
 */
export function findCouplings(matrix: SparseMatrix, modes: readonly Float64Array[], components: number): Couplings {
  const blocks = blocksOf(matrix);
  const { rowStarts, columns, blockColumnCount: nodeCount } = blocks;
  const result = {
    rowStarts,
    columns,
    shares: new Float32Array(columns.length),
    strongest: new Float64Array(nodeCount),
  };
  const weights = { values: interleave(modes), count: modes.length, components };
  const measure = blocks.height === 1 && modes.length === 1 ? measureScalars : measureBlocks;
  const row = new Float64Array(nodeCount);
  inPages(nodeCount, (first, end) => {
    for (let node = first; node < end; node++) {
      measure(blocks, weights, node, row);
      normalise(row, node, result);
    }
  });
  return result;
}

function measureScalars(
  { rowStarts, columns, values }: BlockCsr,
  { values: mode }: Weights,
  node: number,
  row: Float64Array,
): void {
  const own = -mode[node];
  for (let entry = rowStarts[node], end = rowStarts[node + 1], at = 0; entry < end; entry++) {
    row[at++] = own * values[entry] * mode[columns[entry]];
  }
}

function measureBlocks(
  matrix: BlockCsr,
  { values: modes, count, components }: Weights,
  node: number,
  row: Float64Array,
): void {
  const { height: size, rowStarts, columns, values } = matrix;
  for (let block = rowStarts[node], at = 0; block < rowStarts[node + 1]; block++) {
    let coupling = 0;
    for (let c = 0; c < components; c++) {
      const here = (node * size + c) * count;
      const there = (columns[block] * size + c) * count;
      let overlap = 0;
      for (let mode = 0; mode < count; mode++) overlap += modes[here + mode] * modes[there + mode];
      coupling -= overlap * values[(block * size + c) * size + c];
    }
    row[at++] = coupling;
  }
}

/** Stores a row of couplings, in which the node's own is the negative of its diagonal. */
function normalise(row: Float64Array, node: number, { rowStarts, columns, shares, strongest }: Couplings): void {
  const start = rowStarts[node];
  const length = rowStarts[node + 1] - start;
  let own = 0;
  let sum = 0;
  let largest = 0;
  for (let at = 0; at < length; at++) {
    if (columns[start + at] === node) {
      own = -row[at];
      row[at] = 0;
    }
    // The positive part, without a branch.
    const coupling = 0.5 * (row[at] + Math.abs(row[at]));
    row[at] = coupling;
    sum += coupling;
    if (coupling > largest) largest = coupling;
  }
  if (!(sum > LEAST_COUPLING * own && largest > 0)) return;
  strongest[node] = largest;
  const reciprocal = 1 / largest;
  for (let at = 0; at < length; at++) shares[start + at] = row[at] * reciprocal;
}

/** The modes by unknown: all values at the first, then all at the second. */
function interleave(modes: readonly Float64Array[]): Float64Array {
  if (modes.length === 1) return modes[0];
  const values = new Float64Array(modes.length * modes[0].length);
  for (const [index, mode] of modes.entries()) {
    for (let row = 0; row < mode.length; row++) values[row * modes.length + index] = mode[row];
  }
  return values;
}
