import type { SparseMatrix } from "@weakform/linalg";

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

/**
 * The coupling of two nodes is −Σ b(i)ᵀ diag(Aᵢⱼ) b(j) over the modes b. With a constant mode that is −aᵢⱼ, and for
 * elasticity it is close to a Laplacian. Its sign tells the true direction of stretched cells from their diagonals,
 * and the modes cancel any scaling of the unknowns.
 * @param components How many unknowns of each node count: on coarse levels, those that stand for translations.
 */
export function findCouplings(matrix: SparseMatrix, modes: readonly Float64Array[], components: number): Couplings {
  const { blockSize: size, rowStarts, columns, values } = matrix;
  const nodeCount = rowStarts.length - 1;
  const shares = new Float32Array(columns.length);
  const strongest = new Float64Array(nodeCount);
  const couplings = new Float64Array(nodeCount);
  const weights = interleave(modes);
  const count = modes.length;
  const isScalar = size === 1 && count === 1;
  for (let node = 0; node < nodeCount; node++) {
    const start = rowStarts[node];
    const end = rowStarts[node + 1];
    let own = 0;
    let sum = 0;
    let largest = 0;
    for (let block = start; block < end; block++) {
      const other = columns[block];
      let coupling = isScalar ? -weights[node] * values[block] * weights[other] : 0;
      for (let c = 0; c < components && !isScalar; c++) {
        const here = (node * size + c) * count;
        const there = (other * size + c) * count;
        let overlap = 0;
        for (let mode = 0; mode < count; mode++) overlap += weights[here + mode] * weights[there + mode];
        coupling -= overlap * values[(block * size + c) * size + c];
      }
      if (other === node) own = -coupling;
      if (other === node || coupling < 0) coupling = 0;
      couplings[block - start] = coupling;
      sum += coupling;
      if (coupling > largest) largest = coupling;
    }
    if (!(sum > LEAST_COUPLING * own && largest > 0)) continue;
    strongest[node] = largest;
    const reciprocal = 1 / largest;
    for (let block = start; block < end; block++) shares[block] = couplings[block - start] * reciprocal;
  }
  return { rowStarts, columns, shares, strongest };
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
