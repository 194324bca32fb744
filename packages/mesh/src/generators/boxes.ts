import { type CellType, referenceCell } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions, checkWhole, isBrowserBundle, range, shown } from "@weakform/runtime/internal";
import { distribute } from "../distribution/part.js";
import { checkRanks, ONE_RANK, type Ranks } from "../distribution/ranks.js";
import { simplexType } from "../geometry/shape-functions.js";
import type { Mesh } from "../mesh.js";
import { type Diagonal, meshGrid, thinAxes } from "./grid.js";
import { gridPart } from "./grid-part.js";

/** The name of a coordinate axis. */
type Axis = "x" | "y" | "z";

/** How many boxes lie along every axis, or along each. */
export type Divisions = number | readonly number[];

/** The options of the box generators. */
export interface BoxOptions {
  /** The type of the cells, a simplex by default. */
  readonly cell?: CellType;
  /** How triangles, and the bases of prisms, cut each rectangle: "right" by default. "alternating" also cuts a box into five tetrahedra. */
  readonly diagonal?: Diagonal;
  /** The axes along which opposite sides are joined, or `true` for all. */
  readonly periodic?: boolean | Axis | readonly Axis[];
  /** The processes that share the mesh. Each makes only its own part. */
  readonly ranks?: Ranks;
}

function periodicAxes(owner: string, periodic: BoxOptions["periodic"], dimension: number): boolean[] {
  if (typeof periodic === "boolean") return range(dimension).map(() => periodic);
  const names = ["x", "y", "z"].slice(0, dimension);
  const chosen: unknown[] = [periodic].flat();
  for (const name of chosen) checkChoice(`A periodic axis of ${owner}`, name, names);
  return range(dimension).map((axis) => chosen.includes(names[axis]));
}

function checkCorners(owner: string, dimension: number, lower: readonly number[], upper: readonly number[]): void {
  const isPoint = (point: readonly number[]): boolean =>
    Array.isArray(point) && point.length === dimension && point.every(Number.isFinite);
  if (isPoint(lower) && isPoint(upper) && lower.every((start, axis) => start < upper[axis])) return;
  const example = (value: number): string => shown(dimension === 1 ? value : range(dimension).map(() => value));
  const given = [lower, upper].map((point) => shown(dimension === 1 ? point?.[0] : point)).join(" and ");
  throw new InputError(
    `${owner} expects its lowest corner and then its highest, as in ${owner}(${example(0)}, ${example(2)}, 8), ` +
      `but got ${given}.`,
  );
}

function meshBox(
  owner: string,
  dimension: number,
  [lower, upper]: readonly (readonly number[])[],
  divisions: Divisions,
  options: BoxOptions,
): Mesh {
  checkCorners(owner, dimension, lower, upper);
  if (typeof options === "number") {
    throw new InputError(`${owner} takes the divisions of its axes as one list, such as [${divisions}, ${options}].`);
  }
  checkOptions(owner, options, ["cell", "diagonal", "periodic", "ranks"]);
  const { cell: type = simplexType(dimension), diagonal = "right", periodic = false, ranks = ONE_RANK } = options;
  checkRanks(owner, ranks);
  const counts: number[] = Array.isArray(divisions) ? [...divisions] : range(dimension).map(() => divisions as number);
  if (counts.length !== dimension) {
    throw new InputError(`${owner} expects one number of divisions, or ${dimension}, but got ${shown(divisions)}.`);
  }
  const others = [[], [], ["quadrilateral"], ["hexahedron", "prism"]][dimension] ?? [];
  checkChoice(`The cell of ${owner}`, type, [simplexType(dimension), ...others]);
  const diagonals = type === "triangle" || type === "prism" ? ["right", "left", "alternating"] : ["right"];
  if (type === "triangle") diagonals.push("crossed", "mirrored");
  if (type === "tetrahedron") diagonals.push("alternating", "mirrored");
  checkChoice(`The diagonal for ${type} cells`, diagonal, diagonals);

  const joined = periodicAxes(owner, periodic, dimension);
  for (const [axis, count] of counts.entries()) {
    checkWhole(`The number of divisions of ${owner}`, count, 1);
    if (joined[axis] && count % 2 === 1 && type === "tetrahedron" && diagonal === "alternating") {
      throw new InputError(
        `Alternating tetrahedra need an even number of boxes along a periodic axis, but got ${count}.`,
      );
    }
    const rounding = 8 * Number.EPSILON * Math.max(Math.abs(lower[axis]), Math.abs(upper[axis]));
    if (count < 2 ** 31 && (upper[axis] - lower[axis]) / count <= rounding) {
      throw new InputError(`The cells of ${owner} would be lost in rounding. Move the box nearer to the origin.`);
    }
  }
  const grid = { lower, upper, counts, cell: referenceCell(type), diagonal, periodic: joined };
  if (isBrowserBundle || ranks.size === 1) return meshGrid(owner, grid);
  return thinAxes(grid).length > 0 ? distribute(meshGrid(owner, grid), ranks) : gridPart(owner, grid, ranks);
}

const unitCorners = (dimension: number): number[][] => [0, 1].map((value) => range(dimension).map(() => value));

/** The interval from `lower` to `upper`, with the ends "left" (tag 1) and "right" (2). */
export function interval(lower: number, upper: number, divisions: Divisions, options: BoxOptions = {}): Mesh {
  return meshBox("interval", 1, [[lower], [upper]], divisions, options);
}

/**
 * The rectangle between two corners, with the sides "left" (tag 1), "right" (2), "bottom" (3) and "top" (4).
 *
 * @example
 * ```ts
 * import { rectangle } from "weakform";
 *
 * const strip = rectangle([0, 0], [4, 1], [16, 4], { cell: "quadrilateral" });
 * console.log(strip.cellCount); // → 64
 * ```
 */
export function rectangle(
  lower: readonly number[],
  upper: readonly number[],
  divisions: Divisions,
  options: BoxOptions = {},
): Mesh {
  return meshBox("rectangle", 2, [lower, upper], divisions, options);
}

/**
 * The box between two corners, with the sides "left" (tag 1), "right" (2), "front" (3), "back" (4), "bottom" (5) and
 * "top" (6). Corners with more than three coordinates give a box of simplices in that dimension.
 *
 * @example
 * ```ts
 * import { box } from "weakform";
 *
 * const beam = box([0, 0, 0], [10, 1, 1], [20, 2, 2], { cell: "hexahedron" });
 * console.log(beam.select("left", 2).length); // → 4
 * ```
 */
export function box(
  lower: readonly number[],
  upper: readonly number[],
  divisions: Divisions,
  options: BoxOptions = {},
): Mesh {
  return meshBox(
    "box",
    Array.isArray(lower) && lower.length > 0 ? lower.length : 3,
    [lower, upper],
    divisions,
    options,
  );
}

/** The `interval` from 0 to 1. */
export function unitInterval(divisions: Divisions, options: BoxOptions = {}): Mesh {
  return meshBox("unitInterval", 1, unitCorners(1), divisions, options);
}

/**
 * The `rectangle` from (0, 0) to (1, 1).
 *
 * @example
 * ```ts
 * import { unitSquare } from "weakform";
 *
 * const mesh = unitSquare(8);
 * console.log(mesh.cellCount); // → 128
 * ```
 */
export function unitSquare(divisions: Divisions, options: BoxOptions = {}): Mesh {
  return meshBox("unitSquare", 2, unitCorners(2), divisions, options);
}

/** The `box` from (0, 0, 0) to (1, 1, 1). */
export function unitCube(divisions: Divisions, options: BoxOptions = {}): Mesh {
  return meshBox("unitCube", 3, unitCorners(3), divisions, options);
}
