import { compress, type SymmetricPattern } from "../ordering/compress.js";
import { type Graph, identity, subgraph } from "../ordering/graph.js";
import { minimumDegree } from "../ordering/minimum-degree.js";
import { type AssemblyTree, assemblyTree } from "./assembly-tree.js";
import { eliminationTree } from "./elimination-tree.js";

/** A way to order the unknowns for elimination. */
export type Ordering = "amd" | "nestedDissection" | "natural";

/** All that a factorisation needs to know in advance of the values. */
export interface Analysis {
  readonly ordering: Ordering;
  readonly tree: AssemblyTree;
}

/** Orders the unknowns and plans the fronts. */
export function analyse(pattern: SymmetricPattern, wanted: Ordering | "auto"): Analysis {
  const compressed = compress(pattern);
  const { graph } = compressed;
  const ordering = wanted === "natural" ? wanted : "amd";
  const order = ordering === "natural" ? identity(graph.size) : withDenseNodesLast(graph, minimumDegree);
  return { ordering, tree: assemblyTree(compressed, eliminationTree(graph, order)) };
}

/** A node joined to much of the graph, such as a global multiplier, would make the orderings slow. */
function withDenseNodesLast(graph: Graph, orderOf: (graph: Graph) => Int32Array): Int32Array {
  const { size, starts } = graph;
  const limit = Math.max(Math.min(10 * Math.sqrt(size), size / 4), (10 * starts[size]) / size);
  const sparse = new Int32Array(size);
  const dense: number[] = [];
  for (let node = 0; node < size; node++) {
    if (starts[node + 1] - starts[node] > limit) dense.push(node);
    else sparse[node - dense.length] = node;
  }
  if (dense.length === 0) return orderOf(graph);
  const order = new Int32Array(size);
  order.set(orderOf(subgraph(graph, sparse.subarray(0, size - dense.length))).map((node) => sparse[node]));
  order.set(dense, size - dense.length);
  return order;
}
