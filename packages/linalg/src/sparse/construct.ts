import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { canonicalCsr, csrOfTriplets, matrixOfCsr } from "./csr.js";
import type { SparseMatrix } from "./sparse-matrix.js";

/** A matrix in compressed sparse row form, counted from 0. Columns may come in any order, and more than once. */
export interface CsrInput {
  /** By default, one less than the length of `rowStarts`. */
  readonly rowCount?: number;
  /** By default, the number of rows. */
  readonly columnCount?: number;
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: ArrayLike<number>;
  /** The column of each entry. */
  readonly columns: ArrayLike<number>;
  /** The value of each entry. */
  readonly values: ArrayLike<number>;
}

/** A matrix as a list of entries, counted from 0. Entries at the same place are summed. */
export interface Triplets {
  /** The number of rows. */
  readonly rowCount: number;
  /** By default, the number of rows. */
  readonly columnCount?: number;
  /** The row of each entry. */
  readonly rows: ArrayLike<number>;
  /** The column of each entry. */
  readonly columns: ArrayLike<number>;
  /** The value of each entry. */
  readonly values: ArrayLike<number>;
}

/** How a new sparse matrix is stored. */
export interface SparseMatrixOptions {
  /** The number of consecutive unknowns that belong together, such as a node's displacements. By default 1. */
  readonly blockSize?: number;
}

/** A vector of this many doubles fills half of a WebAssembly memory. */
const MOST_ROWS = 2 ** 28;

/** A checked copy of plain CSR arrays, with columns sorted and duplicates summed. Stored zeros are kept. */
export function sparseMatrix(csr: CsrInput, options: SparseMatrixOptions = {}): SparseMatrix {
  checkArrays("sparseMatrix", csr, ["rowStarts", "columns", "values"]);
  const { rowStarts, columns, values, rowCount = rowStarts.length - 1, columnCount = rowCount } = csr;
  const blockSize = checkedBlockSize("sparseMatrix", rowCount, columnCount, options);
  checkRowStarts(rowStarts, rowCount, columns.length);
  checkIndices("columns", columns, columnCount, values.length);
  checkValues(values);
  const plain = {
    rowCount,
    columnCount,
    rowStarts: rowStarts instanceof Int32Array ? rowStarts : Int32Array.from(rowStarts),
    columns: columns instanceof Int32Array ? columns : Int32Array.from(columns),
    values: values instanceof Float64Array ? values : Float64Array.from(values),
  };
  return matrixOfCsr(canonicalCsr(plain), blockSize);
}

/**
 * A matrix from a list of (row, column, value) entries. Entries at the same place are summed.
 *
 * @example
 * ```ts
 * import { sparseMatrixFromTriplets } from "weakform";
 *
 * const matrix = sparseMatrixFromTriplets({ rowCount: 2, rows: [0, 0, 1], columns: [0, 0, 1], values: [1, 2, 5] });
 * console.log(matrix.get(0, 0)); // → 3
 * ```
 */
export function sparseMatrixFromTriplets(triplets: Triplets, options: SparseMatrixOptions = {}): SparseMatrix {
  checkArrays("sparseMatrixFromTriplets", triplets, ["rows", "columns", "values"]);
  const { rows, columns, values, rowCount, columnCount = rowCount } = triplets;
  const blockSize = checkedBlockSize("sparseMatrixFromTriplets", rowCount, columnCount, options);
  checkIndices("rows", rows, rowCount, values.length);
  checkIndices("columns", columns, columnCount, values.length);
  checkValues(values);
  return matrixOfCsr(canonicalCsr(csrOfTriplets(rowCount, columnCount, rows, columns, values)), blockSize);
}

/** A matrix from its rows written out in full. Zeros are not stored. */
export function sparseMatrixFromRows(
  denseRows: readonly ArrayLike<number>[],
  options: SparseMatrixOptions = {},
): SparseMatrix {
  if (!Array.isArray(denseRows) || denseRows.some((row) => typeof row?.length !== "number")) {
    throw new InputError("sparseMatrixFromRows expects an array of rows, such as [[2, -1], [-1, 2]].");
  }
  const columnCount = denseRows[0]?.length ?? 0;
  const rowStarts = [0];
  const columns: number[] = [];
  const values: number[] = [];
  for (const [index, row] of denseRows.entries()) {
    if (row.length !== columnCount) {
      throw new InputError(`Expected ${columnCount} entries in row ${index}, as in row 0, but it has ${row.length}.`);
    }
    for (let column = 0; column < columnCount; column++) {
      if (!Number.isFinite(row[column])) {
        throw new InputError(`Expected a finite number at (${index}, ${column}), but got ${row[column]}.`);
      }
      if (row[column] === 0) continue;
      columns.push(column);
      values.push(row[column]);
    }
    rowStarts.push(columns.length);
  }
  return sparseMatrix({ columnCount, rowStarts, columns, values }, options);
}

/** The block size among the options, once it and the matrix's sizes are found sound. */
export function checkedBlockSize(
  owner: string,
  rowCount: number,
  columnCount: number,
  options: SparseMatrixOptions,
): number {
  checkOptions(owner, options, ["blockSize"]);
  const { blockSize = 1 } = options;
  if (![rowCount, columnCount].every((count) => Number.isInteger(count) && count >= 0 && count <= MOST_ROWS)) {
    throw new InputError(
      `Expected whole numbers of rows and columns, up to ${MOST_ROWS}, but got ${rowCount} × ${columnCount}.`,
    );
  }
  if (!Number.isInteger(blockSize) || blockSize < 1 || rowCount % blockSize !== 0 || columnCount % blockSize !== 0) {
    throw new InputError(`Expected a block size that divides ${rowCount} and ${columnCount}, but got ${blockSize}.`);
  }
  return blockSize;
}

function checkArrays<Key extends string>(owner: string, input: Record<Key, ArrayLike<number>>, keys: Key[]): void {
  const missing = keys.find((key) => typeof input?.[key]?.length !== "number");
  if (missing) {
    const hint = Array.isArray(input) ? " For rows written out in full, use sparseMatrixFromRows." : "";
    throw new InputError(`${owner} expects the arrays ${keys.join(", ")}, but "${missing}" is missing.${hint}`);
  }
  if (Object.getPrototypeOf(input) === Object.prototype) {
    checkOptions(owner, input, ["rowCount", "columnCount", ...keys]);
  } else if ("blockSize" in input && input.blockSize !== 1) {
    throw new InputError(`${owner} expects plain arrays, but got a matrix stored by blocks. Pass its toCsr().`);
  }
}

function checkRowStarts(rowStarts: ArrayLike<number>, rowCount: number, entryCount: number): void {
  if (rowStarts.length !== rowCount + 1) {
    throw new InputError(`Expected ${rowCount + 1} rowStarts for ${rowCount} rows, but got ${rowStarts.length}.`);
  }
  if (rowStarts[0] !== 0 || rowStarts[rowCount] !== entryCount) {
    throw new InputError(
      `Expected rowStarts to run from 0 to ${entryCount}, the length of columns, ` +
        `but it runs from ${rowStarts[0]} to ${rowStarts[rowCount]}. Indices count from 0.`,
    );
  }
  for (let row = 1; row <= rowCount; row++) {
    if (!Number.isInteger(rowStarts[row]) || rowStarts[row] < rowStarts[row - 1]) {
      throw new InputError(
        `Expected ascending whole numbers in rowStarts, but ${rowStarts[row]} follows ${rowStarts[row - 1]}.`,
      );
    }
  }
}

function checkIndices(name: string, indices: ArrayLike<number>, count: number, valueCount: number): void {
  if (indices.length !== valueCount) {
    throw new InputError(`Expected as many ${name} as values, but got ${indices.length} and ${valueCount}.`);
  }
  for (let entry = 0; entry < indices.length; entry++) {
    const index = indices[entry];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      throw new InputError(
        `Expected ${name} from 0 to ${count - 1}, but ${name}[${entry}] is ${index}. ` +
          "Indices count from 0, and a matrix that is not square needs its columnCount.",
      );
    }
  }
}

function checkValues(values: ArrayLike<number>): void {
  for (let entry = 0; entry < values.length; entry++) {
    if (!Number.isFinite(values[entry])) {
      throw new InputError(`Expected finite numbers as values, but values[${entry}] is ${values[entry]}.`);
    }
  }
}
