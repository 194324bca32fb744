import { InputError } from "@weakform/runtime";
import { inPages } from "@weakform/runtime/internal";
import { checkedBlockSize, type SparseMatrixOptions } from "./construct.js";
import { matrixWithRows, sortRange } from "./csr.js";
import type { SparseMatrix } from "./sparse-matrix.js";

/** The given rows and columns, in the given order. By default the columns are the same as the rows. */
export function submatrix(
  matrix: SparseMatrix,
  rows: ArrayLike<number>,
  columns: ArrayLike<number> = rows,
  options: SparseMatrixOptions = {},
): SparseMatrix {
  const blockSize = checkedBlockSize("submatrix", rows.length, columns.length, options);
  positionsOf("row", rows, matrix.rowCount);
  const extraction = new Extraction(
    matrix,
    new Int32Array(rows),
    positionsOf("column", columns, matrix.columnCount),
    blockSize,
  );
  const lengths = new Int32Array(rows.length / blockSize + 1);
  const { isPlain } = extraction;
  inPages(lengths.length - 1, (first, end) =>
    isPlain ? extraction.countPlain(first, end, lengths) : extraction.count(first, end, lengths),
  );
  const part = matrixWithRows(lengths, columns.length, blockSize);
  inPages(lengths.length - 1, (first, end) =>
    isPlain ? extraction.copyPlain(first, end, part) : extraction.copy(first, end, part),
  );
  return part;
}

/** Moves entries straight from a matrix into the blocks of its part, since each copy in between would touch new memory. */
class Extraction {
  /** Whether both matrices have single entries, and the columns keep their order. */
  readonly isPlain: boolean;
  /** By column of the source: its column of blocks in the part, or -1, and its place within such a block. */
  private readonly blockOf: Int32Array;
  private readonly within: Int32Array;
  /** By row of the part, the stretch of the source's blocks in which its entries lie. */
  private readonly firsts: Int32Array;
  private readonly ends: Int32Array;
  /** By column of blocks, the last row that had it, and where that row has it. */
  private readonly lastRows: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly source: SparseMatrix,
    private readonly rows: Int32Array,
    positions: Int32Array,
    private readonly size: number,
  ) {
    const { blockSize } = source;
    this.isPlain = size === 1 && blockSize === 1 && keepsOrder(positions);
    this.blockOf = size === 1 ? positions : positions.map((position) => Math.floor(position / size));
    this.within = size === 1 ? new Int32Array(positions.length) : positions.map((position) => position % size);
    this.lastRows = new Int32Array(Math.ceil(positions.length / size)).fill(-1);
    this.places = new Int32Array(this.lastRows.length);
    let [least, most] = [0, positions.length - 1];
    while (positions[least] < 0) least++;
    while (positions[most] < 0) most--;
    [least, most] = [Math.floor(least / blockSize), Math.floor(most / blockSize)];
    [this.firsts, this.ends] = [new Int32Array(rows.length), new Int32Array(rows.length)];
    inPages(rows.length, (first, end) => this.narrow(first, end, least, most));
  }

  /** Finds the stretches of some rows that lie between two columns of blocks. */
  private narrow(first: number, end: number, least: number, most: number): void {
    const { rows, firsts, ends } = this;
    const { rowStarts, columns, blockSize } = this.source;
    for (let row = first; row < end; row++) {
      const node = Math.floor(rows[row] / blockSize);
      firsts[row] = firstNotBelow(columns, rowStarts[node], rowStarts[node + 1], least);
      ends[row] = firstNotBelow(columns, firsts[row], rowStarts[node + 1], most + 1);
    }
  }

  /** Writes the length of each row of blocks to the next element of `lengths`. */
  count(first: number, end: number, lengths: Int32Array): void {
    for (let node = first; node < end; node++) lengths[node + 1] = this.list(node, node, this.places, 0);
  }

  copy(first: number, end: number, { rowStarts, columns, values }: SparseMatrix): void {
    const { size, places, blockOf, within, firsts, ends, rows } = this;
    const { columns: sourceColumns, values: sourceValues, blockSize: sourceSize } = this.source;
    for (let node = first; node < end; node++) {
      const start = rowStarts[node];
      const stop = this.list(node, -2 - node, columns, start);
      sortRange(columns, start, stop);
      for (let block = start; block < stop; block++) places[columns[block]] = block * size * size;
      for (let i = 0, row = node * size; i < size; i++, row++) {
        const line = rows[row] % sourceSize;
        for (let j = 0; j < sourceSize; j++) {
          for (let block = firsts[row]; block < ends[row]; block++) {
            const column = sourceColumns[block] * sourceSize + j;
            if (blockOf[column] < 0) continue;
            values[places[blockOf[column]] + i * size + within[column]] =
              sourceValues[(block * sourceSize + line) * sourceSize + j];
          }
        }
      }
    }
  }

  countPlain(first: number, end: number, lengths: Int32Array): void {
    const { blockOf, firsts, ends } = this;
    const { columns } = this.source;
    for (let row = first; row < end; row++) {
      let length = ends[row] - firsts[row];
      // The sign bit of a column that is left out takes one off.
      for (let entry = firsts[row]; entry < ends[row]; entry++) length += blockOf[columns[entry]] >> 31;
      lengths[row + 1] = length;
    }
  }

  copyPlain(first: number, end: number, { rowStarts, columns, values }: SparseMatrix): void {
    const { blockOf, firsts, ends } = this;
    const { columns: sourceColumns, values: sourceValues } = this.source;
    for (let row = first, place = rowStarts[first]; row < end; row++) {
      for (let entry = firsts[row]; entry < ends[row]; entry++) {
        const column = blockOf[sourceColumns[entry]];
        if (column < 0) continue;
        columns[place] = column;
        values[place++] = sourceValues[entry];
      }
    }
  }

  /** Lists the columns of a row of blocks from `start` on, and returns where the list ends. `mark` must be new. */
  private list(node: number, mark: number, out: Int32Array, start: number): number {
    const { size, blockOf, lastRows, firsts, ends } = this;
    const { columns, blockSize } = this.source;
    let next = start;
    for (let row = node * size; row < (node + 1) * size; row++) {
      for (let j = 0; j < blockSize; j++) {
        for (let block = firsts[row]; block < ends[row]; block++) {
          const column = blockOf[columns[block] * blockSize + j];
          if (column < 0 || lastRows[column] === mark) continue;
          lastRows[column] = mark;
          out[next++] = column;
        }
      }
    }
    return next;
  }
}

function keepsOrder(positions: Int32Array): boolean {
  for (let column = 0, next = 0; column < positions.length; column++) {
    if (positions[column] >= 0 && positions[column] !== next++) return false;
  }
  return true;
}

function firstNotBelow(ascending: Int32Array, start: number, end: number, bound: number): number {
  if (start === end || ascending[start] >= bound) return start;
  if (ascending[end - 1] < bound) return end;
  let low = start;
  for (let high = end; low < high; ) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function positionsOf(kind: string, indices: ArrayLike<number>, count: number): Int32Array {
  const positions = new Int32Array(count).fill(-1);
  for (let position = 0; position < indices.length; position++) {
    const index = indices[position];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      throw new InputError(`Expected ${kind} indices from 0 to ${count - 1}, but got ${index}.`);
    }
    if (positions[index] >= 0) throw new InputError(`Expected each ${kind} once, but ${index} is given twice.`);
    positions[index] = position;
  }
  return positions;
}
