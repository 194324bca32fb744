import { blockOfCell, type CellBlock, lookUp, type SortedBlocks } from "../block.js";
import { cornerRanks } from "./cover.js";

/** A cell with the vertices of an earlier one. */
export interface Repeat {
  readonly cell: number;
  readonly original: number;
}

/** Per cell, a hash of its vertices that does not depend on their order. */
function hashCells(block: CellBlock, hashes: Int32Array): void {
  const { cell, count, offset } = block;
  const vertices = cornerRanks(block);
  const corners = cell.vertices.length;
  for (let index = 0; index < count; index++) {
    let hash = 0;
    for (let k = index * corners; k < (index + 1) * corners; k++) {
      const mixed = Math.imul(vertices[k] + 1, 0x9e3779b1);
      const stirred = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
      hash = (hash + (stirred ^ (stirred >>> 13))) | 0;
    }
    hashes[offset + index] = hash;
  }
}

/** Sets a hash's bit in the first word of its pair, and in the second if it was set before. */
function noteHashes(hashes: Int32Array, shift: number, bits: Int32Array): void {
  const mask = bits.length - 2;
  for (let k = 0; k < hashes.length; k++) {
    const hash = (hashes[k] >>> shift) | (hashes[k] << (32 - shift));
    const word = (hash >>> 4) & mask;
    const seen = bits[word];
    bits[word + 1] |= seen & (1 << hash);
    bits[word] = seen | (1 << hash);
  }
}

function findShared(hashes: Int32Array, shift: number, bits: Int32Array, found: Int32Array): number {
  const mask = bits.length - 2;
  let count = 0;
  for (let k = 0; k < hashes.length; k++) {
    const hash = (hashes[k] >>> shift) | (hashes[k] << (32 - shift));
    if (bits[((hash >>> 4) & mask) + 1] & (1 << hash)) found[count++] = k;
  }
  return count;
}

/** The places of the hashes that, after a rotation, share their low bits with another. The bit table stays in cache. */
function sieve(hashes: Int32Array, shift: number): Int32Array {
  const bits = new Int32Array(2 * 2 ** Math.min(26, Math.ceil(Math.log2(hashes.length / 4 + 1))));
  const found = new Int32Array(hashes.length);
  noteHashes(hashes, shift, bits);
  return found.subarray(0, findShared(hashes, shift, bits, found));
}

/** The cells that have the same vertices as an earlier one, ascending. */
export function findRepeats(blocks: readonly CellBlock[]): Repeat[] {
  const hashes = new Int32Array(blocks.reduce((sum, block) => sum + block.count, 0));
  for (const block of blocks) hashCells(block, hashes);
  let suspects = sieve(hashes, 0);
  for (const shift of [16, 8]) suspects = lookUp(sieve(lookUp(suspects, hashes), shift), suspects);

  const earlierByHash = new Map<number, number[]>();
  const repeats: Repeat[] = [];
  for (const cell of suspects) {
    const earlier = earlierByHash.get(hashes[cell]) ?? [];
    const original = earlier.find((other) => haveSame(blocks, "vertices", cell, other));
    if (original === undefined) earlierByHash.set(hashes[cell], [...earlier, cell]);
    else repeats.push({ cell, original });
  }
  return repeats;
}

/** Whether two cells have the same vertices, or nodes, in any order. */
export function haveSame(
  blocks: readonly CellBlock[],
  table: "vertices" | "nodes",
  first: number,
  second: number,
): boolean {
  const [one, other] = [first, second].map((cell) => {
    const block = blocks[blockOfCell(blocks, cell)];
    const entries = table === "nodes" ? block.nodes : cornerRanks(block);
    const width = entries.length / block.count;
    return entries.subarray((cell - block.offset) * width, (cell - block.offset + 1) * width);
  });
  return one.length === other.length && one.every((entry) => other.includes(entry));
}

/** Blocks without some repeated cells, and what each old cell has become. */
export function withoutRepeats(
  sorted: SortedBlocks,
  repeats: readonly Repeat[],
): { sorted: SortedBlocks; newCell: Int32Array } {
  const newCell = new Int32Array(sorted.senses.length);
  for (const { cell } of repeats) newCell[cell] = -1;
  const isKept = (cell: number): boolean => newCell[cell] >= 0;
  let next = 0;
  const blocks = sorted.blocks.map((block): CellBlock => {
    const offset = next;
    for (let cell = block.offset; cell < block.offset + block.count; cell++) if (isKept(cell)) newCell[cell] = next++;
    const keptRows = (table: Int32Array): Int32Array => {
      const width = table.length / block.count;
      return table.filter((_, k) => isKept(block.offset + Math.floor(k / width)));
    };
    const cover = block.cover && { ...block.cover, copies: keptRows(block.cover.copies) };
    return {
      ...block,
      offset,
      count: next - offset,
      vertices: keptRows(block.vertices),
      nodes: keptRows(block.nodes),
      cover,
    };
  });
  const senses = sorted.senses.filter((_, cell) => isKept(cell));
  for (const { cell, original } of repeats) newCell[cell] = newCell[original];
  return { sorted: { ...sorted, blocks: blocks.filter(({ count }) => count > 0), senses }, newCell };
}
