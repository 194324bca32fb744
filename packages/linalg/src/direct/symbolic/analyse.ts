import { compress, type SymmetricPattern } from "../ordering/compress.js";
import { nestedDissection } from "../ordering/dissection/nested-dissection.js";
import { type Graph, identity, select, subgraph } from "../ordering/graph.js";
import { minimumDegree } from "../ordering/minimum-degree.js";
import { temporary } from "../scratch.js";
import { type AssemblyTree, assemblyTree } from "./assembly-tree.js";
import { eliminationTree } from "./elimination-tree.js";

/** A way to order the unknowns for elimination. */
export type Ordering = "amd" | "nestedDissection" | "natural";

/** All that a factorisation needs to know in advance of the values. */
export interface Analysis {
  readonly ordering: Ordering;
  readonly tree: AssemblyTree;
}

/** Past so many operations for each edge of the graph, nested dissection is likely to repay its time. */
const COSTLY = 15_000;

const ORDERINGS: Record<Ordering, (graph: Graph) => Int32Array> = {
  amd: (graph) => withDenseNodesLast(graph, minimumDegree),
  nestedDissection: (graph) => withDenseNodesLast(graph, nestedDissection),
  natural: (graph) => identity(graph.size),
};

/** Orders the unknowns and plans the fronts, of which the factorisation will have `sides` triangles. */
export function analyse(pattern: SymmetricPattern, wanted: Ordering | "auto", sides: number): Analysis {
  const compressed = compress(pattern);
  const { graph } = compressed;
  let ordering = wanted === "auto" ? "amd" : wanted;
  let tree = eliminationTree(graph, ORDERINGS[ordering](graph));
  if (wanted === "auto" && graph.size > 1000 && sides * tree.flops > COSTLY * graph.neighbours.length) {
    const dissected = eliminationTree(graph, ORDERINGS.nestedDissection(graph));
    if (dissected.flops < tree.flops) [ordering, tree] = ["nestedDissection", dissected];
  }
  return { ordering, tree: assemblyTree(compressed, tree) };
}

/** A node joined to much of the graph, such as a global multiplier, would make the orderings slow. */
function withDenseNodesLast(graph: Graph, orderOf: (graph: Graph) => Int32Array): Int32Array {
  const { size, starts } = graph;
  const limit = Math.max(Math.min(10 * Math.sqrt(size), size / 4), (10 * starts[size]) / size);
  const sparse = temporary(size);
  const dense: number[] = [];
  for (let node = 0; node < size; node++) {
    if (starts[node + 1] - starts[node] > limit) dense.push(node);
    else sparse[node - dense.length] = node;
  }
  if (dense.length === 0) return orderOf(graph);
  const order = temporary(size);
  order.set(select(sparse, orderOf(subgraph(graph, sparse.subarray(0, size - dense.length)))));
  order.set(dense, size - dense.length);
  return order;
}
