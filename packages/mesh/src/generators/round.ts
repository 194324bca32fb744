import type { CellType } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions, checkPositive, checkWhole, range, shown } from "@weakform/runtime/internal";
import { checkCells, checkDegree, checkPoint } from "../checks.js";
import { createConforming } from "../create.js";
import { listedPiece } from "../distribution/listed-piece.js";
import { distribute } from "../distribution/part.js";
import { generate, layeredOwnership, type Piece, pieceOf } from "../distribution/pieces.js";
import { checkRanks, ONE_RANK, type Ranks } from "../distribution/ranks.js";
import type { Mesh } from "../mesh.js";
import { curveSides, imageMesh, mapMesh } from "../shapes/curve.js";
import { ontoSphere } from "../shapes/projection.js";
import { extrude } from "./extrude.js";
import { starShapedPiece } from "./star-shaped.js";
import { icosahedralSphere } from "./surfaces.js";
import { boxBall, cubeSurface, hexagonalDisc, onCircle } from "./unit-balls.js";

/** The options of `annulus` and `shell`. */
export interface RingOptions<Cell> {
  /** The origin by default. */
  readonly center?: readonly number[];
  /** A simplex by default. */
  readonly cell?: Cell;
  /** The degree of the geometry, 1 by default. */
  readonly degree?: number;
  /** Makes only this rank's part, without the rest. */
  readonly ranks?: Ranks;
}

/** The options of `disc` and `ball`. */
export interface BallOptions<Cell> extends RingOptions<Cell> {
  /** 1 by default. */
  readonly radius?: number;
}

/** A type of cell that fills a plane. */
type Polygon = "triangle" | "quadrilateral";

/** A ring is cut into sectors if each rank gets so many columns of cells. */
const FEWEST_COLUMNS = 8;

function readOptions(owner: string, options: RingOptions<string>, cells: string[]): Required<RingOptions<string>> {
  const dimension = cells[0] === "triangle" ? 2 : 3;
  const { center = range(dimension).map(() => 0), cell = cells[0], degree = 1, ranks = ONE_RANK } = options;
  checkRanks(owner, ranks);
  checkPoint(`The center of ${owner}`, center, dimension);
  checkChoice(`The cell of ${owner}`, cell, cells);
  checkDegree(degree);
  return { center, cell, degree, ranks };
}

function solidBall(owner: string, layers: number, options: BallOptions<string>, cells: string[]): Mesh {
  checkOptions(owner, options, ["radius", "center", "cell", "degree", "ranks"]);
  const { center, cell, degree, ranks } = readOptions(owner, options, cells);
  const { radius = 1 } = options;
  const dimension = center.length;
  checkPositive(`The radius of ${owner}`, radius);
  checkWhole(`The number of layers of ${owner}`, layers, 1);
  const cellsAtOneLayer = { triangle: 6, quadrilateral: 12, tetrahedron: 48 }[cell] ?? 32;
  const count = cellsAtOneLayer * layers ** dimension;
  checkCells(owner, Math.ceil(count / ranks.size), cell as CellType, degree);
  const make = (sharers: Ranks): Piece => {
    const { mesh, ownership } =
      cell === "tetrahedron"
        ? starShapedPiece(layers, () => 1, { dimension, octant: false, degree: 1, ranks: sharers })
        : listedPiece(cell === "triangle" ? hexagonalDisc(layers) : boxBall(layers, dimension), sharers);
    const placed = mapMesh(mesh, (x) => x.map((value, axis) => center[axis] + radius * value));
    return { mesh: curveSides(placed, degree, { outer: ontoSphere(center, radius) }), ownership };
  };
  return generate(count, make, ranks);
}

/** A disc of 6 n² triangles or 12 n² quadrilaterals. Its boundary is "outer". */
export function disc(n: number, options: BallOptions<Polygon> = {}): Mesh {
  return solidBall("disc", n, options, ["triangle", "quadrilateral"]);
}

/** A ball of 48 n³ tetrahedra or 32 n³ hexahedra. Its boundary is "outer". */
export function ball(n: number, options: BallOptions<"tetrahedron" | "hexahedron"> = {}): Mesh {
  return solidBall("ball", n, options, ["tetrahedron", "hexahedron"]);
}

function checkLayers(
  owner: string,
  cellsInLayer: number,
  layers: number,
  options: Required<RingOptions<string>>,
): void {
  const { cell, degree, ranks } = options;
  checkCells(owner, cellsInLayer * Math.ceil(layers / ranks.size), cell as CellType, degree);
}

function checkRing(owner: string, inner: number, outer: number, divisions: readonly number[], meaning: string): void {
  checkPositive(`The inner radius of ${owner}`, inner);
  checkPositive(`The outer radius of ${owner}`, outer);
  if (inner >= outer) {
    throw new InputError(`${owner} expects its inner radius and then a larger one, but got ${inner} and ${outer}.`);
  }
  if (!Array.isArray(divisions) || divisions.length !== 2) {
    throw new InputError(`${owner} expects its divisions as [${meaning}, layers], but got ${shown(divisions)}.`);
  }
  checkWhole(`The number of layers of ${owner}`, divisions[1], 1);
}

/** The layers between two spheres, over a mesh that surrounds the origin. */
function radialLayers(skin: Mesh, radii: number[], layers: number, options: Required<RingOptions<string>>): Mesh {
  const { center, cell, degree, ranks } = options;
  const simplices = cell === "triangle" || cell === "tetrahedron";
  const perColumn = simplices ? center.length : 1;
  const wrap = (x: Float64Array): number[] => {
    const scale = (radii[0] + x[center.length]) / Math.hypot(...x.subarray(0, -1));
    return center.map((middle, axis) => middle + scale * x[axis]);
  };
  const [inner, outer] = radii.map((radius) => ontoSphere(center, radius));
  const make = (sharers: Ranks): Piece => {
    const { mesh, ownership } = pieceOf(
      skin.cellCount < FEWEST_COLUMNS * sharers.size ? skin : distribute(skin, sharers),
    );
    const stack = extrude(mesh, layers, { height: radii[1] - radii[0], simplices, ends: ["inner", "outer"] });
    return {
      mesh: curveSides(imageMesh(stack, wrap, degree), degree, { inner, outer }),
      ownership: ownership && layeredOwnership(ownership, layers, perColumn),
    };
  };
  return generate(skin.cellCount * layers * perColumn, make, ranks);
}

/** The ring between two circles, divided `[around, layers]` times, with the sides "inner" and "outer". */
export function annulus(
  inner: number,
  outer: number,
  divisions: readonly number[],
  options: RingOptions<Polygon> = {},
): Mesh {
  checkOptions("annulus", options, ["center", "cell", "degree", "ranks"]);
  checkRing("annulus", inner, outer, divisions, "steps around");
  const [around, layers] = divisions;
  checkWhole("The number of steps around an annulus", around, 3);
  const settings = readOptions("annulus", options, ["triangle", "quadrilateral"]);
  checkLayers("annulus", around * (settings.cell === "triangle" ? 2 : 1), layers, settings);
  const circle = createConforming({
    coordinates: range(around).map((step) => onCircle(step / around, outer)),
    geometricDimension: 2,
    cells: [{ type: "interval", nodes: range(around).map((step) => [step, (step + 1) % around]) }],
  });
  return radialLayers(circle, [inner, outer], layers, settings);
}

/**
 * The shell between two spheres, with the sides "inner" and "outer". `divisions` is `[level, layers]`: each layer lies
 * over 20 · 4^level triangles, or over 6 · 4^level quadrilaterals if the cells are hexahedra.
 */
export function shell(
  inner: number,
  outer: number,
  divisions: readonly number[],
  options: RingOptions<"tetrahedron" | "prism" | "hexahedron"> = {},
): Mesh {
  checkOptions("shell", options, ["center", "cell", "degree", "ranks"]);
  checkRing("shell", inner, outer, divisions, "level");
  const [level, layers] = divisions;
  checkWhole("The level of shell", level, 0);
  const settings = readOptions("shell", options, ["tetrahedron", "prism", "hexahedron"]);
  const cellsAtLevelZero = { tetrahedron: 60, prism: 20 }[settings.cell] ?? 6;
  checkLayers("shell", cellsAtLevelZero * 4 ** level, layers, settings);
  const unit =
    settings.cell === "hexahedron" ? listedPiece(cubeSurface(2 ** level), ONE_RANK).mesh : icosahedralSphere(level);
  const skin = mapMesh(unit, ontoSphere([0, 0, 0], outer));
  return radialLayers(skin, [inner, outer], layers, settings);
}
