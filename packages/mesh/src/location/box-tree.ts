import { identity } from "../arrays.js";

const LEAF_SIZE = 8;

/** A bounding-volume tree over boxes, each given as its lowest corner and then its highest. */
export class BoxTree {
  /** The boxes' numbers, arranged so that each node of the tree holds a range of them. */
  private readonly items: Int32Array;
  /** Per node: its range's start and end, and its second child or 0. The first child follows its parent. */
  private readonly links: Int32Array;
  private readonly bounds: Float64Array;
  private nodeCount = 0;
  private best = -1;
  private radius = 0;

  constructor(
    private readonly boxes: Float64Array,
    private readonly axes: number,
  ) {
    this.items = identity(boxes.length / (2 * axes));
    // Each half holds more than a quarter of a leaf's limit.
    const mostNodes = 2 * Math.ceil(this.items.length / (LEAF_SIZE / 4 + 1));
    this.links = new Int32Array(3 * mostNodes);
    this.bounds = new Float64Array(2 * axes * mostNodes);
    const centres = new Float64Array(this.items.length * axes);
    for (let item = 0; item < this.items.length; item++) {
      for (let axis = 0; axis < axes; axis++) {
        centres[item * axes + axis] = (boxes[2 * item * axes + axis] + boxes[(2 * item + 1) * axes + axis]) / 2;
      }
    }
    this.build(0, this.items.length, centres);
  }

  /** The first item whose box holds the point and that passes a test, or -1. */
  find(point: Float64Array, test: (item: number) => boolean, node = 0): number {
    if (!this.holds(this.bounds, node, point)) return -1;
    const second = this.links[3 * node + 2];
    if (second > 0) {
      const found = this.find(point, test, node + 1);
      return found >= 0 ? found : this.find(point, test, second);
    }
    for (let k = this.links[3 * node]; k < this.links[3 * node + 1]; k++) {
      if (this.holds(this.boxes, this.items[k], point) && test(this.items[k])) return this.items[k];
    }
    return -1;
  }

  /** The item nearest to a point within a radius, or -1. No item may be nearer than its box. */
  nearest(point: Float64Array, radius: number, distanceTo: (item: number) => number): number {
    this.best = -1;
    this.radius = radius;
    this.approach(0, point, distanceTo);
    return this.best;
  }

  private approach(node: number, point: Float64Array, distanceTo: (item: number) => number): void {
    const second = this.links[3 * node + 2];
    if (second > 0) {
      const toFirst = this.distance(this.bounds, node + 1, point);
      const toSecond = this.distance(this.bounds, second, point);
      const firstLeads = toFirst <= toSecond;
      if (Math.min(toFirst, toSecond) <= this.radius) this.approach(firstLeads ? node + 1 : second, point, distanceTo);
      if (Math.max(toFirst, toSecond) <= this.radius) this.approach(firstLeads ? second : node + 1, point, distanceTo);
      return;
    }
    for (let k = this.links[3 * node]; k < this.links[3 * node + 1]; k++) {
      if (this.distance(this.boxes, this.items[k], point) > this.radius) continue;
      const distance = distanceTo(this.items[k]);
      if (!(distance <= this.radius)) continue;
      this.radius = distance;
      this.best = this.items[k];
    }
  }

  private holds(boxes: Float64Array, index: number, point: Float64Array): boolean {
    const { axes } = this;
    for (let axis = 0; axis < axes; axis++) {
      if (point[axis] < boxes[2 * index * axes + axis] || point[axis] > boxes[(2 * index + 1) * axes + axis])
        return false;
    }
    return true;
  }

  private distance(boxes: Float64Array, index: number, point: Float64Array): number {
    const { axes } = this;
    let squared = 0;
    for (let axis = 0; axis < axes; axis++) {
      const gap = Math.max(
        0,
        boxes[2 * index * axes + axis] - point[axis],
        point[axis] - boxes[(2 * index + 1) * axes + axis],
      );
      squared += gap * gap;
    }
    return Math.sqrt(squared);
  }

  private build(start: number, end: number, centres: Float64Array): number {
    const node = this.nodeCount++;
    const { axes, bounds, links } = this;
    links[3 * node] = start;
    links[3 * node + 1] = end;
    bounds.fill(Infinity, 2 * node * axes, (2 * node + 1) * axes);
    bounds.fill(-Infinity, (2 * node + 1) * axes, (2 * node + 2) * axes);
    if (end - start <= LEAF_SIZE) {
      for (let k = start; k < end; k++) this.enclose(node, this.boxes, this.items[k]);
      return node;
    }
    const middle = this.partition(start, end, centres);
    this.enclose(node, bounds, this.build(start, middle, centres));
    links[3 * node + 2] = this.build(middle, end, centres);
    this.enclose(node, bounds, links[3 * node + 2]);
    return node;
  }

  private enclose(node: number, boxes: Float64Array, index: number): void {
    const { axes, bounds } = this;
    for (let axis = 0; axis < axes; axis++) {
      const lower = 2 * node * axes + axis;
      bounds[lower] = Math.min(bounds[lower], boxes[2 * index * axes + axis]);
      bounds[lower + axes] = Math.max(bounds[lower + axes], boxes[(2 * index + 1) * axes + axis]);
    }
  }

  /** Splits a range at the mean of its centres along their widest axis, both estimated from a sample. */
  private partition(start: number, end: number, centres: Float64Array): number {
    const { axes, items } = this;
    const stride = 1 + 2 * Math.floor((end - start) / 128);
    let widest = -1;
    let splitAxis = 0;
    let splitAt = 0;
    for (let axis = 0; axis < axes; axis++) {
      let least = Infinity;
      let most = -Infinity;
      let sum = 0;
      for (let k = start; k < end; k += stride) {
        const centre = centres[k * axes + axis];
        if (centre < least) least = centre;
        if (centre > most) most = centre;
        sum += centre;
      }
      if (most - least <= widest) continue;
      widest = most - least;
      splitAxis = axis;
      splitAt = sum / Math.ceil((end - start) / stride);
    }
    let low = start;
    let high = end - 1;
    for (;;) {
      while (low <= high && centres[low * axes + splitAxis] < splitAt) low++;
      while (low <= high && !(centres[high * axes + splitAxis] < splitAt)) high--;
      if (low > high) break;
      const item = items[low];
      items[low] = items[high];
      items[high] = item;
      for (let axis = 0; axis < axes; axis++) {
        const centre = centres[low * axes + axis];
        centres[low * axes + axis] = centres[high * axes + axis];
        centres[high * axes + axis] = centre;
      }
    }
    // Limiting the imbalance keeps the depth logarithmic.
    const least = Math.max(LEAF_SIZE / 4 + 1, (end - start) >> 4);
    return Math.min(Math.max(low, start + least), end - least);
  }
}
