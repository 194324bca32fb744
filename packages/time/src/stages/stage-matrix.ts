import { SparseMatrix, type SparsityPattern, sparseSum } from "@weakform/linalg";
import type { Rows } from "../schemes/api.js";

/** Where the entries of one part go in the first block, and how far on they lie in the next block of the row. */
interface Slots {
  readonly first: Int32Array;
  readonly stride: Int32Array;
}

/** A sum of Kronecker products of small matrices with some sparse parts, numbered stage by stage. */
export class StageMatrix {
  readonly matrix: SparseMatrix;
  private readonly slots: (Slots | undefined)[];

  constructor(
    private readonly parts: readonly SparseMatrix[],
    private readonly count: number,
  ) {
    const union = parts.reduce((sum, part) => (hasSamePattern(sum, part) ? sum : sparseSum(sum, part, 0, 0)));
    this.matrix = new SparseMatrix(count === 1 ? union : tiled(union, count));
    this.slots = [];
    for (const part of parts) {
      const twin = parts.findIndex((other) => hasSamePattern(other, part));
      if (twin < this.slots.length) this.slots.push(this.slots[twin]);
      else this.slots.push(hasSamePattern(this.matrix, part) ? undefined : this.slotsOf(part));
    }
  }

  clear(): void {
    this.matrix.values.fill(0);
  }

  /** Adds weights ⊗ part, with the part's present entries. */
  add(part: number, weights: Rows): void {
    const [source, target] = [this.parts[part].values, this.matrix.values];
    const slots = this.slots[part];
    for (const [i, row] of weights.entries()) {
      for (const [j, weight] of row.entries()) {
        if (weight === 0) continue;
        if (slots) scatter(target.subarray((i * target.length) / this.count), weight, source, slots, j);
        else for (let k = 0; k < source.length; k++) target[k] += weight * source[k];
      }
    }
  }

  private slotsOf({ blockSize: size, rowCount, rowStarts, columns, values }: SparseMatrix): Slots {
    const [first, stride] = [new Int32Array(values.length), new Int32Array(values.length)];
    const own = this.matrix.rowStarts;
    for (let row = 0; row < rowCount; row++) {
      const blockRow = Math.floor(row / size);
      const length = this.count === 1 ? 0 : (own[row + 1] - own[row]) / this.count;
      for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
        for (let j = 0; j < size; j++) {
          const entry = (block * size + (row % size)) * size + j;
          first[entry] = this.matrix.indexOf(row, columns[block] * size + j);
          stride[entry] = length;
        }
      }
    }
    return { first, stride };
  }
}

function scatter(target: Float64Array, weight: number, source: Float64Array, slots: Slots, block: number): void {
  const { first, stride } = slots;
  for (let k = 0; k < source.length; k++) target[first[k] + block * stride[k]] += weight * source[k];
}

function hasSamePattern(left: SparsityPattern, right: SparsityPattern): boolean {
  const isEqual = (a: Int32Array, b: Int32Array): boolean => a.length === b.length && a.every((x, k) => x === b[k]);
  return (
    left.blockSize === right.blockSize &&
    isEqual(left.rowStarts, right.rowStarts) &&
    isEqual(left.columns, right.columns)
  );
}

function tiled(block: SparseMatrix, count: number): SparsityPattern {
  const { rowCount: size, rowStarts: starts, columns: own } = block.toCsr();
  const rowStarts = new Int32Array(count * size + 1);
  const columns = new Int32Array(count * count * own.length);
  for (let row = 0, next = 0; row < count * size; row++) {
    const [first, end] = [starts[row % size], starts[(row % size) + 1]];
    for (let stage = 0; stage < count; stage++) {
      for (let entry = first; entry < end; entry++) columns[next++] = stage * size + own[entry];
    }
    rowStarts[row + 1] = next;
  }
  return { rowCount: count * size, columnCount: count * size, blockSize: 1, rowStarts, columns };
}
