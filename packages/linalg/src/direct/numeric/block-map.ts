import type { SparseMatrix } from "../../sparse/sparse-matrix.js";
import { NONE } from "../ordering/graph.js";
import type { PaddedPattern } from "../symbolic/pattern.js";

/** Says where the blocks that a factorisation stores, in the layout of `MATRIX`, lie in the given matrix. */
export class BlockMap {
  readonly blockSize: number;
  /** The position of each block in a node's rows, and of its counterpart in the node's columns, if they are stored. */
  private readonly inRows: Int32Array;
  private readonly inColumns: Int32Array;
  private readonly givenStarts: Int32Array;

  /** Fills in `rowStarts` and `columns`, so that each pair of neighbours is listed by the one of lower rank. */
  constructor(
    matrix: SparseMatrix,
    pattern: PaddedPattern,
    ranks: Int32Array,
    rowStarts: Int32Array,
    columns: Int32Array,
  ) {
    const { size, rowStarts: starts, columns: neighbours, positions, mirrors, diagonalEntries } = pattern;
    const inRows = new Int32Array(columns.length);
    const inColumns = new Int32Array(columns.length);
    let count = 0;
    for (let node = 0; node < size; node++) {
      const diagonal = diagonalEntries[node];
      inRows[count] = positions && diagonal !== NONE ? positions[diagonal] : diagonal;
      inColumns[count] = inRows[count];
      columns[count++] = node;
      for (let entry = starts[node], end = starts[node + 1]; entry < end; entry++) {
        if (ranks[neighbours[entry]] <= ranks[node]) continue;
        inRows[count] = positions ? positions[entry] : entry;
        inColumns[count] = positions ? positions[mirrors[entry]] : mirrors[entry];
        columns[count++] = neighbours[entry];
      }
      rowStarts[node + 1] = count;
    }
    this.blockSize = matrix.blockSize;
    this.inRows = inRows;
    this.inColumns = inColumns;
    this.givenStarts = matrix.rowStarts.slice();
  }

  /** Whether a matrix with blocks of the same size has the pattern of the first. */
  fits({ rowStarts: starts, columns: given }: SparseMatrix, rowStarts: Int32Array, columns: Int32Array): boolean {
    const { inRows, inColumns, givenStarts } = this;
    if (starts.length !== givenStarts.length || starts.some((start, node) => start !== givenStarts[node])) return false;
    for (let node = 0; node + 1 < rowStarts.length; node++) {
      for (let block = rowStarts[node], end = rowStarts[node + 1]; block < end; block++) {
        if (inRows[block] !== NONE && given[inRows[block]] !== columns[block]) return false;
        if (inColumns[block] !== NONE && given[inColumns[block]] !== node) return false;
      }
    }
    return true;
  }

  /** Whether the values of a matrix equal those of its transpose exactly. */
  isSymmetric(values: Float64Array): boolean {
    const { inRows, inColumns, blockSize: size } = this;
    const area = size * size;
    for (let block = 0; block < inRows.length; block++) {
      const own = inRows[block] * area;
      const mirror = inColumns[block] * area;
      if (own < 0 || mirror < 0) {
        if (own !== mirror) return false;
        continue;
      }
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) if (values[own + i * size + j] !== values[mirror + j * size + i]) return false;
      }
    }
    return true;
  }

  /** Copies the blocks in the nodes' rows, or else the transposes of those in their columns, plus a multiple of others. */
  gather(
    target: Float64Array,
    isTransposed: boolean,
    values: Float64Array,
    others: Float64Array,
    factor: number,
  ): void {
    const { blockSize: size } = this;
    const area = size * size;
    const sources = isTransposed ? this.inColumns : this.inRows;
    const offsets = new Int32Array(area).map((_, at) =>
      isTransposed ? (at % size) * size + Math.floor(at / size) : at,
    );
    for (let block = 0, to = 0; block < sources.length; block++) {
      const first = sources[block] * area;
      for (let at = 0; at < area; at++, to++) {
        const from = first + offsets[at];
        if (first < 0) target[to] = 0;
        else target[to] = factor === 0 ? values[from] : values[from] + factor * others[from];
      }
    }
  }
}
