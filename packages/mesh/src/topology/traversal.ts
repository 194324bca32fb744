import { identity } from "../arrays.js";
import type { CellBlock } from "../block.js";
import type { Geometry } from "../geometry/cell-map.js";

const KEY_BITS = 30;
const MOST_BITS_PER_AXIS = 15;
const DIGIT_BITS = 10;
/** The centres of so many cells are held at a time. Fresh memory for all would cost more than finding them twice. */
const CHUNK = 2048;
/** More cells than this with one key are sorted again, on a grid of their own. */
const CROWD = 256;

/** Writes, by [cell][axis], the sums of the corners of some cells. */
type CornerSummer = (cells: Int32Array, sums: Float64Array) => void;

function cornerSummer({ coordinates: x, geometricDimension: axes }: Geometry, block: CellBlock): CornerSummer {
  const { nodes } = block;
  const [width, corners] = [nodes.length / block.count, block.cell.vertices.length];
  if (axes === 3 && corners === 4) return (cells, sums) => sumFourCorners(x, nodes, width, cells, sums);
  return (cells, sums) => {
    for (let row = 0; row < cells.length; row++) {
      const start = cells[row] * width;
      for (let axis = 0; axis < axes; axis++) {
        let sum = 0;
        for (let corner = 0; corner < corners; corner++) sum += x[nodes[start + corner] * axes + axis];
        sums[row * axes + axis] = sum;
      }
    }
  };
}

/** For tetrahedra, which make the largest meshes. */
function sumFourCorners(
  x: Float64Array,
  nodes: Int32Array,
  width: number,
  cells: Int32Array,
  sums: Float64Array,
): void {
  for (let row = 0; row < cells.length; row++) {
    const start = cells[row] * width;
    const a = 3 * nodes[start];
    const b = 3 * nodes[start + 1];
    const c = 3 * nodes[start + 2];
    const d = 3 * nodes[start + 3];
    const first = x[a] + x[b] + x[c] + x[d];
    const second = x[a + 1] + x[b + 1] + x[c + 1] + x[d + 1];
    const third = x[a + 2] + x[b + 2] + x[c + 2] + x[d + 2];
    sums[3 * row] = first;
    sums[3 * row + 1] = second;
    sums[3 * row + 2] = third;
  }
}

function widenBox(points: Float64Array, lower: Float64Array, upper: Float64Array): void {
  const axes = lower.length;
  for (let axis = 0; axis < axes; axis++) {
    let least = lower[axis];
    let most = upper[axis];
    for (let k = axis; k < points.length; k += axes) {
      if (points[k] < least) least = points[k];
      if (points[k] > most) most = points[k];
    }
    lower[axis] = least;
    upper[axis] = most;
  }
}

/** For each axis, the bits that each layer of a grid over a box gives to Morton's key. Its cells are as near to cubes as can be. */
function layerBits(lower: Float64Array, upper: Float64Array): Int32Array[] {
  const spacings = upper.map((end, axis) => end - lower[axis]);
  const bitsOfAxis = Array.from(lower, (): number[] => []);
  for (let bit = KEY_BITS - 1; bit >= 0; bit--) {
    const axis = spacings.indexOf(Math.max(...spacings));
    if (axis < 0 || spacings[axis] === 0) break;
    spacings[axis] /= 2;
    if (bitsOfAxis[axis].length < MOST_BITS_PER_AXIS) bitsOfAxis[axis].unshift(bit);
  }
  return bitsOfAxis.map((bits) => {
    const spread = new Int32Array(1 << bits.length);
    for (const [place, bit] of bits.entries()) {
      for (let low = 0; low < 1 << place; low++) spread[(1 << place) + low] = spread[low] | (1 << bit);
    }
    return spread;
  });
}

function addLayerBits(
  points: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
  axis: number,
  spread: Int32Array,
  keys: Int32Array,
): void {
  const axes = lower.length;
  const start = lower[axis];
  const scale = (spread.length - 0.5) / (upper[axis] - start);
  for (let k = 0; k < keys.length; k++) keys[k] |= spread[((points[k * axes + axis] - start) * scale) | 0];
}

/** Morton's keys for some cells, on a grid over the bounding box of their centres. */
function mortonKeys(sumCorners: CornerSummer, axes: number, cells: Int32Array): Int32Array {
  const buffer = new Float64Array(Math.min(CHUNK, cells.length) * axes);
  const forEachChunk = (visit: (points: Float64Array, first: number) => void): void => {
    for (let first = 0; first < cells.length; first += CHUNK) {
      const chunk = cells.subarray(first, first + CHUNK);
      sumCorners(chunk, buffer);
      visit(buffer.subarray(0, chunk.length * axes), first);
    }
  };
  const [lower, upper] = [Infinity, -Infinity].map((bound) => new Float64Array(axes).fill(bound));
  forEachChunk((points) => widenBox(points, lower, upper));
  const spreads = layerBits(lower, upper);
  const keys = new Int32Array(cells.length);
  forEachChunk((points, first) => {
    for (const [axis, spread] of spreads.entries()) {
      if (spread.length > 1) addLayerBits(points, lower, upper, axis, spread, keys.subarray(first, first + CHUNK));
    }
  });
  return keys;
}

/** Where the keys with each value of a digit start, once they are sorted by it. */
function digitStarts(keys: Int32Array, shift: number): Int32Array {
  const starts = new Int32Array((1 << DIGIT_BITS) + 1);
  for (let k = 0; k < keys.length; k++) starts[((keys[k] >> shift) & ((1 << DIGIT_BITS) - 1)) + 1]++;
  for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
  return starts;
}

/** One stable pass of a radix sort. */
function sortByDigit(
  keys: Int32Array,
  cells: Int32Array,
  shift: number,
  toKeys: Int32Array,
  toCells: Int32Array,
): void {
  const next = digitStarts(keys, shift);
  for (let k = 0; k < keys.length; k++) {
    const key = keys[k];
    const cell = cells[k];
    const place = next[(key >> shift) & ((1 << DIGIT_BITS) - 1)]++;
    toKeys[place] = key;
    toCells[place] = cell;
  }
}

/** Sorts cells along the curve. Where many share a key, as in a strongly graded mesh, they get a finer grid. */
function sortAlongCurve(sumCorners: CornerSummer, axes: number, cells: Int32Array): void {
  const unsorted = mortonKeys(sumCorners, axes, cells);
  const [keys, sorted] = [new Int32Array(cells.length), new Int32Array(cells.length)];
  sortByDigit(unsorted, cells, 0, keys, sorted);
  sortByDigit(keys, sorted, DIGIT_BITS, unsorted, cells);
  sortByDigit(unsorted, cells, 2 * DIGIT_BITS, keys, sorted);
  cells.set(sorted);
  // Every crowd holds two cells that lie half a crowd apart at multiples of that distance.
  for (let probe = CROWD / 2; probe < keys.length; probe += CROWD / 2) {
    if (keys[probe] !== keys[probe - CROWD / 2]) continue;
    let [start, end] = [probe, probe];
    while (keys[start - 1] === keys[probe]) start--;
    while (keys[end] === keys[probe]) end++;
    if (end - start > CROWD && end - start < keys.length) sortAlongCurve(sumCorners, axes, cells.subarray(start, end));
    probe = end - 1 - ((end - 1) % (CROWD / 2));
  }
}

/** A block's cells in the order of a space-filling curve. */
export function curveTraversal(geometry: Geometry, block: CellBlock): Int32Array {
  const order = identity(block.count);
  sortAlongCurve(cornerSummer(geometry, block), geometry.geometricDimension, order);
  return order;
}
