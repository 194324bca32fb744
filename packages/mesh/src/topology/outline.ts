import { cached } from "@weakform/runtime/internal";
import { flaggedIndices, identity } from "../arrays.js";
import { blockOfCell, type CellBlock } from "../block.js";
import type { CellComplex } from "../cell-complex.js";
import { type LoneFacets, Neighbourhood } from "./neighbourhood.js";

type Cells = CellComplex & { readonly vertexCount: number };

/** The boundary of a mesh, or of one rank's part, and the cells along it. */
export interface Outline {
  /** For each block, the cells that may have a facet on the boundary. */
  readonly cells: readonly Int32Array[];
  readonly facets: LoneFacets;
  /** Whether it is sure that no facet is missing. It is not if the mesh branches, or after a rare clash of hashes. */
  readonly isComplete: boolean;
}

const outlines = new WeakMap<Cells, Outline>();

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

/** Toggles the hashes of the facets that were found. If those are all that left a mark, no mark stays. */
function unmark(
  { blocks, dimension }: Cells,
  { cells, locals }: LoneFacets,
  keys: Int32Array,
  marks: Int32Array,
): void {
  for (let facet = 0; facet < cells.length; facet++) {
    const { cell, vertices, offset } = blocks[blockOfCell(blocks, cells[facet])];
    const start = (cells[facet] - offset) * cell.vertices.length;
    const corners = cell.entities[dimension - 1][locals[facet]];
    let sum = 0;
    for (let k = 0; k < corners.length; k++) sum = (sum + keys[vertices[start + corners[k]]]) | 0;
    for (let k = 0; k < corners.length; k++) marks[vertices[start + corners[k]]] ^= scrambled(sum);
  }
}

function vertexKeys(count: number): Int32Array {
  const keys = new Int32Array(count);
  for (let vertex = 0; vertex < count; vertex++) keys[vertex] = scrambled(vertex + 1);
  return keys;
}

function nonZeroFlags(marks: Int32Array): Uint8Array {
  const flags = new Uint8Array(marks.length);
  for (let vertex = 0; vertex < marks.length; vertex++) if (marks[vertex] !== 0) flags[vertex] = 1;
  return flags;
}

/** Finds the boundary in one pass over the cells, which is much faster than numbering all facets. */
function outlineByHashes(mesh: Cells): Outline {
  const [keys, marks] = [vertexKeys(mesh.vertexCount), new Int32Array(mesh.vertexCount)];
  for (const block of mesh.blocks)
    (block.cell.type === "tetrahedron" ? markTetrahedra : markBoundary)(block, keys, marks);
  const near = new Neighbourhood(mesh.blocks, mesh.dimension - 1, nonZeroFlags(marks));
  const facets = near.place((facet) => near.uses[facet] === 1) as LoneFacets;
  unmark(mesh, facets, keys, marks);
  return { cells: near.cells, facets, isComplete: !nonZeroFlags(marks).includes(1) };
}

/** On a thin period, vertices do not tell facets apart, so all are numbered. On a line that costs nothing. */
function outlineByNumbers(mesh: Cells): Outline {
  const dimension = mesh.dimension - 1;
  const uses = new Int32Array(mesh.entityCount(dimension));
  const ofCells = mesh.blocks.map((block) => mesh.cellEntities(block, dimension));
  for (const facets of ofCells) for (let k = 0; k < facets.length; k++) uses[facets[k]]++;
  const [cells, locals]: [number[], number[]] = [[], []];
  const outer = mesh.blocks.map(({ count, offset, cover }, index) => {
    const width = ofCells[index].length / count;
    const isOuter = new Uint8Array(count);
    for (let pair = 0; pair < ofCells[index].length; pair++) {
      const own = uses[ofCells[index][pair]];
      isOuter[Math.floor(pair / width)] |= own & 1;
      if (own !== 1) continue;
      cells.push(offset + Math.floor(pair / width));
      locals.push(pair % width);
    }
    return cover ? identity(count) : flaggedIndices(isOuter);
  });
  return { cells: outer, facets: { cells: new Int32Array(cells), locals: new Uint8Array(locals) }, isComplete: true };
}

/** The outline of a mesh of one or more dimensions. It is found once. */
export function outlineOf(mesh: Cells): Outline {
  const needsNumbers = mesh.blocks[0].cover !== undefined || mesh.dimension === 1;
  return cached(outlines, mesh, () => (needsNumbers ? outlineByNumbers(mesh) : outlineByHashes(mesh)));
}

/** How many facets the boundary has. It spares a large mesh the numbering of all its facets. */
export function boundaryFacetCount(mesh: Cells & { readonly distribution?: unknown }): number {
  const outline = mesh.dimension > 0 && !mesh.distribution ? outlineOf(mesh) : undefined;
  return outline?.isComplete ? outline.facets.cells.length : mesh.boundaryFacets().length;
}
