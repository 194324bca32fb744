import { inPowersOfTwo, scalingByField, withFields } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import { scale } from "@weakform/linalg/internal";

/** A factor for each field's equations and one for its unknowns, which free a system of units and of minus signs. They are powers of two. */
export class Balance {
  private readonly rows: number[];
  private readonly columns: number[];

  constructor(
    matrix: SparseMatrix,
    private readonly starts: readonly number[],
  ) {
    const diagonal = matrix.diagonal();
    const { rows, columns } =
      starts.length > 2 ? inPowersOfTwo(scalingByField(withFields(matrix, starts))) : { rows: [1], columns: [1] };
    const isNegative = (field: number): boolean =>
      diagonal.subarray(starts[field], starts[field + 1]).every((value) => value < 0);
    this.rows = Array.from(rows, (size, field) => ((isNegative(field) ? -1 : 1) * rows[0]) / size);
    this.columns = Array.from(columns, (size) => columns[0] / size);
  }

  /** The factor on the block of two fields. */
  factorOf(test: number, trial: number): number {
    return this.rows[test] * this.columns[trial];
  }

  private get isNeutral(): boolean {
    return [...this.rows, ...this.columns].every((factor) => factor === 1);
  }

  /** Does some work while the matrix is balanced. A copy would cost more than the work, and powers of two leave no trace. */
  during<Result>(matrix: SparseMatrix, work: () => Result): Result {
    if (this.isNeutral) return work();
    this.scaleEntries(matrix, 1);
    try {
      return work();
    } finally {
      this.scaleEntries(matrix, -1);
    }
  }

  /** A right-hand side in the balanced system. With the power -1, a left null vector. */
  equations(vector: Float64Array, power = 1): Float64Array {
    return this.scaled(vector, this.rows, power);
  }

  /** A balanced solution in the units of the given system. With the power -1, the other way. */
  unknowns(vector: Float64Array, power = 1): Float64Array {
    return this.scaled(vector, this.columns, power);
  }

  private scaleEntries({ rowStarts, columns, values, blockSize }: SparseMatrix, power: number): void {
    const { starts } = this;
    if (starts.length === 2) {
      scale(values, this.rows[0]);
      return;
    }
    const area = blockSize ** 2;
    const scaleRow = (node: number, factors: Float64Array): void => {
      // The first field's own entries, which are most of all, usually keep their values.
      const lowest = factors[0] === 1 ? starts[1] / blockSize : 0;
      let trial = factors.length - 1;
      for (let block = rowStarts[node + 1] - 1; block >= rowStarts[node] && columns[block] >= lowest; block--) {
        while (columns[block] * blockSize < starts[trial]) trial--;
        for (let entry = block * area; entry < (block + 1) * area; entry++) values[entry] *= factors[trial];
      }
    };
    for (const test of this.rows.keys()) {
      const factors = Float64Array.from(this.columns, (_, trial) => this.factorOf(test, trial) ** power);
      for (let node = starts[test] / blockSize; node < starts[test + 1] / blockSize; node++) scaleRow(node, factors);
    }
  }

  private scaled(vector: Float64Array, factors: readonly number[], power: number): Float64Array {
    if (this.isNeutral) return vector;
    const result = vector.slice();
    for (const [field, base] of factors.entries()) {
      const factor = base ** power;
      for (let k = this.starts[field]; k < this.starts[field + 1]; k++) result[k] *= factor;
    }
    return result;
  }
}
