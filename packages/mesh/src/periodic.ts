import type { CellType } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { checkOptions, flagsAt, range, shown } from "@weakform/runtime/internal";
import { identity } from "./arrays.js";
import { sheetsOfNodes, verticesOfNodes } from "./block.js";
import { checkTolerance, shownPoint } from "./checks.js";
import { createConforming } from "./create.js";
import { CellMap } from "./geometry/cell-map.js";
import type { RegionInput } from "./input.js";
import { BoxTree } from "./location/box-tree.js";
import { checkMesh, type Mesh, settledSenses } from "./mesh.js";
import { regionsFromInput } from "./regions/from-input.js";
import type { Region, RegionSelector } from "./regions/region.js";
import type { FittedShapes } from "./shapes/projection.js";
import { shapesOf } from "./shapes/snap.js";
import { SHEET_RADIX } from "./topology/cover.js";
import { sheetsFromSteps, sheetsFromTranslations } from "./topology/sheets.js";

/** One pair of sides to be joined. */
export interface PeriodicLink {
  /** The boundary facets of one side. */
  readonly from: RegionSelector;
  /** Takes a point of that side to its image on the other. */
  readonly map: (x: Float64Array) => ArrayLike<number>;
}

/** The options of `makePeriodic`. */
export interface PeriodicOptions {
  /** How far an image may lie from a vertex, as a share of the size of the cell that it came from: 1e-6 by default. */
  readonly tolerance?: number;
}

/** Visits some entities, in each of their cells, with their type and corner nodes and that cell's map. */
function visitEntities(
  mesh: Mesh,
  dimension: number,
  chosen: Int32Array,
  visit: (nodes: number[], type: CellType, map: CellMap) => void,
): void {
  const isChosen = flagsAt(chosen, mesh.entityCount(dimension));
  for (const block of mesh.blocks) {
    const locals = block.cell.entities[dimension];
    const entities = mesh.cellEntities(block, dimension);
    const map = new CellMap(mesh, block);
    for (let pair = 0; pair < entities.length; pair++) {
      if (isChosen[entities[pair]] === 0) continue;
      const [cell, local] = [Math.floor(pair / locals.length), pair % locals.length];
      const nodes = locals[local].map((corner) => block.nodes[cell * map.nodeCount + corner]);
      visit(nodes, block.cell.entityType(dimension, local), map.load(cell));
    }
  }
}

function regionInputs(mesh: Mesh, { name, tag, dimension, entities }: Region): RegionInput[] {
  if (dimension === mesh.dimension) return [{ name, tag, dimension, cells: entities }];
  const byType = new Map<CellType, number[]>();
  visitEntities(mesh, dimension, entities, (nodes, type) => {
    if (!byType.has(type)) byType.set(type, []);
    byType.get(type)?.push(...nodes);
  });
  return [...byType].map(([type, nodes]) => ({ name, tag, dimension, type, nodes }));
}

function sideOf(mesh: Mesh, from: RegionSelector): Int32Array {
  const isBoundary = flagsAt(mesh.boundaryFacets(), mesh.entityCount(mesh.dimension - 1));
  const facets = mesh.select(from, mesh.dimension - 1).filter((facet) => isBoundary[facet] === 1);
  if (facets.length === 0) throw new InputError('The "from" of a periodic link picks no facets on the boundary.');
  return facets;
}

/** Pairs each corner node of a side with the boundary node at its image. */
function pairNodes(mesh: Mesh, side: Int32Array, { map }: PeriodicLink, tolerance: number): number[] {
  const axes = mesh.geometricDimension;
  const pointOf = (node: number): Float64Array => mesh.coordinates.slice(node * axes, (node + 1) * axes);
  const onBoundary = new Set<number>();
  visitEntities(mesh, mesh.dimension - 1, mesh.boundaryFacets(), (nodes) => {
    for (const node of nodes) onBoundary.add(node);
  });
  const candidates = [...onBoundary];
  const points = candidates.map(pointOf);
  const tree = new BoxTree(Float64Array.from(points.flatMap((point) => [...point, ...point])), axes);

  const images = new Map<number, number>();
  visitEntities(mesh, mesh.dimension - 1, side, (nodes, _, cell) => {
    for (const node of nodes.filter((candidate) => !images.has(candidate))) {
      const returned = map(pointOf(node));
      if (returned?.length !== axes || !Array.from(returned).every(Number.isFinite)) {
        throw new InputError(`A periodic map must return ${axes} finite numbers, but it returned ${shown(returned)}.`);
      }
      const image = Float64Array.from(returned);
      const distanceTo = (item: number): number => Math.hypot(...image.map((x, axis) => x - points[item][axis]));
      const nearest = tree.nearest(image, Infinity, distanceTo);
      if (distanceTo(nearest) > tolerance * cell.size + cell.rounding) {
        throw new InputError(
          `The periodic map takes the vertex ${shownPoint(pointOf(node))} to ${shownPoint(image)}, but the nearest ` +
            `vertex on the boundary is ${shownPoint(points[nearest])}. Check the map, and mesh both sides alike.`,
        );
      }
      images.set(node, candidates[nearest]);
    }
  });
  return [...images].flat();
}

/** The pairs of nodes that a mesh has joined already. */
function earlierPairs(mesh: Mesh): number[] {
  const pairs: number[] = [];
  const firstNode = new Int32Array(mesh.vertexCount).fill(-1);
  for (const [node, vertex] of verticesOfNodes(mesh).entries()) {
    if (vertex >= 0 && firstNode[vertex] >= 0) pairs.push(node, firstNode[vertex]);
    else if (vertex >= 0) firstNode[vertex] = node;
  }
  return pairs;
}

/** For each pair, the step between its sheets. A link that leaves a node in place can have none. */
function stepsOf(mesh: Mesh, linked: readonly number[][], earlier: readonly number[]): number[] {
  const sheets = sheetsOfNodes(mesh);
  const kept = range(earlier.length / 2).map((k) => (sheets ? sheets[earlier[2 * k + 1]] - sheets[earlier[2 * k]] : 0));
  const largest = kept.reduce((most, step) => Math.max(most, Math.abs(step)), 1);
  const added = linked.flatMap((pairs, link) => {
    const hasAxis = pairs.some((node, k) => k % 2 === 0 && node === pairs[k + 1]);
    return new Array<number>(pairs.length / 2).fill(hasAxis ? 0 : largest * SHEET_RADIX ** (link + 1));
  });
  return [...added, ...kept];
}

/**
 * A copy of a mesh in which each link's side is joined to its image. Nodes stay where they are, and the two sides
 * become interior facets. Both must be meshed alike.
 */
export function makePeriodic(mesh: Mesh, link: PeriodicLink, options?: PeriodicOptions): Mesh;
/** The same for several pairs of sides. */
export function makePeriodic(mesh: Mesh, links: readonly PeriodicLink[], options?: PeriodicOptions): Mesh;
export function makePeriodic(
  mesh: Mesh,
  links: PeriodicLink | readonly PeriodicLink[],
  options: PeriodicOptions = {},
): Mesh {
  checkMesh("makePeriodic", mesh);
  checkOptions("makePeriodic", options, ["tolerance"]);
  const { tolerance = 1e-6 } = options;
  checkTolerance(tolerance);
  const list = [links].flat();
  if (list.length === 0 || list.some((link) => typeof link?.map !== "function" || link.from === undefined)) {
    throw new InputError('makePeriodic expects links such as { from: "left", map: ([x, y]) => [x + 1, y] }.');
  }
  for (const link of list) checkOptions("A periodic link", link, ["from", "map"]);
  const sides = list.map(({ from }) => sideOf(mesh, from));
  const linked = list.map((link, index) => pairNodes(mesh, sides[index], link, tolerance));
  const earlier = earlierPairs(mesh);
  const input = {
    coordinates: mesh.coordinates,
    geometricDimension: mesh.geometricDimension,
    cells: mesh.blocks.map(({ cell, nodes, degree }) => ({ type: cell.type, nodes, degree })),
    regions: mesh.regions.flatMap((region) => regionInputs(mesh, region)),
    periodicNodes: [...linked.flat(), ...earlier],
  };
  // Links that repeat or combine others give no sheets of their own.
  const glued = createConforming(
    input,
    {},
    (geometry, pairs) =>
      sheetsFromSteps(pairs, stepsOf(mesh, linked, earlier), mesh.coordinates.length / mesh.geometricDimension) ??
      sheetsFromTranslations(geometry, pairs),
  );
  checkSidesClosed(mesh, glued, sides);
  if (mesh.dimension < mesh.geometricDimension)
    glued.senses = settledSenses(mesh).map((sense, cell) => sense * glued.senses[cell]);
  glued.shapes = gluedShapes(mesh, glued);
  return glued;
}

/** The shapes of a mesh, on the entities of its glued copy that have the same nodes. */
function gluedShapes(mesh: Mesh, glued: Mesh): FittedShapes | undefined {
  const shapes = shapesOf(mesh);
  if (!shapes) return undefined;
  const ofEntities = new Map<number, Int32Array>();
  for (const [dimension, table] of shapes.ofEntities) {
    const inputs = shapes.projections.flatMap((_, tag) => {
      const entities = identity(table.length).filter((entity) => table[entity] === tag);
      return regionInputs(mesh, { name: String(tag), tag, dimension, entities });
    });
    const carried = new Int32Array(glued.entityCount(dimension)).fill(-1);
    for (const { name, entities } of regionsFromInput(glued, inputs, () => undefined)) {
      for (const entity of entities) carried[entity] = Number(name);
    }
    ofEntities.set(dimension, carried);
  }
  return { projections: shapes.projections, ofEntities };
}

/** Refuses a gluing that leaves a facet of a side open, as when the vertices match but the faces' diagonals do not. */
function checkSidesClosed(mesh: Mesh, glued: Mesh, sides: readonly Int32Array[]): void {
  const dimension = mesh.dimension - 1;
  const keyOf = (nodes: number[]): string => [...nodes].sort().join();
  const open = new Set<string>();
  visitEntities(glued, dimension, glued.boundaryFacets(), (nodes) => open.add(keyOf(nodes)));
  for (const side of sides) {
    visitEntities(mesh, dimension, side, (nodes, _, cell) => {
      if (!open.has(keyOf(nodes))) return;
      throw new InputError(
        `The periodic map joins a facet of the cell around ${shownPoint(cell.position(cell.centre))} to no other facet. ` +
          "Check that the map leads to the opposite side, and mesh both sides alike.",
      );
    });
  }
}
