import { InputError } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { cornerNodes } from "../block.js";
import { describeCell } from "../geometry/validity.js";
import type { Mesh } from "../mesh.js";
import { cornerRanks } from "./cover.js";

/** The vertices of a periodic mesh, or their copies in its `Cover`, do not tell its entities apart. */
export class TooCoarseError extends InputError {}

const REMEDY =
  "A period may be one or two cells wide if it is a translation, or if makePeriodic is given its map and that moves " +
  "every vertex. Otherwise use at least three cells across it, as around the tip of a sector.";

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
  return new TooCoarseError(
    `The mesh is too coarse to be periodic: at cell ${cell}, different edges or faces would have the same vertices. ` +
      REMEDY,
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
    const [nodes, ranks] = [cornerNodes(block), cornerRanks(block)];
    const corners = block.cell.vertices.length;
    const ends = block.cell.entities[1].flatMap(([a, b]) => [a, b, b, a]);
    for (let start = 0; start < nodes.length; start += corners) {
      for (let k = 0; k < ends.length; k += 2) {
        const near = nodes[start + ends[k]];
        const far = nodes[start + ends[k + 1]];
        if (isPaired[far] === 0 || isFixed[near] === 1) continue;
        const key = near * isFixed.length + ranks[start + ends[k + 1]];
        if ((edgeAtNode.get(key) ?? far) !== far) throw tooCoarse(describeCell(mesh, block, start / corners));
        edgeAtNode.set(key, far);
      }
    }
  }
  if (mesh.blocks[0].cover) checkSeamsClosed(mesh, (node) => isPaired[node] === 1 && isFixed[node] === 0);
  if (mesh.dimension < mesh.geometricDimension) return;
  try {
    mesh.facetSides();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new TooCoarseError(`The mesh cannot be made periodic in this way. ${error.message} ${REMEDY}`);
  }
}

/** Refuses sheets that leave a seam open. A node that is joined to another lies in a facet that is listed twice. */
function checkSeamsClosed(mesh: Mesh, isMoved: (node: number) => boolean): void {
  const dimension = mesh.dimension - 1;
  const firstListings = new Map<number, number[]>();
  const isOnSeam = new Set<number>();
  for (const block of mesh.blocks) {
    const [nodes, locals] = [cornerNodes(block), block.cell.entities[dimension]];
    for (const [pair, facet] of mesh.cellEntities(block, dimension).entries()) {
      const start = Math.floor(pair / locals.length) * block.cell.vertices.length;
      const own = locals[pair % locals.length].map((corner) => nodes[start + corner]);
      const first = cached(firstListings, facet, () => own);
      if (own.some((node) => !first.includes(node))) for (const node of [...own, ...first]) isOnSeam.add(node);
    }
  }
  for (const block of mesh.blocks) {
    const open = cornerNodes(block).findIndex((node) => isMoved(node) && !isOnSeam.has(node));
    if (open >= 0) throw tooCoarse(describeCell(mesh, block, Math.floor(open / block.cell.vertices.length)));
  }
}
