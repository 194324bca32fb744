import type { CellType } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { shown } from "@weakform/runtime/internal";

/** A table of numbers: flat, row after row, or as a list of rows. */
export type NumberTable = ArrayLike<number> | readonly ArrayLike<number>[];

/** Cells of one type, for `createMesh`. */
export interface CellsInput {
  /** The shape of the cells. */
  readonly type: CellType;
  /** By [cell][point of the `lattice`], rows of the coordinates, counted from 0. */
  readonly nodes: NumberTable;
  /** The degree of the geometry, 1 by default. */
  readonly degree?: number;
}

/** A region, for `createMesh`. Entries of one name and dimension are united. */
export interface RegionInput {
  /** Its name. Without one, it is named by its tag. */
  readonly name?: string;
  /** A number by which it can be selected too. */
  readonly tag?: number;
  /** The dimension of its entities. */
  readonly dimension: number;
  /** For a region of cells, their numbers. */
  readonly cells?: ArrayLike<number>;
  /** For any other region, by [entity][vertex], its entities' corner nodes. */
  readonly nodes?: NumberTable;
  /** The shape of those entities, a simplex by default. */
  readonly type?: CellType;
}

/** What `createMesh` takes. */
export interface MeshInput {
  /** By [node][axis]. */
  readonly coordinates: NumberTable;
  /** The number of coordinates of each node. */
  readonly geometricDimension: number;
  /** The cells, grouped by type. */
  readonly cells: readonly CellsInput[];
  /** Named sets of cells, facets, edges or vertices. */
  readonly regions?: readonly RegionInput[];
  /** Pairs of nodes that are one vertex of a periodic mesh. A node on an axis of rotation is paired with itself. */
  readonly periodicNodes?: NumberTable;
}

/** A table as a flat list, checked to have whole rows of `width` numbers. */
function flatTable(what: string, table: NumberTable, width: number): ArrayLike<number> {
  if (typeof table !== "object" || typeof table?.length !== "number") {
    throw new InputError(`${what} must be an array of numbers, but got ${shown(table)}.`);
  }
  if (typeof table[0] !== "object") {
    if (table.length % width === 0) return table as ArrayLike<number>;
    throw new InputError(`${what} must come in rows of ${width} numbers, but there are ${table.length} in all.`);
  }
  const flat: number[] = [];
  for (let index = 0; index < table.length; index++) {
    const row = table[index] as ArrayLike<number>;
    if (row?.length !== width) {
      throw new InputError(`${what} must come in rows of ${width} numbers, but row ${index} is ${shown(row)}.`);
    }
    for (let k = 0; k < width; k++) flat.push(row[k]);
  }
  return flat;
}

function firstOutside(indices: Int32Array, count: number): number {
  for (let k = 0; k < indices.length; k++) if (indices[k] >>> 0 >= count) return k;
  return -1;
}

/** A copy of a table of indices, each checked to lie below `count`. */
export function indexTable(what: string, table: NumberTable, width: number, count: number): Int32Array {
  const flat = flatTable(what, table, width);
  const indices = new Int32Array(flat);
  // What is no whole number of 32 bits has been rounded in the copy.
  if (!(flat instanceof Int32Array))
    for (let k = 0; k < indices.length; k++) if (indices[k] !== flat[k]) indices[k] = -1;
  const faulty = firstOutside(indices, count);
  if (faulty < 0) return indices;
  const hint = flat[faulty] === count ? " Counting starts at 0." : "";
  throw new InputError(
    `${what} must be whole numbers from 0 to ${count - 1}, but row ${Math.floor(faulty / width)} has ${shown(flat[faulty])}.${hint}`,
  );
}

function firstNotFinite(values: ArrayLike<number>): number {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return k;
  return -1;
}

/** A copy of a table of points, each checked to be finite. `noun` says what one row is. */
export function pointTable(noun: string, table: NumberTable, axes: number): Float64Array {
  const flat = flatTable(`The ${noun}s' coordinates`, table, axes);
  const faulty = firstNotFinite(flat);
  if (faulty < 0) return new Float64Array(flat);
  throw new InputError(
    `Coordinates must be finite numbers, but ${noun} ${Math.floor(faulty / axes)} has ${shown(flat[faulty])}.`,
  );
}
