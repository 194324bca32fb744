import type { SparseMatrix } from "@weakform/linalg";
import { scale } from "@weakform/linalg/internal";

/** The sign for each field's equations that makes their diagonal positive, as multigrid and CG need it. */
export class Signs {
  private readonly negativeFields: number[];

  /** Field f runs from `starts[f]` up to `starts[f + 1]`. */
  constructor(
    diagonal: Float64Array,
    private readonly starts: readonly number[],
  ) {
    const isNegative = (field: number): boolean =>
      diagonal.subarray(starts[field], starts[field + 1]).every((value) => value < 0);
    this.negativeFields = [...starts.keys()].slice(0, -1).filter(isNegative);
  }

  of(field: number): number {
    return this.negativeFields.includes(field) ? -1 : 1;
  }

  /** Does some work while the matrix has these signs. A copy would cost more than the work. */
  during<Result>(matrix: SparseMatrix, work: () => Result): Result {
    this.negateRows(matrix);
    try {
      return work();
    } finally {
      this.negateRows(matrix);
    }
  }

  /** A right-hand side, or a left null vector, with these signs. */
  equations(vector: Float64Array): Float64Array {
    if (this.negativeFields.length === 0) return vector;
    const result = vector.slice();
    for (const field of this.negativeFields) scale(result.subarray(this.starts[field], this.starts[field + 1]), -1);
    return result;
  }

  private negateRows({ rowStarts, values, blockSize }: SparseMatrix): void {
    const entryAt = (row: number): number => rowStarts[row / blockSize] * blockSize ** 2;
    for (const field of this.negativeFields)
      scale(values.subarray(entryAt(this.starts[field]), entryAt(this.starts[field + 1])), -1);
  }
}
