import { temporary } from "../scratch.js";
import { NONE } from "./graph.js";

/** Nodes by a small whole score. Among equals the latest comes out first. */
export class BucketQueue {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  /** The node before, or the bitwise complement of the score for the first of a bucket. */
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number, highestScore: number) {
    this.heads = temporary(highestScore + 1, NONE);
    this.next = temporary(size);
    this.previous = temporary(size);
  }

  insert(node: number, score: number): void {
    const head = this.heads[score];
    this.next[node] = head;
    this.previous[node] = ~score;
    if (head !== NONE) this.previous[head] = node;
    this.heads[score] = node;
    if (score < this.least) this.least = score;
  }

  remove(node: number): void {
    const next = this.next[node];
    const previous = this.previous[node];
    if (next !== NONE) this.previous[next] = previous;
    if (previous < 0) this.heads[~previous] = next;
    else this.next[previous] = next;
  }

  /** Removes a node of least score. The queue must not be empty. */
  pop(): number {
    while (this.heads[this.least] === NONE) this.least++;
    const node = this.heads[this.least];
    this.remove(node);
    return node;
  }
}
