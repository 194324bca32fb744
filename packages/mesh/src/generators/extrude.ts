import { type CellType, type ReferenceCell, referenceCell } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import {
  checkChoice,
  checkOptions,
  checkPositive,
  checkWhole,
  flagsAt,
  range,
  shown,
} from "@weakform/runtime/internal";
import { flaggedIndices, identity, lazy } from "../arrays.js";
import { type CellBlock, sheetsOfNodes, verticesOfNodes } from "../block.js";
import { checkSize } from "../checks.js";
import type { Placement } from "../embedding.js";
import { latticeLookup, latticePoints, mapThroughCorners, simplexType } from "../geometry/shape-functions.js";
import { checkCellShapes } from "../geometry/validity.js";
import { checkMesh, Mesh } from "../mesh.js";
import { type PlacedBlock, type PlacedCells, sortPlaced } from "../placed-cells.js";
import { lazyRegion, type Region } from "../regions/region.js";
import { facetsAmong } from "../regions/select.js";
import type { FittedShapes, Projection } from "../shapes/projection.js";
import { shapesOf } from "../shapes/snap.js";

/** The options of `extrude`. */
export interface ExtrudeOptions {
  /** The height of equal layers together, 1 by default. */
  readonly height?: number;
  /** Whether to cut the cells over intervals and triangles into triangles and tetrahedra. */
  readonly simplices?: boolean;
  /** The names of the lowest and the highest side, "start" and "end" by default. */
  readonly ends?: readonly [string, string];
}

const PRODUCTS: Partial<Record<CellType, CellType>> = {
  interval: "quadrilateral",
  triangle: "prism",
  quadrilateral: "hexahedron",
};

function levelsOf(layers: number | readonly number[], height: number | undefined): readonly number[] {
  if (typeof layers !== "object") {
    checkWhole("The number of layers of extrude", layers, 1, 1e8);
    checkPositive("The height of extrude", height ?? 1);
    return range(layers + 1).map((level) => (height ?? 1) * (level / layers));
  }
  if (height !== undefined) throw new InputError("extrude takes either a list of levels or a height, but got both.");
  if (layers?.length > 1 && layers.every((z, k) => Number.isFinite(z) && (k === 0 || z > layers[k - 1]))) return layers;
  throw new InputError(`The levels of extrude must be two or more ascending numbers, but got ${shown(layers)}.`);
}

/** The cells over one cell. Staircases of simplices fit together, because neighbours order their vertices alike. */
function column(base: ReferenceCell, simplices: boolean): { cell: ReferenceCell; patterns: Placement[] } {
  const type = simplices ? base.isSimplex && simplexType(base.dimension + 1) : PRODUCTS[base.type];
  if (!type || base.dimension > 2) {
    throw new InputError(
      `extrude takes intervals and triangles, and quadrilaterals unless it makes simplices, but got ${base.type} cells.`,
    );
  }
  const [low, high] = [0, 1].map((z) => base.vertices.map((vertex) => [...vertex, z]));
  const patterns = simplices ? low.map((_, k) => [...low.slice(0, k + 1), ...high.slice(k)]) : [[...low, ...high]];
  return { cell: referenceCell(type), patterns };
}

function stackedCells(base: CellBlock, layers: number, nodesPerLevel: number, simplices: boolean): PlacedBlock {
  const { degree } = base;
  const { cell, patterns } = column(base.cell, simplices);
  const positionOf = latticeLookup(base.cell.type, degree);
  const points = patterns.map((pattern) => mapThroughCorners(cell, pattern, latticePoints(cell.type, degree)));
  const positions = points.flat().map((point) => positionOf(point.slice(0, -1)));
  const rises = points.flat().map((point) => Math.round(point[base.cell.dimension] * degree));
  const count = base.count * layers * patterns.length;
  checkSize("extrude", count, points[0].length);
  const nodes = new Int32Array(count * points[0].length);
  const width = base.nodes.length / base.count;
  for (let layer = 0, next = 0; layer < layers; layer++) {
    for (let index = 0; index < base.count; index++) {
      for (let k = 0; k < positions.length; k++) {
        nodes[next++] = (layer * degree + rises[k]) * nodesPerLevel + base.nodes[index * width + positions[k]];
      }
    }
  }
  const holders = identity(count).map((k) => base.offset + (Math.floor(k / patterns.length) % base.count));
  const patternOfCell = identity(count).map((k) => k % patterns.length);
  return { cell, count, degree, nodes, holders, patterns, patternOfCell };
}

/** Per entity of one dimension more, the base's entity of a dimension that sweeps it out, or -1. */
function sweepingEntities(mesh: Mesh, base: Mesh, cells: PlacedCells, dimension: number): Int32Array {
  const sources = new Int32Array(mesh.entityCount(dimension + 1)).fill(-1);
  const shadowOf = (points: Placement): string =>
    [...new Set(points.map((point) => point.slice(0, base.dimension).join()))].sort().join(";");
  for (const [index, block] of mesh.blocks.entries()) {
    const { cell: flat, offset } = base.blocks[index];
    const shadows = flat.entities[dimension].map((local) => shadowOf(local.map((k) => flat.vertices[k])));
    const locals = block.cell.entities[dimension + 1];
    const [entities, baseEntities] = [mesh.cellEntities(index, dimension + 1), base.cellEntities(index, dimension)];
    const tables: number[][] = [];
    for (let cell = 0; cell < block.count; cell++) {
      const placement = cells.placements[block.offset + cell];
      tables[placement] ??= locals.map((local) =>
        shadows.indexOf(shadowOf(local.map((k) => cells.corners[placement][k]))),
      );
      const row = (cells.holders[block.offset + cell] - offset) * shadows.length;
      for (let local = 0; local < locals.length; local++) {
        const source = tables[placement][local];
        if (source >= 0) sources[entities[cell * locals.length + local]] = baseEntities[row + source];
      }
    }
  }
  return sources;
}

function sweptRegions(mesh: Mesh, base: Mesh, cells: PlacedCells): Region[] {
  const sources = range(base.dimension + 1).map((d) => lazy(() => sweepingEntities(mesh, base, cells, d)));
  return base.regions.map((region) => {
    const { name, tag, dimension } = region;
    return lazyRegion({ name, tag, dimension: dimension + 1 }, () => {
      const isMember = flagsAt(region.entities, base.entityCount(dimension));
      return flaggedIndices(Uint8Array.from(sources[dimension](), (source) => (source < 0 ? 0 : isMember[source])));
    });
  });
}

function sweptShapes(mesh: Mesh, base: Mesh, cells: PlacedCells): FittedShapes | undefined {
  const shapes = shapesOf(base);
  if (!shapes) return undefined;
  const ofEntities = new Map<number, Int32Array>();
  for (const [dimension, table] of shapes.ofEntities) {
    const swept = sweepingEntities(mesh, base, cells, dimension).map((source) => (source < 0 ? -1 : table[source]));
    ofEntities.set(dimension + 1, swept);
  }
  const sweep =
    (project: Projection): Projection =>
    (x, size) =>
      project(x.subarray(0, -1), size);
  return { projections: shapes.projections.map(sweep), ofEntities };
}

function checkEnds(base: Mesh, ends: readonly string[]): void {
  const taken = base.regions.filter(({ dimension }) => dimension === base.dimension - 1).map(({ name }) => name);
  const isNew = (name: string): boolean => typeof name === "string" && name !== "" && !taken.includes(name);
  if (Array.isArray(ends) && ends.length === 2 && ends.every(isNew) && ends[0] !== ends[1]) return;
  throw new InputError(`The ends of extrude need two different names that no side has yet, but got ${shown(ends)}.`);
}

/**
 * Sweeps a mesh along a new, last axis, in a number of equal layers or between the listed levels. Its regions, shapes
 * and periodicity are swept too.
 */
export function extrude(base: Mesh, layers: number | readonly number[], options: ExtrudeOptions = {}): Mesh {
  checkMesh("extrude", base);
  checkOptions("extrude", options, ["height", "simplices", "ends"]);
  const { height, simplices = false, ends = ["start", "end"] } = options;
  checkChoice("The option simplices of extrude", String(simplices), ["true", "false"]);
  checkEnds(base, ends);
  if (typeof layers === "number") checkSize("extrude", layers * base.cellCount, base.dimension + 2, 0);
  const levels = levelsOf(layers, height);
  const { degree } = base.blocks[0];
  const axes = base.geometricDimension + 1;
  const perLevel = base.coordinates.length / base.geometricDimension;
  const placed = base.blocks.map((block) => stackedCells(block, levels.length - 1, perLevel, simplices));
  const nodeCount = perLevel * (degree * (levels.length - 1) + 1);
  const coordinates = new Float64Array(nodeCount * axes);
  for (let node = 0; node < nodeCount; node++) {
    const step = Math.floor(node / perLevel);
    const [layer, share] = [Math.floor(step / degree), (step % degree) / degree];
    for (let axis = 0; axis < axes - 1; axis++) {
      coordinates[node * axes + axis] = base.coordinates[(node % perLevel) * (axes - 1) + axis];
    }
    coordinates[(node + 1) * axes - 1] = levels[layer] + (share > 0 ? share * (levels[layer + 1] - levels[layer]) : 0);
  }
  const vertexOfNode = verticesOfNodes(base);
  const classOf = (node: number): number => node - (node % perLevel) + Math.max(0, vertexOfNode[node % perLevel]);
  const baseSheets = sheetsOfNodes(base);
  const sheets = baseSheets && new Float64Array(nodeCount).map((_, node) => baseSheets[node % perLevel]);
  const cells = sortPlaced(placed, nodeCount, base.isPeriodic ? identity(nodeCount).map(classOf) : undefined, sheets);
  const endRegion = (mesh: Mesh, name: string, level: number): Region =>
    facetsAmong(mesh, { name }, (node) => Math.floor(node / perLevel) === level * degree);
  checkCellShapes({ coordinates, geometricDimension: axes }, cells.blocks);
  return new Mesh({
    ...cells,
    coordinates,
    geometricDimension: axes,
    regions: (mesh) => [
      ...sweptRegions(mesh, base, cells),
      ...ends.map((name, k) => endRegion(mesh, name, k * (levels.length - 1))),
    ],
    shapes: (mesh) => sweptShapes(mesh, base, cells),
  });
}
