import type { SparseMatrix } from "@weakform/linalg";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import { type Handle, PETSC } from "../binding/signatures.js";
import type { Layout } from "./layout.js";

/** An addition to the diagonal, by the number of its row in the whole system. */
export type Shift = readonly [row: number, value: number];

/** An entry this small beside its row's and column's diagonal is what round-off has left of a zero. */
const NEGLIGIBLE = 1e-14;

/** Reads one row at a time of a matrix. */
class RowReader {
  readonly columns: Int32Array;
  readonly values: Float64Array;
  private readonly source: Pick<SparseMatrix, "rowStarts" | "columns" | "values" | "blockSize">;
  /** An entry that is no larger than the product of these for its row and its column is left out. */
  private readonly limits: Float64Array | undefined;

  /** @param labels What to give for each column. */
  constructor(
    matrix: SparseMatrix,
    private readonly labels: Int32Array,
    keepsZeros: boolean,
  ) {
    const { rowStarts, columns, values, blockSize } = matrix;
    this.source = { rowStarts, columns, values, blockSize };
    const dropsZeros = !keepsZeros && blockSize === 1;
    this.limits = dropsZeros ? matrix.diagonal().map((entry) => Math.sqrt(NEGLIGIBLE * Math.abs(entry))) : undefined;
    let longest = 1;
    for (let row = 1; row < rowStarts.length; row++) longest = Math.max(longest, rowStarts[row] - rowStarts[row - 1]);
    this.columns = new Int32Array(longest * blockSize);
    this.values = new Float64Array(longest * blockSize);
  }

  /** Fills the arrays with a row's entries, and returns their count. */
  read(row: number): number {
    return this.limits ? this.readSignificant(row, this.limits) : this.readAll(row);
  }

  private readSignificant(row: number, limits: Float64Array): number {
    const { labels, columns: keptColumns, values: keptValues } = this;
    const { rowStarts, columns, values } = this.source;
    const limit = limits[row];
    let count = 0;
    for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
      const column = columns[entry];
      keptColumns[count] = labels[column];
      keptValues[count] = values[entry];
      // Zeros come in no order, so a branch would be mispredicted.
      count += Number(!(Math.abs(values[entry]) <= limit * limits[column])) | Number(column === row);
    }
    return count;
  }

  private readAll(row: number): number {
    const { rowStarts, columns, values, blockSize: size } = this.source;
    const blockRow = Math.floor(row / size);
    const within = row - blockRow * size;
    let count = 0;
    for (let block = rowStarts[blockRow], end = rowStarts[blockRow + 1]; block < end; block++) {
      for (let j = 0; j < size; j++) {
        this.columns[count] = this.labels[columns[block] * size + j];
        this.values[count++] = values[(block * size + within) * size + j];
      }
    }
    return count;
  }
}

/** One of PETSc's distributed matrices, as the sum of the ranks' shares. */
export class Matrix {
  readonly handle: Handle;

  /** @param keepsZeros Whether to leave room for entries that are zero now, so that it can be filled again. */
  constructor(
    private readonly library: Library,
    private readonly layout: Layout,
    holding: Holding,
    share: SparseMatrix,
    readonly keepsZeros: boolean,
  ) {
    const { communicator, owned, totalCount, blockSize } = layout;
    this.handle = library.handle("MatCreate", communicator);
    holding.push(["MatDestroy", this.handle]);
    library.call("MatSetSizes", this.handle, owned.length, owned.length, totalCount, totalCount);
    library.call("MatSetBlockSize", this.handle, blockSize);
    library.call("MatSetType", this.handle, "aij");
    const [near, far] = this.rowLengths(share);
    library.call("MatSeqAIJSetPreallocation", this.handle, 0, near);
    library.call("MatMPIAIJSetPreallocation", this.handle, 0, near, 0, far);
  }

  /** Adds this rank's share. PETSc sends the rows of ghosts to their owners. */
  add(share: SparseMatrix, shifts: readonly Shift[]): void {
    const { library, handle } = this;
    const { numbers } = this.layout;
    const reader = new RowReader(share, numbers, this.keepsZeros);
    const place = new Int32Array(1);
    const [rowAt, columnsAt, valuesAt] = [place, reader.columns, reader.values].map((array) => library.address(array));
    for (let row = 0; row < numbers.length; row++) {
      const count = reader.read(row);
      place[0] = numbers[row];
      library.call("MatSetValues", handle, 1, rowAt, count, columnsAt, valuesAt, PETSC.addValues);
    }
    for (const [row, value] of shifts) {
      place[0] = row;
      reader.values[0] = value;
      library.call("MatSetValues", handle, 1, rowAt, 1, rowAt, valuesAt, PETSC.addValues);
    }
    library.call("MatAssemblyBegin", handle, PETSC.finalAssembly);
    library.call("MatAssemblyEnd", handle, PETSC.finalAssembly);
  }

  /** Bounds on the number of entries in each owned row: in the columns of the same owner, and in all others. */
  private rowLengths(share: SparseMatrix): Int32Array[] {
    const { layout } = this;
    const { ownership, owned, totalCount } = layout;
    const { owners } = ownership;
    const [near, far] = [new Float64Array(owners.length), new Float64Array(owners.length)];
    const reader = new RowReader(share, owners, this.keepsZeros);
    for (let row = 0; row < owners.length; row++) {
      const count = reader.read(row);
      let foreign = 0;
      for (let k = 0; k < count; k++) if (reader.columns[k] !== owners[row]) foreign++;
      far[row] = foreign;
      near[row] = count - foreign + 1;
    }
    return [near, far].map((lengths, isFar) => {
      ownership.accumulate(lengths);
      const columns = isFar ? totalCount - owned.length : owned.length;
      return owned.map((row) => Math.min(lengths[row], columns));
    });
  }
}
