import { InputError } from "@weakform/runtime";
import { flaggedIndices } from "../arrays.js";
import { blockOfCell } from "../block.js";
import type { CellComplex } from "../cell-complex.js";
import { describeCell } from "../geometry/validity.js";

function branchError(mesh: CellComplex, cells: number[]): InputError {
  const [first, second, third] = cells.map((cell) => {
    const block = mesh.blocks[blockOfCell(mesh.blocks, cell)];
    return describeCell(mesh, block, cell - block.offset);
  });
  return new InputError(
    `Cells ${first}, ${second} and ${third} share one facet, but a facet must have one or two sides here. ` +
      "Look for overlapping cells, or split the mesh where it branches.",
  );
}

/** By [facet]: a cell, its local facet, the other cell or -1, and its local facet or -1. */
export function findFacetSides(mesh: CellComplex): Int32Array {
  if (mesh.dimension === 0) return new Int32Array(0);
  const sides = new Int32Array(4 * mesh.entityCount(mesh.dimension - 1)).fill(-1);
  for (const block of mesh.blocks) {
    const facets = mesh.cellEntities(block, mesh.dimension - 1);
    const { count, offset } = block;
    const perCell = facets.length / count;
    for (let cell = 0; cell < count; cell++) {
      for (let local = 0; local < perCell; local++) {
        const row = 4 * facets[cell * perCell + local];
        const side = sides[row] < 0 ? row : row + 2;
        if (sides[side] >= 0) throw branchError(mesh, [sides[row], sides[side], offset + cell]);
        sides[side] = offset + cell;
        sides[side + 1] = local;
      }
    }
  }
  return sides;
}

/** The facets of exactly one cell. This holds on a mesh that branches too. */
export function findBoundaryFacets(mesh: CellComplex): Int32Array {
  if (mesh.dimension === 0) return new Int32Array(0);
  const uses = new Uint8Array(mesh.entityCount(mesh.dimension - 1));
  for (const block of mesh.blocks) {
    const facets = mesh.cellEntities(block, mesh.dimension - 1);
    for (let k = 0; k < facets.length; k++) if (uses[facets[k]] < 2) uses[facets[k]]++;
  }
  for (let facet = 0; facet < uses.length; facet++) uses[facet] &= 1;
  return flaggedIndices(uses);
}
