import { accumulateCounts } from "../../sparse/csr.js";
import { nestedDissection } from "../ordering/dissection/nested-dissection.js";
import { graphOf } from "../ordering/graph.js";
import { eliminationTree } from "./elimination-tree.js";

/** The operations of a Cholesky factorisation of a matrix whose graph has these edges, given as pairs of nodes. */
export function choleskyFlops(size: number, edges: Int32Array): number {
  const starts = new Int32Array(size + 1);
  for (let end = 0; end < edges.length; end++) if (edges[end] !== edges[end ^ 1]) starts[edges[end] + 1]++;
  accumulateCounts(starts);
  const [next, neighbours] = [starts.slice(), new Int32Array(starts[size])];
  for (let end = 0; end < edges.length; end++) {
    if (edges[end] !== edges[end ^ 1]) neighbours[next[edges[end]]++] = edges[end ^ 1];
  }
  const graph = graphOf(starts, neighbours, new Int32Array(size).fill(1));
  return eliminationTree(graph, nestedDissection(graph)).flops;
}
