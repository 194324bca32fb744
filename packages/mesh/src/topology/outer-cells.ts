import type { CellBlock } from "../block.js";
import type { CellComplex } from "../cell-complex.js";
import { numberEntities } from "./entities.js";

type Cells = CellComplex & { readonly vertexCount: number; readonly cellCount: number };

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

/** A block's facets, as the corners of one after another and where each ends. */
function facetTable({ cell }: CellBlock): { corners: Int32Array; ends: Int32Array } {
  const facets = cell.entities[cell.dimension - 1];
  const ends = Int32Array.from(facets, (_, facet) => facets.slice(0, facet + 1).flat().length);
  return { corners: Int32Array.from(facets.flat()), ends };
}

/** Each facet toggles a hash of itself at its vertices. An inner one does so twice, so only the boundary leaves a mark. */
function markBoundary(block: CellBlock, keys: Int32Array, marks: Int32Array): void {
  const { vertices } = block;
  const width = block.cell.vertices.length;
  const { corners, ends } = facetTable(block);
  for (let start = 0; start < vertices.length; start += width) {
    for (let facet = 0, first = 0; facet < ends.length; first = ends[facet++]) {
      let sum = 0;
      for (let k = first; k < ends[facet]; k++) sum = (sum + keys[vertices[start + corners[k]]]) | 0;
      const hash = scrambled(sum);
      for (let k = first; k < ends[facet]; k++) marks[vertices[start + corners[k]]] ^= hash;
    }
  }
}

/** The same for tetrahedra, which make the largest meshes. Each facet lacks one vertex, and each vertex one facet. */
function markTetrahedra({ vertices }: CellBlock, keys: Int32Array, marks: Int32Array): void {
  for (let start = 0; start < vertices.length; start += 4) {
    const a = vertices[start];
    const b = vertices[start + 1];
    const c = vertices[start + 2];
    const d = vertices[start + 3];
    const sum = (keys[a] + keys[b] + keys[c] + keys[d]) | 0;
    const oppositeA = scrambled((sum - keys[a]) | 0);
    const oppositeB = scrambled((sum - keys[b]) | 0);
    const oppositeC = scrambled((sum - keys[c]) | 0);
    const oppositeD = scrambled((sum - keys[d]) | 0);
    const all = oppositeA ^ oppositeB ^ oppositeC ^ oppositeD;
    marks[a] ^= all ^ oppositeA;
    marks[b] ^= all ^ oppositeB;
    marks[c] ^= all ^ oppositeC;
    marks[d] ^= all ^ oppositeD;
  }
}

function rowsOf(table: Int32Array, width: number, cells: Int32Array): Int32Array {
  const rows = new Int32Array(cells.length * width);
  for (let row = 0; row < cells.length; row++) {
    for (let k = 0; k < width; k++) rows[row * width + k] = table[cells[row] * width + k];
  }
  return rows;
}

/** The cells of a block that have enough marked vertices for a facet. */
function markedCells(block: CellBlock, isMarked: Uint8Array, offset: number): CellBlock {
  const { cell, count, vertices, nodes } = block;
  const [corners, needed] = [cell.vertices.length, cell.dimension];
  const cells = new Int32Array(count);
  let kept = 0;
  for (let index = 0; index < count; index++) {
    let marked = 0;
    for (let k = index * corners; k < (index + 1) * corners; k++) marked += isMarked[vertices[k]];
    if (marked >= needed) cells[kept++] = index;
  }
  if (kept === count) return { ...block, offset };
  const rows = (table: Int32Array): Int32Array => rowsOf(table, table.length / count, cells.subarray(0, kept));
  return { ...block, count: kept, offset, nodes: rows(nodes), vertices: rows(vertices) };
}

/**
 * Flags the facets that have only marked vertices and occur once. They meet in a hash table, where one hash of their vertices
 * gives the place and another tells them apart.
 */
function unpairedFacets(blocks: readonly CellBlock[], keys: Int32Array, isMarked: Uint8Array): Uint8Array[] {
  const sizes = blocks.map(({ cell, count }) => count * cell.entities[cell.dimension - 1].length);
  const total = sizes.reduce((sum, size) => sum + size);
  const flags = new Uint8Array(total);
  const mask = 2 ** Math.ceil(Math.log2(1.25 * total + 1)) - 1;
  // By place, the hash and one more than the number of the facet's first listing.
  const table = new Int32Array(2 * (mask + 1));
  let listing = 0;
  return blocks.map((block, index) => {
    const { vertices } = block;
    const width = block.cell.vertices.length;
    const { corners, ends } = facetTable(block);
    let own = listing;
    for (let start = 0; start < vertices.length; start += width) {
      for (let facet = 0, first = 0; facet < ends.length; first = ends[facet++], own++) {
        let hash = 0;
        let place = 0;
        let isCandidate = 1;
        for (let k = first; k < ends[facet]; k++) {
          const vertex = vertices[start + corners[k]];
          isCandidate &= isMarked[vertex];
          hash = (hash + keys[vertex]) | 0;
          place ^= keys[vertex];
        }
        if (!isCandidate) continue;
        place = scrambled(place) & mask;
        while (table[2 * place + 1] !== 0 && table[2 * place] !== hash) place = (place + 1) & mask;
        if (table[2 * place + 1] !== 0) flags[table[2 * place + 1] - 1] = 0;
        else {
          table[2 * place] = hash;
          table[2 * place + 1] = own + 1;
          flags[own] = 1;
        }
      }
    }
    listing = own;
    return flags.subarray(own - sizes[index], own);
  });
}

/** On a thin period, vertices do not tell facets apart, so all are numbered. */
function unpairedInCover({ blocks, vertexCount, dimension }: Cells): Uint8Array[] {
  const { count, ofCells } =
    dimension === 1
      ? { count: vertexCount, ofCells: blocks.map(({ vertices }) => vertices) }
      : numberEntities(blocks, vertexCount, dimension - 1, true);
  const uses = new Int32Array(count);
  for (const facets of ofCells) for (let k = 0; k < facets.length; k++) uses[facets[k]]++;
  return ofCells.map((facets) => Uint8Array.from(facets, (facet) => Number(uses[facet] === 1)));
}

/** Finds the boundary in one pass over the cells, which is much faster than numbering all facets. */
export function outerCells(mesh: Cells): OuterCells {
  const { vertexCount } = mesh;
  if (mesh.blocks[0].cover)
    return { blocks: mesh.blocks, cellCount: mesh.cellCount, isBoundary: unpairedInCover(mesh) };
  const [keys, marks] = [new Int32Array(vertexCount), new Int32Array(vertexCount)];
  for (let vertex = 0; vertex < vertexCount; vertex++) keys[vertex] = scrambled(vertex + 1);
  for (const block of mesh.blocks)
    (block.cell.type === "tetrahedron" ? markTetrahedra : markBoundary)(block, keys, marks);
  const isMarked = new Uint8Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) isMarked[vertex] = Number(marks[vertex] !== 0);
  const blocks: CellBlock[] = [];
  let cellCount = 0;
  for (const block of mesh.blocks) {
    const kept = markedCells(block, isMarked, cellCount);
    if (kept.count > 0) blocks.push(kept);
    cellCount += kept.count;
  }
  return { blocks, cellCount, isBoundary: cellCount === 0 ? [] : unpairedFacets(blocks, keys, isMarked) };
}
