import { SparseMatrix, sparseMatrixFromTriplets, sparseSum } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { flagsAt } from "@weakform/runtime/internal";

/** Changes to some entries of a matrix, which may lie outside its pattern. The matrix stays as it is until `result`. */
export class EntrySum {
  private readonly size: number;
  private readonly rowStarts: Int32Array;
  private readonly columns: Int32Array;
  /** For each stored block that changes, where its new entries start, or else -1. */
  private readonly slots: Int32Array;
  private entries = new Float64Array(1024);
  private entryCount = 0;
  private readonly outside = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  /** The block that was last looked for. Consecutive terms mostly fall into the same one. */
  private readonly latest = { row: -1, column: -1, block: -1 };
  private isTakenOut: Uint8Array | undefined;

  constructor(private readonly matrix: SparseMatrix) {
    ({ blockSize: this.size, rowStarts: this.rowStarts, columns: this.columns } = matrix);
    this.slots = new Int32Array(this.columns.length).fill(-1);
  }

  add(row: number, column: number, value: number): void {
    const { size, outside } = this;
    const blockRow = (row / size) | 0;
    const blockColumn = (column / size) | 0;
    const block = this.blockAt(blockRow, blockColumn);
    if (block >= 0) {
      const slot = this.slotOf(block);
      this.entries[slot + (row - blockRow * size) * size + column - blockColumn * size] += value;
      return;
    }
    outside.rows.push(row);
    outside.columns.push(column);
    outside.values.push(value);
  }

  /** Removes the entries in the rows and columns of some unknowns, and shows each of them. */
  takeOut(dofs: Int32Array, visit: (row: number, column: number, value: number) => void): void {
    const { size, rowStarts, columns } = this;
    const { values, rowCount } = this.matrix;
    const isTaken = flagsAt(dofs, rowCount);
    const isTouched = flagsAt(
      dofs.map((dof) => dof / size),
      rowCount / size,
    );
    for (let node = 0; node < isTouched.length; node++) {
      for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
        if (!isTouched[node] && !isTouched[columns[block]]) continue;
        this.slotOf(block);
        for (let row = node * size, entry = block * size * size; row < (node + 1) * size; row++) {
          for (let column = columns[block] * size; column < (columns[block] + 1) * size; column++, entry++) {
            if (isTaken[row] || isTaken[column]) visit(row, column, values[entry]);
          }
        }
      }
    }
    this.isTakenOut = isTaken;
  }

  /** Refuses changes that cannot be made in place. */
  checkRoom(rowCount: number): void {
    if (rowCount !== this.matrix.rowCount) {
      throw new InputError(
        "These conditions couple unknowns on different ranks. Give them to solve or to a time stepper.",
      );
    }
    const { rows, columns } = this.outside;
    if (rows.length === 0) return;
    throw new InputError(
      `These conditions couple the unknowns ${rows[0]} and ${columns[0]}, but the matrix stores no such entry. ` +
        "Store an entry, zero if need be, for every two unknowns of a cell.",
    );
  }

  /** Changes the matrix, and returns it or, if it lacks entries or rows, a copy that has them. */
  result(rowCount: number): SparseMatrix {
    const { matrix, size, rowStarts, columns, slots, entries, outside, isTakenOut } = this;
    const { values } = matrix;
    for (let node = 0; node + 1 < rowStarts.length; node++) {
      for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
        for (let flat = 0; slots[block] >= 0 && flat < size * size; flat++) {
          const isGone =
            isTakenOut?.[node * size + ((flat / size) | 0)] || isTakenOut?.[columns[block] * size + (flat % size)];
          const entry = block * size * size + flat;
          values[entry] = (isGone ? 0 : values[entry]) + entries[slots[block] + flat];
        }
      }
    }
    if (outside.rows.length === 0 && rowCount === matrix.rowCount) return matrix;
    const whole = rowCount === matrix.rowCount ? matrix : padded(matrix, rowCount);
    return sparseSum(whole, sparseMatrixFromTriplets({ rowCount, ...outside }, { blockSize: whole.blockSize }));
  }

  private blockAt(row: number, column: number): number {
    const { latest, rowStarts, columns } = this;
    if (latest.row === row && latest.column === column) return latest.block;
    const end = row + 1 < rowStarts.length ? rowStarts[row + 1] : 0;
    let low = end > 0 ? rowStarts[row] : 0;
    for (let high = end; low < high; ) {
      const middle = (low + high) >>> 1;
      if (columns[middle] < column) low = middle + 1;
      else high = middle;
    }
    latest.row = row;
    latest.column = column;
    latest.block = low < end && columns[low] === column ? low : -1;
    return latest.block;
  }

  private slotOf(block: number): number {
    if (this.slots[block] >= 0) return this.slots[block];
    this.slots[block] = this.entryCount;
    this.entryCount += this.size ** 2;
    if (this.entryCount > this.entries.length) {
      const larger = new Float64Array(2 * this.entryCount);
      larger.set(this.entries);
      this.entries = larger;
    }
    return this.slots[block];
  }
}

/** A copy of a matrix that goes on with empty rows and columns. */
function padded(matrix: SparseMatrix, rowCount: number): SparseMatrix {
  const { rowStarts: given, columns, values } = matrix.toCsr();
  const rowStarts = new Int32Array(rowCount + 1).fill(columns.length);
  rowStarts.set(given);
  const copy = new SparseMatrix({ rowCount, columnCount: rowCount, blockSize: 1, rowStarts, columns });
  copy.values.set(values);
  return copy;
}
