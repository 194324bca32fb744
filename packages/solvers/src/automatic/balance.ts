import { couplingSizes, unknownScales } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";

/** A factor for each field's equations and one for its unknowns, which free a system of units and of minus signs. */
export class Balance {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly isConstraint: boolean[] = [];

  constructor(
    matrix: SparseMatrix,
    private readonly starts: readonly number[],
  ) {
    const diagonal = matrix.diagonal();
    const scales = starts.length > 2 ? unknownScales(matrix) : undefined;
    for (const [field, end] of starts.slice(1).entries()) {
      const logarithms = scales?.subarray(starts[field], end).reduce((sum, scale) => sum + Math.log2(scale), 0) ?? 0;
      const factor = 2 ** -Math.round(logarithms / (end - starts[field]));
      const isNegative = diagonal.subarray(starts[field], end).every((value) => value < 0);
      this.isConstraint.push(diagonal.subarray(starts[field], end).includes(0));
      this.rows.push(isNegative ? -factor : factor);
      this.columns.push(factor);
    }
    if (scales) this.unskew(couplingSizes(matrix, starts));
  }

  /** Equations may be in other units than their unknowns suggest. Fields that act on each other should do so alike. */
  private unskew(couplings: readonly (readonly number[])[]): void {
    const { rows, columns } = this;
    const size = (row: number, column: number): number =>
      Math.abs(rows[row] * couplings[row][column] * columns[column]);
    for (let field = 1; field < rows.length; field++) {
      const other = rows.findIndex((_, earlier) => earlier < field && size(earlier, field) * size(field, earlier) > 0);
      if (other < 0) continue;
      const factor = 2 ** Math.round(Math.log2(size(other, field) / size(field, other)) / 2);
      // A constraint's rows have their scale already, and no diagonal ties its columns to them.
      if (this.isConstraint[field]) columns[field] /= factor ** 2;
      else [rows[field], columns[field]] = [rows[field] * factor, columns[field] / factor];
    }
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
