import { InputError } from "@weakform/runtime";
import { checkChoice, range } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { blockOfCell } from "../block.js";
import type { CellMap } from "../geometry/cell-map.js";
import { barycentricForms, formAt } from "../geometry/shape-functions.js";
import { Approach, cellMaps } from "../location/approach.js";
import type { PointLocations } from "../location/locator.js";
import type { Mesh } from "../mesh.js";
import { CellLink, Finder } from "./cell-link.js";
import { type RuleDegrees, visitRule } from "./piece-rules.js";
import { boundsOf, cellPolytope, type Polytope, splitPolytope } from "./polytope.js";

/** How to integrate over a mesh what lies on others. */
export interface OverlayOptions {
  /** The degree of the integrand on each piece. */
  readonly degree: number;
  /** The cells to integrate over. By default, all. */
  readonly cells?: Int32Array;
  /** Whether a point that lies well outside another mesh is an error, or takes the nearest point of that mesh. */
  readonly outside?: "throw" | "nearest";
  /** The meshes whose simplices are also cut where they meet the cones from their centroids, as macro elements are. */
  readonly splitMeshes?: readonly Mesh[];
}

/** Some points of a quadrature rule. The arrays are reused for the next ones. */
export interface OverlayPoints {
  readonly weights: Float64Array;
  locationsIn(mesh: Mesh): PointLocations;
}

const POINTS_AT_ONCE = 2 ** 16;
/** At level 0, a curved border is followed only where it cuts off more than this share of a cell. */
const SHALLOW = 0.2;
/** A corner this near to a plane, in the reference coordinates of its own cell, lies on it. */
const ON_PLANE = 1e-10;

/**
 * A quadrature rule on the pieces into which other meshes cut the cells of one. The pieces are exact where cells are
 * affine or nested. Between other cells the borders are curved, and are followed by their tangents. The rule then only
 * samples the slivers that are left, and each level of refinement makes those four times as thin.
 */
export class Overlay {
  /** Whether the last `run` sampled some pieces, and how many points it had. */
  isSampled = false;
  pointCount = 0;
  /** The mesh whose cells are cut, and then the others. */
  private readonly meshes: readonly Mesh[];
  private readonly finders: readonly Finder[];
  private readonly degrees: RuleDegrees;
  private readonly weights = new Float64Array(POINTS_AT_ONCE);
  private readonly locations: PointLocations[];
  private readonly position: Float64Array;
  private count = 0;
  private level = 0;
  private receive: (points: OverlayPoints) => void = () => {};

  constructor(
    mesh: Mesh,
    others: readonly Mesh[],
    private readonly options: OverlayOptions,
  ) {
    const { cells, outside = "throw" } = options;
    checkChoice('The option "outside"', outside, ["throw", "nearest"]);
    checkDimensions(mesh, others);
    const all = [...new Set([mesh, ...others])];
    const base = cells || outside === "nearest" ? mesh : cheapestBase(all);
    this.meshes = [base, ...all.filter((other) => other !== base)];
    this.finders = this.meshes
      .slice(1)
      .map((other) => new Finder(new Approach(other, base), outside === "nearest" || areLevelsOfOneMesh(base, other)));
    this.degrees = degreesFor(this.meshes, options.degree);
    this.position = new Float64Array(mesh.geometricDimension);
    this.locations = this.meshes.map(({ dimension }) => ({
      cells: new Int32Array(POINTS_AT_ONCE),
      referenceCoordinates: new Float64Array(POINTS_AT_ONCE * dimension),
      distances: new Float64Array(POINTS_AT_ONCE),
    }));
  }

  /** Hands out the rule, some points at a time. Each further `level` halves the pieces that are sampled. */
  run(level: number, receive: (points: OverlayPoints) => void): void {
    const [base] = this.meshes;
    Object.assign(this, { level, receive, isSampled: false, pointCount: 0, count: 0 });
    const mapOf = cellMaps(base);
    const wholes = base.blocks.map(({ cell }) => cellPolytope(cell));
    for (const cell of this.options.cells ?? identity(base.cellCount)) {
      const map = mapOf(cell);
      const pending = [wholes[blockOfCell(base.blocks, cell)]];
      for (let piece = pending.pop(); piece; piece = pending.pop()) pending.push(...this.settle(piece, map, cell));
    }
    this.flush();
  }

  /** Either returns the parts of a piece, or adds its points to the rule. */
  private settle(piece: Polytope, map: CellMap, cell: number): Polytope[] {
    const links: CellLink[] = [];
    let isSampled = false;
    for (const [index, finder] of this.finders.entries()) {
      const link = new CellLink(piece, map, cell, finder);
      const parts =
        link.defect === 0
          ? cutAlongFacet(piece, link, link.rounding)
          : (halved(piece, link, this.level) ?? cutAlongFacet(piece, link, link.defect + SHALLOW / 4 ** this.level));
      if (parts) return parts;
      const isSplit = link.defect === 0 && this.options.splitMeshes?.includes(this.meshes[index + 1]);
      const cones = isSplit && cutAlong(piece, differencesOf(link.heights()), link.rounding, link.rounding);
      if (cones) return cones;
      isSampled ||= link.defect > 0 && !liesWithin(link);
      links.push(link);
    }
    if (this.options.splitMeshes?.includes(this.meshes[0])) {
      const heights = barycentricForms(map.shape.cell).map((form) => piece.map(({ point }) => formAt(form, point)));
      const parts = cutAlong(piece, differencesOf(heights), ON_PLANE, ON_PLANE);
      if (parts) return parts;
    }
    this.isSampled ||= isSampled;
    // The slivers that a sampled piece misses outweigh what a higher degree would gain.
    const degrees = isSampled
      ? { ...this.degrees, total: Math.min(this.degrees.total, this.degrees.perAxis) }
      : this.degrees;
    visitRule(piece, map.shape.cell, degrees, (point, weight) => this.add(point, weight, map, cell, links));
    return [];
  }

  private add(point: Float64Array, weight: number, map: CellMap, cell: number, links: readonly CellLink[]): void {
    const { count, locations, finders, meshes } = this;
    const at = map.shape.moveTo(point);
    this.weights[count] = weight * map.density(at);
    locations[0].cells[count] = cell;
    for (let axis = 0; axis < point.length; axis++)
      locations[0].referenceCoordinates[count * point.length + axis] = point[axis];
    for (let index = 0; index < links.length; index++) {
      const link = links[index];
      const { cells, referenceCoordinates } = locations[index + 1];
      const start = count * meshes[index + 1].dimension;
      if (link.defect === 0 && link.isInside) {
        cells[count] = link.cell;
        link.imageOf(point, referenceCoordinates, start);
      } else {
        cells[count] = finders[index].find(map.position(at, this.position), map, cell, link.cell);
        referenceCoordinates.set(finders[index].inverse.reference, start);
      }
    }
    if (++this.count === POINTS_AT_ONCE) this.flush();
  }

  private flush(): void {
    const { count } = this;
    if (count === 0) return;
    const locationsIn = (mesh: Mesh): PointLocations => {
      const { cells, referenceCoordinates, distances } = this.locations[this.meshes.indexOf(mesh)];
      return {
        cells: cells.subarray(0, count),
        referenceCoordinates: referenceCoordinates.subarray(0, count * mesh.dimension),
        distances: distances.subarray(0, count),
      };
    };
    this.receive({ weights: this.weights.subarray(0, count), locationsIn });
    this.pointCount += count;
    this.count = 0;
  }
}

/** The two parts into which one of some planes, given by the corners' heights, cuts a piece most evenly, if it cuts off more than `least`. */
function cutAlong(
  piece: Polytope,
  planes: readonly number[][],
  least: number,
  rounding: number,
): Polytope[] | undefined {
  let best: number[] | undefined;
  let deepest = least;
  for (const heights of planes) {
    const depth = Math.min(Math.max(...heights), -Math.min(...heights));
    if (depth > deepest) [best, deepest] = [heights, depth];
  }
  return best && splitPolytope(piece, best, rounding);
}

function cutAlongFacet(piece: Polytope, link: CellLink, least: number): Polytope[] | undefined {
  return cutAlong(piece, link.heights(), least, link.rounding);
}

/** The planes on which two barycentric coordinates are equal. */
function differencesOf(heights: readonly number[][]): number[][] {
  return heights.flatMap((first, k) =>
    heights.slice(0, k).map((second) => first.map((own, corner) => own - second[corner])),
  );
}

function liesWithin(link: CellLink): boolean {
  return link.isInside && link.heights().every((heights) => Math.min(...heights) > link.defect);
}

/** The halves of a piece that may cross a curved border, unless it is small enough for the level. */
function halved(piece: Polytope, link: CellLink, level: number): Polytope[] | undefined {
  if (liesWithin(link)) return undefined;
  const { lower, upper } = boundsOf(piece);
  const lengths = lower.map((start, axis) => (upper[axis] - start) * Math.max(1, link.stretch(axis) / 2));
  const longest = Math.max(...lengths);
  if (longest <= 1.01 * 2 ** -level) return undefined;
  const axis = lengths.indexOf(longest);
  const heights = piece.map(({ point }) => (point[axis] - lower[axis]) / (upper[axis] - lower[axis]) - 0.5);
  return splitPolytope(piece, heights, ON_PLANE);
}

function checkDimensions(mesh: Mesh, others: readonly Mesh[]): void {
  const lower = others.find(({ dimension }) => dimension < mesh.dimension);
  if (!lower) return;
  throw new InputError(
    `A value on cells of dimension ${lower.dimension} cannot be integrated over cells of dimension ${mesh.dimension}. ` +
      'Integrate over its own mesh, or extend it first by interpolate with outside: "nearest".',
  );
}

/** Products of functions on boxes have a higher degree across the axes, and curved cells bring their Jacobian. */
function degreesFor(meshes: readonly Mesh[], degree: number): RuleDegrees {
  const [{ dimension, blocks }] = meshes;
  const raised = degree + dimension * (blocks[0].degree - 1);
  const hasBoxes = meshes.some((mesh) => mesh.blocks.some(({ cell }) => !cell.isSimplex));
  return { total: hasBoxes ? raised + 4 : raised, perAxis: raised + 2 };
}

/** Whether one mesh is a refinement of the other, and so differs from it only by the snapping of its nodes. */
function areLevelsOfOneMesh(first: Mesh, second: Mesh): boolean {
  const descends = (fine: Mesh, coarse: Mesh): boolean =>
    fine === coarse || (fine.parent !== undefined && descends(fine.parent.mesh, coarse));
  const isMoved = first.geometryVersion() + second.geometryVersion() > 0;
  return !isMoved && (descends(first, second) || descends(second, first));
}

/** The volume of a mesh of affine simplices and its first moments about a point, up to a common factor. */
function momentsOf(mesh: Mesh, origin: Float64Array): number[] {
  const moments = new Array<number>(1 + mesh.geometricDimension).fill(0);
  const mapOf = cellMaps(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const map = mapOf(cell);
    const density = map.density(map.centre);
    moments[0] += density;
    for (let axis = 0; axis < origin.length; axis++) {
      moments[1 + axis] += density * (map.origin[axis] - origin[axis] + map.offsetAt(map.centre, axis));
    }
  }
  return moments;
}

/** Most cells of the finest mesh need no cut. It can stand in for the first if all are affine and it has the same domain. */
function cheapestBase(meshes: readonly Mesh[]): Mesh {
  const [mesh] = meshes;
  const finest = meshes.reduce((best, other) => (other.cellCount > best.cellCount ? other : best));
  const isAffine = meshes.every(({ blocks }) => blocks.every(({ cell, degree }) => cell.isSimplex && degree === 1));
  if (finest === mesh || !isAffine || mesh.dimension < mesh.geometricDimension) return mesh;
  const { origin } = cellMaps(mesh)(0);
  const [own, other] = [momentsOf(mesh, origin), momentsOf(finest, origin)];
  const length = own[0] ** (1 / mesh.dimension);
  const agrees = (k: number): boolean => Math.abs(own[k] - other[k]) <= 1e-9 * own[0] * (k === 0 ? 1 : length);
  return range(own.length).every(agrees) ? finest : mesh;
}
