import { accumulateCounts } from "../../sparse/csr.js";
import { temporary, temporaryCopy, uninitialised } from "../scratch.js";

/** An undirected graph without loops. A node stands for as many unknowns as its weight. */
export interface Graph {
  readonly size: number;
  /** The neighbours of node i lie from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly weights: Int32Array;
}

/** Marks the absence of a node. */
export const NONE = -1;

/** The numbers from 0 up to `size`. */
export function identity(size: number): Int32Array {
  const numbers = temporary(size);
  for (let i = 0; i < size; i++) numbers[i] = i;
  return numbers;
}

/** The position of each number in a permutation. */
export function inverse(permutation: Int32Array): Int32Array {
  const positions = temporary(permutation.length);
  for (let i = 0; i < permutation.length; i++) positions[permutation[i]] = i;
  return positions;
}

/** Lists of items, one after the other. */
export interface Groups {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** The members of each group, in ascending order. */
export function groupBy(groupOf: Int32Array | Uint8Array, groupCount: number): Groups {
  const starts = temporary(groupCount + 1);
  for (let item = 0; item < groupOf.length; item++) starts[groupOf[item] + 1]++;
  accumulateCounts(starts);
  const next = temporaryCopy(starts);
  const members = temporary(groupOf.length);
  for (let item = 0; item < groupOf.length; item++) members[next[groupOf[item]]++] = item;
  return { starts, members };
}

/** The graph among the given nodes, numbered as they are listed. `numbers` is room to work in, full of `NONE`. */
export function subgraph(graph: Graph, nodes: Int32Array, numbers = temporary(graph.size, NONE)): Graph {
  const size = nodes.length;
  const weights = temporary(size);
  let capacity = 0;
  for (let i = 0; i < size; i++) {
    const node = nodes[i];
    numbers[node] = i;
    weights[i] = graph.weights[node];
    capacity += graph.starts[node + 1] - graph.starts[node];
  }
  const starts = temporary(size + 1);
  const neighbours = uninitialised(capacity);
  const { starts: oldStarts, neighbours: oldNeighbours } = graph;
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let edge = oldStarts[nodes[i]], end = oldStarts[nodes[i] + 1]; edge < end; edge++) {
      const number = numbers[oldNeighbours[edge]];
      if (number !== NONE) neighbours[count++] = number;
    }
    starts[i + 1] = count;
  }
  for (let i = 0; i < size; i++) numbers[nodes[i]] = NONE;
  return { size, starts, neighbours: neighbours.subarray(0, count), weights };
}

/** The items at the given positions. */
export function select(items: Int32Array, positions: Int32Array): Int32Array {
  const selected = temporary(positions.length);
  for (let i = 0; i < selected.length; i++) selected[i] = items[positions[i]];
  return selected;
}

/** The number of unknowns that a graph stands for. */
export function totalWeight({ size, weights }: Graph): number {
  let total = 0;
  for (let node = 0; node < size; node++) total += weights[node];
  return total;
}

/** A node with more neighbours than this is dense: it is joined to much of the graph, as a global multiplier is. */
export function denseDegree({ size, starts }: Graph): number {
  return Math.max(Math.min(10 * Math.sqrt(size), size / 4), (10 * starts[size]) / size);
}
