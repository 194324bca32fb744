import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions, checkPositive, checkWhole, range, shown } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { checkCells, checkDegree } from "../checks.js";
import { createConforming } from "../create.js";
import { distribute } from "../distribution/part.js";
import { FEWEST_CELLS } from "../distribution/pieces.js";
import { checkRanks, ONE_RANK, type Ranks } from "../distribution/ranks.js";
import { placeNodes } from "../geometry/place-nodes.js";
import { checkCellShapes } from "../geometry/validity.js";
import { Mesh } from "../mesh.js";
import { refine } from "../refinement/uniform.js";
import { ontoSphere, type PointMap, projectionOf } from "../shapes/projection.js";
import { numberLattice } from "../topology/lattice-numbering.js";
import { type Divisions, rectangle } from "./boxes.js";

/** The options of `icosahedralSphere`. */
export interface SphereOptions {
  /** 1 by default. */
  readonly radius?: number;
  /** The degree of the geometry: 1, the default, gives flat cells. */
  readonly degree?: number;
  /** Makes only this rank's part, without the rest. */
  readonly ranks?: Ranks;
}

/** The options of `torus`. */
export interface TorusOptions {
  /** From the z axis to the middle of the tube, 1 by default. */
  readonly majorRadius?: number;
  /** The tube's radius, by default half the major one. */
  readonly minorRadius?: number;
  /** The type of the cells, "triangle" by default. */
  readonly cell?: "triangle" | "quadrilateral";
  /** The degree of the geometry, 1 by default. */
  readonly degree?: number;
  /** Makes only this rank's part, without the rest. */
  readonly ranks?: Ranks;
}

/** The closed surface of a degree that interpolates a map of a one-block mesh into space. Periodic seams close. */
function mappedSurface(flat: Mesh, degree: number, map: (x: Float64Array) => number[]): Mesh {
  const { count, ofCells } = numberLattice(flat.topology, degree);
  const blocks = [{ ...flat.blocks[0], degree, nodes: ofCells[0] }];
  const holders = identity(flat.cellCount);
  const placements = new Int32Array(flat.cellCount);
  const points = placeNodes(flat, blocks, count, { holders, placements, corners: [blocks[0].cell.vertices] });
  const axes = flat.geometricDimension;
  const coordinates = new Float64Array(3 * count);
  for (let node = 0; node < count; node++)
    coordinates.set(map(points.subarray(node * axes, (node + 1) * axes)), 3 * node);
  const { vertexCount } = flat;
  // The flat mesh is oriented outward, or by det J, and the map keeps that sense.
  const senses = axes === 3 ? flat.senses : flat.cellOrientations();
  return new Mesh({
    coordinates,
    geometricDimension: 3,
    blocks,
    vertexCount,
    senses,
    isPeriodic: false,
    traversal: () => holders,
    part: flat.distribution && { ownership: flat.distribution, boundary: () => new Int32Array() },
  });
}

/** Tells a new surface the shape that it lies on. */
function lyingOn(surface: Mesh, project: PointMap): Mesh {
  const ofEntities = new Map([[2, new Int32Array(surface.cellCount)]]);
  surface.shapes = { projections: [projectionOf({ project }, 3)], ofEntities };
  return surface;
}

/** The regular icosahedron, whose faces are the triples of vertices at distance 2 from each other. */
function icosahedron(): Mesh {
  const golden = (1 + Math.sqrt(5)) / 2;
  const rectangleCorners = [-1, 1].flatMap((short) => [-golden, golden].map((long) => [0, short, long]));
  const coordinates = range(3).flatMap((turn) => rectangleCorners.map((x) => x.map((_, axis) => x[(axis + turn) % 3])));
  const laterNeighbours = (from: number): number[] =>
    range(12).filter(
      (to) => to > from && Math.hypot(...coordinates[from].map((x, axis) => x - coordinates[to][axis])) < 2.5,
    );
  const nodes = range(12).flatMap((a) =>
    laterNeighbours(a).flatMap((b) =>
      laterNeighbours(b)
        .filter((c) => laterNeighbours(a).includes(c))
        .map((c) => [a, b, c]),
    ),
  );
  return createConforming({ coordinates, geometricDimension: 3, cells: [{ type: "triangle", nodes }] }).orient(
    (x) => x,
  );
}

/**
 * A sphere about the origin with 20 · 4^level triangles, oriented outward: an icosahedron whose faces are split
 * in four `level` times, with the new vertices pushed onto the sphere each time.
 */
export function icosahedralSphere(level: number, options: SphereOptions = {}): Mesh {
  checkOptions("icosahedralSphere", options, ["radius", "degree", "ranks"]);
  const { radius = 1, degree = 1, ranks = ONE_RANK } = options;
  checkWhole("The level of icosahedralSphere", level, 0);
  checkPositive("A sphere's radius", radius);
  checkDegree(degree);
  checkRanks("icosahedralSphere", ranks);
  checkCells(`icosahedralSphere of level ${level}`, Math.ceil((20 * 4 ** level) / ranks.size), "triangle", degree);
  const project = (x: Float64Array): number[] => {
    const length = Math.hypot(x[0], x[1], x[2]);
    return [radius * (x[0] / length), radius * (x[1] / length), radius * (x[2] / length)];
  };
  let sphere = mappedSurface(icosahedron(), 1, project);
  for (let done = 0; done <= level; done++) {
    if (done > 0) sphere = mappedSurface(refine(sphere), 1, project);
    const isFineEnough = done === level || sphere.cellCount >= FEWEST_CELLS * ranks.size;
    if (isFineEnough && !sphere.distribution) sphere = distribute(sphere, ranks);
  }
  return lyingOn(degree === 1 ? sphere : mappedSurface(sphere, degree, project), project);
}

/** A torus about the z axis, oriented outward. `divisions` counts the steps around that axis, then around the tube. */
export function torus(divisions: Divisions, options: TorusOptions = {}): Mesh {
  checkOptions("torus", options, ["majorRadius", "minorRadius", "cell", "degree", "ranks"]);
  const { majorRadius = 1, minorRadius = majorRadius / 2, cell = "triangle", degree = 1, ranks = ONE_RANK } = options;
  checkPositive("A torus's majorRadius", majorRadius);
  checkPositive("A torus's minorRadius", minorRadius);
  if (minorRadius >= majorRadius) {
    throw new InputError(
      `A torus's minorRadius must be less than its majorRadius, but got ${minorRadius} and ${majorRadius}.`,
    );
  }
  checkChoice("The cell of torus", cell, ["triangle", "quadrilateral"]);
  checkDegree(degree);
  const counts = typeof divisions === "number" ? [divisions, divisions] : divisions;
  if (counts?.length !== 2)
    throw new InputError(`torus expects one number of divisions, or 2, but got ${shown(divisions)}.`);
  for (const count of counts) checkWhole("The number of divisions of torus", count, 3);
  checkRanks("torus", ranks);
  const cellCount = counts[0] * counts[1] * (cell === "triangle" ? 2 : 1);
  checkCells("torus", Math.ceil(cellCount / ranks.size), cell, degree);

  const angles = rectangle([0, 0], [2 * Math.PI, 2 * Math.PI], counts, { cell, periodic: true, ranks });
  const mesh = mappedSurface(angles, degree, ([around, across]) => {
    const distance = majorRadius + minorRadius * Math.cos(across);
    return [distance * Math.cos(around), distance * Math.sin(around), minorRadius * Math.sin(across)];
  });
  checkCellShapes(mesh, mesh.blocks);
  return lyingOn(mesh, (x) => {
    const [a, b] = ontoSphere([0, 0], majorRadius)(x);
    return ontoSphere([a, b, 0], minorRadius)(x);
  });
}
