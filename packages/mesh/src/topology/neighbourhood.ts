import { referenceCell } from "@weakform/elements";
import type { CellBlock } from "../block.js";
import { type EntityTable, numberEntities } from "./entities.js";

/** Some facets that have one cell each: by [facet], that cell's number in the mesh and the facet's local number. */
export interface LoneFacets {
  readonly cells: Int32Array;
  readonly locals: Uint8Array;
}

/** The entities of one shape, once for each cell that has them. */
interface Listed {
  readonly vertices: Int32Array;
  readonly cells: Int32Array;
  readonly locals: Uint8Array;
  count: number;
}

/** The engine swaps in optimised code sooner between short calls. */
const CELLS_PER_CALL = 4096;

/** Lists the cells from `first` up to `end` that have so many flagged vertices, and tells how many there are. */
function findFlaggedCells(
  vertices: Int32Array,
  corners: number,
  flags: Uint8Array,
  needed: number,
  first: number,
  end: number,
  found: Int32Array,
): number {
  let length = 0;
  for (let cell = first; cell < end; cell++) {
    const start = cell * corners;
    let count = flags[vertices[start]] + flags[vertices[start + 1]];
    if (corners === 4) count += flags[vertices[start + 2]] + flags[vertices[start + 3]];
    else for (let k = 2; k < corners; k++) count += flags[vertices[start + k]];
    if (count >= needed) found[length++] = cell;
  }
  return length;
}

function flaggedCells({ cell, count, vertices }: CellBlock, flags: Uint8Array, needed: number): Int32Array {
  const found = new Int32Array(count);
  let length = 0;
  for (let first = 0; first < count; first += CELLS_PER_CALL) {
    const end = Math.min(count, first + CELLS_PER_CALL);
    length += findFlaggedCells(vertices, cell.vertices.length, flags, needed, first, end, found.subarray(length));
  }
  return found.slice(0, length);
}

/** For each of some cells, a bit for each flagged vertex. */
function cornerBits(vertices: Int32Array, corners: number, cells: Int32Array, flags: Uint8Array): Uint16Array {
  const bits = new Uint16Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    for (let k = 0; k < corners; k++) bits[row] |= flags[vertices[cells[row] * corners + k]] << k;
  }
  return bits;
}

/** Lists one local entity of those cells in which all its corners are flagged. */
function listFlagged(
  block: CellBlock,
  cells: Int32Array,
  bits: Uint16Array,
  corners: readonly number[],
  local: number,
  listed: Listed,
): void {
  const { vertices, offset } = block;
  const width = block.cell.vertices.length;
  const wanted = corners.reduce((mask, corner) => mask | (1 << corner), 0);
  let { count } = listed;
  for (let row = 0; row < cells.length; row++) {
    if ((bits[row] & wanted) !== wanted) continue;
    const start = cells[row] * width;
    for (let k = 0; k < corners.length; k++) listed.vertices[count * corners.length + k] = vertices[start + corners[k]];
    listed.cells[count] = offset + cells[row];
    listed.locals[count++] = local;
  }
  listed.count = count;
}

/**
 * The edges or faces all of whose vertices are flagged, numbered among themselves. For a surface in a large mesh that is
 * much faster than numbering all. The vertices must tell the entities apart, so the mesh has no `Cover`.
 */
export class Neighbourhood {
  /** For each block, the cells that have enough flagged vertices for such an entity. */
  readonly cells: readonly Int32Array[];
  readonly table: EntityTable;
  /** By entity, how many cells have it. */
  readonly uses: Int32Array;
  private readonly listings: readonly Pick<Listed, "cells" | "locals">[];

  /** @param flags By vertex, 0 or 1. */
  constructor(blocks: readonly CellBlock[], dimension: number, flags: Uint8Array) {
    this.cells = blocks.map((block) => flaggedCells(block, flags, dimension + 1));
    const kinds = blocks.flatMap((block, index) => {
      const { cell, vertices } = block;
      const cells = this.cells[index];
      const bits = cornerBits(vertices, cell.vertices.length, cells, flags);
      return cell.entities[dimension].map((corners, local) => ({
        block,
        cells,
        bits,
        corners,
        local,
        type: cell.entityType(dimension, local),
      }));
    });
    const shapes = [...new Set(kinds.map(({ type }) => type))].map((type) => {
      const own = kinds.filter((kind) => kind.type === type);
      const width = own[0].corners.length;
      // Room that is never written costs no memory.
      const room = own.reduce((sum, { cells }) => sum + cells.length, 0);
      const listed = {
        vertices: new Int32Array(room * width),
        cells: new Int32Array(room),
        locals: new Uint8Array(room),
        count: 0,
      };
      for (const { block, cells, bits, corners, local } of own) listFlagged(block, cells, bits, corners, local, listed);
      return { ...listed, cell: referenceCell(type), vertices: listed.vertices.subarray(0, listed.count * width) };
    });
    this.listings = shapes.map(({ cells, locals }) => ({ cells, locals }));
    this.table = numberEntities(
      shapes,
      flags.length,
      dimension,
      blocks.every(({ cell }) => cell.isSimplex),
    );
    this.uses = new Int32Array(this.table.count);
    for (const numbers of this.table.ofCells) for (let k = 0; k < numbers.length; k++) this.uses[numbers[k]]++;
  }

  /** Where the chosen facets lie, or nothing if one of them has several cells. */
  place(isChosen: (facet: number) => boolean): LoneFacets | undefined {
    const [cells, locals] = [new Int32Array(this.table.count), new Uint8Array(this.table.count)];
    let count = 0;
    for (const [index, listed] of this.listings.entries()) {
      const facets = this.table.ofCells[index];
      for (let k = 0; k < facets.length; k++) {
        if (!isChosen(facets[k])) continue;
        if (this.uses[facets[k]] > 1) return undefined;
        cells[count] = listed.cells[k];
        locals[count++] = listed.locals[k];
      }
    }
    return { cells: cells.subarray(0, count), locals: locals.subarray(0, count) };
  }
}
