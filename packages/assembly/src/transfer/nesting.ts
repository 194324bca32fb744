import { type CellType, finiteElement } from "@weakform/elements";
import type { Mesh, MeshEmbedding } from "@weakform/mesh";
import { cached } from "@weakform/runtime/internal";
import { blockIndexOf } from "./basis.js";

/** Where each cell of a mesh lies in a cell of a coarser one. */
export type Nesting = Pick<MeshEmbedding, "cells" | "placements" | "referenceVertices">;

/** Takes reference points of a cell, or one derivative of that map, to the cell in which its vertices are placed. */
export function placed(
  cell: CellType,
  vertices: Float64Array,
  points: Float64Array,
  derivative?: readonly number[],
): Float64Array {
  const linear = finiteElement("Lagrange", cell, 1);
  const weights = linear.tabulate(points, derivative);
  const { dimension } = linear.cell;
  return points.map((_, flat) => {
    const first = Math.floor(flat / dimension) * linear.dofCount;
    let sum = 0;
    for (let vertex = 0; vertex < linear.dofCount; vertex++) {
      sum += weights[first + vertex] * vertices[vertex * dimension + (flat % dimension)];
    }
    return sum;
  });
}

/** How a mesh lies in another that it was refined from in any number of steps; nothing if it was not. */
export function nestingIn(fine: Mesh, coarse: Mesh): Nesting | undefined {
  const inner = fine.parent;
  if (!inner || inner.mesh === coarse) return inner;
  const outer = nestingIn(inner.mesh, coarse);
  if (!outer) return undefined;
  const numbers = new Map<number, number>();
  const referenceVertices: Float64Array[] = [];
  const placements = inner.cells.map((holder, cell) => {
    const [own, holders] = [inner.placements[cell], outer.placements[holder]];
    return cached(numbers, own * outer.referenceVertices.length + holders, () => {
      const { type } = inner.mesh.blocks[blockIndexOf(inner.mesh, holder)].cell;
      return referenceVertices.push(placed(type, outer.referenceVertices[holders], inner.referenceVertices[own])) - 1;
    });
  });
  return { cells: inner.cells.map((holder) => outer.cells[holder]), placements, referenceVertices };
}
