import { warn } from "@weakform/runtime";
import { rootOf } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { verticesOfNodes } from "../block.js";
import { shownPoint } from "../checks.js";
import type { Mesh } from "../mesh.js";

/** Nodes are copies of one point if they are this share of the mesh's extent apart. */
const COINCIDENT = 1e-9;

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

/** Warns of pieces that touch but share no vertex, as bodies do that were meshed one by one. A mere slit passes. */
export function warnOfUnjoinedPieces(mesh: Mesh): void {
  const pieces = piecesOf(mesh);
  if (mesh.dimension === 0 || pieces.every((piece) => piece === 0)) return;
  const point = touchingPoint(mesh, pieces);
  if (!point) return;
  warn(
    `Two pieces of the mesh touch at ${shownPoint(point)} but share no nodes, so nothing passes between them. ` +
      "If they are one body, join them before meshing (in Gmsh: BooleanFragments or Coherence).",
  );
}
