import type { SparseMatrix } from "@weakform/linalg";
import type { Scratch } from "@weakform/runtime/internal";
import { inPages } from "@weakform/runtime/internal";
import { type BlockCsr, blocksOf } from "../support/block-csr.js";
import type { Workbench } from "../support/workbench.js";
import { couplingLoop, LEAST_COUPLING } from "./scalar-kernels.js";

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
 * @param scratch Holds the result.
 * @param components How many unknowns of each node count: on coarse levels, those that stand for translations.
 */
export function findCouplings(
  bench: Workbench,
  scratch: Scratch,
  matrix: SparseMatrix,
  modes: readonly Float64Array[],
  components: number,
): Couplings {
  if (matrix.blockSize === 1 && modes.length === 1) return scalarCouplings(bench, scratch, matrix, modes[0]);
  const blocks = blocksOf(matrix);
  const { rowStarts, columns, blockColumnCount: nodeCount } = blocks;
  const result = {
    rowStarts,
    columns,
    shares: new Float32Array(columns.length),
    strongest: new Float64Array(nodeCount),
  };
  const weights = { values: interleave(modes), count: modes.length, components };
  const row = new Float64Array(nodeCount);
  inPages(nodeCount, (first, end) => {
    for (let node = first; node < end; node++) {
      measureBlocks(blocks, weights, node, row);
      normalise(row, node, result);
    }
  });
  return result;
}

function scalarCouplings(bench: Workbench, scratch: Scratch, matrix: SparseMatrix, mode: Float64Array): Couplings {
  const { rowCount, rowStarts, columns } = matrix;
  const [shares, strongest] = [scratch.reserve(Float32Array, columns.length), scratch.reserve(Float64Array, rowCount)];
  couplingLoop().run(bench.arena, rowCount, {
    ...bench.entries(matrix),
    mode: bench.place(mode, scratch),
    shares,
    strongest,
  });
  return { rowStarts, columns, shares: bench.read(shares), strongest: bench.read(strongest) };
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
