import { temporarily, temporary, temporaryCopy, uninitialised } from "../scratch.js";
import { BucketQueue } from "./bucket-queue.js";
import { type Graph, NONE } from "./graph.js";

/** The mark of an element that another has absorbed. */
const ABSORBED = 0;
const LAST_STAMP = 2 ** 29;

/**
 * The nodes in order of elimination, after Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm".
 * Nodes flagged in `held` count towards degrees, but are left out of the order.
 */
export function minimumDegree(graph: Graph, held: Uint8Array = new Uint8Array(graph.size)): Int32Array {
  let free = 0;
  for (let node = 0; node < graph.size; node++) if (!held[node]) free++;
  const order = temporary(free);
  temporarily(() => new QuotientGraph(graph, held, order).eliminateAll());
  return order;
}

/**
 * Grows with the fill for each unknown that eliminating a variable would cause, if `clique` of its neighbours are joined
 * already (Rothberg and Eisenstat's approximate mean fill). On meshes that needs up to half the operations that the
 * degree itself would. The root keeps the buckets few.
 */
function score(degree: number, clique: number, weight: number): number {
  return Math.floor(4 * Math.sqrt(((degree - clique) * (degree + clique)) / weight));
}

/**
 * The graph during elimination. An eliminated node becomes an element, which stands for the clique of its variables.
 * A variable's list holds its elements and then its neighbouring variables; an element's list holds its variables.
 */
class QuotientGraph {
  private lists: Int32Array;
  private used: number;
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly elementCounts: Int32Array;
  /** Zero for what is no longer a variable, and negated for the variables of the newest element. */
  private readonly weights: Int32Array;
  /** A bound on a variable's external degree, or the weight of an element's variables. */
  private readonly degrees: Int32Array;
  /** For an element, `stamp` plus its weight outside the newest element. */
  private readonly marks: Int32Array;
  private stamp = 2;
  private readonly hashes: Int32Array;
  private readonly hashHeads: Int32Array;
  private readonly hashNext: Int32Array;
  /** Merged variables form a ring. */
  private readonly nextMerged: Int32Array;
  private readonly queue: BucketQueue;
  private ordered = 0;
  private remainingWeight = 0;
  private heaviestElement = 0;

  constructor(
    { size, starts, neighbours, weights }: Graph,
    private readonly held: Uint8Array,
    private readonly order: Int32Array,
  ) {
    this.used = neighbours.length;
    this.lists = uninitialised(2 * this.used + 2 * size);
    this.lists.set(neighbours);
    this.starts = temporaryCopy(starts);
    this.weights = temporaryCopy(weights);
    this.lengths = temporary(size);
    this.elementCounts = temporary(size);
    this.degrees = temporary(size);
    this.marks = temporary(size, 1);
    this.hashes = temporary(size);
    this.hashHeads = temporary(1024, NONE);
    this.hashNext = temporary(size);
    this.nextMerged = temporary(size);
    for (let node = 0; node < size; node++) this.remainingWeight += weights[node];
    this.queue = new BucketQueue(size, score(this.remainingWeight, 0, 1));
    for (let node = 0; node < size; node++) this.enter(node);
  }

  eliminateAll(): void {
    while (this.ordered < this.order.length) {
      const pivot = this.queue.pop();
      this.emit(pivot);
      this.formElement(pivot);
      this.measureElements(pivot);
      this.updateVariables(pivot);
      this.stamp += this.heaviestElement + 1;
      this.mergeTwins(pivot);
      this.requeue(pivot);
      if (this.stamp > LAST_STAMP) this.resetMarks();
    }
  }

  private enter(node: number): void {
    const { starts, lists, weights } = this;
    let degree = 0;
    for (let at = starts[node], end = starts[node + 1]; at < end; at++) degree += weights[lists[at]];
    this.lengths[node] = starts[node + 1] - starts[node];
    this.degrees[node] = degree;
    this.nextMerged[node] = node;
    if (!this.held[node]) this.queue.insert(node, score(degree, 0, weights[node]));
  }

  /** Puts a variable, and those merged with it, next in the order. */
  private emit(variable: number): void {
    this.remainingWeight -= Math.abs(this.weights[variable]);
    this.weights[variable] = 0;
    let node = variable;
    do {
      this.order[this.ordered++] = node;
      node = this.nextMerged[node];
    } while (node !== variable);
  }

  /** Replaces the pivot's list by all the variables that it reaches, and absorbs its elements. */
  private formElement(pivot: number): void {
    if (this.used + this.weights.length > this.lists.length) {
      const longer = uninitialised(2 * this.lists.length);
      longer.set(this.lists);
      this.lists = longer;
    }
    const { lists, starts, lengths, weights, held, queue } = this;
    const first = this.used;
    const elementsEnd = starts[pivot] + this.elementCounts[pivot];
    let used = first;
    let total = 0;
    for (let source = starts[pivot]; source <= elementsEnd; source++) {
      let at = elementsEnd;
      let end = starts[pivot] + lengths[pivot];
      if (source < elementsEnd) {
        const element = lists[source];
        at = starts[element];
        end = at + lengths[element];
        this.marks[element] = ABSORBED;
      }
      for (; at < end; at++) {
        const variable = lists[at];
        const weight = weights[variable];
        if (weight <= 0) continue;
        total += weight;
        weights[variable] = -weight;
        lists[used++] = variable;
        if (!held[variable]) queue.remove(variable);
      }
    }
    starts[pivot] = first;
    lengths[pivot] = used - first;
    this.degrees[pivot] = total;
    if (total > this.heaviestElement) this.heaviestElement = total;
  }

  /** Finds how much of each element near the pivot lies outside the pivot's own. */
  private measureElements(pivot: number): void {
    const { lists, starts, elementCounts, weights, marks, degrees, stamp } = this;
    for (let member = starts[pivot], last = member + this.lengths[pivot]; member < last; member++) {
      const variable = lists[member];
      const negatedWeight = weights[variable];
      for (let at = starts[variable], end = at + elementCounts[variable]; at < end; at++) {
        const element = lists[at];
        const mark = marks[element];
        if (mark >= stamp) marks[element] = mark + negatedWeight;
        else if (mark !== ABSORBED) marks[element] = stamp + degrees[element] + negatedWeight;
      }
    }
  }

  /** Prunes the lists of the pivot's variables, and bounds their degrees outside the pivot's element. */
  private updateVariables(pivot: number): void {
    const { lists, starts, lengths, elementCounts, weights, marks, degrees, stamp, hashHeads } = this;
    for (let member = starts[pivot], last = member + lengths[pivot]; member < last; member++) {
      const variable = lists[member];
      const start = starts[variable];
      let at = start;
      let kept = start;
      let degree = 0;
      let hash = 0;
      for (const end = start + elementCounts[variable]; at < end; at++) {
        const element = lists[at];
        const outside = marks[element] - stamp;
        if (outside > 0) {
          degree += outside;
          hash = (hash + element) | 0;
          lists[kept++] = element;
        } else marks[element] = ABSORBED;
      }
      const firstNeighbour = kept;
      for (const end = start + lengths[variable]; at < end; at++) {
        const neighbour = lists[at];
        if (weights[neighbour] <= 0) continue;
        degree += weights[neighbour];
        hash = (hash + neighbour) | 0;
        lists[kept++] = neighbour;
      }
      if (kept === start && !this.held[variable]) {
        // It reaches nothing but the pivot's element, so it follows the pivot without fill.
        degrees[pivot] += weights[variable];
        this.emit(variable);
        continue;
      }
      if (degree < degrees[variable]) degrees[variable] = degree;
      // There is room, as the list has lost the pivot or one of the pivot's elements.
      lists[kept] = lists[firstNeighbour];
      lists[firstNeighbour] = lists[start];
      lists[start] = pivot;
      lengths[variable] = kept + 1 - start;
      elementCounts[variable] = firstNeighbour + 1 - start;
      this.hashes[variable] = hash;
      const bucket = hash & (hashHeads.length - 1);
      this.hashNext[variable] = hashHeads[bucket];
      hashHeads[bucket] = variable;
    }
  }

  /** Merges those of the pivot's variables that now have the same lists. */
  private mergeTwins(pivot: number): void {
    const { lists, weights, hashes, hashHeads, hashNext, nextMerged } = this;
    for (let member = this.starts[pivot], last = member + this.lengths[pivot]; member < last; member++) {
      const bucket = hashes[lists[member]] & (hashHeads.length - 1);
      for (let variable = hashHeads[bucket]; variable !== NONE; variable = hashNext[variable]) {
        let before = variable;
        for (let other = hashNext[variable]; other !== NONE; other = hashNext[other]) {
          if (hashes[other] !== hashes[variable] || !this.areTwins(variable, other)) {
            before = other;
            continue;
          }
          weights[variable] += weights[other];
          weights[other] = 0;
          hashNext[before] = hashNext[other];
          const after = nextMerged[variable];
          nextMerged[variable] = nextMerged[other];
          nextMerged[other] = after;
        }
      }
      hashHeads[bucket] = NONE;
    }
  }

  private areTwins(first: number, second: number): boolean {
    const { lists, starts, lengths, marks } = this;
    const length = lengths[first];
    if (lengths[second] !== length || this.held[first] !== this.held[second]) return false;
    const stamp = this.stamp++;
    for (let i = 1; i < length; i++) marks[lists[starts[first] + i]] = stamp;
    for (let i = 1; i < length; i++) if (marks[lists[starts[second] + i]] !== stamp) return false;
    return true;
  }

  private requeue(pivot: number): void {
    const { lists, weights, degrees } = this;
    const start = this.starts[pivot];
    let kept = start;
    for (let member = start, last = start + this.lengths[pivot]; member < last; member++) {
      const variable = lists[member];
      const weight = -weights[variable];
      if (weight === 0) continue;
      weights[variable] = weight;
      const degree = Math.min(degrees[variable] + degrees[pivot], this.remainingWeight) - weight;
      degrees[variable] = degree;
      lists[kept++] = variable;
      if (!this.held[variable]) this.queue.insert(variable, score(degree, degrees[pivot] - weight, weight));
    }
    this.lengths[pivot] = kept - start;
    this.used = kept;
  }

  private resetMarks(): void {
    const { marks } = this;
    for (let node = 0; node < marks.length; node++) if (marks[node] !== ABSORBED) marks[node] = 1;
    this.stamp = 2;
  }
}
