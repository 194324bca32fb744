import { type CellBlock, lookUp } from "../block.js";
import { type Cover, cornerRanks } from "./cover.js";

/** What the topology needs of a block. */
export type Connectivity = Pick<CellBlock, "cell" | "count" | "vertices"> & { readonly cover?: Cover };

/** The entities of one dimension, numbered in the order of their lowest vertices. */
export interface EntityTable {
  readonly count: number;
  /** The most vertices that an entity has. */
  readonly width: number;
  /** For each block, by [cell][local entity], the entity. */
  readonly ofCells: Int32Array[];
  /** The entities whose lowest vertex is v run from `firstOfVertex[v]` up to `firstOfVertex[v + 1]`. */
  readonly firstOfVertex: Int32Array;
  /** By [entity][width - 1], the other vertices in canonical order, padded with -1. */
  readonly tails: Int32Array;
  /** With a `Cover`: the entities among the copies of the vertices, and the entity that each is a copy of. */
  readonly copies?: { readonly table: EntityTable; readonly originals: Int32Array };
}

/**
 * Puts an entity's `size` vertices in the order on which all its cells agree, and pads them with -1: ascending,
 * except that a quadrilateral stays one, with its lowest vertex first and that vertex's lower neighbour second.
 */
export function canonicalise(key: Int32Array, size: number, dimension: number): void {
  for (let k = size; k < key.length; k++) key[k] = -1;
  if (dimension === 2 && size === 4) {
    let lowest = 0;
    for (let k = 1; k < 4; k++) if (key[k] < key[lowest]) lowest = k;
    const first = key[lowest];
    const along = key[lowest ^ 1];
    const across = key[lowest ^ 2];
    key[3] = key[lowest ^ 3];
    key[0] = first;
    key[1] = Math.min(along, across);
    key[2] = Math.max(along, across);
    return;
  }
  for (let k = 1; k < size; k++) {
    const vertex = key[k];
    let place = k;
    for (; place > 0 && key[place - 1] > vertex; place--) key[place] = key[place - 1];
    key[place] = vertex;
  }
}

/** Adds to `counts[v + 1]` how many of the block's (cell, local entity) pairs have v as their lowest vertex. */
function countByLowest(block: Connectivity, dimension: number, isSorted: boolean, counts: Int32Array): void {
  const { cell, vertices } = block;
  const corners = cell.vertices.length;
  const locals = cell.entities[dimension];
  if (isSorted) {
    const led = Int32Array.from(cell.vertices, (_, corner) => locals.filter(([first]) => first === corner).length);
    for (let start = 0; start < vertices.length; start += corners) {
      for (let corner = 0; corner < corners - dimension; corner++) counts[vertices[start + corner] + 1] += led[corner];
    }
    return;
  }
  for (let start = 0; start < vertices.length; start += corners) {
    for (let entity = 0; entity < locals.length; entity++) {
      const local = locals[entity];
      let lowest = vertices[start + local[0]];
      for (let k = 1; k < local.length; k++) lowest = Math.min(lowest, vertices[start + local[k]]);
      counts[lowest + 1]++;
    }
  }
}

/** The (cell, local entity) pairs, being sorted into one bucket for each lowest vertex. */
interface Buckets {
  readonly width: number;
  /** Each bucket's next free slot, which is its end once all are filled. */
  readonly ends: Int32Array;
  /** By [slot][width - 1]. */
  readonly tails: Int32Array;
}

function fillFromSorted(block: Connectivity, dimension: number, buckets: Buckets, slots: Int32Array): void {
  const { cell, vertices } = block;
  const { ends, tails } = buckets;
  const corners = cell.vertices.length;
  const locals = Int32Array.from(cell.entities[dimension].flat());
  let pair = 0;
  for (let start = 0; start < vertices.length; start += corners) {
    for (let first = 0; first < locals.length; first += dimension + 1) {
      const slot = ends[vertices[start + locals[first]]]++;
      slots[pair++] = slot;
      for (let k = 0; k < dimension; k++) tails[slot * dimension + k] = vertices[start + locals[first + k + 1]];
    }
  }
}

function fillFromAny(block: Connectivity, dimension: number, buckets: Buckets, slots: Int32Array): void {
  const { cell, vertices } = block;
  const { width, ends, tails } = buckets;
  const corners = cell.vertices.length;
  const locals = cell.entities[dimension];
  const key = new Int32Array(width);
  let pair = 0;
  for (let start = 0; start < vertices.length; start += corners) {
    for (let entity = 0; entity < locals.length; entity++) {
      const local = locals[entity];
      for (let k = 0; k < local.length; k++) key[k] = vertices[start + local[k]];
      canonicalise(key, local.length, dimension);
      const slot = ends[key[0]]++;
      slots[pair++] = slot;
      for (let k = 1; k < width; k++) tails[slot * (width - 1) + k - 1] = key[k];
    }
  }
}

/**
 * Gives equal tails in a bucket one number, and returns each slot's. The distinct tails move to the front.
 * Those that share their second vertex are chained, so a vertex of many cells costs no more than its share.
 */
function mergeBuckets({ width, ends, tails }: Buckets, firstOfVertex: Int32Array): Int32Array {
  const stride = width - 1;
  const entityOfSlot = new Int32Array(tails.length / stride);
  const latestWithSecond = new Int32Array(ends.length).fill(-1);
  let largest = ends[0];
  for (let vertex = 1; vertex < ends.length; vertex++) largest = Math.max(largest, ends[vertex] - ends[vertex - 1]);
  const previous = new Int32Array(largest);
  let count = 0;
  let slot = 0;
  for (let vertex = 0; vertex < ends.length; vertex++) {
    const first = count;
    for (const end = ends[vertex]; slot < end; slot++) {
      const second = tails[slot * stride];
      let entity = latestWithSecond[second];
      for (; entity >= first; entity = previous[entity - first]) {
        let k = 1;
        while (k < stride && tails[entity * stride + k] === tails[slot * stride + k]) k++;
        if (k === stride) break;
      }
      if (entity < first) {
        entity = count++;
        previous[entity - first] = latestWithSecond[second];
        latestWithSecond[second] = entity;
        for (let k = 0; k < stride; k++) tails[entity * stride + k] = tails[slot * stride + k];
      }
      entityOfSlot[slot] = entity;
    }
    firstOfVertex[vertex + 1] = count;
  }
  return entityOfSlot;
}

function replaceByLookUp(indices: Int32Array, table: Int32Array): void {
  for (let k = 0; k < indices.length; k++) indices[k] = table[indices[k]];
}

/** Numbers the entities of a dimension, 1 or more, by a counting sort on their lowest vertices. */
export function numberEntities(
  blocks: readonly Connectivity[],
  vertexCount: number,
  dimension: number,
  simplicesAscend: boolean,
): EntityTable {
  const { cover } = blocks[0];
  if (cover) {
    const lifted = blocks.map((block) => ({ cell: block.cell, count: block.count, vertices: cornerRanks(block) }));
    return joinCopies(
      numberEntities(lifted, cover.vertexOfCopy.length, dimension, simplicesAscend),
      cover,
      vertexCount,
    );
  }
  const width = Math.max(...blocks.flatMap(({ cell }) => cell.entities[dimension].map((local) => local.length)));
  const isSorted = ({ cell }: Connectivity): boolean => simplicesAscend && cell.isSimplex && width === dimension + 1;
  const starts = new Int32Array(vertexCount + 1);
  for (const block of blocks) countByLowest(block, dimension, isSorted(block), starts);
  for (let vertex = 0; vertex < vertexCount; vertex++) starts[vertex + 1] += starts[vertex];

  const tails = new Int32Array(starts[vertexCount] * (width - 1));
  const buckets = { width, ends: starts.subarray(0, vertexCount), tails };
  const ofCells = blocks.map((block) => {
    const slots = new Int32Array(block.count * block.cell.entities[dimension].length);
    (isSorted(block) ? fillFromSorted : fillFromAny)(block, dimension, buckets, slots);
    return slots;
  });
  const firstOfVertex = new Int32Array(vertexCount + 1);
  const entityOfSlot = mergeBuckets(buckets, firstOfVertex);
  for (const slots of ofCells) replaceByLookUp(slots, entityOfSlot);
  const count = firstOfVertex[vertexCount];
  return { count, width, ofCells, firstOfVertex, tails: tails.slice(0, count * (width - 1)) };
}

/** Makes one entity of all that the periods take to each other. */
function joinCopies(table: EntityTable, { vertexOfCopy, sheetOfCopy }: Cover, vertexCount: number): EntityTable {
  const { width } = table;
  const originals = new Int32Array(table.count);
  const firstOfVertex = new Int32Array(vertexCount + 1);
  const tails: number[] = [];
  const atVertex = new Map<string, number>();
  let count = 0;
  for (const [copy, vertex] of vertexOfCopy.entries()) {
    if (vertex !== vertexOfCopy[copy - 1]) atVertex.clear();
    for (let entity = table.firstOfVertex[copy]; entity < table.firstOfVertex[copy + 1]; entity++) {
      const others = Array.from(table.tails.subarray(entity * (width - 1), (entity + 1) * (width - 1)));
      const key = others.map((other) => `${vertexOfCopy[other]} ${sheetOfCopy[other] - sheetOfCopy[copy]}`).join();
      originals[entity] = atVertex.get(key) ?? count;
      if (originals[entity] < count) continue;
      atVertex.set(key, count++);
      tails.push(...others.map((other) => vertexOfCopy[other] ?? -1));
    }
    firstOfVertex[vertex + 1] = count;
  }
  const ofCells = table.ofCells.map((entities) => lookUp(entities, originals));
  return { count, width, ofCells, firstOfVertex, tails: Int32Array.from(tails), copies: { table, originals } };
}

/** The entity whose canonical `cornerRanks` are `key`, or -1. */
export function findEntity({ width, firstOfVertex, tails, copies }: EntityTable, key: Int32Array): number {
  if (copies) return copies.originals[findEntity(copies.table, key)] ?? -1;
  if (key[0] < 0) return -1;
  for (let entity = firstOfVertex[key[0]]; entity < firstOfVertex[key[0] + 1]; entity++) {
    let k = 1;
    while (k < width && tails[entity * (width - 1) + k - 1] === key[k]) k++;
    if (k === width) return entity;
  }
  return -1;
}
