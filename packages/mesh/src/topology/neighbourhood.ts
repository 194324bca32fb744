import { type CellType, referenceCell } from "@weakform/elements";
import { cached } from "@weakform/runtime/internal";
import type { CellBlock } from "../block.js";
import { type EntityTable, numberEntities } from "./entities.js";

/** Some facets that have one cell each: by [facet], that cell's number in the mesh and the facet's local number. */
export interface LoneFacets {
  readonly cells: Int32Array;
  readonly locals: Int32Array;
}

/** The entities of one shape, once for each cell that has them. */
interface Listed {
  readonly vertices: number[];
  readonly cells: number[];
  readonly locals: number[];
}

/** The engine swaps in optimised code sooner between short calls. */
const CELLS_PER_CALL = 4096;

/** Appends the cells from `first` up to `end` that have so many flagged vertices. */
function findFlaggedCells(
  vertices: Int32Array,
  corners: number,
  flags: Uint8Array,
  needed: number,
  first: number,
  end: number,
  found: number[],
): void {
  for (let cell = first; cell < end; cell++) {
    const start = cell * corners;
    let count = flags[vertices[start]] + flags[vertices[start + 1]];
    if (corners === 4) count += flags[vertices[start + 2]] + flags[vertices[start + 3]];
    else for (let k = 2; k < corners; k++) count += flags[vertices[start + k]];
    if (count >= needed) found.push(cell);
  }
}

function listFlagged(
  { cell, vertices, offset }: CellBlock,
  cells: Int32Array,
  corners: readonly number[],
  local: number,
  flags: Uint8Array,
  listed: Listed,
): void {
  const width = cell.vertices.length;
  for (let row = 0; row < cells.length; row++) {
    const start = cells[row] * width;
    let flagged = 0;
    for (let k = 0; k < corners.length; k++) flagged += flags[vertices[start + corners[k]]];
    if (flagged < corners.length) continue;
    for (let k = 0; k < corners.length; k++) listed.vertices.push(vertices[start + corners[k]]);
    listed.cells.push(offset + cells[row]);
    listed.locals.push(local);
  }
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
  private readonly listings: readonly Listed[];

  /** @param flags By vertex, 0 or 1. */
  constructor(blocks: readonly CellBlock[], dimension: number, flags: Uint8Array) {
    const byType = new Map<CellType, Listed>();
    this.cells = blocks.map((block) => {
      const { cell, count, vertices } = block;
      const found: number[] = [];
      for (let first = 0; first < count; first += CELLS_PER_CALL) {
        const end = Math.min(count, first + CELLS_PER_CALL);
        findFlaggedCells(vertices, cell.vertices.length, flags, dimension + 1, first, end, found);
      }
      const cells = new Int32Array(found);
      for (const [local, corners] of cell.entities[dimension].entries()) {
        const listed = cached(byType, cell.entityType(dimension, local), () => ({
          vertices: [],
          cells: [],
          locals: [],
        }));
        listFlagged(block, cells, corners, local, flags, listed);
      }
      return cells;
    });
    const entities = [...byType].map(([type, { vertices, cells }]) => ({
      cell: referenceCell(type),
      count: cells.length,
      vertices: new Int32Array(vertices.splice(0)),
    }));
    const areSorted = blocks.every(({ cell }) => cell.isSimplex);
    this.listings = [...byType.values()];
    this.table = numberEntities(entities, flags.length, dimension, areSorted);
    this.uses = new Int32Array(this.table.count);
    for (const numbers of this.table.ofCells) for (let k = 0; k < numbers.length; k++) this.uses[numbers[k]]++;
  }

  /** Where the chosen facets lie, or nothing if one of them has several cells. */
  place(isChosen: (facet: number) => boolean): LoneFacets | undefined {
    const [cells, locals]: [number[], number[]] = [[], []];
    for (const [index, listed] of this.listings.entries()) {
      const facets = this.table.ofCells[index];
      for (let k = 0; k < facets.length; k++) {
        if (!isChosen(facets[k])) continue;
        if (this.uses[facets[k]] > 1) return undefined;
        cells.push(listed.cells[k]);
        locals.push(listed.locals[k]);
      }
    }
    return { cells: new Int32Array(cells), locals: new Int32Array(locals) };
  }
}
