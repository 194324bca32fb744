import { identity } from "../arrays.js";

/** Up to this many pairs of a point and a box are compared one by one. */
const FEW_PAIRS = 512;
/** Points that so many halvings have not parted are copies of one. */
const MOST_DEPTH = 200;

/** Moves to the front of a range the items whose value times `sign` is at most `limit`, and returns where they end. */
function partition(
  items: Int32Array,
  start: number,
  end: number,
  values: Float64Array,
  stride: number,
  offset: number,
  sign: number,
  limit: number,
): number {
  let kept = start;
  for (let k = start; k < end; k++) {
    const item = items[k];
    items[k] = items[kept];
    items[kept] = item;
    kept += Number(sign * values[item * stride + offset] <= limit);
  }
  return kept;
}

/**
 * The first point that lies in a box and passes a test with it, or -1. Boxes are given as their lowest corner and then their
 * highest. Space is halved again and again for all points at once, which is much faster than searching a tree for each.
 */
export function findPointInBox(
  points: Float64Array,
  boxes: Float64Array,
  axes: number,
  test: (point: number, box: number) => boolean,
): number {
  const [pointOrder, boxOrder] = [identity(points.length / axes), identity(boxes.length / (2 * axes))];

  const compareAll = (start: number, end: number, boxCount: number): number => {
    for (let b = 0; b < boxCount; b++) {
      const box = boxOrder[b];
      const lower = 2 * axes * box;
      for (let p = start; p < end; p++) {
        const at = pointOrder[p] * axes;
        let isInside = 1;
        for (let axis = 0; axis < axes; axis++) {
          const x = points[at + axis];
          isInside &= Number(x >= boxes[lower + axis]) & Number(x <= boxes[lower + axes + axis]);
        }
        if (isInside && test(pointOrder[p], box)) return pointOrder[p];
      }
    }
    return -1;
  };

  // The boxes that may hold a range of the points are always the first ones of their order.
  const search = (start: number, end: number, boxCount: number, depth: number): number => {
    if ((end - start) * boxCount <= FEW_PAIRS || depth > MOST_DEPTH) return compareAll(start, end, boxCount);
    const stride = 1 + ((end - start) >> 4);
    let [widest, axis, middle] = [0, 0, 0];
    for (let own = 0; own < axes; own++) {
      let least = Infinity;
      let most = -Infinity;
      for (let p = start; p < end; p += stride) {
        const x = points[pointOrder[p] * axes + own];
        if (x < least) least = x;
        if (x > most) most = x;
      }
      if (most - least > widest) {
        widest = most - least;
        axis = own;
        middle = (least + most) / 2;
      }
    }
    const split = partition(pointOrder, start, end, points, axes, axis, 1, middle);
    if (split === start || split === end) return compareAll(start, end, boxCount);
    const below = partition(boxOrder, 0, boxCount, boxes, 2 * axes, axis, 1, middle);
    const found = search(start, split, below, depth + 1);
    if (found >= 0) return found;
    return search(split, end, partition(boxOrder, 0, boxCount, boxes, 2 * axes, axes + axis, -1, -middle), depth + 1);
  };
  return search(0, pointOrder.length, boxOrder.length, 0);
}
