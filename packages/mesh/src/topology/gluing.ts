import { InputError } from "@weakform/runtime";
import { identity } from "../arrays.js";
import { cornerNodes } from "../block.js";
import { describeCell } from "../geometry/validity.js";
import type { Mesh } from "../mesh.js";

/** The remedy for every way in which a periodic mesh can be too coarse. */
export const PERIODIC_REMEDY = "Use at least three cells across each period.";

/** For each node, the lowest one that a chain of pairs joins it to. */
export function joinNodes(pairs: Int32Array, nodeCount: number): Int32Array {
  const leaders = identity(nodeCount);
  const leaderOf = (start: number): number => {
    let node = start;
    while (leaders[node] !== node) {
      leaders[node] = leaders[leaders[node]];
      node = leaders[node];
    }
    return node;
  };
  for (let k = 0; k < pairs.length; k += 2) {
    const first = leaderOf(pairs[k]);
    const second = leaderOf(pairs[k + 1]);
    leaders[Math.max(first, second)] = Math.min(first, second);
  }
  for (let node = 0; node < nodeCount; node++) leaders[node] = leaderOf(node);
  return leaders;
}

/** The error for a periodic mesh whose entities cannot be told apart by their vertices. */
export function tooCoarse(cell: string): InputError {
  return new InputError(
    `The mesh is too coarse to be periodic: at cell ${cell}, different edges or faces would have the same vertices. ` +
      PERIODIC_REMEDY,
  );
}

/**
 * Refuses a glued mesh in which entities merged that are not each other's images. An edge and its image share
 * a node only where the map leaves that node in place, and gluing gives no facet a third side.
 */
export function checkGluing(mesh: Mesh, pairs: Int32Array): void {
  const isFixed = new Uint8Array(mesh.coordinates.length / mesh.geometricDimension);
  for (let k = 0; k < pairs.length; k += 2) if (pairs[k] === pairs[k + 1]) isFixed[pairs[k]] = 1;
  const edgeAtNode = new Map<number, number>();
  const isPaired = new Uint8Array(isFixed.length);
  for (const node of pairs) isPaired[node] = 1;

  for (const block of mesh.blocks) {
    const nodes = cornerNodes(block);
    const corners = block.cell.vertices.length;
    const ends = block.cell.entities[1].flatMap(([a, b]) => [a, b, b, a]);
    for (let start = 0; start < nodes.length; start += corners) {
      for (let k = 0; k < ends.length; k += 2) {
        const near = nodes[start + ends[k]];
        const far = nodes[start + ends[k + 1]];
        if (isPaired[far] === 0 || isFixed[near] === 1) continue;
        const key = near * mesh.vertexCount + block.vertices[start + ends[k + 1]];
        if ((edgeAtNode.get(key) ?? far) !== far) throw tooCoarse(describeCell(mesh, block, start / corners));
        edgeAtNode.set(key, far);
      }
    }
  }
  if (mesh.dimension < mesh.geometricDimension) return;
  try {
    mesh.facetSides();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The mesh cannot be made periodic in this way. ${error.message} ${PERIODIC_REMEDY}`);
  }
}
