// The paper's five ways from element matrices to a sparse matrix.
import {
  elementTensors,
  type Form,
  type SparseMatrix,
  sparseMatrixFromTriplets,
  sparseSum,
  sparseTranspose,
} from "weakform";

/** Each cell's matrix, and the unknowns of its rows. */
class LocalMatrices {
  readonly cellCount: number;
  /** The positions in an element matrix, row by row. */
  readonly positions: [number, number][];
  private readonly size: number;
  private readonly dofs: Int32Array;
  private readonly values: Float64Array;

  constructor(
    a: Form,
    readonly rowCount: number,
  ) {
    const [{ count, shape, dofs, values }] = elementTensors(a);
    [this.cellCount, this.size, this.dofs, this.values] = [count, shape[0], dofs[0], values];
    this.positions = Array.from({ length: this.size ** 2 }, (_, flat) => [
      Math.floor(flat / this.size),
      flat % this.size,
    ]);
  }

  /** Visits some positions of all cells: cell by cell, or one position for all cells at a time. */
  forEach(
    positions: [number, number][],
    isByCell: boolean,
    visit: (row: number, column: number, value: number) => void,
  ): void {
    const { cellCount, size, dofs, values } = this;
    for (let step = 0; step < cellCount * positions.length; step++) {
      const cell = isByCell ? Math.floor(step / positions.length) : step % cellCount;
      const [i, j] = positions[isByCell ? step % positions.length : Math.floor(step / cellCount)];
      visit(dofs[cell * size + i], dofs[cell * size + j], values[(cell * size + i) * size + j]);
    }
  }

  /** The matrix of some positions, from their triplets. */
  convert(positions: [number, number][], isByCell = false): SparseMatrix {
    const length = positions.length * this.cellCount;
    const [rows, columns, values] = [new Int32Array(length), new Int32Array(length), new Float64Array(length)];
    let next = 0;
    this.forEach(positions, isByCell, (row, column, value) => {
      rows[next] = row;
      columns[next] = column;
      values[next++] = value;
    });
    return sparseMatrixFromTriplets({ rowCount: this.rowCount, rows, columns, values });
  }

  /** The same matrix, converted and added one position at a time, which needs few triplets at once. */
  accumulate(positions: [number, number][]): SparseMatrix {
    return positions
      .slice(1)
      .reduce((sum, position) => sparseSum(sum, this.convert([position])), this.convert([positions[0]]));
  }
}

function insertEach(local: LocalMatrices): SparseMatrix {
  const byRow = Array.from({ length: local.rowCount }, () => new Map<number, number>());
  local.forEach(local.positions, true, (row, column, value) =>
    byRow[row].set(column, (byRow[row].get(column) ?? 0) + value),
  );
  return sparseMatrixFromTriplets({
    rowCount: local.rowCount,
    rows: byRow.flatMap((entries, row) => new Array<number>(entries.size).fill(row)),
    columns: byRow.flatMap((entries) => [...entries.keys()]),
    values: byRow.flatMap((entries) => [...entries.values()]),
  });
}

/** For symmetric forms only. The local upper triangle is not the global one, so it is added to its transpose. */
function bySymmetry(local: LocalMatrices): SparseMatrix {
  const upper = local.accumulate(local.positions.filter(([i, j]) => i < j));
  return sparseSum(
    sparseSum(upper, sparseTranspose(upper)),
    local.accumulate(local.positions.filter(([i, j]) => i === j)),
  );
}

/** The strategies by the paper's names. Each takes a bilinear form and its number of unknowns. */
export const STRATEGIES: Record<string, (a: Form, size: number) => SparseMatrix> = {
  base: (a, size) => insertEach(new LocalMatrices(a, size)),
  OptV1: (a, size) => {
    const local = new LocalMatrices(a, size);
    return local.convert(local.positions, true);
  },
  OptV2: (a, size) => {
    const local = new LocalMatrices(a, size);
    return local.convert(local.positions);
  },
  OptV: (a, size) => {
    const local = new LocalMatrices(a, size);
    return local.accumulate(local.positions);
  },
  OptVS: (a, size) => bySymmetry(new LocalMatrices(a, size)),
};
