import { temporary } from "../scratch.js";
import { denseDegree, type Graph, totalWeight } from "./graph.js";

/** The weight of the heaviest level in a breadth-first search of half the graph, which passes over dense nodes. */
export function crossSection(graph: Graph): number {
  const { size, starts, neighbours, weights } = graph;
  const limit = denseDegree(graph);
  const queue = temporary(size);
  const isQueued = temporary(size);
  let weightLeft = totalWeight(graph) / 2;
  let heaviest = 0;
  for (let next = 0, end = 0, seed = 0; weightLeft > 0; ) {
    if (next === end) {
      while (isQueued[seed]) seed++;
      isQueued[seed] = 1;
      queue[end++] = seed;
    }
    let level = 0;
    for (const levelEnd = end; next < levelEnd; next++) {
      const node = queue[next];
      level += weights[node];
      if (starts[node + 1] - starts[node] > limit) continue;
      for (let edge = starts[node], last = starts[node + 1]; edge < last; edge++) {
        if (isQueued[neighbours[edge]]) continue;
        isQueued[neighbours[edge]] = 1;
        queue[end++] = neighbours[edge];
      }
    }
    heaviest = Math.max(heaviest, level);
    weightLeft -= level;
  }
  return heaviest;
}
