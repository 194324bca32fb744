import { type Graph, inverse, NONE } from "../ordering/graph.js";
import { temporary } from "../scratch.js";

/** What an ordering implies for the factor. Nodes are known by their ranks, which put the tree in postorder. */
export interface EliminationTree {
  /** The graph's node at each rank. */
  readonly order: Int32Array;
  readonly ranks: Int32Array;
  readonly parents: Int32Array;
  /** The number of unknowns below each node's own in its columns of the factor. */
  readonly borders: Int32Array;
  /** The operations of a Cholesky factorisation. */
  readonly flops: number;
}

/** The elimination tree of an ordering, and the size of each column of the factor. */
export function eliminationTree(graph: Graph, givenOrder: Int32Array): EliminationTree {
  const { size, weights } = graph;
  const givenParents = findParents(graph, givenOrder);
  const renumbered = postorder(givenParents);
  const order = temporary(size);
  const parents = temporary(size);
  for (let i = 0; i < size; i++) {
    order[renumbered[i]] = givenOrder[i];
    parents[renumbered[i]] = givenParents[i] === NONE ? NONE : renumbered[givenParents[i]];
  }
  const ranks = inverse(order);
  const borders = columnCounts(graph, order, ranks, parents);
  let flops = 0;
  for (let rank = 0; rank < size; rank++) {
    const weight = weights[order[rank]];
    borders[rank] -= weight;
    flops += eliminationFlops(weight, borders[rank]);
  }
  return { order, ranks, parents, borders, flops };
}

/** The operations that eliminate some pivots from a symmetric front. */
export function eliminationFlops(pivots: number, border: number): number {
  return pivots * (border * (border + pivots + 1) + ((pivots + 1) * (2 * pivots + 1)) / 6);
}

/** Liu's algorithm, with path compression. */
function findParents({ size, starts, neighbours }: Graph, order: Int32Array): Int32Array {
  const ranks = inverse(order);
  const parents = temporary(size, NONE);
  const ancestors = temporary(size, NONE);
  for (let rank = 0; rank < size; rank++) {
    for (let edge = starts[order[rank]], end = starts[order[rank] + 1]; edge < end; edge++) {
      let below = ranks[neighbours[edge]];
      while (below < rank) {
        const above = ancestors[below];
        ancestors[below] = rank;
        if (above === NONE) {
          parents[below] = rank;
          break;
        }
        below = above;
      }
    }
  }
  return parents;
}

/** Each node's place in a postorder. Parents must have higher numbers than their children. */
function postorder(parents: Int32Array): Int32Array {
  const size = parents.length;
  const subtreeSizes = temporary(size, 1);
  for (let node = 0; node < size; node++) if (parents[node] !== NONE) subtreeSizes[parents[node]] += subtreeSizes[node];
  const places = temporary(size);
  const freeEnds = temporary(size);
  let rootsEnd = size;
  for (let node = size - 1; node >= 0; node--) {
    const parent = parents[node];
    places[node] = (parent === NONE ? rootsEnd : freeEnds[parent]) - 1;
    freeEnds[node] = places[node];
    if (parent === NONE) rootsEnd -= subtreeSizes[node];
    else freeEnds[parent] -= subtreeSizes[node];
  }
  return places;
}

/**
 * The weight of each column of the factor, after Gilbert, Ng and Peyton. A row covers a subtree. Its weight is added
 * at its entries and taken off where their paths join and above its root, so that sums over subtrees count it once.
 */
function columnCounts(graph: Graph, order: Int32Array, ranks: Int32Array, parents: Int32Array): Int32Array {
  const { size, starts, neighbours, weights } = graph;
  const counts = temporary(size);
  const firstDescendants = temporary(size, NONE);
  const latestEntries = temporary(size, NONE);
  const ancestors = temporary(size, NONE);
  for (let column = 0; column < size; column++) {
    const node = order[column];
    if (firstDescendants[column] === NONE) {
      firstDescendants[column] = column;
      counts[column] += weights[node];
    }
    const first = firstDescendants[column];
    for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
      const row = ranks[neighbours[edge]];
      if (row < column) continue;
      const latest = latestEntries[row];
      latestEntries[row] = column;
      if (latest >= first) continue;
      const weight = weights[neighbours[edge]];
      counts[column] += weight;
      if (latest !== NONE) counts[findRoot(ancestors, latest)] -= weight;
    }
    const parent = parents[column];
    if (parent === NONE) continue;
    ancestors[column] = parent;
    counts[parent] += counts[column] - weights[node];
    if (firstDescendants[parent] === NONE) firstDescendants[parent] = first;
  }
  return counts;
}

function findRoot(ancestors: Int32Array, start: number): number {
  let root = start;
  while (ancestors[root] !== NONE) root = ancestors[root];
  for (let node = start; node !== root; ) {
    const above = ancestors[node];
    ancestors[node] = root;
    node = above;
  }
  return root;
}
