import { compress, type SymmetricPattern } from "../ordering/compress.js";
import { crossSection } from "../ordering/cross-section.js";
import { nestedDissection } from "../ordering/dissection/nested-dissection.js";
import { hasSmallSkeleton } from "../ordering/dissection/skeleton.js";
import { denseDegree, type Graph, identity, select, subgraph } from "../ordering/graph.js";
import { minimumDegree } from "../ordering/minimum-degree.js";
import { temporary } from "../scratch.js";
import { type AssemblyTree, assemblyTree } from "./assembly-tree.js";
import { type EliminationTree, eliminationTree } from "./elimination-tree.js";

/** A way to order the unknowns for elimination. */
export type Ordering = "amd" | "nestedDissection" | "natural";

/** All that a factorisation needs to know in advance of the values. */
export interface Analysis {
  readonly ordering: Ordering;
  readonly tree: AssemblyTree;
}

interface Candidate {
  readonly ordering: Ordering;
  readonly tree: EliminationTree;
}

/**
 * Operations for each edge of the graph. Nested dissection is likely to repay its time past `worthDissecting`.
 * Minimum degree is unlikely to win past `solid`, but costs next to nothing past `huge`. A small skeleton
 * makes nested dissection so quick that it comes first wherever it is worth a try.
 */
const FLOPS_PER_EDGE = { worthDissecting: 15_000, solid: 60_000, huge: 200_000 };
const SMALL_GRAPH = 1000;

const ORDERINGS: Record<Ordering, (graph: Graph) => Int32Array> = {
  amd: (graph) => withDenseNodesLast(graph, minimumDegree),
  nestedDissection: (graph) => withDenseNodesLast(graph, nestedDissection),
  natural: (graph) => identity(graph.size),
};

/** Orders the unknowns and plans the fronts, of which the factorisation will have `sides` triangles. */
export function analyse(pattern: SymmetricPattern, wanted: Ordering | "auto", sides: number): Analysis {
  const compressed = compress(pattern);
  const { ordering, tree } =
    wanted === "auto" ? bestOrdering(compressed.graph, sides) : order(compressed.graph, wanted);
  return { ordering, tree: assemblyTree(compressed, tree) };
}

function order(graph: Graph, ordering: Ordering): Candidate {
  return { ordering, tree: eliminationTree(graph, ORDERINGS[ordering](graph)) };
}

function bestOrdering(graph: Graph, sides: number): Candidate {
  if (graph.size <= SMALL_GRAPH) return order(graph, "amd");
  const perEdge = (flops: number): number => (sides * flops) / graph.neighbours.length;
  // A cross-section becomes a dense front, so its cube foretells the order of the work.
  const foretold = perEdge(crossSection(graph) ** 3);
  const isSolid =
    foretold > FLOPS_PER_EDGE.solid || (foretold > FLOPS_PER_EDGE.worthDissecting && hasSmallSkeleton(graph));
  const first = order(graph, isSolid ? "nestedDissection" : "amd");
  if (!(perEdge(first.tree.flops) > (isSolid ? FLOPS_PER_EDGE.huge : FLOPS_PER_EDGE.worthDissecting))) return first;
  const second = order(graph, isSolid ? "amd" : "nestedDissection");
  return second.tree.flops < first.tree.flops ? second : first;
}

/** Dense nodes would make the orderings slow. */
function withDenseNodesLast(graph: Graph, orderOf: (graph: Graph) => Int32Array): Int32Array {
  const { size, starts } = graph;
  const limit = denseDegree(graph);
  const sparse = temporary(size);
  const dense: number[] = [];
  for (let node = 0; node < size; node++) {
    if (starts[node + 1] - starts[node] > limit) dense.push(node);
    else sparse[node - dense.length] = node;
  }
  if (dense.length === 0) return orderOf(graph);
  const nodes = temporary(size);
  nodes.set(select(sparse, orderOf(subgraph(graph, sparse.subarray(0, size - dense.length)))));
  nodes.set(dense, size - dense.length);
  return nodes;
}
