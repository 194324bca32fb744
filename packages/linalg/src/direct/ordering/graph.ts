import { accumulateCounts } from "../../sparse/csr.js";
import { temporary, temporaryCopy, uninitialised } from "../scratch.js";

// The engine optimises a long loop while it runs, and has to start again at the first statement after it that it has not yet
// seen. So in the orderings, which run only once, long loops stand in functions of their own.

/** An undirected graph without loops. A node stands for as many unknowns as its weight. */
export interface Graph {
  readonly size: number;
  /** The neighbours of node i lie from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly weights: Int32Array;
  /** Given if an edge may stand for several of a finer graph. */
  readonly edgeWeights?: Int32Array;
}

/** Marks the absence of a node. */
export const NONE = -1;

/** The numbers from 0 up to `size`. */
export function identity(size: number): Int32Array {
  const numbers = uninitialised(size);
  for (let i = 0; i < size; i++) numbers[i] = i;
  return numbers;
}

/** The position of each number in a permutation. */
export function inverse(permutation: Int32Array): Int32Array {
  const positions = uninitialised(permutation.length);
  for (let i = 0; i < permutation.length; i++) positions[permutation[i]] = i;
  return positions;
}

/** Lists of items, one after the other. */
export interface Groups {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** The members of each group, in ascending order. */
export function groupBy(groupOf: Int32Array, groupCount: number): Groups {
  const groups = { starts: temporary(groupCount + 1), members: uninitialised(groupOf.length) };
  countMembers(groupOf, groups.starts);
  accumulateCounts(groups.starts);
  placeMembers(groupOf, temporaryCopy(groups.starts), groups.members);
  return groups;
}

function countMembers(groupOf: Int32Array, starts: Int32Array): void {
  for (let item = 0; item < groupOf.length; item++) starts[groupOf[item] + 1]++;
}

function placeMembers(groupOf: Int32Array, next: Int32Array, members: Int32Array): void {
  for (let item = 0; item < groupOf.length; item++) members[next[groupOf[item]]++] = item;
}

/** A graph from its arrays. All graphs are made here, so that the engine sees objects of one shape. */
export function graphOf(
  starts: Int32Array,
  neighbours: Int32Array,
  weights: Int32Array,
  edgeWeights?: Int32Array,
): Graph {
  const size = weights.length;
  return { size, starts, neighbours: neighbours.subarray(0, starts[size]), weights, edgeWeights };
}

/** The graph among the given nodes, numbered as they are listed. `numbers` is room to work in, full of `NONE`. */
export function subgraph(graph: Graph, nodes: Int32Array, numbers = temporary(graph.size, NONE)): Graph {
  const starts = temporary(nodes.length + 1);
  const neighbours = uninitialised(numberNodes(graph.starts, nodes, numbers));
  copyEdges(graph, nodes, numbers, starts, neighbours);
  forgetNumbers(nodes, numbers);
  return graphOf(starts, neighbours, select(graph.weights, nodes));
}

/** Returns the sum of the nodes' degrees. */
function numberNodes(starts: Int32Array, nodes: Int32Array, numbers: Int32Array): number {
  let degrees = 0;
  for (let i = 0; i < nodes.length; i++) {
    numbers[nodes[i]] = i;
    degrees += starts[nodes[i] + 1] - starts[nodes[i]];
  }
  return degrees;
}

function copyEdges(
  graph: Graph,
  nodes: Int32Array,
  numbers: Int32Array,
  starts: Int32Array,
  neighbours: Int32Array,
): void {
  const { starts: oldStarts, neighbours: oldNeighbours } = graph;
  for (let i = 0, count = 0; i < nodes.length; i++) {
    for (let edge = oldStarts[nodes[i]], end = oldStarts[nodes[i] + 1]; edge < end; edge++) {
      const number = numbers[oldNeighbours[edge]];
      if (number !== NONE) neighbours[count++] = number;
    }
    starts[i + 1] = count;
  }
}

function forgetNumbers(nodes: Int32Array, numbers: Int32Array): void {
  for (let i = 0; i < nodes.length; i++) numbers[nodes[i]] = NONE;
}

/** The items at the given positions. */
export function select(items: Int32Array, positions: Int32Array): Int32Array {
  const selected = uninitialised(positions.length);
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
