import type { CellBlock } from "../block.js";
import type { CellComplex } from "../cell-complex.js";
import { numberEntities } from "./entities.js";

/** Cells that may touch the boundary, as blocks of their own. */
export interface OuterCells {
  readonly blocks: readonly CellBlock[];
  readonly cellCount: number;
  /** Per block, by [cell][local facet], whether the facet lies on the boundary. */
  readonly isBoundary: readonly Uint8Array[];
}

function scrambled(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const stirred = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return stirred ^ (stirred >>> 16);
}

/** Each facet toggles a hash of itself at its vertices. An inner one does so twice, so only the boundary leaves a mark. */
function markBoundary({ cell, vertices }: CellBlock, marks: Int32Array): void {
  const width = cell.vertices.length;
  const facets = cell.entities[cell.dimension - 1];
  const [corners, sizes] = [Int32Array.from(facets.flat()), Int32Array.from(facets, ({ length }) => length)];
  const [keys, toggles] = [new Int32Array(width), new Int32Array(width)];
  for (let start = 0; start < vertices.length; start += width) {
    for (let k = 0; k < width; k++) keys[k] = scrambled(vertices[start + k] + 1);
    for (let facet = 0, first = 0; facet < sizes.length; first += sizes[facet++]) {
      const end = first + sizes[facet];
      let sum = 0;
      for (let k = first; k < end; k++) sum = (sum + keys[corners[k]]) | 0;
      const hash = scrambled(sum);
      for (let k = first; k < end; k++) toggles[corners[k]] ^= hash;
    }
    for (let k = 0; k < width; k++) {
      marks[vertices[start + k]] ^= toggles[k];
      toggles[k] = 0;
    }
  }
}

/** The cells of a block that have enough marked vertices for a facet. */
function markedCells(block: CellBlock, marks: Int32Array, offset: number): CellBlock {
  const { cell, count, vertices, cover } = block;
  const corners = cell.vertices.length;
  const cells: number[] = [];
  for (let index = 0; index < count; index++) {
    let marked = 0;
    for (let k = index * corners; k < (index + 1) * corners; k++) if (marks[vertices[k]] !== 0) marked++;
    if (marked >= cell.dimension) cells.push(index);
  }
  const rowsOf = (table: Int32Array): Int32Array => {
    const width = table.length / count;
    const rows = new Int32Array(cells.length * width);
    for (let row = 0; row < cells.length; row++) {
      for (let k = 0; k < width; k++) rows[row * width + k] = table[cells[row] * width + k];
    }
    return rows;
  };
  const kept = { ...block, count: cells.length, offset, nodes: rowsOf(block.nodes), vertices: rowsOf(vertices) };
  return { ...kept, cover: cover && { ...cover, copies: rowsOf(cover.copies) } };
}

/** Finds the boundary in one pass over the cells, which is much faster than numbering all facets. */
export function outerCells(mesh: CellComplex & { readonly vertexCount: number }): OuterCells {
  const marks = new Int32Array(mesh.vertexCount);
  if (mesh.blocks[0].cover) marks.fill(1);
  else for (const block of mesh.blocks) markBoundary(block, marks);
  const blocks: CellBlock[] = [];
  let cellCount = 0;
  for (const block of mesh.blocks) {
    const kept = markedCells(block, marks, cellCount);
    if (kept.count > 0) blocks.push(kept);
    cellCount += kept.count;
  }
  if (cellCount === 0) return { blocks, cellCount, isBoundary: [] };

  const dimension = mesh.dimension - 1;
  const { count, ofCells } =
    dimension === 0
      ? { count: mesh.vertexCount, ofCells: blocks.map(({ vertices }) => vertices) }
      : numberEntities(blocks, mesh.vertexCount, dimension, true);
  const uses = new Int32Array(count);
  for (const facets of ofCells) for (let k = 0; k < facets.length; k++) uses[facets[k]]++;
  const isBoundary = blocks.map(({ cell, vertices }, index) => {
    const [facets, locals] = [ofCells[index], cell.entities[dimension]];
    const flags = new Uint8Array(facets.length);
    for (let pair = 0; pair < flags.length; pair++) {
      const start = Math.floor(pair / locals.length) * cell.vertices.length;
      const local = locals[pair % locals.length];
      // The second cell of a facet with an unmarked vertex may have been left out.
      flags[pair] = uses[facets[pair]] === 1 ? 1 : 0;
      for (let k = 0; k < local.length; k++) if (marks[vertices[start + local[k]]] === 0) flags[pair] = 0;
    }
    return flags;
  });
  return { blocks, cellCount, isBoundary };
}
