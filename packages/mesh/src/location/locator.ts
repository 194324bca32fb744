import { InputError } from "@weakform/runtime";
import { cached, checkChoice, checkOptions, haveSameValues } from "@weakform/runtime/internal";
import { blockOfCell } from "../block.js";
import { checkTolerance, shownPoint } from "../checks.js";
import { type NumberTable, pointTable } from "../input.js";
import { checkMeshOrPart, type Mesh } from "../mesh.js";
import { BoxTree } from "./box-tree.js";
import { cellBoxes } from "./cell-boxes.js";
import { CellInverse } from "./cell-inverse.js";

/** The options of `locate`. */
export interface LocateOptions {
  /** For a point outside the mesh: "throw" (the default), "mark" it with cell -1, or take the "nearest" point of the mesh. */
  readonly outside?: "throw" | "mark" | "nearest";
  /** How far from a cell a point still counts as in it, as a share of the cell's size: 1e-8 by default. */
  readonly tolerance?: number;
}

/** Where points lie in a mesh. */
export interface PointLocations {
  /** Per point, a cell that holds it, or -1. A point that several cells share gets one of them. */
  readonly cells: Int32Array;
  /** By [point][reference axis], the place in that cell, or NaN. */
  readonly referenceCoordinates: Float64Array;
  /** Per point, its distance from that place: 0 inside the mesh, and NaN where it is marked. */
  readonly distances: Float64Array;
}

/** Finds points in a mesh. Keep it for many searches; it notices when the mesh has moved. */
export interface PointLocator {
  /** Locates points, given flat by [point][axis] or as a list of points. */
  locate(points: NumberTable, options?: LocateOptions): PointLocations;
}

/** A tree, with the largest cell's size and the coordinates that it was built for. */
interface Search {
  readonly tree: BoxTree;
  readonly largest: number;
  readonly coordinates: Float64Array;
}

/** A tetrahedron is ruled out so fast that trying them all for this many points costs less than a tree. */
const MOST_SCANS = 4;

/** The locator, with the steps of its search laid open for those who know more about their points. */
export class TreeLocator implements PointLocator {
  private readonly inverses: CellInverse[];
  private readonly point: Float64Array;
  private built: Search | undefined;
  private scansLeft: number;

  constructor(private readonly mesh: Mesh) {
    this.inverses = mesh.blocks.map((block) => new CellInverse(mesh, block));
    this.point = new Float64Array(mesh.geometricDimension);
    this.scansLeft =
      mesh.blocks.every(({ cell }) => cell.type === "tetrahedron") && mesh.geometricDimension === 3 ? MOST_SCANS : 0;
  }

  private get search(): Search {
    this.built ??= this.buildSearch();
    return this.built;
  }

  locate(points: NumberTable, options: LocateOptions = {}): PointLocations {
    return this.locatePreferring(points, options, () => -1);
  }

  /** `preferred` gives a cell for a point, whose inverse it leaves at that point, or -1 to have it searched for. */
  locatePreferring(
    points: NumberTable,
    options: LocateOptions,
    preferred: (point: Float64Array, index: number) => number,
  ): PointLocations {
    checkOptions("locate", options, ["outside", "tolerance"]);
    const { outside = "throw", tolerance = 1e-8 } = options;
    checkChoice('The option "outside"', outside, ["throw", "mark", "nearest"]);
    checkTolerance(tolerance);
    const { mesh, point } = this;
    const flat = pointTable("point", points, point.length);
    const cells = new Int32Array(flat.length / point.length);
    const referenceCoordinates = new Float64Array(cells.length * mesh.dimension).fill(Number.NaN);
    const distances = new Float64Array(cells.length);
    // Cells are tested with the present coordinates, so only a miss can come from an old tree.
    let isTreeCurrent = false;
    for (let index = 0; index < cells.length; index++) {
      for (let axis = 0; axis < point.length; axis++) point[axis] = flat[index * point.length + axis];
      let cell = preferred(point, index);
      if (cell < 0 && !this.built && cells.length - index <= this.scansLeft) cell = this.onlyHolder();
      if (cell < 0) cell = this.search.tree.find(point, this.holds);
      if (cell < 0 && !isTreeCurrent) {
        isTreeCurrent = true;
        this.update();
        cell = this.search.tree.find(point, this.holds);
      }
      if (cell < 0) {
        cell = this.nearestCell(index, outside, tolerance);
        distances[index] = cell < 0 ? Number.NaN : this.distanceTo(cell);
      }
      cells[index] = cell;
      if (cell >= 0) referenceCoordinates.set(this.inverseOf(cell).reference, index * mesh.dimension);
    }
    return { cells, referenceCoordinates, distances };
  }

  /** Follows the mesh if it has moved. */
  update(): void {
    if (this.built && !haveSameValues(this.built.coordinates, this.mesh.coordinates)) this.built = undefined;
  }

  /** A cell that holds a point, or else the nearest one. Its inverse is left at the point. Call `update` before. */
  cellNear(point: Float64Array): number {
    const { tree } = this.search;
    const holder = tree.find(point, (cell) => this.inverseOf(cell).holds(this.localNumber(cell), point));
    if (holder >= 0) return holder;
    const distanceTo = (cell: number): number => this.inverseOf(cell).distanceTo(this.localNumber(cell), point);
    const nearest = tree.nearest(point, Infinity, distanceTo);
    distanceTo(nearest);
    return nearest;
  }

  private readonly holds = (cell: number): boolean => this.inverseOf(cell).holds(this.localNumber(cell), this.point);

  private readonly distanceTo = (cell: number): number =>
    this.inverseOf(cell).distanceTo(this.localNumber(cell), this.point);

  private nearestCell(index: number, outside: LocateOptions["outside"], tolerance: number): number {
    const { tree, largest } = this.search;
    const cell = tree.nearest(this.point, outside === "mark" ? tolerance * largest : Infinity, this.distanceTo);
    if (cell < 0 || outside === "nearest") return cell;
    const distance = this.distanceTo(cell);
    const { map, reference } = this.inverseOf(cell);
    if (distance <= tolerance * map.size + map.rounding) return cell;
    if (outside === "mark") return -1;
    throw new InputError(
      `Point ${index}, ${shownPoint(this.point)}, lies outside the mesh, ${Number(distance.toPrecision(3))} from its ` +
        `nearest point ${shownPoint(map.position(map.shape.moveTo(reference)))}. ` +
        'Pass outside: "nearest" to take that point, as suits a curved boundary or surface, or outside: "mark".',
    );
  }

  /** The inverse map of the block that holds a cell. */
  inverseOf(cell: number): CellInverse {
    return this.inverses[blockOfCell(this.mesh.blocks, cell)];
  }

  /** A cell's number within its block. */
  localNumber(cell: number): number {
    return cell - this.mesh.blocks[blockOfCell(this.mesh.blocks, cell)].offset;
  }

  /** The cell that holds the point, if just one does. Among several the tree chooses, so that the choice is always the same. */
  private onlyHolder(): number {
    this.scansLeft--;
    const holders: number[] = [];
    for (const [index, { count, offset }] of this.mesh.blocks.entries()) {
      const inverse = this.inverses[index];
      for (let cell = 0; cell < count; cell++) if (inverse.holds(cell, this.point)) holders.push(offset + cell);
    }
    return holders.length === 1 && this.holds(holders[0]) ? holders[0] : -1;
  }

  private buildSearch(): Search {
    const { mesh } = this;
    const coordinates = pointTable("node", mesh.coordinates, mesh.geometricDimension);
    const { boxes, largest } = cellBoxes(mesh);
    return { tree: new BoxTree(boxes, mesh.geometricDimension), largest, coordinates };
  }
}

const locators = new WeakMap<Mesh, TreeLocator>();

/** A mesh's own locator, whose tree is built once. */
export function locatorOf(mesh: Mesh): TreeLocator {
  return cached(locators, mesh, () => new TreeLocator(mesh));
}

/** Prepares to find points in a mesh of any cells, flat or curved, by a bounding-volume tree. */
export function pointLocator(mesh: Mesh): PointLocator {
  checkMeshOrPart("pointLocator", mesh);
  return new TreeLocator(mesh);
}
