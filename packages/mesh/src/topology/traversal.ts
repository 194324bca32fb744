import { identity, orderByKey } from "../arrays.js";
import { type CellBlock, lookUp } from "../block.js";
import type { Geometry } from "../geometry/cell-map.js";

const KEY_BITS = 30;
const DIGIT_BITS = 15;

/** By [cell][axis], the sum of the cell's corners. */
function cornerSums({ coordinates, geometricDimension: axes }: Geometry, block: CellBlock): Float64Array {
  const { count, nodes } = block;
  const width = nodes.length / count;
  const corners = block.cell.vertices.length;
  const sums = new Float64Array(count * axes);
  for (let cell = 0; cell < count; cell++) {
    for (let corner = 0; corner < corners; corner++) {
      const start = nodes[cell * width + corner] * axes;
      for (let axis = 0; axis < axes; axis++) sums[cell * axes + axis] += coordinates[start + axis];
    }
  }
  return sums;
}

/** Morton's keys for the points `members`, on a grid over their bounding box with cells as near to cubes as can be. */
function mortonKeys(points: Float64Array, axes: number, members: Int32Array): Int32Array {
  const lower = new Float64Array(axes).fill(Infinity);
  const upper = new Float64Array(axes).fill(-Infinity);
  for (let k = 0; k < members.length; k++) {
    for (let axis = 0; axis < axes; axis++) {
      lower[axis] = Math.min(lower[axis], points[members[k] * axes + axis]);
      upper[axis] = Math.max(upper[axis], points[members[k] * axes + axis]);
    }
  }
  const spacings = upper.map((end, axis) => end - lower[axis]);
  const bitsOfAxis = Array.from(lower, (): number[] => []);
  for (let bit = KEY_BITS - 1; bit >= 0; bit--) {
    const axis = spacings.indexOf(Math.max(...spacings));
    if (axis < 0 || spacings[axis] === 0) break;
    spacings[axis] /= 2;
    if (bitsOfAxis[axis].length < DIGIT_BITS) bitsOfAxis[axis].unshift(bit);
  }
  const keys = new Int32Array(members.length);
  for (const [axis, bits] of bitsOfAxis.entries()) {
    if (bits.length === 0) continue;
    const spread = new Int32Array(1 << bits.length);
    for (const [place, bit] of bits.entries()) {
      for (let low = 0; low < 1 << place; low++) spread[(1 << place) + low] = spread[low] | (1 << bit);
    }
    const scale = (spread.length - 0.5) / (upper[axis] - lower[axis]);
    for (let k = 0; k < members.length; k++) {
      keys[k] |= spread[Math.floor((points[members[k] * axes + axis] - lower[axis]) * scale)];
    }
  }
  return keys;
}

/** Sorts `members` along the curve. Where many share a key, as in a strongly graded mesh, they get a finer grid. */
function sortAlongCurve(points: Float64Array, axes: number, members: Int32Array): void {
  const keys = mortonKeys(points, axes, members);
  const byLow = orderByKey(
    keys.map((key) => key & ((1 << DIGIT_BITS) - 1)),
    1 << DIGIT_BITS,
  );
  const high = lookUp(byLow, keys).map((key) => key >> DIGIT_BITS);
  const order = lookUp(orderByKey(high, 1 << DIGIT_BITS), byLow);
  members.set(lookUp(order, members));
  let start = 0;
  for (let end = 1; end <= order.length; end++) {
    if (end < order.length && keys[order[end]] === keys[order[start]]) continue;
    if (end - start > 256 && end - start < order.length) sortAlongCurve(points, axes, members.subarray(start, end));
    start = end;
  }
}

/** A block's cells in the order of a space-filling curve. */
export function curveTraversal(geometry: Geometry, block: CellBlock): Int32Array {
  const order = identity(block.count);
  sortAlongCurve(cornerSums(geometry, block), geometry.geometricDimension, order);
  return order;
}
