import { extentOf } from "../guides/scale.js";
import type { Complex } from "./complex.js";

/** The cosine of the angle between faces beyond which they meet in a crease. */
const SMOOTH = Math.cos((35 * Math.PI) / 180);

/** The least and greatest coordinates of points by [point][x, y, z], as one pair for each axis. */
export function boundsOf(lists: readonly Float64Array[]): [number, number][] {
  const bounds = [0, 1, 2].map((): [number, number] => [Infinity, -Infinity]);
  for (const points of lists) {
    bounds.forEach((bound, axis) => {
      for (let k = axis; k < points.length; k += 3) {
        if (points[k] < bound[0]) bound[0] = points[k];
        if (points[k] > bound[1]) bound[1] = points[k];
      }
    });
  }
  return bounds;
}

/** For each row of integers, the first row that equals it. */
function firstEqualRows(rows: Int32Array, width: number): Int32Array {
  const firsts = new Int32Array(rows.length / width);
  const table = new Int32Array(2 * firsts.length + 1).fill(-1);
  for (let row = 0; row < firsts.length; row++) {
    let hash = 0;
    for (let k = 0; k < width; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ rows[row * width + k], 0x9e3779b1);
    for (let slot = (hash >>> 1) % table.length; ; slot = (slot + 1) % table.length) {
      if (table[slot] < 0) table[slot] = row;
      let same = 0;
      while (same < width && rows[table[slot] * width + same] === rows[row * width + same]) same++;
      if (same < width) continue;
      firsts[row] = table[slot];
      break;
    }
  }
  return firsts;
}

/** For each point, the first that lies in the same place. */
function weld(positions: Float64Array): Int32Array {
  const bounds = boundsOf([positions]);
  const farthest = Math.max(...extentOf(bounds).map(Math.abs));
  // The odd factor keeps round coordinates away from the borders between bins.
  const bin = Math.E * Math.max(1e-7 * Math.max(...bounds.map(([low, high]) => high - low)), 1e-11 * farthest);
  const bins = new Int32Array(positions.length);
  for (let k = 0; k < bins.length; k++) bins[k] = Math.round((positions[k] - bounds[k % 3][0]) / bin);
  return firstEqualRows(bins, 3);
}

const dot = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
  a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];

/** Adds a normal to a sum of normals, turned to agree with it, as the triangles have no common orientation. */
function addNormal(sums: Float64Array, point: number, normals: Float64Array, source: number): void {
  const sign = dot(sums, point, normals, source) < 0 ? -1 : 1;
  for (let axis = 0; axis < 3; axis++) sums[3 * point + axis] += sign * normals[3 * source + axis];
}

function normalise(vectors: Float64Array): Float64Array {
  for (let point = 0; point < vectors.length / 3; point++) {
    const length = Math.sqrt(dot(vectors, point, vectors, point)) || 1;
    for (let axis = 0; axis < 3; axis++) vectors[3 * point + axis] /= length;
  }
  return vectors;
}

/** Per point, the unit normal of its own patch, to either side. */
export function patchNormals({ simplices }: Complex, positions: Float64Array): Float64Array {
  const sums = new Float64Array(positions.length);
  const normal = new Float64Array(3);
  for (let start = 0; start < simplices.length; start += 3) {
    const a = 3 * simplices[start];
    const b = 3 * simplices[start + 1];
    const c = 3 * simplices[start + 2];
    for (let axis = 0; axis < 3; axis++) {
      const i = (axis + 1) % 3;
      const j = (axis + 2) % 3;
      normal[axis] =
        (positions[b + i] - positions[a + i]) * (positions[c + j] - positions[a + j]) -
        (positions[b + j] - positions[a + j]) * (positions[c + i] - positions[a + i]);
    }
    for (let corner = 0; corner < 3; corner++) addNormal(sums, simplices[start + corner], normal, 0);
  }
  return normalise(sums);
}

/** Normals averaged over the patches that meet at a point without a crease. */
export function smoothNormals(normals: Float64Array, positions: Float64Array): Float64Array {
  const firsts = weld(positions);
  const nexts = new Int32Array(firsts.length).fill(-1);
  firsts.forEach((first, point) => {
    if (first === point) return;
    nexts[point] = nexts[first];
    nexts[first] = point;
  });
  const sums = new Float64Array(normals.length);
  firsts.forEach((first, point) => {
    for (let other = first; other >= 0; other = nexts[other]) {
      if (Math.abs(dot(normals, point, normals, other)) > SMOOTH) addNormal(sums, point, normals, other);
    }
  });
  return normalise(sums);
}

/**
 * The cells' edges on a surface, as pairs of points, and those among them that outline it: where it ends or, given
 * normals, has a crease. Edges are matched by where they lie, so periodic seams and torn deformations show.
 */
export function edgesOf(
  { simplices, sides }: Complex,
  positions: Float64Array,
  normals?: Float64Array,
): { edges: Int32Array; outline: Int32Array } {
  const welded = weld(positions);
  const ends = new Int32Array(2 * simplices.length);
  const weldedEnds = new Int32Array(ends.length);
  let length = 0;
  for (let start = 0; start < simplices.length; start += 3) {
    for (let corner = 0; corner < 3; corner++) {
      const a = simplices[start + corner];
      const b = simplices[start + ((corner + 1) % 3)];
      const opposite = simplices[start + ((corner + 2) % 3)];
      if ((sides[a] & sides[b] & ~sides[opposite]) === 0 || welded[a] === welded[b]) continue;
      ends[length] = welded[a] < welded[b] ? a : b;
      ends[length + 1] = a + b - ends[length];
      weldedEnds[length++] = Math.min(welded[a], welded[b]);
      weldedEnds[length++] = Math.max(welded[a], welded[b]);
    }
  }
  const firsts = firstEqualRows(weldedEnds.subarray(0, length), 2);
  const isSmooth = new Uint8Array(firsts.length);
  for (let edge = 0; edge < firsts.length; edge++) {
    const first = firsts[edge];
    if (first === edge) continue;
    if (!normals || Math.abs(dot(normals, ends[2 * edge], normals, ends[2 * first])) > SMOOTH) isSmooth[first] = 1;
  }
  const outline: number[] = [];
  let distinct = 0;
  for (let edge = 0; edge < firsts.length; edge++) {
    if (firsts[edge] !== edge) continue;
    if (!isSmooth[edge]) outline.push(ends[2 * edge], ends[2 * edge + 1]);
    ends[distinct++] = ends[2 * edge];
    ends[distinct++] = ends[2 * edge + 1];
  }
  return { edges: ends.slice(0, distinct), outline: Int32Array.from(outline) };
}
