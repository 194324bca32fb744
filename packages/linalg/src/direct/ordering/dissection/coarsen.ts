import { temporary, uninitialised } from "../../scratch.js";
import { type Graph, type Groups, graphOf, groupBy, identity, NONE } from "../graph.js";

/** A coarser graph, and its node for each node of the finer one. */
export interface Coarsening {
  readonly coarse: Graph;
  readonly coarseOf: Int32Array;
}

/** Nodes are visited at random only within runs of this length, which keeps the graph in the cache. */
const SHUFFLED_RUN = 256;

/** Merges nodes with their most strongly joined free neighbours, in clusters of up to `clusterSize`. */
export function coarsen(graph: Graph, clusterSize: number, heaviest: number, random: () => number): Coarsening {
  const coarseOf = temporary(graph.size, NONE);
  const size = cluster(graph, shuffled(graph.size, random), clusterSize, heaviest, coarseOf);
  const [starts, weights] = [temporary(size + 1), temporary(size)];
  const [neighbours, edgeWeights] = [uninitialised(graph.neighbours.length), uninitialised(graph.neighbours.length)];
  contract(graph, coarseOf, groupBy(coarseOf, size), starts, neighbours, weights, edgeWeights);
  return { coarse: graphOf(starts, neighbours, weights, edgeWeights), coarseOf };
}

function shuffled(size: number, random: () => number): Int32Array {
  const visits = identity(size);
  for (let i = 1; i < size; i++) {
    const other = i - Math.floor(random() * ((i % SHUFFLED_RUN) + 1));
    visits[i] = visits[other];
    visits[other] = i;
  }
  return visits;
}

/** Fills in each node's cluster, and returns the number of clusters. */
function cluster(
  graph: Graph,
  visits: Int32Array,
  clusterSize: number,
  heaviest: number,
  coarseOf: Int32Array,
): number {
  const { size, starts, neighbours, weights, edgeWeights } = graph;
  const ties = uninitialised(size);
  const tiedTo = temporary(size, NONE);
  const candidates = uninitialised(size);
  let count = 0;
  for (let i = 0; i < size; i++) {
    let node = visits[i];
    if (coarseOf[node] !== NONE) continue;
    let weight = 0;
    let candidateCount = 0;
    for (let members = 1; ; members++) {
      coarseOf[node] = count;
      weight += weights[node];
      if (members === clusterSize) break;
      for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
        const neighbour = neighbours[edge];
        if (coarseOf[neighbour] !== NONE) continue;
        if (tiedTo[neighbour] !== count) {
          tiedTo[neighbour] = count;
          ties[neighbour] = 0;
          candidates[candidateCount++] = neighbour;
        }
        ties[neighbour] += edgeWeights ? edgeWeights[edge] : 1;
      }
      // The strongest tie for its weight wins.
      let best = NONE;
      let bestTie = 0;
      let bestWeight = 1;
      for (let at = 0; at < candidateCount; at++) {
        const tie = ties[candidates[at]];
        const added = weights[candidates[at]];
        if (tie * bestWeight <= bestTie * added || weight + added > heaviest) continue;
        best = at;
        bestTie = tie;
        bestWeight = added;
      }
      if (best === NONE) break;
      node = candidates[best];
      candidates[best] = candidates[--candidateCount];
    }
    count++;
  }
  return count;
}

function contract(
  fine: Graph,
  coarseOf: Int32Array,
  clusters: Groups,
  starts: Int32Array,
  neighbours: Int32Array,
  weights: Int32Array,
  edgeWeights: Int32Array,
): void {
  const { starts: fineStarts, neighbours: fineNeighbours, edgeWeights: fineEdgeWeights } = fine;
  const size = weights.length;
  const edgeTo = temporary(size, NONE);
  let count = 0;
  for (let node = 0; node < size; node++) {
    const first = count;
    for (let at = clusters.starts[node]; at < clusters.starts[node + 1]; at++) {
      const member = clusters.members[at];
      weights[node] += fine.weights[member];
      for (let edge = fineStarts[member], end = fineStarts[member + 1]; edge < end; edge++) {
        const neighbour = coarseOf[fineNeighbours[edge]];
        if (neighbour === node) continue;
        if (edgeTo[neighbour] < first) {
          edgeTo[neighbour] = count;
          edgeWeights[count] = 0;
          neighbours[count++] = neighbour;
        }
        edgeWeights[edgeTo[neighbour]] += fineEdgeWeights ? fineEdgeWeights[edge] : 1;
      }
    }
    starts[node + 1] = count;
  }
}
