import { temporary } from "../../scratch.js";
import type { Graph } from "../graph.js";
import { GainHeap } from "./gain-heap.js";

/** A bisection gives each node a part: one of the sides 0 and 1, which no edge joins, or this. */
export const SEPARATOR = 2;

const MOST_PASSES = 12;
/** How many moves in a row may fail to give a better bisection. */
const PATIENCE = 60;
/** No side may grow past this share of the graph. */
const LARGEST_SHARE = 0.7;

/** Improves vertex separators in the manner of Fiduccia and Mattheyses, moving towards each side in turn. */
export class SeparatorRefiner {
  private readonly heap: GainHeap;
  private readonly separator: Int32Array;
  private separatorSize = 0;
  /** The changes of a pass: a node that joined the separator, or the complement of one that left it. */
  private readonly changes: Int32Array;
  private readonly partWeights = temporary(3);

  constructor(capacity: number) {
    this.heap = new GainHeap(capacity);
    this.separator = temporary(capacity);
    this.changes = temporary(2 * capacity);
  }

  /** Changes `parts` for the better, and returns its cost. If only some `nodes` are divided, their neighbours have other parts. */
  refine(graph: Graph, parts: Uint8Array, nodes?: Int32Array, patience = PATIENCE): number {
    const { partWeights } = this;
    this.survey(graph, parts, nodes);
    let side = partWeights[0] < partWeights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, side = 1 - side) {
      failures = this.moveTowards(side, graph, parts, patience) ? 0 : failures + 1;
    }
    return cost(partWeights[0], partWeights[1], partWeights[SEPARATOR]);
  }

  /** Weighs the parts, and lists the separator. */
  private survey({ size, weights }: Graph, parts: Uint8Array, nodes: Int32Array | undefined): void {
    const { partWeights, separator } = this;
    partWeights.fill(0);
    this.separatorSize = 0;
    for (let i = 0, end = nodes ? nodes.length : size; i < end; i++) {
      const node = nodes ? nodes[i] : i;
      partWeights[parts[node]] += weights[node];
      if (parts[node] === SEPARATOR) separator[this.separatorSize++] = node;
    }
  }

  /** Queues the separator's nodes by how much lighter it becomes if they leave for the side that is not `other`. */
  private queueMoves(other: number, { starts, neighbours, weights }: Graph, parts: Uint8Array): void {
    const { heap, separator } = this;
    heap.size = 0;
    for (let i = 0; i < this.separatorSize; i++) {
      const node = separator[i];
      let gain = weights[node];
      for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
        if (parts[neighbours[edge]] === other) gain -= weights[neighbours[edge]];
      }
      heap.insert(node, gain);
    }
  }

  /** Moves separator nodes to `side`, each drawing in its neighbours from the other. Returns whether that helped. */
  private moveTowards(side: number, graph: Graph, parts: Uint8Array, mostFailures: number): boolean {
    const { heap, changes, partWeights } = this;
    const { starts, neighbours, weights } = graph;
    const other = 1 - side;
    this.queueMoves(other, graph, parts);

    let growing = partWeights[side];
    let shrinking = partWeights[other];
    const total = growing + shrinking + partWeights[SEPARATOR];
    let least = cost(growing, shrinking, total - growing - shrinking);
    let changeCount = 0;
    let keptCount = 0;
    const patience = Math.min(mostFailures, 3 * this.separatorSize);
    for (let failures = 0; heap.size > 0 && failures < patience; failures++) {
      const node = heap.pop();
      growing += weights[node];
      if (growing > LARGEST_SHARE * total) break;
      parts[node] = side;
      changes[changeCount++] = ~node;
      for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
        const neighbour = neighbours[edge];
        if (parts[neighbour] !== other) continue;
        this.drawIn(neighbour, other, graph, parts);
        shrinking -= weights[neighbour];
        changes[changeCount++] = neighbour;
      }
      const present = cost(growing, shrinking, total - growing - shrinking);
      if (present >= least) continue;
      least = present;
      keptCount = changeCount;
      failures = 0;
      partWeights[side] = growing;
      partWeights[other] = shrinking;
      partWeights[SEPARATOR] = total - growing - shrinking;
    }
    this.keepChanges(keptCount, changeCount, other, parts);
    return keptCount > 0;
  }

  private drawIn(node: number, from: number, { starts, neighbours, weights }: Graph, parts: Uint8Array): void {
    const weight = weights[node];
    let gain = weight;
    for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      const part = parts[neighbour];
      if (part === from) gain -= weights[neighbour];
      else if (part === SEPARATOR) this.heap.raise(neighbour, weight);
    }
    parts[node] = SEPARATOR;
    this.heap.insert(node, gain);
  }

  /** Undoes all but the first changes, and brings the list of the separator up to date. */
  private keepChanges(keptCount: number, changeCount: number, from: number, parts: Uint8Array): void {
    const { changes, separator } = this;
    for (let i = changeCount - 1; i >= keptCount; i--) {
      if (changes[i] < 0) parts[~changes[i]] = SEPARATOR;
      else parts[changes[i]] = from;
    }
    let count = 0;
    for (let i = 0; i < this.separatorSize; i++)
      if (parts[separator[i]] === SEPARATOR) separator[count++] = separator[i];
    for (let i = 0; i < keptCount; i++) {
      if (changes[i] >= 0 && parts[changes[i]] === SEPARATOR) separator[count++] = changes[i];
    }
    this.separatorSize = count;
  }
}

/** The separator's weight, for how evenly it divides. */
function cost(first: number, second: number, separator: number): number {
  return (separator + 0.5) / ((first + 0.5) * (second + 0.5));
}
