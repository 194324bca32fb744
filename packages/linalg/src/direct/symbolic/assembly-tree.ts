import type { CompressedGraph } from "../ordering/compress.js";
import { groupBy, identity, NONE, select } from "../ordering/graph.js";
import { temporary, temporaryCopy, uninitialised } from "../scratch.js";
import { type EliminationTree, eliminationFlops } from "./elimination-tree.js";

/** The dense fronts of a multifrontal factorisation, in postorder. Disjoint subtrees share no work. */
export interface AssemblyTree {
  readonly frontCount: number;
  readonly childCounts: Int32Array;
  readonly pivotCounts: Int32Array;
  /** Front f has the unknowns from `starts[f]` up to `starts[f + 1]`: its pivots, then its border. */
  readonly starts: Int32Array;
  /** In order of elimination within each front. It is a temporary array. */
  readonly unknowns: Int32Array;
  /** The operations of a Cholesky factorisation on these fronts. */
  readonly flops: number;
}

/** Rough costs in nanoseconds, which decide when a front is better merged into its parent. */
const COSTS = { front: 400, passedEntry: 1.5, storedZero: 12, multiplyAdd: 0.08 };

/** The fronts without their unknowns, and the parent of each. */
interface Fronts extends Omit<AssemblyTree, "unknowns"> {
  readonly parents: Int32Array;
}

/** Groups the columns of the factor in fronts, and lists the unknowns of each. */
export function assemblyTree(compressed: CompressedGraph, tree: EliminationTree): AssemblyTree {
  const { size, weights } = compressed.graph;
  // For each rank the highest rank in its front, and for those highest ranks the front's number of pivots.
  const tops = identity(size);
  const pivots = select(weights, tree.order);
  // Merges that store no zeros come first, lest a small child spoil them.
  for (const allowsZeros of [false, true]) {
    amalgamate(tree, tops, pivots, allowsZeros);
    shortenPaths(tops);
  }
  const frontOf = uninitialised(size);
  const fronts = describeFronts(tree, tops, pivots, frontOf, numberFronts(tops, frontOf));
  const { frontCount, childCounts, pivotCounts, starts, flops } = fronts;
  return {
    frontCount,
    childCounts,
    pivotCounts,
    starts,
    flops,
    unknowns: listUnknowns(compressed, tree, fronts, frontOf),
  };
}

function amalgamate(
  { parents, borders }: EliminationTree,
  tops: Int32Array,
  pivots: Int32Array,
  allowsZeros: boolean,
): void {
  for (let rank = 0; rank < tops.length; rank++) {
    if (tops[rank] !== rank || parents[rank] === NONE) continue;
    const parent = tops[parents[rank]];
    const parentSize = pivots[parent] + borders[parent];
    const zeros = pivots[rank] * (parentSize - borders[rank]);
    const cost = zeros * (COSTS.storedZero + COSTS.multiplyAdd * parentSize);
    const saving = COSTS.front + (COSTS.passedEntry * borders[rank] * borders[rank]) / 2;
    if (cost > (allowsZeros ? saving : 0)) continue;
    tops[rank] = parent;
    pivots[parent] += pivots[rank];
  }
}

function shortenPaths(tops: Int32Array): void {
  for (let rank = tops.length - 1; rank >= 0; rank--) tops[rank] = tops[tops[rank]];
}

/** Numbers the fronts at their highest ranks, and returns their count. */
function numberFronts(tops: Int32Array, frontOf: Int32Array): number {
  let count = 0;
  for (let rank = 0; rank < tops.length; rank++) if (tops[rank] === rank) frontOf[rank] = count++;
  return count;
}

/** Also gives the other ranks the numbers of their fronts. */
function describeFronts(
  { parents: above, borders }: EliminationTree,
  tops: Int32Array,
  pivots: Int32Array,
  frontOf: Int32Array,
  frontCount: number,
): Fronts {
  const [childCounts, pivotCounts, starts] = [0, 0, 1].map((extra) => new Int32Array(frontCount + extra));
  const parents = temporary(frontCount, NONE);
  const fronts = { frontCount, childCounts, pivotCounts, starts, parents, flops: 0 };
  for (let rank = 0; rank < tops.length; rank++) {
    const front = frontOf[tops[rank]];
    frontOf[rank] = front;
    if (tops[rank] !== rank) continue;
    pivotCounts[front] = pivots[rank];
    starts[front + 1] = starts[front] + pivots[rank] + borders[rank];
    fronts.flops += eliminationFlops(pivots[rank], borders[rank]);
    if (above[rank] === NONE) continue;
    parents[front] = frontOf[tops[above[rank]]];
    childCounts[parents[front]]++;
  }
  return fronts;
}

/** Each node joins its own front and those on the paths up from its earlier neighbours, which keeps the lists sorted. */
function listUnknowns(
  compressed: CompressedGraph,
  { order, ranks }: EliminationTree,
  { frontCount, starts, parents }: Fronts,
  frontOf: Int32Array,
): Int32Array {
  const { graph, blockSize } = compressed;
  const { starts: edgeStarts, neighbours } = graph;
  const { starts: memberStarts, members } = compressed.unknowns;
  const unknowns = uninitialised(starts[frontCount]);
  const ends = temporaryCopy(starts);
  const latestNodes = temporary(frontCount, NONE);
  const join = (front: number, node: number): void => {
    latestNodes[front] = node;
    let end = ends[front];
    for (let at = memberStarts[node]; at < memberStarts[node + 1]; at++) {
      for (let i = 0; i < blockSize; i++) unknowns[end++] = members[at] * blockSize + i;
    }
    ends[front] = end;
  };
  const sequence = groupBy(frontOf, frontCount).members;
  for (let step = 0; step < sequence.length; step++) {
    const node = order[sequence[step]];
    const own = frontOf[sequence[step]];
    join(own, node);
    for (let edge = edgeStarts[node], end = edgeStarts[node + 1]; edge < end; edge++) {
      let front = frontOf[ranks[neighbours[edge]]];
      for (; front < own && latestNodes[front] !== node; front = parents[front]) join(front, node);
    }
  }
  return unknowns;
}
