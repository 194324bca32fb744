import { randomStream } from "@weakform/runtime/internal";
import { temporarily, temporary } from "../../scratch.js";
import { type Graph, totalWeight } from "../graph.js";
import { coarsen } from "./coarsen.js";
import { SEPARATOR, type SeparatorRefiner } from "./refine.js";

/** Graphs of this size are bisected directly. */
const COARSEST = 80;
const SEEDS = 4;
/** How many nodes merge into one: more at the finest level, which costs the most. */
const CLUSTER_SIZES = { finest: 4, coarser: 3 };
/** Attempts part ways once the graph has shrunk by this factor. */
const BRANCHING_RATIO = 30;

/** The part of each node, and how poor a bisection they make. */
interface Bisection {
  readonly parts: Uint8Array;
  readonly cost: number;
}

/** Finds small vertex separators by the multilevel scheme of Karypis and Kumar. */
export class Bisector {
  private readonly random = randomStream(0);

  constructor(private readonly refiner: SeparatorRefiner) {}

  /** The part of each node. The coarser levels, which are cheap and settle the shape, are tried `attempts` times. */
  bisect(graph: Graph, attempts: number): Uint8Array {
    const heaviest = (2 * totalWeight(graph)) / COARSEST;
    return this.descend(graph, heaviest, attempts, graph.size / BRANCHING_RATIO).parts;
  }

  private descend(graph: Graph, heaviest: number, attempts: number, branchingSize: number): Bisection {
    if (graph.size <= COARSEST) return bestOf(SEEDS, () => this.grow(graph));
    if (attempts > 1 && graph.size <= branchingSize) return bestOf(attempts, () => this.descend(graph, heaviest, 1, 0));
    const clusterSize = graph.edgeWeights ? CLUSTER_SIZES.coarser : CLUSTER_SIZES.finest;
    const { coarse, coarseOf } = coarsen(graph, clusterSize, heaviest, this.random);
    if (coarse.size > 0.9 * graph.size) return bestOf(SEEDS, () => this.grow(graph));
    const coarseParts = this.descend(coarse, heaviest, attempts, branchingSize).parts;
    const parts = projected(coarseParts, coarseOf);
    return { parts, cost: this.refiner.refine(graph, parts) };
  }

  /** Grows one side breadth first from a random node. Its frontier is the separator. */
  private grow(graph: Graph): Bisection {
    const { size, starts, neighbours, weights } = graph;
    const parts = new Uint8Array(size).fill(1);
    const queue = temporary(size);
    let seed = Math.floor(this.random() * size);
    let lead = -totalWeight(graph);
    let end = 0;
    const reach = (node: number): void => {
      parts[node] = SEPARATOR;
      lead += weights[node];
      queue[end++] = node;
    };
    for (let next = 0; lead < 0; next++) {
      if (next === end) {
        while (parts[seed] !== 1) seed = (seed + 1) % size;
        reach(seed);
      }
      const node = queue[next];
      parts[node] = 0;
      lead += weights[node];
      for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
        if (parts[neighbours[edge]] === 1) reach(neighbours[edge]);
      }
    }
    return { parts, cost: this.refiner.refine(graph, parts) };
  }
}

function projected(coarseParts: Uint8Array, coarseOf: Int32Array): Uint8Array {
  const parts = new Uint8Array(coarseOf.length);
  for (let node = 0; node < parts.length; node++) parts[node] = coarseParts[coarseOf[node]];
  return parts;
}

function bestOf(attempts: number, attempt: () => Bisection): Bisection {
  let best = attempt();
  for (let i = 1; i < attempts; i++) {
    const next = temporarily(attempt);
    if (next.cost < best.cost) best = next;
  }
  return best;
}
