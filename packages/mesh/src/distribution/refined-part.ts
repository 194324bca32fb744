import { identity } from "../arrays.js";
import { lookUp } from "../block.js";
import { latticeLookup, meanPoint } from "../geometry/shape-functions.js";
import type { Mesh, MeshEmbedding } from "../mesh.js";
import { numberLattice } from "../topology/lattice-numbering.js";
import type { Distribution } from "./distribution.js";
import { cellsAround, cutPart, facetsWithin } from "./part.js";

/** More than a cell has entities of one dimension. */
const MOST_ENTITIES = 64;

/**
 * Per vertex of a refined part, its place in the order that refining the whole mesh would give. New vertices go by the
 * dimension of their entity and then by its first cell, which only a rank that has all of those cells can tell.
 */
function agreedOrder(coarse: Mesh, distribution: Distribution): Int32Array {
  const { cellNumbers, totalCells } = distribution;
  const { count, ofCells } = numberLattice(coarse.topology, 2);
  const keys = new Float64Array(count).fill(Infinity);
  for (const [index, { cell: reference, count: cells, offset }] of coarse.blocks.entries()) {
    const width = ofCells[index].length / cells;
    for (let dimension = 1; dimension <= coarse.dimension; dimension++) {
      for (const [local, corners] of reference.entities[dimension].entries()) {
        if (corners.length !== 2 ** dimension) continue;
        const position = latticeLookup(reference.type, 2)(meanPoint(corners.map((k) => reference.vertices[k])));
        for (let cell = 0; cell < cells; cell++) {
          const vertex = ofCells[index][cell * width + position];
          const key = (dimension * totalCells + cellNumbers[offset + cell]) * MOST_ENTITIES + local;
          keys[vertex] = Math.min(keys[vertex], key);
        }
      }
    }
  }
  distribution.share(ofCells, count).update(keys, 1);
  const sorted = identity(count);
  sorted.subarray(coarse.vertexCount).sort((a, b) => keys[a] - keys[b]);
  const order = new Int32Array(count);
  for (let place = 0; place < count; place++) order[sorted[place]] = place;
  return order;
}

/** The uniform refinement of a part, with its ghosts cut back to one layer. Each cell stays with its parent's owner. */
export function refinedPart(fine: Mesh, distribution: Distribution): Mesh {
  const parent = fine.parent as MeshEmbedding;
  const { ranks, totalCells, cellNumbers, cellOwners } = distribution;
  const children = 2 ** fine.dimension;
  const owners = lookUp(parent.cells, cellOwners);
  const cells = cellsAround(fine, owners, ranks.rank);
  // An owner keeps all the children of its cells, so the place of the first tells those of the rest.
  const firstPlaces = new Float64Array(parent.mesh.cellCount);
  for (let k = cells.length - 1; k >= 0; k--) firstPlaces[parent.cells[cells[k]]] = k;
  distribution.cells().update(firstPlaces, 1);
  const ownership = {
    ranks,
    totalCells: totalCells * children,
    cellNumbers: Float64Array.from(cells, (cell) => cellNumbers[parent.cells[cell]] * children + (cell % children)),
    cellOwners: lookUp(cells, owners),
    cellPlaces: cells.map((cell) => firstPlaces[parent.cells[cell]] + (cell % children)),
  };
  const boundary = facetsWithin(fine, parent, parent.mesh.boundaryFacets());
  return cutPart(fine, { cells, ownership, boundary, vertexOrder: agreedOrder(parent.mesh, distribution) });
}
