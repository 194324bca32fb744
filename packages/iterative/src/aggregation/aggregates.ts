import type { SparseMatrix } from "@weakform/linalg";
import type { Scratch } from "@weakform/runtime/internal";
import type { Workbench } from "../support/workbench.js";
import { aggregationLoop } from "./aggregate-kernels.js";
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
 * @param scratch Holds the result.
 * @param threshold The share of a node's strongest coupling from which another counts as strong.
 */
export function aggregate(
  bench: Workbench,
  scratch: Scratch,
  matrix: SparseMatrix,
  couplings: Couplings,
  threshold: number,
): Aggregates {
  const { arena } = bench;
  const nodeCount = couplings.strongest.length;
  const { rowStarts, columns } = bench.entries(matrix);
  const [shares, strongest] = [bench.place(couplings.shares, scratch), bench.place(couplings.strongest, scratch)];
  const [owners, cores] = [0, 1].map(() => scratch.reserve(Int32Array, nodeCount));
  const count = scratch.allocate(Int32Array, 1);
  const operands = { rowStarts, columns, shares, strongest, threshold, owners, cores, count };
  const inOrder = [{ ...operands, first: 0, end: nodeCount }];
  aggregationLoop("free").run(arena, nodeCount, operands);
  aggregationLoop("root").runParts(arena, inOrder);
  aggregationLoop("join").run(arena, nodeCount, operands);
  aggregationLoop("finish").runParts(arena, inOrder);
  return { count: count.view[0], owners: bench.read(owners) };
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
