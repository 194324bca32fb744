import { type Arena, type ArenaArray, InputError } from "@weakform/runtime";
import type { Csr, SparseMatrix } from "../../sparse/sparse-matrix.js";
import { multiply, survey } from "../kernels/matrix.js";
import type { SymmetricPattern } from "../ordering/compress.js";
import { accumulate, NONE } from "../ordering/graph.js";

/** The engine swaps in optimised code only between calls. */
const ROWS_PER_CALL = 1024;

/** A factorisation's own copy of its matrix, in plain CSR form, padded with zeros to a symmetric pattern. */
export class StoredMatrix {
  readonly size: number;
  /** The arrays as kernels take them. */
  readonly addresses: readonly [rowStarts: number, columns: number, values: number, mirrors: number];
  private readonly rowStarts: ArenaArray<Int32Array>;
  private readonly columns: ArenaArray<Int32Array>;
  private readonly values: ArenaArray<Float64Array>;
  private readonly operand: ArenaArray<Float64Array>;
  private readonly products: ArenaArray<Float64Array>;
  private readonly magnitudes: ArenaArray<Float64Array>;
  /** The position of each diagonal entry, if it is stored. */
  private readonly diagonalEntries: Int32Array;
  /** The pattern as given, and where its entries went, if it had to be padded. */
  private readonly padded?: { readonly given: SymmetricPattern; readonly positions: Int32Array };

  constructor(
    matrix: SparseMatrix,
    private readonly arena: Arena,
  ) {
    const csr = matrix.toCsr();
    const size = csr.rowCount;
    this.size = size;
    this.diagonalEntries = new Int32Array(size).fill(NONE);
    let pattern: SymmetricPattern = { size, rowStarts: csr.rowStarts, columns: csr.columns };
    let mirrors = arena.allocate(Int32Array, csr.columns.length);
    if (!findMirrors(pattern, mirrors.view, this.diagonalEntries)) {
      const given = { size, rowStarts: csr.rowStarts.slice(), columns: csr.columns.slice() };
      this.padded = { given, positions: new Int32Array(given.columns.length) };
      pattern = unionWithTranspose(given, this.padded.positions);
      mirrors = arena.allocate(Int32Array, pattern.columns.length);
      findMirrors(pattern, mirrors.view, this.diagonalEntries);
    }
    this.rowStarts = arena.copy(Int32Array, pattern.rowStarts);
    this.columns = arena.copy(Int32Array, pattern.columns);
    this.values = arena.allocate(Float64Array, pattern.columns.length);
    this.operand = arena.allocate(Float64Array, size);
    this.products = arena.allocate(Float64Array, Math.max(size, 2));
    this.magnitudes = arena.allocate(Float64Array, size);
    this.addresses = [this.rowStarts.address, this.columns.address, this.values.address, mirrors.address];
    this.copyValues(csr);
  }

  /** The padded pattern, valid until the arena grows. */
  get pattern(): SymmetricPattern {
    return { size: this.size, rowStarts: this.rowStarts.view, columns: this.columns.view };
  }

  /** Takes the values of a matrix with the pattern of the first. */
  update(matrix: SparseMatrix): void {
    const csr = matrix.toCsr();
    const { rowStarts, columns } = this.padded?.given ?? this.pattern;
    if (!areEqual(csr.rowStarts, rowStarts) || !areEqual(csr.columns, columns)) {
      throw new InputError(
        `refactorise expects the pattern that was first factorised (${this.size} rows, ${columns.length} entries), ` +
          `but got another (${csr.rowCount} rows, ${csr.columns.length} entries). Call factorise for a new pattern.`,
      );
    }
    this.copyValues(csr);
  }

  diagonal(): Float64Array {
    const { diagonalEntries } = this;
    const values = this.values.view;
    const diagonal = new Float64Array(this.size);
    for (let row = 0; row < diagonal.length; row++) {
      if (diagonalEntries[row] !== NONE) diagonal[row] = values[diagonalEntries[row]];
    }
    return diagonal;
  }

  /** The columns and values of one row. */
  row(row: number): { columns: Int32Array; values: Float64Array } {
    const [start, end] = this.rowStarts.view.subarray(row, row + 2);
    return { columns: this.columns.view.subarray(start, end), values: this.values.view.subarray(start, end) };
  }

  /** A x and |A| |x|, or the same for the transpose. The results last until the next call. */
  multiply(x: Float64Array, isTransposed = false): Record<"products" | "magnitudes", Float64Array> {
    const { operand, products, magnitudes } = this;
    operand.view.set(x);
    this.overRows(this.arena.link(multiply(isTransposed)), operand.address, products.address, magnitudes.address);
    return { products: products.view, magnitudes: magnitudes.view };
  }

  /** The largest entry, and the largest difference from the transpose, once rows and columns are scaled alike. */
  survey(scales: Float64Array): { largest: number; asymmetry: number } {
    const { operand, products } = this;
    operand.view.set(scales);
    products.view.fill(0, 0, 2);
    this.overRows(this.arena.link(survey()), operand.address, products.address);
    return { largest: products.view[0], asymmetry: products.view[1] };
  }

  private overRows(run: (...parameters: number[]) => number, ...vectors: number[]): void {
    for (let row = 0; row < this.size; row += ROWS_PER_CALL) {
      run(row, Math.min(this.size, row + ROWS_PER_CALL), ...this.addresses, ...vectors);
    }
  }

  private copyValues({ values }: Csr): void {
    const stored = this.values.view;
    const positions = this.padded?.positions;
    if (!positions) stored.set(values);
    else for (let entry = 0; entry < values.length; entry++) stored[positions[entry]] = values[entry];
  }
}

function areEqual(first: Int32Array, second: Int32Array): boolean {
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

/** Finds the position of each entry's transpose, and of the diagonal. Returns whether the pattern is symmetric. */
function findMirrors(
  { size, rowStarts, columns }: SymmetricPattern,
  mirrors: Int32Array,
  diagonal: Int32Array,
): boolean {
  const next = rowStarts.slice();
  for (let row = 0; row < size; row++) {
    for (let entry = next[row], end = rowStarts[row + 1]; entry < end; entry++) {
      const column = columns[entry];
      const mirror = next[column]++;
      if (column < row || mirror >= rowStarts[column + 1] || columns[mirror] !== row) return false;
      mirrors[entry] = mirror;
      mirrors[mirror] = entry;
      if (column === row) diagonal[row] = entry;
    }
  }
  return true;
}

/** The pattern of A + Aᵀ. Fills `positions` with the place in it of each entry of A. */
function unionWithTranspose({ size, rowStarts, columns }: SymmetricPattern, positions: Int32Array): SymmetricPattern {
  const columnStarts = new Int32Array(size + 1);
  for (let entry = 0; entry < columns.length; entry++) columnStarts[columns[entry] + 1]++;
  accumulate(columnStarts);
  const next = columnStarts.slice();
  const rows = new Int32Array(columns.length);
  for (let row = 0; row < size; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) rows[next[columns[entry]]++] = row;
  }
  const unionStarts = new Int32Array(size + 1);
  const union = new Int32Array(2 * columns.length);
  let count = 0;
  for (let row = 0; row < size; row++) {
    let own = rowStarts[row];
    let mirrored = columnStarts[row];
    while (own < rowStarts[row + 1] || mirrored < columnStarts[row + 1]) {
      const ownColumn = own < rowStarts[row + 1] ? columns[own] : size;
      const mirroredColumn = mirrored < columnStarts[row + 1] ? rows[mirrored] : size;
      if (ownColumn <= mirroredColumn) positions[own++] = count;
      if (mirroredColumn <= ownColumn) mirrored++;
      union[count++] = Math.min(ownColumn, mirroredColumn);
    }
    unionStarts[row + 1] = count;
  }
  return { size, rowStarts: unionStarts, columns: union.subarray(0, count) };
}
