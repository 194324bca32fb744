import { InputError } from "@weakform/runtime";
import { checkOptions, pointArgument, shown } from "@weakform/runtime/internal";
import { shownPoint } from "../checks.js";
import type { RegionSelector } from "../regions/region.js";

/** A function from a point to a point. */
export type PointMap = (x: Float64Array) => ArrayLike<number>;

/** The true shape of a part of a mesh. Give either `project` or `distance`. */
export interface Shape {
  /** The part that lies on it: by default the boundary, or all of a curve or surface. */
  readonly region?: RegionSelector;
  /** The dimension of that part's entities: by default the facets', or the cells' of a curve or surface. */
  readonly dimension?: number;
  /** Takes a point near the shape to one on it. */
  readonly project?: PointMap;
  /** A smooth function that changes sign across the shape, such as the signed distance. */
  readonly distance?: (x: Float64Array) => number;
}

/** Moves a point onto a shape, in place. `size` is that of the cells around it. */
export type Projection = (x: Float64Array, size: number) => void;

const MOST_NEWTON_STEPS = 50;
/** The step of the difference quotients, as a share of a cell's size. */
const DIFFERENCE_STEP = 1e-4;
/** Newton's method converges quadratically, so only rounding is left after a step of this share of a cell's size. */
const LAST_STEP = 1e-9;

/** The image of a point under a user's map, checked to be a point with `axes` coordinates, if that is given. */
export function imageOf(what: string, map: PointMap, x: Float64Array, axes?: number): ArrayLike<number> {
  const image = map(pointArgument(x.slice()));
  let isPoint = typeof image === "object" && image?.length > 0 && image.length === (axes ?? image.length);
  for (let axis = 0; isPoint && axis < image.length; axis++) isPoint = Number.isFinite(image[axis]);
  if (isPoint) return image;
  throw new InputError(
    `${what} must return a list of ${axes ?? "some"} finite numbers, but at ${shownPoint(x)} it returned ` +
      `${shown(ArrayBuffer.isView(image) ? Array.from(image) : image)}.`,
  );
}

/** The uncertainty that doubles leave in a point's place. */
export function roundingAt(x: Float64Array, size: number): number {
  return 8 * Number.EPSILON * x.reduce((largest, value) => Math.max(largest, Math.abs(value)), size);
}

/** Newton's method along the gradient, as in Kovács and Lantelme's ℓFEM, with the gradient by central differences. */
function ontoZeroSet(distance: (x: Float64Array) => number, axes: number): Projection {
  const gradient = new Float64Array(axes);
  const start = new Float64Array(axes);
  const probe = pointArgument(new Float64Array(axes));
  const valueAt = (x: Float64Array, axis: number, coordinate: number): number => {
    probe.set(x);
    probe[axis] = coordinate;
    return distance(probe);
  };
  return (x, size) => {
    start.set(x);
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      const value = valueAt(x, 0, x[0]);
      if (value === 0) return;
      for (let axis = 0; axis < axes; axis++) {
        const ahead = x[axis] + DIFFERENCE_STEP * size;
        const behind = x[axis] - DIFFERENCE_STEP * size;
        gradient[axis] = (valueAt(x, axis, ahead) - valueAt(x, axis, behind)) / (ahead - behind);
      }
      const slope = Math.hypot(...gradient);
      const length = value / slope;
      if (typeof value !== "number" || !Number.isFinite(length)) break;
      for (let axis = 0; axis < axes; axis++) x[axis] -= length * (gradient[axis] / slope);
      if (Math.abs(length) <= LAST_STEP * size + roundingAt(x, size)) return;
    }
    throw new InputError(
      `No zero of a shape's distance was found from ${shownPoint(start)}. ` +
        "It must return a number that changes sign smoothly across the shape, and the mesh must lie near the shape.",
    );
  };
}

/** The projection that a user's shape describes. */
export function projectionOf(shape: Shape, axes: number): Projection {
  checkOptions("A shape", shape, ["region", "dimension", "project", "distance"]);
  const { project, distance } = shape;
  if (typeof distance === "function" && project === undefined) return ontoZeroSet(distance, axes);
  if (typeof project === "function" && distance === undefined) {
    return (x) => x.set(imageOf("A shape's projection", project, x, axes));
  }
  throw new InputError(
    'A shape needs one function, either "project" or "distance", as in { distance: (x) => Math.hypot(...x) - 1 }.',
  );
}

/** The projection onto a circle or a sphere. */
export function ontoSphere(center: readonly number[], radius: number): (x: Float64Array) => number[] {
  return (x) => {
    const offsets = center.map((middle, axis) => x[axis] - middle);
    const length = Math.hypot(...offsets);
    return offsets.map((offset, axis) => center[axis] + radius * (offset / length));
  };
}

/** The shapes that a mesh's entities lie on. */
export interface FittedShapes {
  readonly projections: readonly Projection[];
  /** By dimension, each entity's entry of `projections`, or -1. */
  readonly ofEntities: ReadonlyMap<number, Int32Array>;
}
