import { flagsAt } from "@weakform/runtime/internal";
import { blockOfCell } from "../block.js";
import { CellMap } from "../geometry/cell-map.js";
import type { Mesh } from "../mesh.js";
import { type LocateOptions, locatorOf, type PointLocations, type TreeLocator } from "./locator.js";

/** A point is moved by these shares of its way to the centre of its cell, until a cell is found that holds it too. */
const SHARES = [1e-3, 1e-6];
/** How far the centre of a facet is moved towards that of the cell whose facet it is. */
const LIFT = 1e-3;
/** As a share of a cell's size, how far outside it a point on its boundary may seem to be. */
const MARGIN = 1e-9;
/** Cells whose corners agree to this share of their size are one cell, whose nodes a file has rounded. */
const TWIN_MARGIN = 1e-4;
/** The two sides of a facet are sampled this share of its size away from it. */
const ASIDE = 1e-5;

/** Turns to any cell of a mesh. */
export function cellMaps(mesh: Mesh): (cell: number) => CellMap {
  const maps = mesh.blocks.map((block) => new CellMap(mesh, block));
  return (cell) => {
    const index = blockOfCell(mesh.blocks, cell);
    return maps[index].load(cell - mesh.blocks[index].offset);
  };
}

/** For a mesh of facets, or one that was made from such: per cell, the step from the facet into the cell that it came from. */
function inwardSteps(mesh: Mesh): ((cell: number, out: Float64Array) => void) | undefined {
  const embedding = mesh.host ?? mesh.parent;
  if (!embedding) return undefined;
  const outer = inwardSteps(embedding.mesh);
  if (embedding.mesh.dimension === mesh.dimension) return outer && ((cell, out) => outer(embedding.cells[cell], out));
  const [facetAt, holderAt] = [cellMaps(mesh), cellMaps(embedding.mesh)];
  return (cell, out) => {
    if (outer) outer(embedding.cells[cell], out);
    else out.fill(0);
    const [facet, holder] = [facetAt(cell), holderAt(embedding.cells[cell])];
    for (let axis = 0; axis < out.length; axis++) {
      const across = holder.offsetAt(holder.centre, axis) - facet.offsetAt(facet.centre, axis);
      out[axis] += holder.origin[axis] - facet.origin[axis] + across;
    }
  };
}

/** Whether a mesh was made from facets that each have only one cell. */
function isOneSided(mesh: Mesh): boolean {
  const embedding = mesh.host ?? mesh.parent;
  if (!embedding) return false;
  if (embedding.mesh.dimension === mesh.dimension) return isOneSided(embedding.mesh);
  const isBoundary = flagsAt(embedding.mesh.boundaryFacets(), embedding.mesh.entityCount(mesh.dimension));
  return embedding.entities(mesh.dimension).every((facet) => isBoundary[facet] === 1);
}

/** Points just beside the cells of a curve or surface, on one side and on the other, unless it is a boundary. */
export function pointsBesideInterface(mesh: Mesh): Float64Array[] | undefined {
  if (isOneSided(mesh)) return undefined;
  const axes = mesh.geometricDimension;
  const mapOf = cellMaps(mesh);
  return [-1, 1].map((side) => {
    const points = new Float64Array(mesh.cellCount * axes);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const map = mapOf(cell);
      // Neither the place in the cell nor the direction aside is one that a grid or its refinement follows.
      const place = map.shape.cell.vertices[0].map((_, axis) => Math.E ** (-1.3 - axis / 3));
      map.position(map.shape.moveTo(place), points, cell * axes);
      const step = side * (ASIDE * map.size + 100 * map.rounding);
      for (let axis = 0; axis < axes; axis++) points[cell * axes + axis] += step * (-Math.E) ** -axis;
    }
    return points;
  });
}

/**
 * Finds points of the cells of a target mesh in a source mesh. A point that several cells of the source share gets the
 * one from which the inside of its own cell approaches it, so a field that jumps there is read on the right side.
 */
export class Approach {
  readonly locator: TreeLocator;
  private readonly targetAt: (cell: number) => CellMap;
  private readonly inwardStep: ReturnType<typeof inwardSteps>;
  /** A point inside the target's cell in hand, and the source's cell there. */
  private readonly guide: Float64Array;
  private guideCell = -1;
  private guideMargin = MARGIN;
  private cell = -1;
  private readonly probe: Float64Array;

  constructor(source: Mesh, target: Mesh) {
    this.locator = locatorOf(source);
    this.locator.update();
    this.targetAt = cellMaps(target);
    this.inwardStep = source.dimension > target.dimension ? inwardSteps(target) : undefined;
    this.guide = new Float64Array(target.geometricDimension);
    this.probe = new Float64Array(target.geometricDimension);
  }

  /** The source's cell for a point of a target's cell, with its inverse left at the point; or -1 if none suggests itself. */
  find(point: Float64Array, cell: number): number {
    if (cell !== this.cell) this.turnTo(cell);
    if (this.holds(this.guideCell, point, this.guideMargin)) return this.guideCell;
    for (const share of SHARES) {
      const found = this.cellTowardsGuide(point, share);
      if (this.holds(found, point)) return found;
    }
    return -1;
  }

  /** For a point at a distance from the source: the same among the cells that are so near to it. */
  findOutside(point: Float64Array, cell: number, distance: number): number {
    if (cell !== this.cell) this.turnTo(cell);
    for (const share of [1, ...SHARES]) {
      const found = this.cellTowardsGuide(point, share);
      const inverse = this.locator.inverseOf(found);
      const own = inverse.distanceTo(this.locator.localNumber(found), point);
      if (own <= distance + MARGIN * inverse.map.size + inverse.map.rounding) return found;
    }
    return -1;
  }

  /** Whether a cell of the source holds a point. If so, its inverse is left there. */
  holds(cell: number, point: Float64Array, margin = MARGIN): boolean {
    return this.locator.inverseOf(cell).holds(this.locator.localNumber(cell), point, margin);
  }

  private cellTowardsGuide(point: Float64Array, share: number): number {
    const { guide, probe } = this;
    for (let axis = 0; axis < probe.length; axis++) probe[axis] = point[axis] + share * (guide[axis] - point[axis]);
    return this.locator.cellNear(probe);
  }

  private turnTo(cell: number): void {
    const { guide, probe, locator } = this;
    this.cell = cell;
    const own = this.targetAt(cell);
    own.position(own.centre, guide);
    if (this.inwardStep) {
      this.inwardStep(cell, probe);
      // The facet may have been refined since, so the lift is measured by its present size.
      const share = LIFT * Math.min(1, (own.size || Infinity) / Math.hypot(...probe));
      for (let axis = 0; axis < guide.length; axis++) guide[axis] += share * probe[axis];
    }
    this.guideCell = locator.cellNear(guide);
    const { map } = locator.inverseOf(this.guideCell);
    this.guideMargin = haveSameNodes(own, map) ? TWIN_MARGIN : MARGIN;
  }
}

function haveSameNodes(first: CellMap, second: CellMap): boolean {
  if (first.nodeCount !== second.nodeCount) return false;
  const axes = first.origin.length;
  const corners = first.shape.cell.vertices.length;
  for (let own = 0; own < corners; own++) {
    let nearest = Infinity;
    for (let other = 0; other < corners; other++) {
      let distance = 0;
      for (let axis = 0; axis < axes; axis++) {
        const within = first.offsets[own * axes + axis] - second.offsets[other * axes + axis];
        distance += Math.abs(first.origin[axis] - second.origin[axis] + within);
      }
      nearest = Math.min(nearest, distance);
    }
    if (nearest > TWIN_MARGIN * first.size) return false;
  }
  return true;
}

/** Locates points, flat by [point][axis], each as it is approached from the inside of its cell of a target mesh. */
export function locateFromCells(
  source: Mesh,
  points: Float64Array,
  target: Mesh,
  cells: ArrayLike<number>,
  options: LocateOptions,
): PointLocations {
  const approach = new Approach(source, target);
  const { locator } = approach;
  const locations = locator.locatePreferring(points, options, (point, index) => approach.find(point, cells[index]));
  const axes = source.geometricDimension;
  for (let index = 0; index < cells.length; index++) {
    const distance = locations.distances[index];
    if (!(distance > 0)) continue;
    const found = approach.findOutside(points.subarray(index * axes, (index + 1) * axes), cells[index], distance);
    if (found < 0) continue;
    locations.cells[index] = found;
    locations.referenceCoordinates.set(locator.inverseOf(found).reference, index * source.dimension);
  }
  return locations;
}
