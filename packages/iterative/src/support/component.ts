import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import type { Preconditioner, PreparedPreconditioner, SolverContext } from "../api.js";

/** A recipe set up as part of a larger method. It supplies whatever optional methods the recipe's result lacks. */
export class Component implements PreparedPreconditioner {
  readonly rowCount: number;
  readonly columnCount: number;
  private operator: PreparedPreconditioner;
  private work: Float64Array[] | undefined;

  constructor(
    private readonly recipe: Preconditioner,
    matrix: LinearOperator,
    private readonly context: SolverContext,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.operator = this.setUp(matrix);
  }

  get isVariable(): boolean {
    return this.operator.isVariable ?? false;
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.operator.apply(x, y);
  }

  /** Applies it to each of several interleaved vectors. */
  applyToEach(copies: number, x: Float64Array, y: Float64Array): void {
    const { operator, rowCount } = this;
    if (copies === 1) operator.apply(x, y);
    else if (operator.applyToCopies) operator.applyToCopies(copies, x, y);
    else {
      this.work ??= [new Float64Array(rowCount), new Float64Array(rowCount)];
      const [operand, image] = this.work;
      for (let copy = 0; copy < copies; copy++) {
        for (let row = 0; row < rowCount; row++) operand[row] = x[row * copies + copy];
        operator.apply(operand, image);
        for (let row = 0; row < rowCount; row++) y[row * copies + copy] = image[row];
      }
    }
  }

  update(matrix: LinearOperator): void {
    if (this.operator.update) {
      this.operator.update(matrix);
    } else {
      const stale = this.operator;
      this.operator = this.setUp(matrix);
      if (stale !== this.operator) release(stale);
    }
  }

  dispose(): void {
    release(this.operator);
  }

  private setUp(matrix: LinearOperator): PreparedPreconditioner {
    const operator = this.recipe.setUp(matrix, this.context);
    if (typeof operator?.apply !== "function" || operator.rowCount !== matrix.rowCount) {
      throw new InputError(
        `Expected the setUp of "${this.recipe.description}" to return an object with apply(x, y), ` +
          `and with rowCount and columnCount equal to ${matrix.rowCount}.`,
      );
    }
    return operator;
  }
}

/** A recipe may return a matrix that its author still uses, so matrices are left to the garbage collector. */
function release(operator: PreparedPreconditioner): void {
  if (!(operator instanceof SparseMatrix)) operator.dispose?.();
}
