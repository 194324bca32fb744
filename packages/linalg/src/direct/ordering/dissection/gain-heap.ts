import { temporary } from "../../scratch.js";

/** A binary heap of nodes whose gains only rise. */
export class GainHeap {
  size = 0;
  private readonly nodes: Int32Array;
  private readonly gains: Int32Array;
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.nodes = temporary(capacity);
    this.gains = temporary(capacity);
    this.places = temporary(capacity);
  }

  insert(node: number, gain: number): void {
    this.siftUp(this.size++, node, gain);
  }

  /** Adds to the gain of a node that is in the heap. */
  raise(node: number, amount: number): void {
    const place = this.places[node];
    this.siftUp(place, node, this.gains[place] + amount);
  }

  /** Removes a node of greatest gain. */
  pop(): number {
    const { nodes, gains } = this;
    const top = nodes[0];
    const size = --this.size;
    const gain = gains[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && gains[child + 1] > gains[child]) child++;
      if (gains[child] < gain) break;
      this.put(place, nodes[child], gains[child]);
      place = child;
    }
    this.put(place, nodes[size], gain);
    return top;
  }

  /** A node passes its equals, so that moves follow each other along the separator. */
  private siftUp(start: number, node: number, gain: number): void {
    const { nodes, gains } = this;
    let place = start;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (gains[parent] > gain) break;
      this.put(place, nodes[parent], gains[parent]);
      place = parent;
    }
    this.put(place, node, gain);
  }

  private put(place: number, node: number, gain: number): void {
    this.nodes[place] = node;
    this.gains[place] = gain;
    this.places[node] = place;
  }
}
