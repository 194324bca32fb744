import { temporary, uninitialised } from "../../scratch.js";
import { type Graph, groupBy, NONE, subgraph } from "../graph.js";

/** So many dominators are noted for a node. The first of them decide its side. */
const KEPT = 4;
/** A skeleton is of use if it has no more than this share of the nodes. */
const LARGEST_SHARE = 0.5;
/** So many nodes are tried first, to see whether a skeleton is likely to be of use. */
const SAMPLES = 64;

/**
 * A node dominates a neighbour if it is joined to all that the neighbour is joined to. A mesh's vertices dominate the nodes
 * on their edges, faces and cells. The nodes that none dominates are the skeleton. A separator of the skeleton gives one of
 * the whole graph, in which each other node goes to the side of a dominator, and is far quicker to find.
 */
export class Skeleton {
  /** The graph among the skeleton's nodes. They share the weight of the nodes that they dominate. */
  readonly graph: Graph;
  /** For each node of the whole graph its number in the skeleton, if it has one. */
  readonly numbers: Int32Array;
  private readonly dominators: Int32Array | undefined;

  /** If few nodes are dominated, the skeleton is the whole graph. */
  constructor(whole: Graph) {
    const dominators = hasSmallSkeleton(whole) ? findDominators(whole) : undefined;
    const nodes = uninitialised(whole.size);
    this.numbers = temporary(whole.size, NONE);
    let count = 0;
    for (let node = 0; node < whole.size; node++) {
      if (dominators && dominators[KEPT * node] !== NONE) continue;
      this.numbers[node] = count;
      nodes[count++] = node;
    }
    this.dominators = dominators;
    this.graph = dominators ? subgraph(whole, nodes.subarray(0, count)) : whole;
    if (dominators) this.shareWeights(whole, dominators);
  }

  get isWhole(): boolean {
    return this.dominators === undefined;
  }

  /** The side, 0 or 1, on which a node has a dominator, or else `otherwise`. No node has them on both sides. */
  sideOf(node: number, parts: Uint8Array, otherwise: number): number {
    const dominators = this.dominators as Int32Array;
    for (let at = KEPT * node; at < KEPT * (node + 1) && dominators[at] !== NONE; at++) {
      if (parts[dominators[at]] < 2) return parts[dominators[at]];
    }
    return otherwise;
  }

  private shareWeights({ size, weights }: Graph, dominators: Int32Array): void {
    const shares = this.graph.weights;
    for (let node = 0; node < shares.length; node++) shares[node] *= KEPT;
    for (let node = 0; node < size; node++) {
      let count = 0;
      while (count < KEPT && dominators[KEPT * node + count] !== NONE) count++;
      for (let i = 0; i < count; i++)
        shares[this.numbers[dominators[KEPT * node + i]]] += (weights[node] * KEPT) / count;
    }
  }
}

/** Flags a node and its neighbours with the node's number. */
function mark({ starts, neighbours }: Graph, node: number, marks: Int32Array): void {
  marks[node] = node;
  for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) marks[neighbours[edge]] = node;
}

/** Whether all neighbours of a node bear some mark. */
function isCovered({ starts, neighbours }: Graph, node: number, marks: Int32Array, value: number): boolean {
  for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
    if (marks[neighbours[edge]] !== value) return false;
  }
  return true;
}

/** Whether a sample of the nodes suggests that the skeleton is much smaller than the graph. */
export function hasSmallSkeleton(graph: Graph): boolean {
  const { size, starts, neighbours } = graph;
  const marks = temporary(size, NONE);
  let dominated = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    // The golden ratio spreads the samples, whatever the period of the numbering is.
    const node = Math.floor(((sample * 0.618034) % 1) * size);
    const dominates = (other: number): boolean => {
      if (starts[other + 1] - starts[other] < starts[node + 1] - starts[node]) return false;
      mark(graph, other, marks);
      return isCovered(graph, node, marks, other);
    };
    if (neighbours.subarray(starts[node], starts[node + 1]).some(dominates)) dominated++;
  }
  return dominated >= (1 - LARGEST_SHARE) * SAMPLES;
}

/** Nodes are visited by falling degree, so that one which is dominated is known as such before its turn. */
function findDominators(graph: Graph): Int32Array {
  const { size, starts, neighbours } = graph;
  const dominators = temporary(KEPT * size, NONE);
  const marks = temporary(size, NONE);
  const degrees = uninitialised(size);
  for (let node = 0; node < size; node++) degrees[node] = starts[node + 1] - starts[node];
  const byDegree = groupBy(degrees, size).members;
  for (let turn = size - 1; turn >= 0; turn--) {
    const node = byDegree[turn];
    if (dominators[KEPT * node] !== NONE) continue;
    mark(graph, node, marks);
    for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
      const other = neighbours[edge];
      if (degrees[other] > degrees[node] || !isCovered(graph, other, marks, node)) continue;
      let at = KEPT * other;
      while (at < KEPT * (other + 1) - 1 && dominators[at] !== NONE) at++;
      dominators[at] = node;
    }
  }
  return dominators;
}
