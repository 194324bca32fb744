import { inPages } from "../support/pages.js";
import type { Couplings } from "./strength.js";

/** A partition of the nodes that need a coarse level. */
export interface Aggregates {
  readonly count: number;
  /** The aggregate of each node, or -1. */
  readonly owners: Int32Array;
}

/**
 * Groups nodes around roots whose strong neighbours are all free (Vaněk, Mandel and Brezina, "Algebraic multigrid by
 * smoothed aggregation for second and fourth order elliptic problems"). The rest join the neighbour that pulls hardest.
 * @param threshold The share of a node's strongest coupling from which another counts as strong.
 */
export function aggregate(couplings: Couplings, threshold: number): Aggregates {
  const { strongest } = couplings;
  const owners = new Int32Array(strongest.length).fill(-1);
  let count = 0;
  inPages(owners.length, (first, end) => {
    for (let node = first; node < end; node++) {
      if (owners[node] < 0 && isRoot(couplings, threshold, owners, node))
        found(couplings, threshold, owners, node, count++);
    }
  });
  const cores = owners.slice();
  inPages(owners.length, (first, end) => {
    for (let node = first; node < end; node++) {
      if (owners[node] < 0) owners[node] = strongestOwner(couplings, threshold, cores, node);
    }
  });
  for (let node = owners.indexOf(-1); node >= 0; node = owners.indexOf(-1, node + 1)) {
    if (strongest[node] === 0) continue;
    owners[node] = strongestOwner(couplings, threshold, owners, node);
    if (owners[node] < 0) found(couplings, threshold, owners, node, count++);
  }
  return { count, owners };
}

/**
 * Empties each aggregate that holds a whole floating body. Its coarse node would have nothing but rounding on the
 * diagonal, and a body so small needs only the smoother.
 */
export function releaseFloatingBodies(
  { rowStarts, columns, shares }: Couplings,
  { count, owners }: Aggregates,
  nullSpace: readonly Float64Array[],
): void {
  const blockSize = nullSpace[0].length / owners.length;
  const isTied = new Uint8Array(count);
  const isMoved = new Uint8Array(count);
  for (let node = 0; node < owners.length; node++) {
    for (let block = rowStarts[node]; block < rowStarts[node + 1] && owners[node] >= 0; block++) {
      if (shares[block] > 0 && owners[columns[block]] !== owners[node]) isTied[owners[node]] = 1;
    }
  }
  for (let row = 0; row < blockSize * owners.length; row++) {
    const owner = owners[Math.floor(row / blockSize)];
    if (owner >= 0 && !isTied[owner] && nullSpace.some((vector) => vector[row] !== 0)) isMoved[owner] = 1;
  }
  for (let node = 0; node < owners.length; node++) if (owners[node] >= 0 && isMoved[owners[node]]) owners[node] = -1;
}

/** Whether a coupling is strong as seen from both ends. So no aggregate grows across a jump in the coefficient. */
function isMutual({ columns, shares, strongest }: Couplings, threshold: number, node: number, block: number): boolean {
  const share = shares[block];
  if (share < threshold) return false;
  const other = strongest[columns[block]];
  return other > 0 && share * strongest[node] >= threshold * other;
}

function isRoot(couplings: Couplings, threshold: number, owners: Int32Array, node: number): boolean {
  const { rowStarts, columns } = couplings;
  let hasNeighbour = false;
  for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
    if (!isMutual(couplings, threshold, node, block)) continue;
    if (owners[columns[block]] >= 0) return false;
    hasNeighbour = true;
  }
  return hasNeighbour;
}

function found(couplings: Couplings, threshold: number, owners: Int32Array, root: number, owner: number): void {
  const { rowStarts, columns } = couplings;
  owners[root] = owner;
  for (let block = rowStarts[root]; block < rowStarts[root + 1]; block++) {
    if (owners[columns[block]] < 0 && isMutual(couplings, threshold, root, block)) owners[columns[block]] = owner;
  }
}

function strongestOwner(couplings: Couplings, threshold: number, owners: Int32Array, node: number): number {
  const { rowStarts, columns, shares } = couplings;
  let best = -1;
  let largest = threshold;
  for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
    if (shares[block] < largest || owners[columns[block]] < 0) continue;
    best = owners[columns[block]];
    // A margin keeps rounding from deciding between equal couplings.
    largest = shares[block] * 1.001;
  }
  return best;
}
