import type { CompressedGraph } from "../ordering/compress.js";
import { type Graph, groupBy, NONE } from "../ordering/graph.js";
import { temporary, temporaryCopy } from "../scratch.js";
import { type EliminationTree, eliminationFlops } from "./elimination-tree.js";

/** The dense fronts of a multifrontal factorisation, in postorder. Disjoint subtrees share no work. */
export interface AssemblyTree {
  readonly frontCount: number;
  readonly childCounts: Int32Array;
  readonly pivotCounts: Int32Array;
  /** Front f has the unknowns from `starts[f]` up to `starts[f + 1]`: its pivots, then its border. */
  readonly starts: Int32Array;
  /** In order of elimination within each front. */
  readonly unknowns: Int32Array;
  /** The operations of a Cholesky factorisation on these fronts. */
  readonly flops: number;
}

/** Rough costs in nanoseconds, which decide when a front is better merged into its parent. */
const COSTS = { front: 400, passedEntry: 1.5, storedZero: 12, multiplyAdd: 0.08 };

/** Groups the columns of the factor in fronts, and lists the unknowns of each. */
export function assemblyTree(compressed: CompressedGraph, tree: EliminationTree): AssemblyTree {
  const { graph, unknowns: members, blockSize } = compressed;
  const { order, ranks, parents, borders } = tree;
  const { tops, pivots } = amalgamate(graph, tree);
  const frontOf = temporary(graph.size);
  let frontCount = 0;
  for (let rank = 0; rank < graph.size; rank++) if (tops[rank] === rank) frontOf[rank] = frontCount++;

  const frontParents = temporary(frontCount, NONE);
  const childCounts = new Int32Array(frontCount);
  const pivotCounts = new Int32Array(frontCount);
  const starts = new Int32Array(frontCount + 1);
  let flops = 0;
  for (let rank = 0; rank < graph.size; rank++) {
    const front = frontOf[tops[rank]];
    frontOf[rank] = front;
    if (tops[rank] !== rank) continue;
    pivotCounts[front] = pivots[rank];
    starts[front + 1] = starts[front] + pivots[rank] + borders[rank];
    flops += eliminationFlops(pivots[rank], borders[rank]);
    if (parents[rank] === NONE) continue;
    frontParents[front] = frontOf[tops[parents[rank]]];
    childCounts[frontParents[front]]++;
  }

  // Each node joins its own front and those on the paths up from its earlier neighbours, which keeps lists sorted.
  const unknowns = new Int32Array(starts[frontCount]);
  const ends = temporaryCopy(starts);
  const latestNodes = temporary(frontCount, NONE);
  const join = (front: number, node: number): void => {
    latestNodes[front] = node;
    let end = ends[front];
    for (let at = members.starts[node]; at < members.starts[node + 1]; at++) {
      for (let i = 0; i < blockSize; i++) unknowns[end++] = members.members[at] * blockSize + i;
    }
    ends[front] = end;
  };
  const sequence = groupBy(frontOf, frontCount).members;
  for (let step = 0; step < graph.size; step++) {
    const node = order[sequence[step]];
    const own = frontOf[sequence[step]];
    join(own, node);
    for (let edge = graph.starts[node], end = graph.starts[node + 1]; edge < end; edge++) {
      let front = frontOf[ranks[graph.neighbours[edge]]];
      for (; front < own && latestNodes[front] !== node; front = frontParents[front]) join(front, node);
    }
  }
  return { frontCount, childCounts, pivotCounts, starts, unknowns, flops };
}

/** For each rank the highest rank in its front, and for those highest ranks the front's number of pivots. */
function amalgamate(graph: Graph, { order, parents, borders }: EliminationTree): Record<"tops" | "pivots", Int32Array> {
  const { size, weights } = graph;
  const tops = temporary(size);
  const pivots = temporary(size);
  for (let rank = 0; rank < size; rank++) {
    tops[rank] = rank;
    pivots[rank] = weights[order[rank]];
  }
  // Merges that store no zeros come first, lest a small child spoil them.
  for (const allowsZeros of [false, true]) {
    for (let rank = 0; rank < size; rank++) {
      if (tops[rank] !== rank || parents[rank] === NONE) continue;
      const parent = tops[parents[rank]];
      const parentSize = pivots[parent] + borders[parent];
      const zeros = pivots[rank] * (parentSize - borders[rank]);
      const cost = zeros * (COSTS.storedZero + COSTS.multiplyAdd * parentSize);
      const saving = allowsZeros ? COSTS.front + (COSTS.passedEntry * borders[rank] * borders[rank]) / 2 : 0;
      if (cost > saving) continue;
      tops[rank] = parent;
      pivots[parent] += pivots[rank];
    }
    for (let rank = size - 1; rank >= 0; rank--) tops[rank] = tops[tops[rank]];
  }
  return { tops, pivots };
}
