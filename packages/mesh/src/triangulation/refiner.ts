import { InputError } from "@weakform/runtime";
import { shownPoint } from "../checks.js";
import { RESOLUTION } from "./arrangement.js";
import { lengthOf, pointAt } from "./curve.js";
import { next, type Triangulation, triangleOf } from "./delaunay.js";
import type { Layout, Segment } from "./layout.js";
import type { SizeField } from "./sampling.js";

/** The most triangles that `triangulate` makes. */
export const MOST_TRIANGLES = 5_000_000;
/** A triangle is too large if its circumradius passes this share of the size. An equilateral one's is 0.58. */
const LARGEST_RADIUS = 0.72;
/** Between two sides that meet, a gap below this share of the distance from their corner is left to thin triangles. */
const THINNEST_WEDGE = 0.03;
const MOST_NESTED_SPLITS = 8;
/** Triangles wait in classes by their shortest edge, this many to each factor of two. */
const CLASSES_PER_OCTAVE = 2;

/**
 * Ruppert's Delaunay refinement, with Üngör's off-centres. Short edges go first and new points are put at the wanted
 * size from them, so the mesh grows from the sides as a front of nearly equilateral triangles.
 */
export class Refiner {
  private readonly mesh: Triangulation;
  /** By class, pairs of a triangle and the number of points that there were when it was queued. */
  private readonly queues: { entries: number[]; head: number }[] = [];
  private readonly queuedAt: number[] = [];
  private finestClass = 0;

  constructor(
    private readonly layout: Layout,
    private readonly sizeAt: SizeField,
    /** In radians. */
    private readonly minAngle: number,
  ) {
    this.mesh = layout.triangulation;
  }

  /** Adds points until no triangle is too large or too thin. */
  run(): void {
    for (const triangle of this.mesh.zones.keys()) this.enqueue(triangle);
    while (this.finestClass >= 0) {
      const queue = this.queues[this.finestClass];
      if (!queue || queue.head === queue.entries.length) {
        this.finestClass--;
        continue;
      }
      const triangle = queue.entries[queue.head++];
      if (queue.entries[queue.head++] === this.queuedAt[triangle]) this.improve(triangle);
      if (this.mesh.zones.length <= MOST_TRIANGLES) continue;
      const { points } = this.mesh;
      const place = this.layout.unscaled(points[points.length - 2], points[points.length - 1]);
      throw new InputError(
        `triangulate makes at most ${MOST_TRIANGLES.toLocaleString("en")} triangles, but needs more near ${shownPoint(place)}. ` +
          "Ask for a larger size or a smaller minAngle, or widen narrow gaps.",
      );
    }
  }

  private gap(a: number, b: number): number {
    const { points } = this.mesh;
    return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
  }

  private length(edge: number): number {
    return this.gap(this.mesh.origins[edge], this.mesh.origins[next(edge)]);
  }

  private shortestEdge(triangle: number): number {
    const edge = 3 * triangle + Number(this.length(3 * triangle + 1) < this.length(3 * triangle));
    return this.length(3 * triangle + 2) < this.length(edge) ? 3 * triangle + 2 : edge;
  }

  private enqueue(triangle: number): void {
    this.queuedAt[triangle] = this.mesh.points.length;
    if (!this.layout.isInside(triangle)) return;
    const rank = Math.max(0, Math.floor(-CLASSES_PER_OCTAVE * Math.log2(this.length(this.shortestEdge(triangle)))));
    this.queues[rank] ??= { entries: [], head: 0 };
    this.queues[rank].entries.push(triangle, this.queuedAt[triangle]);
    this.finestClass = Math.max(this.finestClass, rank);
  }

  private scaledSize(x: number, y: number): number {
    return Math.fround(this.sizeAt(this.layout.unscaled(x, y)) / this.layout.arrangement.extent);
  }

  /** The dot product of the vectors from a point to the ends of a half-edge. It is negative in its diametral circle. */
  private subtense(edge: number, x: number, y: number): number {
    const { points, origins } = this.mesh;
    const a = 2 * origins[edge];
    const b = 2 * origins[next(edge)];
    return (points[a] - x) * (points[b] - x) + (points[a + 1] - y) * (points[b + 1] - y);
  }

  private improve(triangle: number): void {
    const { mesh } = this;
    const { points, origins } = mesh;
    const edge = this.shortestEdge(triangle);
    const a = 2 * origins[edge];
    const b = 2 * origins[next(edge)];
    const c = 2 * origins[next(next(edge))];
    const length = this.length(edge);
    const half = length / 2;
    // How far the circumcentre lies above the middle of the shortest edge.
    const centreHeight =
      (half * this.subtense(edge, points[c], points[c + 1])) / mesh.side(edge, points[c], points[c + 1]);
    const radius = Math.sqrt(half * half + centreHeight * centreHeight);
    const size = this.scaledSize(
      (points[a] + points[b] + points[c]) / 3,
      (points[a + 1] + points[b + 1] + points[c + 1]) / 3,
    );
    const isLarge = radius > LARGEST_RADIUS * size;
    if (!isLarge && half >= radius * Math.sin(this.minAngle)) return;
    if (length < 8 * RESOLUTION || this.spansWedge(a / 2, b / 2)) {
      const longest = Math.max(this.length(next(edge)), this.length(next(next(edge))));
      if (longest <= 2 * LARGEST_RADIUS * size) return;
    }
    const sizeHeight = Math.sqrt(Math.max(size * size - half * half, half * half));
    const height = Math.min(centreHeight, sizeHeight, (0.95 * half) / Math.tan(this.minAngle / 2));
    const x = (points[a] + points[b]) / 2 + (height * (points[b + 1] - points[a + 1])) / length;
    const y = (points[a + 1] + points[b + 1]) / 2 - (height * (points[b] - points[a])) / length;
    const cavity = mesh.cavity([triangle], x, y);
    const walls = cavity.rim.filter((wall) => mesh.constraints[wall] >= 0);
    const obstacle =
      walls.find((wall) => this.subtense(wall, x, y) < 0) ?? walls.find((wall) => mesh.side(wall, x, y) <= 0);
    if (obstacle !== undefined) {
      if (this.split(obstacle)) this.enqueue(triangle);
    } else if (mesh.canFill(cavity, x, y)) {
      for (const made of mesh.fill(cavity, x, y)) this.enqueue(made);
    }
  }

  /**
   * Whether an edge joins two sides of a sharp corner, at equal distances from it or very near each other. Mending the
   * triangle on such an edge only makes a thinner one nearer the corner (Miller, Pav and Walkington).
   */
  private spansWedge(a: number, b: number): boolean {
    const { anchors, arrangement } = this.layout;
    const [first, second] = [anchors.get(a)?.pieces, anchors.get(b)?.pieces];
    if (!first || !second || first.some((piece) => second.includes(piece))) return false;
    const [ends, otherEnds] = [first, second].map((pieces) =>
      pieces.flatMap((piece) => arrangement.pieces[piece].ends),
    );
    return ends.some((corner) => {
      if (!otherEnds.includes(corner)) return false;
      const [reach, otherReach, width] = [this.gap(corner, a), this.gap(corner, b), this.gap(a, b)];
      return width < THINNEST_WEDGE * reach || (width < reach && Math.abs(reach - otherReach) < 1e-3 * reach);
    });
  }

  /** Where to split a segment: beside a corner at a power of two from it, so that its sides are cut alike. */
  private splitParameter({ piece, parameters: [start, end] }: Segment, length: number): number {
    if ((start === 0) === (end === 1)) return (start + end) / 2;
    const { pieces, extent } = this.layout.arrangement;
    const { arc } = pieces[piece];
    const reach = extent * 2 ** Math.round(Math.log2(length / 2));
    const share = (arc ? 2 * arc.radius * Math.asin(reach / (2 * arc.radius)) : reach) / lengthOf(pieces[piece]);
    return start === 0 ? share : 1 - share;
  }

  /** Splits the segment of a half-edge at a point of its true curve, or else an arc that is in that point's way. */
  private split(edge: number, depth = 0): boolean {
    const { mesh, layout } = this;
    const { origins, twins, constraints, zones } = mesh;
    if (this.length(edge) < 8 * RESOLUTION) return false;
    const constraint = constraints[edge];
    const segment = layout.segments[constraint];
    const { piece, ends, parameters } = segment;
    const t = this.splitParameter(segment, this.length(edge));
    const place = pointAt(layout.arrangement.pieces[piece], t);
    const [x, y] = layout.scaled(place);
    const near = mesh.side(edge, x, y) >= 0 ? edge : twins[edge];
    const farZone = zones[triangleOf(twins[near])];
    const cavity = mesh.cavity([triangleOf(near)], x, y, constraint);
    if (!mesh.canFill(cavity, x, y)) {
      const obstacle = cavity.rim.find((wall) => constraints[wall] >= 0 && mesh.side(wall, x, y) <= 0);
      return obstacle !== undefined && depth < MOST_NESTED_SPLITS && this.split(obstacle, depth + 1);
    }
    const vertex = mesh.points.length / 2;
    layout.anchors.set(vertex, { place, pieces: [piece] });
    const firstHalf = layout.segments.length;
    layout.segments.push(
      { piece, ends: [ends[0], vertex], parameters: [parameters[0], t] },
      { piece, ends: [vertex, ends[1]], parameters: [t, parameters[1]] },
    );
    for (const made of mesh.fill(cavity, x, y)) {
      const [base, spoke] = [3 * made, 3 * made + 1];
      if (constraints[base] === constraint) {
        // The triangle between an old chord and its arc changes sides.
        constraints[base] = constraints[twins[base]] = -1;
        zones[made] = farZone;
      }
      const half = ends.indexOf(origins[spoke]);
      if (half >= 0) constraints[spoke] = constraints[twins[spoke]] = firstHalf + half;
      this.enqueue(made);
    }
    return true;
  }
}
