import { InputError } from "@weakform/runtime";

/** A small matrix, stored row after row. */
export class DenseMatrix {
  /** The number of rows. */
  readonly rowCount: number;
  /** The number of columns. */
  readonly columnCount: number;
  /** Entry (i, j) is `values[i * columnCount + j]`. */
  readonly values: Float64Array;

  /** A matrix of zeros, or a view of `values`, which are not copied. */
  constructor(rows: number, columns: number, values?: Float64Array) {
    if (!Number.isInteger(rows) || !Number.isInteger(columns) || rows < 0 || columns < 0) {
      throw new InputError(`A matrix's sizes must be whole numbers, 0 or more, but got ${rows} × ${columns}.`);
    }
    if (values && values.length !== rows * columns) {
      throw new InputError(`A ${rows} × ${columns} matrix needs ${rows * columns} values, but got ${values.length}.`);
    }
    this.rowCount = rows;
    this.columnCount = columns;
    this.values = values ?? new Float64Array(rows * columns);
  }

  /** The identity matrix. */
  static identity(size: number): DenseMatrix {
    const matrix = new DenseMatrix(size, size);
    for (let i = 0; i < size; i++) matrix.set(i, i, 1);
    return matrix;
  }

  /** A matrix with copies of the given rows. */
  static fromRows(rows: readonly ArrayLike<number>[]): DenseMatrix {
    const matrix = new DenseMatrix(rows.length, rows[0]?.length ?? 0);
    rows.forEach((row, i) => {
      if (row.length !== matrix.columnCount) {
        throw new InputError(`Row ${i} has ${row.length} entries, but row 0 has ${matrix.columnCount}.`);
      }
      matrix.values.set(row, i * matrix.columnCount);
    });
    return matrix;
  }

  /** Entry (i, j). */
  get(i: number, j: number): number {
    return this.values[i * this.columnCount + j];
  }

  /** Sets entry (i, j). */
  set(i: number, j: number, value: number): void {
    this.values[i * this.columnCount + j] = value;
  }

  /** A view of row i. */
  row(i: number): Float64Array {
    return this.values.subarray(i * this.columnCount, (i + 1) * this.columnCount);
  }

  /** The rows as plain arrays. */
  toRows(): number[][] {
    return Array.from({ length: this.rowCount }, (_, i) => Array.from(this.row(i)));
  }

  /** A copy. */
  clone(): DenseMatrix {
    return new DenseMatrix(this.rowCount, this.columnCount, this.values.slice());
  }

  /** The transpose, as a new matrix. */
  transpose(): DenseMatrix {
    const { rowCount: rows, columnCount: columns, values } = this;
    const transposed = new Float64Array(values.length);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) transposed[j * rows + i] = values[i * columns + j];
    }
    return new DenseMatrix(columns, rows, transposed);
  }

  /** The product `this × right`. Zeros of `this` cost nothing, so put the sparser factor first. */
  multiply(right: DenseMatrix): DenseMatrix {
    if (this.columnCount !== right.rowCount) {
      throw new InputError(
        `A ${this.rowCount} × ${this.columnCount} matrix cannot multiply a ${right.rowCount} × ${right.columnCount} matrix.`,
      );
    }
    const product = new DenseMatrix(this.rowCount, right.columnCount);
    // A band of the right factor stays in the cache while all rows of the left one pass.
    const band = 4 * Math.ceil(8192 / right.columnCount);
    for (let first = 0; first < right.rowCount; first += band) {
      const end = Math.min(first + band, right.rowCount);
      for (let i = 0; i < this.rowCount; i++) {
        addRows(product.values, i * right.columnCount, this.values, i * this.columnCount, right, first, end, 1);
      }
    }
    return product;
  }

  /** The product with the vector `x`, written to `out`, which must not be `x`. */
  apply(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.rowCount)): Float64Array {
    const { rowCount: rows, columnCount: columns, values } = this;
    if (x.length !== columns || out.length !== rows) {
      throw new InputError(`A ${rows} × ${columns} matrix cannot map ${x.length} values to ${out.length}.`);
    }
    for (let i = 0; i < rows; i++) {
      let sum = 0;
      for (let j = 0; j < columns; j++) sum += values[i * columns + j] * x[j];
      out[i] = sum;
    }
    return out;
  }
}

/** Adds `sign × factors[factorStart + k] × (row k of source)`, for `first ≤ k < end`, to the row at `start`. */
export function addRows(
  target: Float64Array,
  start: number,
  factors: Float64Array,
  factorStart: number,
  source: DenseMatrix,
  first: number,
  end: number,
  sign: number,
): void {
  const { values, columnCount: columns } = source;
  for (let k = first; k < end; k++) {
    const a = sign * factors[factorStart + k];
    if (a === 0) continue;
    const row = k * columns;
    if (k + 3 >= end || factors[factorStart + k + 1] === 0) {
      for (let j = 0; j < columns; j++) target[start + j] += a * values[row + j];
      continue;
    }
    // Four rows a pass save most of the loads and stores of the target.
    const b = sign * factors[factorStart + k + 1];
    const c = sign * factors[factorStart + k + 2];
    const d = sign * factors[factorStart + k + 3];
    for (let j = 0, at = row; j < columns; j++, at++) {
      target[start + j] +=
        a * values[at] + b * values[at + columns] + c * values[at + 2 * columns] + d * values[at + 3 * columns];
    }
    k += 3;
  }
}

/** Refuses a matrix with a NaN or an infinity, or one that is not of the shape that `task` needs. */
export function checkMatrix(task: string, matrix: DenseMatrix, shape: "any" | "square" | "symmetric"): void {
  const { rowCount: rows, columnCount: columns, values } = matrix;
  if (shape !== "any" && rows !== columns) {
    throw new InputError(`${task} needs a square matrix, but got ${rows} × ${columns}.`);
  }
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  if (!Number.isFinite(largest)) throw new InputError(`${task} needs finite entries, but the matrix holds ${largest}.`);
  if (shape !== "symmetric") return;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(matrix.get(i, j) - matrix.get(j, i)) <= 1e-8 * largest) continue;
      throw new InputError(
        `${task} needs a symmetric matrix, but entry (${i}, ${j}) is ${matrix.get(i, j)} ` +
          `and entry (${j}, ${i}) is ${matrix.get(j, i)}.`,
      );
    }
  }
}
