import { cached, range } from "@weakform/runtime/internal";
import { flaggedIndices, identity } from "../arrays.js";
import { sortBlocks } from "../block.js";
import { checkSize } from "../checks.js";
import type { CellOwnership } from "../distribution/distribution.js";
import { distribute } from "../distribution/part.js";
import type { Ranks } from "../distribution/ranks.js";
import { Mesh } from "../mesh.js";
import {
  advance,
  boxSplits,
  CENTRE,
  type Grid,
  gridPosition,
  meshGrid,
  product,
  sideRegions,
  splitOf,
} from "./grid.js";

/** Along each axis, the first of a rank's boxes and the end of them. */
type Brick = readonly (readonly [start: number, end: number])[];

/** Along each axis, some layers of boxes or of nodes, ascending. Their product is numbered with the first axis fastest. */
type Layers = readonly (readonly number[])[];

/** With fewer boxes to a rank, whole layers cannot be shared out evenly, and the whole mesh is small anyway. */
const FEWEST_BOXES = 64;

/** Cuts a brick across its longest axis, again and again, into one for each rank. */
function bricksOf(brick: Brick, size: number): Brick[] {
  if (size === 1) return [brick];
  const lengths = brick.map(([start, end]) => end - start);
  const longest = lengths.lastIndexOf(Math.max(...lengths));
  const [start, end] = brick[longest];
  const half = size >> 1;
  const cut = start + Math.round((lengths[longest] * half) / size);
  return [
    ...bricksOf(brick.with(longest, [start, cut]), half),
    ...bricksOf(brick.with(longest, [cut, end]), size - half),
  ];
}

function ascending(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** A brick's boxes, and one more on each side. */
function boxLayers({ counts, periodic }: Grid, brick: Brick): Layers {
  return brick.map(([start, end], axis) => {
    const layers = range(end - start + 2).map((k) => start - 1 + k);
    const wrapped = periodic[axis] ? layers.map((layer) => (layer + counts[axis]) % counts[axis]) : layers;
    return ascending(wrapped.filter((layer) => layer >= 0 && layer < counts[axis]));
  });
}

/** Calls `visit` with the indices, in the whole grid, of each item of a product of layers. */
function forEachIn(layers: Layers, visit: (index: Int32Array, item: number) => void): void {
  const ends = layers.map(({ length }) => length);
  const [local, index] = [new Int32Array(ends.length), new Int32Array(ends.length)];
  for (let item = 0, count = product(ends); item < count; item++, advance(local, ends)) {
    for (let axis = 0; axis < ends.length; axis++) index[axis] = layers[axis][local[axis]];
    visit(index, item);
  }
}

/** By axis and by layer of the whole grid, what that layer adds to an item's number in a product of layers. */
function stepsOf(layers: Layers): Int32Array[] {
  return layers.map((own, axis) => {
    const stride = product(layers.slice(0, axis).map(({ length }) => length));
    const steps = new Int32Array(own[own.length - 1] + 1);
    for (const [place, layer] of own.entries()) steps[layer] = place * stride;
    return steps;
  });
}

/** The number of the item at some indices, each raised by its bit of `corner`. */
function numberAt(steps: readonly Int32Array[], index: Int32Array, corner = 0): number {
  let number = 0;
  for (let axis = 0; axis < steps.length; axis++) number += steps[axis][index[axis] + ((corner >> axis) & 1)];
  return number;
}

function ownershipOf(grid: Grid, bricks: readonly Brick[], ranks: Ranks, perBox: number): CellOwnership {
  const { counts } = grid;
  const boxes = boxLayers(grid, bricks[ranks.rank]);
  const count = perBox * product(boxes.map(({ length }) => length));
  const [cellNumbers, cellOwners, cellPlaces] = [new Float64Array(count), new Int32Array(count), new Int32Array(count)];
  const stepsByOwner = new Map<number, Int32Array[]>();
  let owner = ranks.rank;
  forEachIn(boxes, (index, box) => {
    const holds = (brick: Brick): boolean => brick.every(([start, end], k) => index[k] >= start && index[k] < end);
    if (!holds(bricks[owner])) owner = bricks.findIndex(holds);
    const steps = cached(stepsByOwner, owner, () => stepsOf(boxLayers(grid, bricks[owner])));
    const place = numberAt(steps, index);
    const number = index.reduceRight((sum, layer, axis) => sum * counts[axis] + layer, 0);
    for (let k = 0; k < perBox; k++) {
      cellNumbers[box * perBox + k] = number * perBox + k;
      cellOwners[box * perBox + k] = owner;
      cellPlaces[box * perBox + k] = place * perBox + k;
    }
  });
  return { ranks, totalCells: perBox * product(counts), cellNumbers, cellOwners, cellPlaces };
}

/** A rank's part of a box mesh, made without the rest. */
export function gridPart(owner: string, grid: Grid, ranks: Ranks): Mesh {
  const { counts, cell, periodic } = grid;
  const axes = counts.length;
  if (product(counts) < FEWEST_BOXES * ranks.size) return distribute(meshGrid(owner, grid), ranks);
  const bricks = bricksOf(
    counts.map((count) => [0, count]),
    ranks.size,
  );
  const boxes = boxLayers(grid, bricks[ranks.rank]);
  // The nodes at the far end of a periodic axis are numbered as those at its start, so those are kept too.
  const layers = boxes.map((own, k) =>
    ascending([...own.flatMap((box) => [box, box + 1]), ...(periodic[k] ? [0] : [])]),
  );
  const [boxCount, gridNodes] = [boxes, layers].map((own) => product(own.map(({ length }) => length)));
  const splits = boxSplits(grid);
  const count = boxCount * splits[0].length;
  checkSize(owner, count, cell.vertices.length);

  const steps = stepsOf(layers);
  const corners = splits.map((split) => split.flat());
  const nodes = new Int32Array(count * cell.vertices.length);
  const hasCentres = grid.diagonal === "crossed";
  const nodeCount = gridNodes + (hasCentres ? boxCount : 0);
  const coordinates = new Float64Array(nodeCount * axes);
  const place = (node: number, index: Int32Array, shift: number): void => {
    for (let k = 0; k < axes; k++) coordinates[node * axes + k] = gridPosition(grid, k, index[k] + shift);
  };
  forEachIn(boxes, (index, box) => {
    const split = corners[splitOf(grid, index)];
    for (let k = 0; k < split.length; k++)
      nodes[box * split.length + k] = split[k] === CENTRE ? gridNodes + box : numberAt(steps, index, split[k]);
    if (hasCentres) place(gridNodes + box, index, 0.5);
  });
  const classes = periodic.includes(true) ? identity(nodeCount) : undefined;
  forEachIn(layers, (index, node) => {
    place(node, index, 0);
    for (let k = 0; classes && k < axes; k++)
      if (periodic[k] && index[k] === counts[k]) classes[node] -= steps[k][index[k]];
  });

  const strides = range(axes).map((axis) => product(layers.slice(0, axis).map(({ length }) => length)));
  const layerOf = (node: number, axis: number): number =>
    node < gridNodes ? layers[axis][Math.floor(node / strides[axis]) % layers[axis].length] : -1;
  const boundary = (mesh: Mesh): Int32Array => {
    const flags = new Uint8Array(mesh.entityCount(axes - 1));
    const sides = mesh.regions.filter((_, side) => side < 2 * axes && !periodic[side >> 1]);
    for (const { entities } of sides) for (const facet of entities) flags[facet] = 1;
    return flaggedIndices(flags);
  };
  return new Mesh({
    coordinates,
    geometricDimension: axes,
    ...sortBlocks([{ cell, count, nodes, degree: 1 }], nodeCount, classes),
    isPeriodic: classes !== undefined,
    regions: (mesh) => sideRegions(mesh, grid, layerOf),
    traversal: (block) => identity(block.count),
    part: { ownership: ownershipOf(grid, bricks, ranks, splits[0].length), boundary },
  });
}
