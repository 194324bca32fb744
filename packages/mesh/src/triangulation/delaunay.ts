import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { incircle, orient2d } from "robust-predicates";

/** The next half-edge around a triangle. Half-edge e belongs to triangle ⌊e/3⌋. */
export const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** The triangle of a half-edge. */
export const triangleOf = (edge: number): number => Math.floor(edge / 3);

/** The triangles whose circumcircles hold a new point, and the half-edges around them. */
export interface Cavity {
  readonly triangles: number[];
  readonly rim: number[];
}

/** A constrained Delaunay triangulation that takes new points by Bowyer and Watson's method. */
export class Triangulation {
  /** Per half-edge, the vertex that it leaves. Triangles run clockwise, which the predicates count as positive. */
  readonly origins: number[];
  /** Per half-edge, the opposite one, or -1 on the hull. */
  readonly twins: number[];
  /** Per half-edge, the constraint that it is, or -1. */
  readonly constraints: number[];
  /** Per triangle, a label that its successors inherit. */
  readonly zones: number[];
  private readonly visits: number[];
  private visit = 0;
  private readonly spokeFrom: number[] = [];

  /** `points` is by [vertex][axis], of order 1. Constraints may not cross or lie on the hull. */
  constructor(
    readonly points: number[],
    constrained: readonly [number, number][],
  ) {
    const delaunay = new Delaunator(Float64Array.from(points));
    // Delaunator's own test of circles is not exact, and insertion relies on an exact one.
    new Constrainautor(delaunay).delaunify(true).constrainAll(constrained).delaunify(true);
    this.origins = Array.from(delaunay.triangles);
    this.twins = Array.from(delaunay.halfedges);
    const keyOf = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
    const numbers = new Map(constrained.map(([a, b], index) => [keyOf(a, b), index]));
    this.constraints = this.origins.map((from, edge) => numbers.get(keyOf(from, this.origins[next(edge)])) ?? -1);
    this.zones = new Array(this.origins.length / 3).fill(-1);
    this.visits = this.zones.slice();
    for (let vertex = 0; 2 * vertex < points.length; vertex++) this.spokeFrom.push(-1);
  }

  /** Positive if a point lies on the side of a half-edge on which its triangle is. */
  side(edge: number, x: number, y: number): number {
    const { points, origins } = this;
    const a = 2 * origins[edge];
    const b = 2 * origins[next(edge)];
    return orient2d(points[a], points[a + 1], points[b], points[b + 1], x, y);
  }

  /** Whether a point lies inside a triangle's circumcircle. */
  encircles(triangle: number, x: number, y: number): boolean {
    const { points, origins } = this;
    const a = 2 * origins[3 * triangle];
    const b = 2 * origins[3 * triangle + 1];
    const c = 2 * origins[3 * triangle + 2];
    return incircle(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1], x, y) < 0;
  }

  /** The cavity of a point, grown from some triangles without crossing a constraint. */
  cavity(seeds: number[], x: number, y: number, opened = -1): Cavity {
    const { twins, constraints, visits } = this;
    const visit = ++this.visit;
    const triangles = seeds;
    const rim: number[] = [];
    for (const seed of seeds) visits[seed] = visit;
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const neighbour = triangleOf(twins[edge]);
        const isOpen = twins[edge] >= 0 && (constraints[edge] < 0 || constraints[edge] === opened);
        if (isOpen && visits[neighbour] === visit) continue;
        if (isOpen && this.encircles(neighbour, x, y)) {
          visits[neighbour] = visit;
          triangles.push(neighbour);
        } else rim.push(edge);
      }
    }
    return { triangles, rim };
  }

  /** Whether joining a point to the rim of a cavity gives a triangulation that keeps every vertex. */
  canFill({ triangles, rim }: Cavity, x: number, y: number): boolean {
    return rim.length === triangles.length + 2 && rim.every((edge) => this.side(edge, x, y) > 0);
  }

  /** Joins a new point to the rim of its cavity. Each triangle that is returned has a piece of the rim as its first edge. */
  fill({ triangles, rim }: Cavity, x: number, y: number): number[] {
    const { origins, twins, constraints, zones, spokeFrom } = this;
    const vertex = this.points.push(x, y) / 2 - 1;
    spokeFrom.push(-1);
    const walls = rim.map((edge) => ({
      from: origins[edge],
      to: origins[next(edge)],
      twin: twins[edge],
      constraint: constraints[edge],
      zone: zones[triangleOf(edge)],
    }));
    const made = [...triangles, zones.length, zones.length + 1];
    this.visits.push(-1, -1);
    for (let k = 0; k < walls.length; k++) {
      const { from, to, twin, constraint, zone } = walls[k];
      const edge = 3 * made[k];
      zones[made[k]] = zone;
      for (let side = 0; side < 3; side++) {
        origins[edge + side] = side === 0 ? from : side === 1 ? to : vertex;
        twins[edge + side] = twin;
        constraints[edge + side] = side === 0 ? constraint : -1;
      }
      if (twin >= 0) twins[twin] = edge;
      spokeFrom[from] = edge + 2;
    }
    for (const triangle of made) {
      const inward = 3 * triangle + 1;
      twins[inward] = spokeFrom[origins[inward]];
      twins[twins[inward]] = inward;
    }
    return made;
  }
}
