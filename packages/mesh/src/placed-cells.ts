import { type CellBlock, type RawBlock, sheetsOfNodes, sortBlocks, verticesOfNodes } from "./block.js";
import { embed, type Placement } from "./embedding.js";
import { determinant, type Geometry } from "./geometry/cell-map.js";
import type { Mesh, MeshEmbedding, MeshParts } from "./mesh.js";
import { settledSenses } from "./mesh.js";
import { closeGaps } from "./topology/lattice-numbering.js";

/** Cells that lie in those of another mesh. */
export interface PlacedBlock extends RawBlock {
  /** Per cell, the other mesh's cell that holds it. */
  readonly holders: Int32Array;
  /** Per cell, its entry of `patterns`. */
  readonly patternOfCell: Int32Array;
  readonly patterns: readonly Placement[];
}

/** Placed cells, sorted and numbered. */
export interface PlacedCells extends Omit<MeshParts, "coordinates" | "geometricDimension"> {
  readonly holders: Int32Array;
  readonly placements: Int32Array;
  /** Per placement, the vertices in their sorted order. */
  readonly corners: Placement[];
  /** Per placement, the pattern that it came from and the order that sorted it. */
  readonly origins: { pattern: number; order: readonly number[] }[];
}

/** Sorts placed cells as `sortBlocks` does, and keeps track of where their vertices lie. */
export function sortPlaced(
  placed: readonly PlacedBlock[],
  nodeCount: number,
  classOfNode?: Int32Array,
  sheetOfNode?: Float64Array,
): PlacedCells {
  const { sortings, ...sorted } = sortBlocks(placed, nodeCount, classOfNode, sheetOfNode);
  const holders = new Int32Array(sorted.senses.length);
  const placements = new Int32Array(holders.length);
  const corners: Placement[] = [];
  const origins: PlacedCells["origins"] = [];
  for (const [index, { offset, count }] of sorted.blocks.entries()) {
    const { patterns, patternOfCell } = placed[index];
    const { orders, orderOfCell } = sortings[index];
    const known = new Int32Array(patterns.length * orders.length).fill(-1);
    holders.set(placed[index].holders, offset);
    for (let cell = 0; cell < count; cell++) {
      const key = patternOfCell[cell] * orders.length + orderOfCell[cell];
      if (known[key] < 0) {
        const [pattern, order] = [patternOfCell[cell], orders[orderOfCell[cell]]];
        known[key] = origins.push({ pattern, order }) - 1;
        corners.push(reordered(patterns[pattern], order));
      }
      placements[offset + cell] = known[key];
    }
  }
  return { ...sorted, holders, placements, corners, origins };
}

/** Sorts placed cells that use the nodes of `mesh`, and gives them copies of just those. `order` renumbers the vertices. */
export function extractPlaced(mesh: Mesh, placed: readonly PlacedBlock[], order?: Int32Array): PlacedCells & Geometry {
  const axes = mesh.geometricDimension;
  const hostNodes = closeGaps(
    placed.map(({ nodes }) => nodes),
    mesh.coordinates.length / axes,
  );
  const coordinates = new Float64Array(hostNodes.length * axes).map(
    (_, k) => mesh.coordinates[hostNodes[Math.floor(k / axes)] * axes + (k % axes)],
  );
  let classes: Int32Array | undefined;
  if (mesh.isPeriodic || order) {
    const vertexOfNode = verticesOfNodes(mesh).map((vertex) => order?.[vertex] ?? vertex);
    classes = hostNodes.map((node) => vertexOfNode[node] + 1);
    closeGaps([classes], mesh.vertexCount + 1);
  }
  const hostSheets = sheetsOfNodes(mesh);
  const sheets = hostSheets && Float64Array.from(hostNodes, (node) => hostSheets[node]);
  return { ...sortPlaced(placed, hostNodes.length, classes, sheets), coordinates, geometricDimension: axes };
}

function reordered(pattern: Placement, order: readonly number[]): Placement {
  return order.map((vertex) => pattern[vertex]);
}

/** The sign of the determinant of the map that places a cell in one of its own dimension. */
function handedness({ cell }: CellBlock, placement: Placement): number {
  const tips = placement[0].map((_, axis) => cell.vertices.findIndex((vertex) => vertex[axis] === 1));
  const axes = tips.flatMap((tip) => placement[tip].map((x, axis) => x - placement[0][axis]));
  return Math.sign(determinant(Float64Array.from(axes), cell.dimension));
}

/** The senses that give placed cells the orientation of the curve or surface that holds them. */
export function inheritSenses(outer: Mesh, { blocks, senses, holders, placements, corners }: PlacedCells): Int8Array {
  if (outer.dimension === outer.geometricDimension) return senses;
  const outerSenses = settledSenses(outer);
  const signs = new Int8Array(corners.length);
  const inherited = new Int8Array(senses.length);
  for (const block of blocks) {
    for (let cell = block.offset; cell < block.offset + block.count; cell++) {
      signs[placements[cell]] ||= handedness(block, corners[placements[cell]]);
      inherited[cell] = signs[placements[cell]] * outerSenses[holders[cell]];
    }
  }
  return inherited;
}

/** How a mesh of placed cells lies in the outer one. */
export function embedPlaced(mesh: Mesh, outer: Mesh, { holders, placements, corners }: PlacedCells): MeshEmbedding {
  return embed(mesh, outer, holders, placements, corners);
}
