import { inPowersOfTwo, scalingByField, withFields } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";

/** A factor for each field's equations and one for its unknowns, which free a system of units and of minus signs. */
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
    this.rows = Array.from(rows, (size, field) => (isNegative(field) ? -1 : 1) / size);
    this.columns = Array.from(columns, (size) => 1 / size);
  }

  /** The factor on the block of two fields. */
  factorOf(test: number, trial: number): number {
    return this.rows[test] * this.columns[trial];
  }

  private get isNeutral(): boolean {
    return [...this.rows, ...this.columns].every((factor) => factor === 1);
  }

  /** The balanced matrix: a copy, unless nothing changes. */
  matrix(given: SparseMatrix): SparseMatrix {
    if (this.isNeutral) return given;
    const matrix = given.clone();
    const { rowStarts, columns, values, rowCount } = matrix;
    if (this.rows.length === 1) {
      for (let entry = 0; entry < values.length; entry++) values[entry] *= this.rows[0];
      return matrix;
    }
    const ones = new Float64Array(rowCount).fill(1);
    const [rowFactors, columnFactors] = [this.equations(ones), this.unknowns(ones)];
    for (let row = 0; row < rowCount; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        values[entry] *= rowFactors[row] * columnFactors[columns[entry]];
      }
    }
    return matrix;
  }

  /** A right-hand side in the balanced system. With the power -1, a left null vector. */
  equations(vector: Float64Array, power = 1): Float64Array {
    return this.scaled(vector, this.rows, power);
  }

  /** A balanced solution in the units of the given system. With the power -1, the other way. */
  unknowns(vector: Float64Array, power = 1): Float64Array {
    return this.scaled(vector, this.columns, power);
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
