import type { ReferenceCell } from "@weakform/elements";
import { permutations, range } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { sortBlocks } from "../block.js";
import { checkSize } from "../checks.js";
import { simplexFactors } from "../geometry/shape-functions.js";
import { Mesh } from "../mesh.js";
import type { Region } from "../regions/region.js";
import { facetsAmong } from "../regions/select.js";
import { SHEET_RADIX } from "../topology/cover.js";

/**
 * How a rectangle is cut into triangles: "right" rises from its lowest corner, "crossed" adds its centre, and "mirrored"
 * points away from the middle of the mesh.
 */
export type Diagonal = "right" | "left" | "alternating" | "crossed" | "mirrored";

/** A checked description of a box mesh. */
export interface Grid {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly counts: readonly number[];
  readonly cell: ReferenceCell;
  readonly diagonal: Diagonal;
  readonly periodic: readonly boolean[];
}

/** A grid needs no working arrays. */
const BYTES_PER_NODE = 10;

/** Stands for a box's centre among its corners, which are numbered with one bit for each axis. */
export const CENTRE = -1;

/** The product of some numbers. */
export const product = (numbers: readonly number[]): number => numbers.reduce((result, factor) => result * factor, 1);

/** The corners of the cells of one box. Each simplex factor is split in Kuhn's way, along its main diagonal. */
function kuhnSplit(cell: ReferenceCell): number[][] {
  let cells = [[0]];
  let firstAxis = 0;
  for (const size of simplexFactors(cell)) {
    const paths = permutations(range(size).map((axis) => 1 << (firstAxis + axis))).map((steps) =>
      range(size + 1).map((taken) => steps.slice(0, taken).reduce((sum, step) => sum + step, 0)),
    );
    cells = paths.flatMap((path) => cells.map((corners) => path.flatMap((step) => corners.map((k) => k + step))));
    firstAxis += size;
  }
  return cells;
}

/** A regular tetrahedron on every other corner of a box, and the four that cut off the remaining corners. */
const FIVE_TETRAHEDRA = [[0, 3, 5, 6], ...[1, 2, 4, 7].map((tip) => [tip, tip ^ 1, tip ^ 2, tip ^ 4])];

/** The ways in which a grid's boxes are split. */
export function boxSplits({ cell, diagonal }: Grid): number[][][] {
  const right = cell.type === "tetrahedron" && diagonal === "alternating" ? FIVE_TETRAHEDRA : kuhnSplit(cell);
  const reflected = (axes: number): number[][] => right.map((corners) => corners.map((corner) => corner ^ axes));
  if (diagonal === "mirrored") return range(2 ** cell.dimension).map(reflected);
  const left = reflected(1);
  if (diagonal === "alternating") return [right, left];
  if (diagonal !== "crossed") return diagonal === "left" ? [left, left] : [right, right];
  const crossed = [0, 1, 3, 2].map((k, at, ring) => [k, ring[(at + 1) % 4], CENTRE]);
  return [crossed, crossed];
}

/** Steps a multi-index on, with its first entry running fastest. */
export function advance(index: Int32Array, ends: readonly number[]): void {
  for (let axis = 0; axis < index.length && ++index[axis] === ends[axis]; axis++) index[axis] = 0;
}

/** Which of `boxSplits` a box takes: by its quadrant or octant, or by the sum of its indices, but for a prism's third. */
export function splitOf({ cell, counts, diagonal }: Grid, index: Int32Array): number {
  if (diagonal === "mirrored") {
    let lowerHalves = 0;
    for (let axis = 0; axis < index.length; axis++) if (2 * index[axis] + 1 < counts[axis]) lowerHalves |= 1 << axis;
    return lowerHalves;
  }
  return index.length > 1 ? (index[0] + index[1] + (cell.type === "tetrahedron" ? index[2] : 0)) & 1 : 0;
}

/** The coordinate that lies so many boxes along an axis. */
export function gridPosition({ lower, upper, counts }: Grid, axis: number, boxes: number): number {
  return boxes === counts[axis] ? upper[axis] : lower[axis] + ((upper[axis] - lower[axis]) * boxes) / counts[axis];
}

/** The sides of a box. `layerOf` tells how many boxes along an axis a node lies, and is -1 for a centre. */
export function sideRegions(mesh: Mesh, { counts }: Grid, layerOf: (node: number, axis: number) => number): Region[] {
  const { dimension } = mesh;
  const lastPair = dimension > 1 ? ["bottom", "top"] : [];
  const names = ["left", "right", ...(dimension > 2 ? ["front", "back"] : []), ...lastPair];
  return range(2 * dimension).map((side) => {
    const axis = side >> 1;
    const layer = side & 1 ? counts[axis] : 0;
    const isOnSide = (node: number): boolean => layerOf(node, axis) === layer;
    return facetsAmong(mesh, { name: names[side] ?? String(side + 1), tag: side + 1 }, isOnSide);
  });
}

function gridCoordinates(grid: Grid, withCentres: boolean): Float64Array {
  const { counts } = grid;
  const axes = counts.length;
  const layers = counts.map((count) => count + 1);
  const coordinates = new Float64Array(axes * (product(layers) + (withCentres ? product(counts) : 0)));
  let next = 0;
  const addPoints = (ends: readonly number[], shift: number): void => {
    const index = new Int32Array(axes);
    for (let remaining = product(ends); remaining > 0; remaining--, advance(index, ends)) {
      for (let axis = 0; axis < axes; axis++) coordinates[next++] = gridPosition(grid, axis, index[axis] + shift);
    }
  };
  addPoints(layers, 0);
  if (withCentres) addPoints(counts, 0.5);
  return coordinates;
}

function periodicClasses(
  { counts, periodic }: Grid,
  strides: number[],
  gridNodes: number,
  nodeCount: number,
): Int32Array {
  const classes = identity(nodeCount);
  for (const axis of range(counts.length).filter((k) => periodic[k])) {
    for (let node = 0; node < gridNodes; node++) {
      const isLast = Math.floor(node / strides[axis]) % (counts[axis] + 1) === counts[axis];
      if (isLast) classes[node] -= counts[axis] * strides[axis];
    }
  }
  return classes;
}

/** The periodic axes along which the vertices alone do not tell the entities apart. */
export function thinAxes({ counts, periodic }: Grid): number[] {
  return range(counts.length).filter((axis) => periodic[axis] && counts[axis] < 3);
}

/** Meshes a box, with nodes and cells in lexicographic order. */
export function meshGrid(owner: string, grid: Grid): Mesh {
  const { counts, cell } = grid;
  const axes = counts.length;
  const splits = boxSplits(grid);
  const boxCount = product(counts);
  const count = boxCount * splits[0].length;
  checkSize(owner, count, cell.vertices.length, BYTES_PER_NODE);

  const strides = range(axes + 1).map((axis) => product(counts.slice(0, axis).map((boxes) => boxes + 1)));
  const gridNodes = strides[axes];
  const stepTo = (corner: number): number => range(axes).reduce((sum, k) => sum + ((corner >> k) & 1) * strides[k], 0);
  const steps = splits.map((split) =>
    Int32Array.from(split.flat(), (corner) => (corner === CENTRE ? CENTRE : stepTo(corner))),
  );
  const nodes = new Int32Array(count * cell.vertices.length);
  const index = new Int32Array(axes);
  let next = 0;
  for (let box = 0; box < boxCount; box++, advance(index, counts)) {
    let lowest = 0;
    for (let axis = 0; axis < axes; axis++) lowest += index[axis] * strides[axis];
    const split = steps[splitOf(grid, index)];
    for (let k = 0; k < split.length; k++) nodes[next++] = split[k] === CENTRE ? gridNodes + box : lowest + split[k];
  }

  const coordinates = gridCoordinates(grid, grid.diagonal === "crossed");
  const nodeCount = coordinates.length / axes;
  const classes = grid.periodic.includes(true) ? periodicClasses(grid, strides, gridNodes, nodeCount) : undefined;
  const layerOf = (node: number, axis: number): number =>
    node < gridNodes ? Math.floor(node / strides[axis]) % (counts[axis] + 1) : -1;
  const sheetOf = (node: number): number =>
    thinAxes(grid).reduce((sheet, axis, k) => sheet + (layerOf(node, axis) === counts[axis] ? SHEET_RADIX ** k : 0), 0);
  const sheets = thinAxes(grid).length > 0 ? Float64Array.from(identity(nodeCount), sheetOf) : undefined;
  return new Mesh({
    coordinates,
    geometricDimension: axes,
    ...sortBlocks([{ cell, count, nodes, degree: 1 }], nodeCount, classes, sheets),
    regions: (mesh) => sideRegions(mesh, grid, layerOf),
    traversal: (block) => identity(block.count),
  });
}
