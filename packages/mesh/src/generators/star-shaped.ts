import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions, checkWhole, range, shown } from "@weakform/runtime/internal";
import { sortBlocks } from "../block.js";
import { checkCells, checkDegree, shownPoint } from "../checks.js";
import { generate, type Piece } from "../distribution/pieces.js";
import { checkRanks, ONE_RANK, type Ranks } from "../distribution/ranks.js";
import { jacobianSigns } from "../geometry/jacobian-signs.js";
import { checkCellShapes, checkNotInverted } from "../geometry/validity.js";
import { Mesh } from "../mesh.js";
import type { Region } from "../regions/region.js";
import { facetsAmong } from "../regions/select.js";
import { curveSides } from "../shapes/curve.js";
import { box } from "./boxes.js";
import { product } from "./grid.js";

/** The options of `starShaped`. */
export interface StarShapedOptions {
  /** 3 by default, or 2. */
  readonly dimension?: number;
  /** Whether to mesh only where no coordinate is negative: an octant, or a quadrant in the plane. */
  readonly octant?: boolean;
  /** The degree of the geometry, 1 by default. */
  readonly degree?: number;
  /** Makes only this rank's part, without the rest. */
  readonly ranks?: Ranks;
}

/** The distance from the origin to a body's boundary, in the direction of a unit vector. */
export type RadialFunction = (direction: Float64Array) => number;

/** The point at a share of the great arc between two unit vectors. */
function slerp(from: number[], to: number[], share: number): number[] {
  if (share === 0) return from;
  const angle = 2 * Math.asin(Math.hypot(...from.map((x, axis) => x - to[axis])) / 2);
  const [early, late] = [1 - share, share].map((part) => Math.sin(part * angle) / Math.sin(angle));
  return from.map((x, axis) => early * x + late * to[axis]);
}

/** The direction in which a point of the integer lattice is put. */
function directionOf(point: readonly number[]): number[] {
  const order = range(point.length).sort((a, b) => Math.abs(point[b]) - Math.abs(point[a]));
  const [most, middle, least = 0] = order.map((axis) => Math.abs(point[axis]));
  const diagonal = (count: number): number[] =>
    point.map((x, axis) => (order.indexOf(axis) < count ? Math.sign(x) / Math.sqrt(count) : 0));
  const onEdge = slerp(diagonal(1), diagonal(2), middle / most);
  return least === 0 ? onEdge : slerp(onEdge, slerp(diagonal(1), diagonal(3), middle / most), least / middle);
}

/** The simplices of the lattice from `lowest` to p, each with its longest edge pointing away from the origin. */
function mirroredLattice(p: number, lowest: number, dimension: number, ranks: Ranks): Piece {
  const [lower, upper] = [lowest, p].map((end) => range(dimension).map(() => end));
  const grid = box(lower, upper, p - lowest, { ranks });
  const { coordinates, blocks } = grid;
  // A rank's part is a brick of the lattice, from its first node to its last.
  const extents = range(dimension).map(
    (axis) => Math.round(coordinates[coordinates.length - dimension + axis] - coordinates[axis]) + 1,
  );
  const strides = extents.map((_, axis) => product(extents.slice(0, axis)));
  const nodes = blocks[0].nodes.slice();
  for (let start = 0; start < nodes.length; start += dimension + 1) {
    const first = nodes[start] * dimension;
    for (let axis = 0; axis < dimension; axis++) {
      const low = Math.round(coordinates[first + axis]);
      const stride = strides[axis];
      for (let k = start; low < 0 && k <= start + dimension; k++) {
        nodes[k] += Math.round(coordinates[nodes[k] * dimension + axis]) === low ? stride : -stride;
      }
    }
  }
  const mesh = new Mesh({
    coordinates: coordinates.map(Math.round),
    geometricDimension: dimension,
    ...sortBlocks([{ ...blocks[0], nodes }], grid.vertexCount),
  });
  return { mesh, ownership: grid.distribution };
}

/**
 * A body that is star-shaped about the origin, in 48 p³ tetrahedra or 8 p² triangles, after Ruas ("One-parameter
 * tetrahedral mesh generation for spheroids"). Its curved side is "outer". An octant's flat ones are named as a box's.
 */
export function starShaped(p: number, radius: RadialFunction, options: StarShapedOptions = {}): Mesh {
  checkOptions("starShaped", options, ["dimension", "octant", "degree", "ranks"]);
  const { dimension = 3, octant = false, degree = 1, ranks = ONE_RANK } = options;
  checkRanks("starShaped", ranks);
  checkWhole("The number of layers of starShaped", p, 1);
  checkWhole("The dimension of starShaped", dimension, 2, 3);
  checkChoice("The option octant of starShaped", String(octant), ["true", "false"]);
  checkDegree(degree);
  const count = (dimension === 2 ? 2 : 6) * (octant ? p : 2 * p) ** dimension;
  checkCells("starShaped", Math.ceil(count / ranks.size), dimension === 2 ? "triangle" : "tetrahedron", degree);
  if (typeof radius !== "function") {
    throw new InputError(`starShaped expects the radius as a function of a unit vector, but got ${shown(radius)}.`);
  }
  return generate(count, (sharers) => starShapedPiece(p, radius, { dimension, octant, degree, ranks: sharers }), ranks);
}

/** One rank's piece of `starShaped`, from checked arguments. */
export function starShapedPiece(p: number, radius: RadialFunction, options: Required<StarShapedOptions>): Piece {
  const { dimension, octant, degree, ranks } = options;
  const boundaryPoint = (direction: number[]): number[] => {
    const distance = radius(Float64Array.from(direction));
    if (Number.isFinite(distance) && distance > 0) return direction.map((x) => distance * x);
    throw new InputError(
      `The radius of starShaped must be a positive number, but towards ${shownPoint(direction)} it is ${shown(distance)}.`,
    );
  };
  const { mesh: lattice, ownership } = mirroredLattice(p, octant ? 0 : -p, dimension, ranks);
  const coordinates = new Float64Array(lattice.coordinates.length);
  const layers = new Int32Array(lattice.vertexCount);
  for (let node = 0; node < lattice.vertexCount; node++) {
    const point = Array.from(lattice.coordinates.subarray(node * dimension, (node + 1) * dimension));
    layers[node] = Math.max(...point.map(Math.abs));
    if (layers[node] === 0) continue;
    const place = boundaryPoint(directionOf(point)).map((x) => (layers[node] / p) * x);
    coordinates.set(place, node * dimension);
  }
  const { blocks, vertexCount, senses } = lattice;
  const flatSides = octant ? (dimension === 2 ? ["left", "bottom"] : ["left", "front", "bottom"]) : [];
  const regions = (made: Mesh): Region[] => [
    facetsAmong(made, { name: "outer" }, (node) => layers[node] === p),
    ...flatSides.map((name, axis) => facetsAmong(made, { name }, (node) => coordinates[node * dimension + axis] === 0)),
  ];
  const parts = { coordinates, geometricDimension: dimension, blocks, vertexCount, senses, isPeriodic: false };
  const mesh = new Mesh({ ...parts, regions });
  checkCellShapes(mesh, blocks);
  const remedy = "Use more layers, or a radius that varies less steeply.";
  checkNotInverted(mesh, jacobianSigns(lattice), jacobianSigns(mesh), "The radius of starShaped", remedy);
  const project = (x: Float64Array): number[] => boundaryPoint(Array.from(x, (value) => value / Math.hypot(...x)));
  return { mesh: curveSides(mesh, degree, { outer: project }), ownership };
}
