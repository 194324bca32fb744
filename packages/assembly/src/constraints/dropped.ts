import type { Mesh } from "@weakform/mesh";
import { flagsAt, rootOf } from "@weakform/runtime/internal";

/**
 * The node of a picked vertex that lies apart from the held boundary, if there is one. The rest belong to a volume of
 * picked cells that reaches the held boundary, or lie within one cell of it, as on its ragged rim.
 */
export function strayNode(mesh: Mesh, vertices: Int32Array, cells: Int32Array, isHeld: Uint8Array): number | undefined {
  const isPicked = flagsAt(vertices, isHeld.length);
  const isWhole = flagsAt(cells, mesh.entityCount(mesh.dimension));
  const forEachCell = (visit: (cell: number, corners: Int32Array, nodes: Int32Array) => void): void => {
    for (const { cell: reference, count, offset, vertices, nodes } of mesh.blocks) {
      const [size, width] = [reference.vertices.length, nodes.length / count];
      for (let cell = 0; cell < count; cell++) {
        let isTouched = false;
        for (let k = cell * size; k < (cell + 1) * size; k++) isTouched ||= isPicked[vertices[k]] === 1;
        if (isTouched)
          visit(offset + cell, vertices.subarray(cell * size, (cell + 1) * size), nodes.subarray(cell * width));
      }
    }
  };

  // One more member stands for the held boundary.
  const boundary = isHeld.length;
  const parents = Int32Array.from({ length: boundary + 1 }, (_, vertex) => (isHeld[vertex] ? boundary : vertex));
  const join = (first: number, second: number): void => {
    parents[rootOf(parents, first)] = rootOf(parents, second);
  };
  const { distribution, ranks } = mesh;
  forEachCell((cell, corners) => {
    // A volume may reach the boundary on another rank.
    const isForeign = distribution !== undefined && distribution.cellOwners[cell] !== ranks.rank;
    if (isForeign || isWhole[cell]) for (const vertex of corners) join(vertex, isForeign ? boundary : corners[0]);
  });
  const isNear = new Uint8Array(boundary);
  forEachCell((_, corners) => {
    if (!corners.some((vertex) => rootOf(parents, vertex) === rootOf(parents, boundary))) return;
    for (const vertex of corners) isNear[vertex] = 1;
  });
  let stray: number | undefined;
  forEachCell((_, corners, nodes) => {
    const corner = corners.findIndex((vertex) => isPicked[vertex] === 1 && !isNear[vertex]);
    if (corner >= 0) stray ??= nodes[corner];
  });
  return stray;
}
