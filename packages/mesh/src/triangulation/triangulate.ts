import { InputError } from "@weakform/runtime";
import {
  cached,
  checkOptions,
  checkPositive,
  pointArgument,
  shown,
  warnOfSeparateCoordinates,
} from "@weakform/runtime/internal";
import { checkDegree, shownPoint } from "../checks.js";
import { createConforming } from "../create.js";
import type { RegionInput } from "../input.js";
import type { Mesh } from "../mesh.js";
import { fitMesh } from "../shapes/curve.js";
import { ontoSphere, type Projection, projectionOf } from "../shapes/projection.js";
import { FoldError } from "../shapes/snap.js";
import { findEntity } from "../topology/entities.js";
import { closeGaps } from "../topology/lattice-numbering.js";
import type { PlaneDomain, TriangulateOptions } from "./api.js";
import { arrange, type Piece, RESOLUTION } from "./arrangement.js";
import { distanceFrom } from "./curve.js";
import { next } from "./delaunay.js";
import { Layout } from "./layout.js";
import { type Loop, readLoops } from "./outlines.js";
import { MOST_TRIANGLES, Refiner } from "./refiner.js";
import { type SizeField, separateChords, spacedParameters } from "./sampling.js";
import { smooth } from "./smoothing.js";

/** Past this angle, Delaunay refinement often does not end. */
const LARGEST_MIN_ANGLE = 32;

function sizeField(loops: readonly Loop[], extent: number, options: TriangulateOptions): SizeField {
  const { size = extent / 10, growth = 0.2 } = options;
  if (typeof size !== "function") checkPositive("The size of triangulate", size);
  else warnOfSeparateCoordinates(size);
  checkPositive("The growth of triangulate", growth);
  const sized = loops.flatMap(({ curves }) => curves.filter((curve) => curve.size !== undefined));
  const least = 100 * RESOLUTION * extent;
  return (point) => {
    let wanted = typeof size === "function" ? size(pointArgument(Float64Array.from(point))) : size;
    if (typeof wanted === "number") {
      for (const curve of sized) wanted = Math.min(wanted, (curve.size ?? 0) + growth * distanceFrom(curve, point));
      if (wanted >= least) return Math.min(wanted, 2 * extent);
    }
    throw new InputError(
      `The size must be a number of at least ${least.toPrecision(2)} in this domain, but at ${shownPoint(point)} it is ${shown(wanted)}.`,
    );
  };
}

/** Refuses at once a uniform size that would need too many triangles. */
function checkCount(layout: Layout, size: number): void {
  const { triangulation, arrangement } = layout;
  const { points, origins, zones } = triangulation;
  let area = 0;
  for (const triangle of zones.keys()) {
    const tip = 2 * origins[3 * triangle + 2];
    if (layout.isInside(triangle)) area += triangulation.side(3 * triangle, points[tip], points[tip + 1]) / 2;
  }
  const count = Math.round(area / ((Math.sqrt(3) / 4) * (size / arrangement.extent) ** 2));
  if (count <= MOST_TRIANGLES) return;
  throw new InputError(
    `A size of ${size} needs about ${count.toLocaleString("en")} triangles, but triangulate makes at most ` +
      `${MOST_TRIANGLES.toLocaleString("en")}. Ask for a larger size, and refine the mesh.`,
  );
}

/** Curves the edges that follow arcs. `edges` lists the ends of each piece's edges. */
function withArcs(mesh: Mesh, edges: ReadonlyMap<Piece, number[]>, degree: number): Mesh {
  const projections: Projection[] = [];
  const shapeOfEdge = new Int32Array(mesh.entityCount(1)).fill(-1);
  const circles = new Map<string, number>();
  for (const [{ arc }, ends] of edges) {
    if (!arc) continue;
    const addCircle = (): number =>
      projections.push(projectionOf({ project: ontoSphere(arc.center, arc.radius) }, 2)) - 1;
    const shape = cached(circles, `${arc.center} ${arc.radius}`, addCircle);
    for (let k = 0; k < ends.length; k += 2) {
      shapeOfEdge[findEntity(mesh.topology.table(1), Int32Array.of(ends[k], ends[k + 1]).sort())] = shape;
    }
  }
  if (projections.length === 0) return degree === 1 ? mesh : fitMesh(mesh, degree, undefined);
  try {
    return fitMesh(mesh, degree, { projections, ofEntities: new Map([[1, shapeOfEdge]]) });
  } catch (cause) {
    if (!(cause instanceof FoldError)) throw cause;
    throw new InputError(
      `Curving to degree ${degree} would fold cell ${cause.cell}. Where an arc is tangent to another side, ` +
        "use degree 1 or 2. Elsewhere, ask for a smaller size or a larger minAngle.",
    );
  }
}

function meshOf(layout: Layout, loops: readonly Loop[], degree: number): Mesh {
  const { points, origins, constraints, zones } = layout.triangulation;
  const kept = [...zones.keys()].filter((triangle) => layout.isInside(triangle));
  const nodes = new Int32Array(3 * kept.length).map((_, k) => origins[3 * kept[Math.floor(k / 3)] + (k % 3)]);
  const vertices = closeGaps([nodes], points.length / 2);
  const coordinates = new Float64Array(2 * vertices.length);
  for (const [node, vertex] of vertices.entries()) {
    coordinates.set(
      layout.anchors.get(vertex)?.place ?? layout.unscaled(points[2 * vertex], points[2 * vertex + 1]),
      2 * node,
    );
  }
  const cellsOfLoop = loops.map((): number[] => []);
  const edges = new Map(layout.arrangement.pieces.map((piece): [Piece, number[]] => [piece, []]));
  for (const [cell, triangle] of kept.entries()) {
    for (const loop of layout.enclosures[zones[triangle]]) cellsOfLoop[loop].push(cell);
    for (let side = 0; side < 3; side++) {
      const constraint = constraints[3 * triangle + side];
      if (constraint < 0) continue;
      const piece = layout.arrangement.pieces[layout.segments[constraint].piece];
      edges.get(piece)?.push(nodes[3 * cell + side], nodes[next(3 * cell + side)]);
    }
  }
  const regions: RegionInput[] = [
    ...[...edges].flatMap(([{ names }, ends]) => names.map((name) => ({ name, dimension: 1, nodes: ends }))),
    ...loops.flatMap(({ name }, loop) => (name === undefined ? [] : { name, dimension: 2, cells: cellsOfLoop[loop] })),
  ];
  const cells = [{ type: "triangle" as const, nodes }];
  return withArcs(createConforming({ coordinates, geometricDimension: 2, cells, regions }), edges, degree);
}

/**
 * Meshes a plane domain of straight sides and circular arcs with well-shaped triangles of a given size. The mesh
 * remembers its arcs, so refining it approaches them.
 *
 * @example
 * ```ts
 * import { meshSummary, triangulate } from "weakform";
 *
 * const boundary = [[0, 0], [2, 0], [2, 1], [0, 1]];
 * const holes = [{ center: [1, 0.5], radius: 0.25, name: "hole" }];
 * const mesh = triangulate({ boundary, holes }, { size: 0.2, degree: 2 });
 * console.log(meshSummary(mesh).measure.toFixed(3)); // → 1.804
 * ```
 */
export function triangulate(domain: PlaneDomain, options: TriangulateOptions = {}): Mesh {
  checkOptions("triangulate", options, ["size", "minAngle", "growth", "degree"]);
  const { minAngle = 28, degree = 1 } = options;
  checkDegree(degree);
  if (typeof minAngle !== "number" || !(minAngle >= 0 && minAngle <= LARGEST_MIN_ANGLE)) {
    throw new InputError(`minAngle must be from 0 to ${LARGEST_MIN_ANGLE} degrees, but got ${shown(minAngle)}.`);
  }
  const loops = readLoops(domain);
  const arrangement = arrange(loops);
  const sizeAt = sizeField(loops, arrangement.extent, options);
  const layOut = (field: SizeField): Layout => {
    const parameters = arrangement.pieces.map((piece) => spacedParameters(piece, field));
    separateChords(arrangement.pieces, parameters);
    return new Layout(loops, arrangement, parameters);
  };
  if (typeof options.size === "number")
    checkCount(
      layOut(() => arrangement.extent),
      options.size,
    );
  const layout = layOut(sizeAt);
  new Refiner(layout, sizeAt, (minAngle * Math.PI) / 180).run();
  smooth(layout);
  return meshOf(layout, loops, degree);
}
