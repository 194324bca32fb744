import { temporary, uninitialised } from "../../scratch.js";
import { type Graph, groupBy, NONE, subgraph } from "../graph.js";
import { SEPARATOR } from "./refine.js";

/** So many dominators are noted for a node, to decide its side. */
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
  private readonly graph: Graph;
  /** For each node of the whole graph its number in the skeleton, if it has one. */
  private readonly numbers: Int32Array;
  private readonly dominators: Int32Array | undefined;
  /** Room for `subgraph` to work in. */
  private readonly room: Int32Array;

  /** If few nodes are dominated, the skeleton is the whole graph. */
  constructor(whole: Graph) {
    const dominators = hasSmallSkeleton(whole) ? findDominators(whole) : undefined;
    const nodes = uninitialised(whole.size);
    this.numbers = temporary(whole.size, NONE);
    this.dominators = dominators;
    const count = this.listUndominated(nodes);
    this.graph = dominators ? subgraph(whole, nodes.subarray(0, count)) : whole;
    this.room = temporary(count, NONE);
    if (dominators) this.shareWeights(whole, dominators);
  }

  get isWhole(): boolean {
    return this.dominators === undefined;
  }

  /** The graph among those of some nodes that belong to the skeleton. */
  within(nodes: Int32Array): Graph {
    const own = uninitialised(nodes.length);
    const count = this.renumber(nodes, own);
    return count === this.graph.size ? this.graph : subgraph(this.graph, own.subarray(0, count), this.room);
  }

  /** Sets the parts of some nodes from a bisection of the graph `within` them. No node has dominators on both sides. */
  extend(nodes: Int32Array, bisection: Uint8Array, parts: Uint8Array): void {
    this.copyParts(nodes, bisection, parts);
    if (this.dominators) this.followDominators(nodes, this.dominators, parts);
  }

  private listUndominated(nodes: Int32Array): number {
    const { dominators, numbers } = this;
    let count = 0;
    for (let node = 0; node < numbers.length; node++) {
      if (dominators && dominators[KEPT * node] !== NONE) continue;
      numbers[node] = count;
      nodes[count++] = node;
    }
    return count;
  }

  private renumber(nodes: Int32Array, own: Int32Array): number {
    const { numbers } = this;
    let count = 0;
    for (let i = 0; i < nodes.length; i++) if (numbers[nodes[i]] !== NONE) own[count++] = numbers[nodes[i]];
    return count;
  }

  private copyParts(nodes: Int32Array, bisection: Uint8Array, parts: Uint8Array): void {
    const { numbers } = this;
    for (let i = 0, next = 0; i < nodes.length; i++) {
      parts[nodes[i]] = numbers[nodes[i]] === NONE ? SEPARATOR : bisection[next++];
    }
  }

  private followDominators(nodes: Int32Array, dominators: Int32Array, parts: Uint8Array): void {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      for (let at = KEPT * node; at < KEPT * (node + 1) && dominators[at] !== NONE; at++) {
        if (parts[dominators[at]] < SEPARATOR) parts[node] = parts[dominators[at]];
      }
    }
  }

  /** The weights are multiplied by `KEPT`, so that the shares can be whole numbers. */
  private shareWeights({ size, weights }: Graph, dominators: Int32Array): void {
    const { numbers } = this;
    const shares = this.graph.weights.fill(0);
    for (let node = 0; node < size; node++) {
      let count = 0;
      while (count < KEPT && dominators[KEPT * node + count] !== NONE) count++;
      if (count === 0) shares[numbers[node]] += KEPT * weights[node];
      for (let i = 0; i < count; i++)
        shares[numbers[dominators[KEPT * node + i]]] += Math.floor((KEPT * weights[node]) / count);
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
  const { size } = graph;
  const dominators = temporary(KEPT * size, NONE);
  const marks = temporary(size, NONE);
  const byDegree = groupBy(degreesOf(graph), size).members;
  for (let turn = size - 1; turn >= 0; turn--) {
    if (dominators[KEPT * byDegree[turn]] === NONE) noteDominated(graph, byDegree[turn], marks, dominators);
  }
  return dominators;
}

function degreesOf({ size, starts }: Graph): Int32Array {
  const degrees = uninitialised(size);
  for (let node = 0; node < size; node++) degrees[node] = starts[node + 1] - starts[node];
  return degrees;
}

function noteDominated(graph: Graph, node: number, marks: Int32Array, dominators: Int32Array): void {
  const { starts, neighbours } = graph;
  const degree = starts[node + 1] - starts[node];
  mark(graph, node, marks);
  for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
    const other = neighbours[edge];
    if (starts[other + 1] - starts[other] > degree || !isCovered(graph, other, marks, node)) continue;
    let at = KEPT * other;
    while (at < KEPT * (other + 1) - 1 && dominators[at] !== NONE) at++;
    dominators[at] = node;
  }
}
