import { Arena, InputError } from "@weakform/runtime";
import { type ArenaArray, copyArrays } from "@weakform/runtime/internal";
import { diagonalLoop } from "./diagonal-kernel.js";
import { checkVector, type LinearOperator } from "./operator.js";
import { productKernel } from "./product-kernel.js";
import { type ColumnLists, sharedColumns } from "./shared-columns.js";

/** A matrix as plain arrays in compressed sparse row form. */
export interface Csr {
  /** The number of rows. */
  readonly rowCount: number;
  /** The number of columns. */
  readonly columnCount: number;
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each entry. */
  readonly columns: Int32Array;
  /** The value of each entry. */
  readonly values: Float64Array;
}

/** Where a sparse matrix has entries. The arrays count blocks; the two sizes count single rows and columns. */
export interface SparsityPattern {
  /** The number of rows. */
  readonly rowCount: number;
  /** The number of columns. */
  readonly columnCount: number;
  /** The number of rows, and of columns, of each block. */
  readonly blockSize: number;
  /** Where each row of blocks starts in `columns`, and where the last one ends. */
  readonly rowStarts: Int32Array;
  /** Ascending within each row. */
  readonly columns: Int32Array;
}

/** A pattern whose arrays lie in an arena already. */
export interface StoredPattern extends Omit<SparsityPattern, "rowStarts" | "columns"> {
  readonly rowStarts: ArenaArray<Int32Array>;
  readonly columns: ArenaArray<Int32Array>;
}

/** The engine swaps in optimised code only between calls, so a long product is cut into several. */
const ROWS_PER_CALL = 4096;
/** Reading an entry from memory takes about as long as this many multiply-adds. */
const WORK_PER_ENTRY = 4;
const PRODUCTS_BEFORE_SHARING = 3;

/** An arena for a matrix of so many entries. */
export function arenaFor(entries: number): Arena {
  return new Arena("the sparse matrix", WORK_PER_ENTRY * entries);
}

/**
 * A sparse matrix in WebAssembly memory, stored by rows of square blocks, each block row-major.
 * With blocks of size 1 that is plain CSR; `toCsr` gives plain CSR for any size.
 */
export class SparseMatrix implements LinearOperator, SparsityPattern {
  /** The number of rows. */
  readonly rowCount: number;
  /** The number of columns. */
  readonly columnCount: number;
  /** The number of rows, and of columns, of each stored block. */
  readonly blockSize: number;
  /** @internal The arrays as kernels see them, with room for one operand and one result of a product. */
  readonly storage: {
    readonly arena: Arena;
    readonly rowStarts: ArenaArray<Int32Array>;
    readonly columns: ArenaArray<Int32Array>;
    readonly values: ArenaArray<Float64Array>;
    readonly operand: ArenaArray<Float64Array>;
    readonly result: ArenaArray<Float64Array>;
  };

  private productColumns: ColumnLists | undefined;
  private products = 0;

  /**
   * @internal A matrix of zeros with a trusted pattern; `sparseMatrix` is the checked way to make one.
   * @param owner An arena to live in, which its owner seals. By default the matrix has its own. The pattern is
   * copied unless it is stored there.
   */
  constructor(pattern: SparsityPattern | StoredPattern, owner?: Arena) {
    const arena = owner ?? arenaFor(pattern.columns.length * pattern.blockSize ** 2);
    this.rowCount = pattern.rowCount;
    this.columnCount = pattern.columnCount;
    this.blockSize = pattern.blockSize;
    const stored = (array: Int32Array | ArenaArray<Int32Array>): ArenaArray<Int32Array> => {
      if (!("arena" in array)) return arena.copy(Int32Array, array);
      return array.arena === arena ? array : arena.copy(Int32Array, array.view);
    };
    this.storage = {
      arena,
      values: arena.allocate(Float64Array, pattern.columns.length * pattern.blockSize ** 2),
      rowStarts: stored(pattern.rowStarts),
      columns: stored(pattern.columns),
      operand: arena.allocate(Float64Array, pattern.columnCount),
      result: arena.allocate(Float64Array, pattern.rowCount),
    };
    if (!owner) arena.seal();
  }

  /** Where each row of blocks starts in `columns`, and where the last one ends. */
  get rowStarts(): Int32Array {
    return this.storage.rowStarts.view;
  }

  /** The column of each stored block, counted in blocks. */
  get columns(): Int32Array {
    return this.storage.columns.view;
  }

  /** The stored entries, which may be changed in place. */
  get values(): Float64Array {
    return this.storage.values.view;
  }

  /** Overwrites `y` with the product of the matrix and `x`. */
  apply(x: Float64Array, y: Float64Array): void {
    checkVector("the vector to multiply", x, this.columnCount);
    checkVector("the product", y, this.rowCount);
    const { arena, operand, result } = this.storage;
    const isInArena = (vector: Float64Array): boolean => arena.holds(vector) && x !== y;
    if (!isInArena(x)) copyArrays([[operand.view, x]]);
    this.applyInArena(isInArena(x) ? x.byteOffset : operand.address, isInArena(y) ? y.byteOffset : result.address);
    if (!isInArena(y)) copyArrays([[y, result.view]]);
  }

  /** @internal The product between two addresses in the matrix's own arena. */
  applyInArena(x: number, y: number): void {
    const { arena, rowStarts, columns, values } = this.storage;
    const blockRows = this.rowCount / this.blockSize;
    const step = Math.ceil(ROWS_PER_CALL / this.blockSize ** 2);
    const ranges = Array.from({ length: Math.ceil(blockRows / step) }, (_, k) => [
      k * step,
      Math.min(blockRows, (k + 1) * step),
    ]);
    const plain = { starts: rowStarts.address, columns: columns.address };
    // A matrix that is multiplied only once or twice would not repay the search.
    if (++this.products === PRODUCTS_BEFORE_SHARING && blockRows > 0)
      this.productColumns = sharedColumns(arena, plain, columns.length, ranges);
    const lists = this.productColumns ?? plain;
    const tasks = ranges.map((range) => [
      [...range, rowStarts.address, lists.starts, lists.columns, values.address, x, y],
    ]);
    arena.run({ kernel: productKernel(this.blockSize, lists.columns !== plain.columns), tasks });
  }

  /** The product with `x`, as a new vector. */
  multiply(x: Float64Array): Float64Array {
    const y = new Float64Array(this.rowCount);
    this.apply(x, y);
    return y;
  }

  /** The position of an entry in `values`, or -1 if it is not stored. */
  indexOf(row: number, column: number): number {
    const { blockSize: size, rowStarts, columns } = this;
    const blockRow = Math.floor(row / size);
    const blockColumn = Math.floor(column / size);
    let low = rowStarts[blockRow];
    let high = rowStarts[blockRow + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (columns[middle] === blockColumn) return (middle * size + (row % size)) * size + (column % size);
      if (columns[middle] < blockColumn) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** One entry; zero where none is stored. */
  get(row: number, column: number): number {
    const isInside = row >= 0 && row < this.rowCount && column >= 0 && column < this.columnCount;
    if (!isInside || !Number.isInteger(row) || !Number.isInteger(column)) {
      throw new InputError(`A ${this.rowCount} × ${this.columnCount} matrix has no entry (${row}, ${column}).`);
    }
    const index = this.indexOf(row, column);
    return index < 0 ? 0 : this.values[index];
  }

  /** The diagonal, as a new vector. */
  diagonal(): Float64Array {
    const { arena, rowStarts, columns, values, result } = this.storage;
    const count = Math.min(this.rowCount, this.columnCount);
    const size = this.blockSize;
    diagonalLoop().run(arena, count / size, { rowStarts, columns, values, size, diagonal: result });
    return result.view.slice(0, count);
  }

  /** A copy with memory of its own. */
  clone(): SparseMatrix {
    const copy = new SparseMatrix(this);
    copy.storage.values.write(this.values);
    return copy;
  }

  /** The matrix as plain CSR. With blocks of size 1 the arrays are the matrix's own, not copies. */
  toCsr(): Csr {
    const { rowCount, columnCount, blockSize: size, rowStarts, columns, values } = this;
    if (size === 1) return { rowCount, columnCount, rowStarts, columns, values };
    const plain = {
      rowStarts: new Int32Array(rowCount + 1),
      columns: new Int32Array(values.length),
      values: new Float64Array(values.length),
    };
    let count = 0;
    for (let row = 0; row < rowCount; row++) {
      const blockRow = Math.floor(row / size);
      for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
        const first = (block * size + (row % size)) * size;
        for (let j = 0; j < size; j++) {
          plain.columns[count] = columns[block] * size + j;
          plain.values[count++] = values[first + j];
        }
      }
      plain.rowStarts[row + 1] = count;
    }
    return { rowCount, columnCount, ...plain };
  }

  /** Lets go of the memory now. Later use is an error. */
  dispose(): void {
    this.storage.arena.dispose();
  }
}
