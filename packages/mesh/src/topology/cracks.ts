import { warn } from "@weakform/runtime";
import { rootOf } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { blockOfCell, verticesOfNodes } from "../block.js";
import { shownPoint } from "../checks.js";
import { CellMap } from "../geometry/cell-map.js";
import { meanPoint } from "../geometry/shape-functions.js";
import { BoxTree } from "../location/box-tree.js";
import { cellBoxes } from "../location/cell-boxes.js";
import { CellInverse } from "../location/cell-inverse.js";
import type { Mesh } from "../mesh.js";
import { outerCells } from "./outer-cells.js";

/** Nodes are copies of one point if they are this share of the mesh's extent apart. */
const COINCIDENT = 1e-9;
/** A point touches a cell if it is within this share of its size, which allows for the rounded coordinates of a file. */
const TOUCHING = 1e-5;

/** By vertex, the lowest vertex of its connected piece. */
function piecesOf({ blocks, vertexCount }: Mesh): Int32Array {
  const parents = identity(vertexCount);
  for (const { cell, vertices } of blocks) {
    const corners = cell.vertices.length;
    for (let k = 1; k < vertices.length; k++) {
      if (k % corners === 0) continue;
      const first = rootOf(parents, vertices[k - 1]);
      const second = rootOf(parents, vertices[k]);
      parents[Math.max(first, second)] = Math.min(first, second);
    }
  }
  return parents.map((_, vertex) => rootOf(parents, vertex));
}

/** A point at which two pieces each have a vertex of their own. */
function touchingPoint(mesh: Mesh, pieces: Int32Array): Float64Array | undefined {
  const { coordinates, geometricDimension: axes } = mesh;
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

/** The middle of a boundary facet that lies in another cell at the boundary. In a conforming mesh there is none. */
function coveredPoint(mesh: Mesh): Float64Array | undefined {
  const { coordinates, geometricDimension: axes } = mesh;
  const { blocks, cellCount, isBoundary } = outerCells(mesh);
  if (blocks.length === 0) return undefined;
  const outer = { coordinates, geometricDimension: axes, blocks, cellCount };
  const tree = new BoxTree(cellBoxes(outer, TOUCHING).boxes, axes);
  const inverses = blocks.map((block) => new CellInverse(mesh, block));
  const point = new Float64Array(axes);
  let own = 0;
  const holdsPoint = (cell: number): boolean => {
    const index = blockOfCell(blocks, cell);
    return cell !== own && inverses[index].holds(cell - blocks[index].offset, point, TOUCHING);
  };
  for (const [index, block] of blocks.entries()) {
    const { entities, vertices } = block.cell;
    const map = new CellMap(mesh, block);
    const middles = entities[mesh.dimension - 1].map((facet) => map.shape.at(meanPoint(facet.map((k) => vertices[k]))));
    for (own = block.offset; own < block.offset + block.count; own++) {
      map.load(own - block.offset);
      for (let local = 0; local < middles.length; local++) {
        if (isBoundary[index][(own - block.offset) * middles.length + local] === 0) continue;
        if (tree.find(map.position(middles[local], point), holdsPoint) >= 0) return point;
      }
    }
  }
  return undefined;
}

/** Warns of cells that touch or overlap without being joined, between which nothing passes. */
export function warnOfCracks(mesh: Mesh): void {
  if (mesh.dimension === 0) return;
  const pieces = piecesOf(mesh);
  const touching = pieces.some((piece) => piece !== 0) && touchingPoint(mesh, pieces);
  if (touching) {
    warn(
      `Two pieces of the mesh touch at ${shownPoint(touching)} but share no nodes, so nothing passes between them. ` +
        "If they are one body, join them before meshing (in Gmsh: BooleanFragments or Coherence).",
    );
    return;
  }
  const covered = coveredPoint(mesh);
  if (!covered) return;
  warn(
    `Cells touch or overlap at ${shownPoint(covered)} but share no facet there. The mesh has a crack, which counts as ` +
      "boundary, and nothing passes through it. Unless that is meant, look for hanging nodes, copies of a node that " +
      "were not merged, or parts that were meshed one by one (in Gmsh: BooleanFragments or Coherence).",
  );
}
