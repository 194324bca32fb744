import { type Arena, InputError } from "@weakform/runtime";
import type { ArenaArray } from "@weakform/runtime/internal";
import { csrOfTriplets, matrixOfCsr } from "../../sparse/csr.js";
import type { Csr, SparseMatrix } from "../../sparse/sparse-matrix.js";
import { multiply, survey } from "../kernels/matrix.js";
import { NONE } from "../ordering/graph.js";
import type { PaddedPattern } from "../symbolic/pattern.js";
import { BlockMap } from "./block-map.js";

/** The engine swaps in optimised code only between calls. */
const NODES_PER_CALL = 512;

/** Factors for the rows and the columns of a matrix. */
export interface Scales {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** What is added to a matrix as it is copied, which spares forming the sum. */
export interface Additions {
  /** Values on the same pattern, and the factor on them. */
  readonly multiple?: { readonly values: Float64Array; readonly factor: number };
  readonly diagonal?: Float64Array;
  /** Set if the matrix and what is added are known to equal their transposes exactly. */
  readonly isSymmetric?: boolean;
}

/** A factorisation's own copy of its matrix, in the layout of `MATRIX`. Of a symmetric matrix it holds one half. */
export class StoredMatrix {
  readonly size: number;
  /** The entries of the given pattern. */
  readonly entryCount: number;
  private readonly map: BlockMap;
  private readonly rowStarts: ArenaArray<Int32Array>;
  private readonly columns: ArenaArray<Int32Array>;
  private readonly inRows: ArenaArray<Float64Array>;
  /** Its pages stay untouched, and so cost nothing, for as long as the matrix is symmetric. */
  private readonly transposes: ArenaArray<Float64Array>;
  private inColumns: ArenaArray<Float64Array>;
  private readonly operands: ArenaArray<Float64Array>;
  private readonly sums: ArenaArray<Float64Array>;
  private readonly results: Record<"products" | "magnitudes", Float64Array>;
  private readonly isIsolated: Uint8Array | undefined;
  /** Matrices that are known to have that pattern. */
  private readonly fitting = new WeakSet<SparseMatrix>();

  /** Makes room for the values. `ranks` orders the nodes as they are eliminated, with the isolated ones first. */
  constructor(
    matrix: SparseMatrix,
    pattern: PaddedPattern,
    ranks: Int32Array,
    private readonly arena: Arena,
  ) {
    const { rowCount: size, blockSize } = matrix;
    const blocks = pattern.size + (pattern.columns.length - countStored(pattern.diagonalEntries)) / 2;
    this.size = size;
    this.entryCount = matrix.values.length;
    this.rowStarts = arena.allocate(Int32Array, pattern.size + 1);
    this.columns = arena.allocate(Int32Array, blocks);
    this.inRows = arena.allocate(Float64Array, blocks * blockSize ** 2);
    this.transposes = arena.allocate(Float64Array, blocks * blockSize ** 2);
    this.inColumns = this.inRows;
    this.operands = arena.allocate(Float64Array, 2 * size);
    this.sums = arena.allocate(Float64Array, 2 * size + 2);
    this.results = { products: new Float64Array(size), magnitudes: new Float64Array(size) };
    this.map = new BlockMap(matrix, pattern, ranks, this.rowStarts.view, this.columns.view);
    this.isIsolated = pattern.isIsolated;
    this.fitting.add(matrix);
  }

  /** The values of the parameters in `MATRIX`. */
  get addresses(): number[] {
    return this.parameters(false);
  }

  /** Whether a matrix has the pattern of the first. */
  fits(matrix: SparseMatrix): boolean {
    if (this.fitting.has(matrix)) return true;
    if (matrix.rowCount !== this.size || matrix.values.length !== this.entryCount) return false;
    const isSame = this.map.fits(this.inOwnBlocks(matrix), this.rowStarts.view, this.columns.view);
    if (isSame) this.fitting.add(matrix);
    return isSame;
  }

  /** Takes the values of a matrix with the pattern of the first. Returns false if they couple a node that was isolated. */
  update(matrix: SparseMatrix, { multiple, diagonal, isSymmetric: isKnown }: Additions): boolean {
    if (!this.fits(matrix)) {
      throw new InputError(
        `refactorise expects the pattern that was first factorised (${this.size} rows, ${this.entryCount} entries), ` +
          `but got another (${matrix.rowCount} rows, ${matrix.values.length} entries). Call factorise for a new pattern.`,
      );
    }
    const { map } = this;
    const { values } = this.inOwnBlocks(matrix);
    const { values: others = values, factor = 0 } = multiple ?? {};
    const isSymmetric = isKnown || (map.isSymmetric(values) && (factor === 0 || map.isSymmetric(others)));
    this.inColumns = isSymmetric ? this.inRows : this.transposes;
    for (const { view } of new Set([this.inRows, this.inColumns])) {
      map.gather(view, view !== this.inRows.view, values, others, factor);
      if (diagonal) this.forDiagonal((row, at) => (view[at] += diagonal[row]));
    }
    return this.staysIsolated();
  }

  diagonal(): Float64Array {
    const [diagonal, values] = [new Float64Array(this.size), this.inRows.view];
    this.forDiagonal((row, at) => (diagonal[row] = values[at]));
    return diagonal;
  }

  /** Whether a test holds for each entry with its transpose. A pair of them is tried once. */
  everyPair(test: (row: number, column: number, value: number, mirrored: number) => boolean): boolean {
    const [rowStarts, columns] = [this.rowStarts.view, this.columns.view];
    const [inRows, inColumns] = [this.inRows.view, this.inColumns.view];
    const size = this.map.blockSize;
    for (let node = 0; node + 1 < rowStarts.length; node++) {
      for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
        for (let i = 0; i < size; i++) {
          for (let j = block === rowStarts[node] ? i : 0; j < size; j++) {
            const at = (block * size + i) * size + j;
            if (!test(node * size + i, columns[block] * size + j, inRows[at], inColumns[at])) return false;
          }
        }
      }
    }
    return true;
  }

  /** The whole matrix or its transpose, on one and the same pattern, with the columns of a row in no particular order. */
  toCsr(isTransposed = false): Csr {
    const capacity = 2 * this.inRows.length;
    const [rows, columns, values] = [new Int32Array(capacity), new Int32Array(capacity), new Float64Array(capacity)];
    let count = 0;
    const add = (row: number, column: number, value: number): void => {
      rows[count] = row;
      columns[count] = column;
      values[count++] = value;
    };
    this.everyPair((row, column, value, mirrored) => {
      add(row, column, isTransposed ? mirrored : value);
      if (row !== column) add(column, row, isTransposed ? value : mirrored);
      return true;
    });
    return csrOfTriplets(this.size, this.size, rows.subarray(0, count), columns, values);
  }

  /** A x and |A| |x|, or the same for the transpose. The results last until the next call. */
  multiply(x: Float64Array, isTransposed = false): Record<"products" | "magnitudes", Float64Array> {
    const { operands, sums, results } = this;
    pairWithSizes(x, operands.view);
    this.arena.clear(sums);
    const run = this.arena.link(multiply(this.map.blockSize));
    this.overNodes(run, [...this.parameters(isTransposed), operands.address, sums.address]);
    splitPairs(sums.view, results.products, results.magnitudes);
    return results;
  }

  /** The largest entry of the scaled matrix B, and of B − Bᵀ. */
  survey({ rows, columns }: Scales): { largest: number; asymmetry: number } {
    const { operands, sums, size } = this;
    operands.view.set(rows);
    operands.view.set(columns, size);
    sums.view.fill(0, 0, 2);
    const scales = [operands.address, operands.address + 8 * size];
    this.overNodes(this.arena.link(survey()), [...this.addresses, ...scales, sums.address]);
    return { largest: sums.view[0], asymmetry: sums.view[1] };
  }

  private parameters(isTransposed: boolean): number[] {
    const values = isTransposed ? [this.inColumns, this.inRows] : [this.inRows, this.inColumns];
    return [...[this.rowStarts, this.columns, ...values].map(({ address }) => address), this.map.blockSize];
  }

  private overNodes(run: (...parameters: number[]) => number, parameters: readonly number[]): void {
    const count = this.rowStarts.length - 1;
    for (let node = 0; node < count; node += NODES_PER_CALL) {
      run(node, Math.min(count, node + NODES_PER_CALL), ...parameters);
    }
  }

  private forDiagonal(visit: (row: number, at: number) => void): void {
    const rowStarts = this.rowStarts.view;
    const size = this.map.blockSize;
    for (let node = 0; node + 1 < rowStarts.length; node++) {
      for (let i = 0; i < size; i++) visit(node * size + i, (rowStarts[node] * size + i) * size + i);
    }
  }

  private staysIsolated(): boolean {
    const { isIsolated } = this;
    if (!isIsolated) return true;
    const [rowStarts, inRows, inColumns] = [this.rowStarts.view, this.inRows.view, this.inColumns.view];
    const area = this.map.blockSize ** 2;
    for (let node = isIsolated.indexOf(1); node >= 0; node = isIsolated.indexOf(1, node + 1)) {
      for (let at = (rowStarts[node] + 1) * area; at < rowStarts[node + 1] * area; at++) {
        if (inRows[at] !== 0 || inColumns[at] !== 0) return false;
      }
    }
    return true;
  }

  /** The same entries may come in blocks of another size. */
  private inOwnBlocks(matrix: SparseMatrix): SparseMatrix {
    const { blockSize } = this.map;
    return matrix.blockSize === blockSize ? matrix : matrixOfCsr(matrix.toCsr(), blockSize);
  }
}

function countStored(positions: Int32Array): number {
  let count = 0;
  for (let i = 0; i < positions.length; i++) if (positions[i] !== NONE) count++;
  return count;
}

function pairWithSizes(x: Float64Array, pairs: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    pairs[2 * i] = x[i];
    pairs[2 * i + 1] = Math.abs(x[i]);
  }
}

function splitPairs(pairs: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < first.length; i++) {
    first[i] = pairs[2 * i];
    second[i] = pairs[2 * i + 1];
  }
}
