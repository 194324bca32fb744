import { warn } from "@weakform/runtime";
import { rootOf, rowsOf } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { blockOfCell, type CellBlock, verticesOfNodes } from "../block.js";
import { shownPoint } from "../checks.js";
import { CellMap } from "../geometry/cell-map.js";
import { meanPoint } from "../geometry/shape-functions.js";
import { cellBoxes } from "../location/cell-boxes.js";
import { CellInverse } from "../location/cell-inverse.js";
import { findPointInBox } from "../location/points-in-boxes.js";
import type { Mesh } from "../mesh.js";
import { outlineOf } from "./outline.js";

/** Nodes are copies of one point if they are this share of the mesh's extent apart. */
const COINCIDENT = 1e-9;
/** A point touches a cell if it is within this share of its size, which allows for the rounded coordinates of a file. */
const TOUCHING = 1e-5;

const IF_MEANT = 'If the crack is meant, give the mesh the option cracks: "allow".';

/** The cells along the boundary, as blocks of their own. */
interface OuterCells {
  readonly blocks: readonly CellBlock[];
  readonly cellCount: number;
  /** For each of those cells, a bit for each of its facets that lies on the boundary. */
  readonly facetBits: Int32Array;
}

function outerCells(mesh: Mesh): OuterCells {
  const { cells, facets } = outlineOf(mesh);
  const bitsOfCell = new Uint16Array(mesh.cellCount);
  for (let k = 0; k < facets.cells.length; k++) bitsOfCell[facets.cells[k]] |= 1 << facets.locals[k];
  const facetBits = new Int32Array(cells.reduce((sum, { length }) => sum + length, 0));
  let cellCount = 0;
  const blocks = mesh.blocks.flatMap((block, index) => {
    const [own, offset] = [cells[index], cellCount];
    const rows = (table: Int32Array): Int32Array => rowsOf(table, table.length / block.count, own);
    for (let k = 0; k < own.length; k++) facetBits[offset + k] = bitsOfCell[block.offset + own[k]];
    cellCount += own.length;
    if (own.length === 0) return [];
    const nodes = rows(block.nodes);
    const vertices = block.vertices === block.nodes ? nodes : rows(block.vertices);
    return { ...block, count: own.length, offset, nodes, vertices };
  });
  return { blocks, cellCount, facetBits };
}

/** Joins the vertices of each cell. It gives their parents, for `rootOf`, and the number of connected pieces. */
function piecesOf(blocks: readonly CellBlock[], vertexCount: number): { parents: Int32Array; count: number } {
  const parents = identity(vertexCount);
  const isUsed = new Uint8Array(vertexCount);
  let count = 0;
  for (const { cell, vertices } of blocks) {
    const corners = cell.vertices.length;
    for (let start = 0; start < vertices.length; start += corners) {
      let root = rootOf(parents, vertices[start]);
      for (let k = start; k < start + corners; k++) {
        count += 1 - isUsed[vertices[k]];
        isUsed[vertices[k]] = 1;
        const other = rootOf(parents, vertices[k]);
        if (other === root) continue;
        parents[Math.max(root, other)] = Math.min(root, other);
        root = Math.min(root, other);
        count--;
      }
    }
  }
  return { parents, count };
}

/** A point at which two pieces each have a vertex of their own. */
function touchingPoint(mesh: Mesh, outer: OuterCells): Float64Array | undefined {
  const { coordinates, geometricDimension: axes, vertexCount } = mesh;
  // Where each piece must have a boundary, the cells along it usually show that there is only one.
  const isBounded = mesh.dimension === axes && !mesh.isPeriodic;
  if (isBounded && piecesOf(outer.blocks, vertexCount).count === 1) return undefined;
  const { parents, count } = piecesOf(mesh.blocks, vertexCount);
  if (count === 1) return undefined;
  const pieces = parents.map((_, vertex) => rootOf(parents, vertex));
  const vertices = verticesOfNodes(mesh);
  const nodes = identity(vertices.length).filter((node) => vertices[node] >= 0);
  const pointOf = (node: number): Float64Array => coordinates.subarray(node * axes, (node + 1) * axes);
  // Along a direction that no grid follows, only copies of a point come together.
  const heights = new Float64Array(vertices.length);
  for (const node of nodes) heights[node] = pointOf(node).reduce((sum, x, axis) => sum + x * Math.E ** (-axis / 3), 0);
  nodes.sort((a, b) => heights[a] - heights[b]);
  const tolerance = COINCIDENT * (heights[nodes[nodes.length - 1]] - heights[nodes[0]]);
  for (let k = 1; k < nodes.length; k++) {
    if (pieces[vertices[nodes[k]]] === pieces[vertices[nodes[k - 1]]]) continue;
    const [point, other] = [pointOf(nodes[k]), pointOf(nodes[k - 1])];
    if (point.every((x, axis) => Math.abs(x - other[axis]) <= tolerance)) return point;
  }
  return undefined;
}

/** The middles of the boundary facets, and the outer cell that has each. */
function boundaryMiddles(mesh: Mesh, { blocks, facetBits }: OuterCells): { points: Float64Array; owners: Int32Array } {
  const axes = mesh.geometricDimension;
  const owners = new Int32Array(outlineOf(mesh).facets.cells.length);
  const points = new Float64Array(axes * owners.length);
  let point = 0;
  for (const block of blocks) {
    const { entities, vertices } = block.cell;
    const map = new CellMap(mesh, block);
    const middles = entities[mesh.dimension - 1].map((facet) => map.shape.at(meanPoint(facet.map((k) => vertices[k]))));
    for (let cell = 0; cell < block.count; cell++) {
      const bits = facetBits[block.offset + cell];
      if (bits !== 0) map.load(cell);
      for (let local = 0; bits >> local !== 0; local++) {
        if (((bits >> local) & 1) === 0) continue;
        owners[point] = block.offset + cell;
        map.position(middles[local], points, axes * point++);
      }
    }
  }
  return { points, owners };
}

/** The middle of a boundary facet that lies in another cell at the boundary. In a conforming mesh there is none. */
function coveredPoint(mesh: Mesh, outer: OuterCells): Float64Array | undefined {
  const { coordinates, geometricDimension: axes } = mesh;
  const { blocks, cellCount } = outer;
  if (blocks.length === 0) return undefined;
  const { points, owners } = boundaryMiddles(mesh, outer);
  const { boxes } = cellBoxes({ coordinates, geometricDimension: axes, blocks, cellCount }, TOUCHING);
  const inverses = blocks.map((block) => new CellInverse(mesh, block));
  const position = new Float64Array(axes);
  const found = findPointInBox(points, boxes, axes, (point, cell) => {
    if (cell === owners[point]) return false;
    const index = blockOfCell(blocks, cell);
    for (let axis = 0; axis < axes; axis++) position[axis] = points[point * axes + axis];
    return inverses[index].holds(cell - blocks[index].offset, position, TOUCHING);
  });
  return found < 0 ? undefined : position;
}

/** Warns of cells that touch or overlap without being joined, between which nothing passes. */
export function warnOfCracks(mesh: Mesh): void {
  if (mesh.dimension === 0) return;
  const outer = outerCells(mesh);
  const touching = touchingPoint(mesh, outer);
  if (touching) {
    warn(
      `Two pieces of the mesh touch at ${shownPoint(touching)} but share no nodes, so nothing passes between them. ` +
        "If they are one body, join them before meshing (in Gmsh: BooleanFragments or Coherence). " +
        IF_MEANT,
    );
    return;
  }
  const covered = coveredPoint(mesh, outer);
  if (!covered) return;
  warn(
    `Cells touch or overlap at ${shownPoint(covered)} but share no facet there. The mesh has a crack, which counts as ` +
      "boundary, and nothing passes through it. Look for hanging nodes, copies of a node that " +
      "were not merged, or parts that were meshed one by one (in Gmsh: BooleanFragments or Coherence). " +
      IF_MEANT,
  );
}
