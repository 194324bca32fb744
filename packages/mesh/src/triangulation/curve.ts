import type { PlanePoint } from "./api.js";

/** The circle of an arc, the angle at which the arc starts, and the signed angle through which it turns. */
export interface Arc {
  readonly center: PlanePoint;
  readonly radius: number;
  readonly start: number;
  readonly sweep: number;
}

/** A straight line or an arc between two points, with a parameter from 0 to 1. */
export interface Curve {
  readonly from: PlanePoint;
  readonly to: PlanePoint;
  readonly arc?: Arc;
}

/** One whole turn. */
export const TURN = 2 * Math.PI;

/** The distance between two points. */
export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** The angle at which a point is seen from a center. */
export function bearing(center: PlanePoint, point: ArrayLike<number>): number {
  return Math.atan2(point[1] - center[1], point[0] - center[0]);
}

/** An angle, brought to between 0 and a whole turn. */
export function withinTurn(angle: number): number {
  return angle - TURN * Math.floor(angle / TURN);
}

/** The length of a curve. */
export function lengthOf({ from, to, arc }: Curve): number {
  return arc ? arc.radius * Math.abs(arc.sweep) : distance(from, to);
}

/** The point at a parameter. The ends are exact. */
export function pointAt({ from, to, arc }: Curve, t: number): PlanePoint {
  if (t === 0 || t === 1) return t === 0 ? from : to;
  if (!arc) return [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
  const angle = arc.start + t * arc.sweep;
  return [arc.center[0] + arc.radius * Math.cos(angle), arc.center[1] + arc.radius * Math.sin(angle)];
}

/** The parameter of a curve's nearest point. */
export function nearestParameter({ from, to, arc }: Curve, point: ArrayLike<number>): number {
  if (arc) {
    const t = withinTurn(Math.sign(arc.sweep) * (bearing(arc.center, point) - arc.start)) / Math.abs(arc.sweep);
    return t <= 1 ? t : Number(distance(point, to) < distance(point, from));
  }
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return Math.max(0, Math.min(1, ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy)));
}

/** The distance of a point from a curve. */
export function distanceFrom(curve: Curve, point: ArrayLike<number>): number {
  return distance(point, pointAt(curve, nearestParameter(curve, point)));
}

/** The box around a curve, as [left, bottom, right, top]. */
export function boxOf(curve: Curve): number[] {
  const points = [curve.from, curve.to];
  if (curve.arc) {
    const { center, radius } = curve.arc;
    for (const reach of [-radius, radius]) {
      const extremes = [
        [center[0] + reach, center[1]],
        [center[0], center[1] + reach],
      ];
      points.push(...extremes.map((extreme) => pointAt(curve, nearestParameter(curve, extreme))));
    }
  }
  return [Math.min, Math.max].flatMap((pick) => [0, 1].map((axis) => pick(...points.map((point) => point[axis]))));
}

/** Calls `visit` with each pair of curves whose boxes come within `margin` of each other. */
export function forEachClosePair(
  curves: readonly Curve[],
  margin: number,
  visit: (a: number, b: number) => void,
): void {
  const boxes = curves.map(boxOf);
  const order = boxes.map((_, index) => index).sort((a, b) => boxes[a][0] - boxes[b][0]);
  for (let first = 0; first < order.length; first++) {
    const box = boxes[order[first]];
    for (let second = first + 1; second < order.length && boxes[order[second]][0] <= box[2] + margin; second++) {
      const other = boxes[order[second]];
      if (other[1] <= box[3] + margin && box[1] <= other[3] + margin) visit(order[first], order[second]);
    }
  }
}

/** Where a circle meets the line through `foot` along a unit vector, if `foot` is the line's point nearest the center. */
function chordEnds({ center, radius }: Arc, foot: PlanePoint, along: PlanePoint, tolerance: number): PlanePoint[] {
  const depth = radius - distance(center, foot);
  if (depth <= tolerance) return [foot];
  const half = Math.sqrt(depth * (2 * radius - depth));
  return [-half, half].map((step) => [foot[0] + step * along[0], foot[1] + step * along[1]]);
}

function direction(from: PlanePoint, to: PlanePoint): PlanePoint {
  return [0, 1].map((axis) => (to[axis] - from[axis]) / distance(from, to));
}

/** The points at which the whole lines or circles of two curves may meet. */
function candidates(a: Curve, b: Curve, tolerance: number): PlanePoint[] {
  if (a.arc && b.arc) {
    const { center, radius } = a.arc;
    const gap = distance(center, b.arc.center);
    if (gap <= tolerance) return [];
    const [ux, uy] = direction(center, b.arc.center);
    const reach = (gap ** 2 + radius ** 2 - b.arc.radius ** 2) / (2 * gap);
    return chordEnds(a.arc, [center[0] + reach * ux, center[1] + reach * uy], [-uy, ux], tolerance);
  }
  if (a.arc) return candidates(b, a, tolerance);
  const [ux, uy] = direction(a.from, a.to);
  const onLine = (reach: number): PlanePoint => [a.from[0] + reach * ux, a.from[1] + reach * uy];
  if (b.arc) {
    const foot = onLine((b.arc.center[0] - a.from[0]) * ux + (b.arc.center[1] - a.from[1]) * uy);
    return chordEnds(b.arc, foot, [ux, uy], tolerance);
  }
  const [start, end] = [b.from, b.to].map(([x, y]) => (y - a.from[1]) * ux - (x - a.from[0]) * uy);
  const crosses = Math.min(start, end) < -tolerance && Math.max(start, end) > tolerance;
  return crosses ? [pointAt(b, start / (start - end))] : [];
}

/** The points at which two curves cross or touch, and the ends of any stretch that they share. */
export function meetingPoints(a: Curve, b: Curve, tolerance: number): PlanePoint[] {
  return [a.from, a.to, b.from, b.to, ...candidates(a, b, tolerance)].filter(
    (point) => distanceFrom(a, point) <= tolerance && distanceFrom(b, point) <= tolerance,
  );
}

/** The part of a curve between two parameters, whose points are given. */
export function partOf({ arc }: Curve, start: number, end: number, from: PlanePoint, to: PlanePoint): Curve {
  return { from, to, arc: arc && { ...arc, start: arc.start + start * arc.sweep, sweep: (end - start) * arc.sweep } };
}
