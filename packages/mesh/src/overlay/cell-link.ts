import { InputError } from "@weakform/runtime";
import { shownPoint } from "../checks.js";
import type { CellMap } from "../geometry/cell-map.js";
import { formAt, meanPoint } from "../geometry/shape-functions.js";
import type { Approach } from "../location/approach.js";
import type { CellInverse } from "../location/cell-inverse.js";
import type { Polytope } from "./polytope.js";

/** Lengths below this, in reference coordinates, are rounding. */
const ROUNDING = 1e-10;
/** Two meshes of one curved domain differ by slivers, so a point may lie outside by this share of a cell's size. */
const SLIVER = 0.03;

/** Finds points of the base mesh's cell in hand in another mesh. */
export class Finder {
  /** The inverse of the cell last found, left at the point, and whether that cell holds the point. */
  inverse: CellInverse;
  isInside = true;

  /** @param isLenient Whether any point outside takes the nearest one of the mesh. */
  constructor(
    private readonly approach: Approach,
    private readonly isLenient: boolean,
  ) {
    this.inverse = approach.locator.inverseOf(0);
  }

  /** The cell at a point of the base cell that `base` has loaded. `likely` is tried first. */
  find(point: Float64Array, base: CellMap, baseCell: number, likely = -1): number {
    const { approach } = this;
    let cell = likely >= 0 && approach.holds(likely, point) ? likely : approach.find(point, baseCell);
    this.isInside = cell >= 0;
    if (cell < 0) cell = approach.locator.cellNear(point);
    this.inverse = approach.locator.inverseOf(cell);
    if (!this.isInside && !this.isLenient) this.checkNear(point, base.size);
    return cell;
  }

  private checkNear(point: Float64Array, baseSize: number): void {
    const { map, reference } = this.inverse;
    const nearest = map.position(map.shape.moveTo(reference));
    const distance = Math.hypot(...nearest.map((x, axis) => x - point[axis]));
    if (distance <= SLIVER * Math.max(baseSize, map.size)) return;
    throw new InputError(
      `The point ${shownPoint(point)} lies outside the mesh of the value, ${Number(distance.toPrecision(3))} from its ` +
        `nearest point ${shownPoint(nearest)}. Pass outside: "nearest" to take that point, as suits a curved ` +
        "boundary or surface, or integrate over a region that both meshes cover.",
    );
  }
}

/** The map from a piece of a base cell to the reference cell of another mesh, linearised at the piece's centre. */
export class CellLink {
  /** The other mesh's cell at the centre. */
  readonly cell: number;
  /** Whether that cell holds the centre. */
  readonly isInside: boolean;
  /** The images of the piece's corners. */
  readonly images: Float64Array[];
  /** The uncertainty of the images that rounding leaves. */
  readonly rounding: number;
  /** How far the linearisation errs within about a cell. It is 0 for affine cells, and for any that are nested. */
  readonly defect: number;
  private readonly centre: number[];
  private readonly image: Float64Array;
  /** By [axis of the base][axis of the other cell]. */
  private readonly slopes: Float64Array;
  private readonly forms: number[][];

  constructor(piece: Polytope, base: CellMap, baseCell: number, finder: Finder) {
    this.centre = meanPoint(piece.map(({ point }) => point));
    const at = base.shape.moveTo(this.centre);
    const vector = base.position(at);
    this.cell = finder.find(vector, base, baseCell);
    this.isInside = finder.isInside;
    const { map, reference, forms, isAffine } = finder.inverse;
    this.forms = forms;
    const there = map.shape.moveTo(reference);
    const thinnest = map.factorise(there);
    this.rounding = ROUNDING + (4 * (map.rounding + base.rounding)) / thinnest;
    this.image = this.mismatch(base, map).map((step, axis) => reference[axis] + step);
    this.slopes = new Float64Array(this.centre.length * reference.length);
    for (let axis = 0; axis < this.centre.length; axis++) {
      map.pullBack(base.tangent(at, axis, vector), this.slopes, axis * reference.length);
    }
    this.images = piece.map(({ point }) => this.imageOf(point, new Float64Array(reference.length)));
    const defect = isAffine && base.shape.cell.isSimplex && base.shape.degree === 1 ? 0 : this.probe(piece, base, map);
    this.defect = defect > this.rounding ? defect : 0;
  }

  /** Writes the image of a point of the base's reference cell. */
  imageOf(point: ArrayLike<number>, out: Float64Array, start = 0): Float64Array {
    const { centre, image, slopes } = this;
    for (let row = 0; row < image.length; row++) {
      let sum = image[row];
      for (let axis = 0; axis < centre.length; axis++)
        sum += slopes[axis * image.length + row] * (point[axis] - centre[axis]);
      out[start + row] = sum;
    }
    return out;
  }

  /** For each facet of the other cell, the barycentric coordinate that vanishes on it, at the piece's corners. */
  heights(): number[][] {
    return this.forms.map((form) => this.images.map((image) => formAt(form, image)));
  }

  /** How far a unit step along an axis of the base leads in the other cell. */
  stretch(axis: number): number {
    const { length } = this.image;
    return Math.hypot(...this.slopes.subarray(axis * length, (axis + 1) * length));
  }

  /** The reference step from the point that the other cell's shape functions are at to that of the base's. */
  private mismatch(base: CellMap, other: CellMap): Float64Array {
    const gap = base.origin.map(
      (x, axis) => x - other.origin[axis] + base.offsetAt(base.shape, axis) - other.offsetAt(other.shape, axis),
    );
    const step = new Float64Array(other.shape.cell.dimension);
    other.pullBack(gap, step);
    return step;
  }

  /** Tests the linearisation on the way to each corner, but not much beyond the other cell, whose map ends there. */
  private probe(piece: Polytope, base: CellMap, other: CellMap): number {
    const { centre, image } = this;
    let defect = 0;
    for (const [index, { point }] of piece.entries()) {
      const reach = Math.hypot(...this.images[index].map((x, axis) => x - image[axis]));
      const near = point.map((x, axis) => centre[axis] + (x - centre[axis]) / Math.max(1, reach));
      base.shape.moveTo(near);
      other.shape.moveTo(this.imageOf(near, image.slice()));
      defect = Math.max(defect, Math.hypot(...this.mismatch(base, other)));
    }
    return defect;
  }
}
