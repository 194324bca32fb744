import type { SparseMatrix } from "@weakform/linalg";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import { type Handle, PETSC } from "../binding/signatures.js";
import type { Layout } from "./layout.js";

/** An addition to the diagonal, by the number of its row in the whole system. */
export type Shift = readonly [row: number, value: number];

/** Reads one row at a time of a matrix that is stored in blocks. */
class RowReader {
  readonly columns: Int32Array;
  readonly values: Float64Array;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly keepsZeros: boolean,
  ) {
    const { rowStarts, blockSize } = matrix;
    let longest = 0;
    for (let row = 1; row < rowStarts.length; row++) longest = Math.max(longest, rowStarts[row] - rowStarts[row - 1]);
    this.columns = new Int32Array(longest * blockSize);
    this.values = new Float64Array(longest * blockSize);
  }

  /** Fills the arrays with a row's entries, with `labels[j]` for the column j, and returns their count. */
  read(row: number, labels: Int32Array): number {
    const { rowStarts, columns, values, blockSize: size } = this.matrix;
    const blockRow = Math.floor(row / size);
    const within = row - blockRow * size;
    let count = 0;
    for (let block = rowStarts[blockRow], end = rowStarts[blockRow + 1]; block < end; block++) {
      for (let j = 0; j < size; j++) {
        const column = columns[block] * size + j;
        const value = values[(block * size + within) * size + j];
        if (value === 0 && !this.keepsZeros && column !== row) continue;
        this.columns[count] = labels[column];
        this.values[count++] = value;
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
    const reader = new RowReader(share, this.keepsZeros);
    const place = new Int32Array(1);
    for (let row = 0; row < numbers.length; row++) {
      const count = reader.read(row, numbers);
      place[0] = numbers[row];
      library.call("MatSetValues", handle, 1, place, count, reader.columns, reader.values, PETSC.addValues);
    }
    for (const [row, value] of shifts) {
      place[0] = row;
      library.call("MatSetValues", handle, 1, place, 1, place, Float64Array.of(value), PETSC.addValues);
    }
    library.call("MatAssemblyBegin", handle, PETSC.finalAssembly);
    library.call("MatAssemblyEnd", handle, PETSC.finalAssembly);
  }

  /** Bounds on the number of entries in each owned row: in the columns of the same owner, and in all others. */
  private rowLengths(share: SparseMatrix): Int32Array[] {
    const { layout } = this;
    const { sharing, owned, totalCount } = layout;
    const owners = sharing?.owners ?? new Int32Array(share.rowCount);
    const [near, far] = [new Float64Array(owners.length), new Float64Array(owners.length)];
    const reader = new RowReader(share, this.keepsZeros);
    for (let row = 0; row < owners.length; row++) {
      const count = reader.read(row, owners);
      for (let k = 0; k < count; k++) if (reader.columns[k] !== owners[row]) far[row]++;
      near[row] = count - far[row] + 1;
    }
    return [near, far].map((lengths, isFar) => {
      sharing?.accumulate(lengths);
      const columns = isFar ? totalCount - owned.length : owned.length;
      return owned.map((row) => Math.min(lengths[row], columns));
    });
  }
}
