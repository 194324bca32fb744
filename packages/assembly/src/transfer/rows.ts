import { type Csr, SparseMatrix } from "@weakform/linalg";

/** An entry this small beside its peers is a zero that round-off has blurred. */
export const NEGLIGIBLE = 1e-13;

/** Builds a sparse matrix with short rows, one row after another. */
export class RowBuilder {
  private readonly rowStarts: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  private row = 0;
  private count = 0;

  constructor(
    private readonly rowCount: number,
    private readonly columnCount: number,
  ) {
    this.rowStarts = new Int32Array(rowCount + 1);
    this.columns = new Int32Array(2 * rowCount + 16);
    this.values = new Float64Array(this.columns.length);
  }

  /** Adds to an entry of the row in hand. */
  add(column: number, value: number): void {
    if (this.count === this.columns.length) this.grow();
    const { columns, values } = this;
    const start = this.rowStarts[this.row];
    let place = this.count;
    while (place > start && columns[place - 1] > column) place--;
    if (place > start && columns[place - 1] === column) {
      values[place - 1] += value;
      return;
    }
    for (let entry = this.count++; entry > place; entry--) {
      columns[entry] = columns[entry - 1];
      values[entry] = values[entry - 1];
    }
    columns[place] = column;
    values[place] = value;
  }

  /** Drops the entries of the row in hand that are no larger than `limit`. */
  prune(limit: number): void {
    const { columns, values, count } = this;
    this.count = this.rowStarts[this.row];
    for (let entry = this.count; entry < count; entry++) {
      if (Math.abs(values[entry]) <= limit) continue;
      columns[this.count] = columns[entry];
      values[this.count++] = values[entry];
    }
  }

  endRow(): void {
    this.rowStarts[++this.row] = this.count;
  }

  finish(): Csr {
    const { rowCount, columnCount, rowStarts, count } = this;
    const [columns, values] = [this.columns.subarray(0, count), this.values.subarray(0, count)];
    return { rowCount, columnCount, rowStarts, columns, values };
  }

  private grow(): void {
    const { columns, values } = this;
    this.columns = new Int32Array(2 * columns.length);
    this.values = new Float64Array(2 * columns.length);
    this.columns.set(columns);
    this.values.set(values);
  }
}

/** Sorted rows as a sparse matrix. */
export function matrixOf(csr: Csr): SparseMatrix {
  const matrix = new SparseMatrix({ ...csr, blockSize: 1 });
  matrix.values.set(csr.values);
  return matrix;
}
