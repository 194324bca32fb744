import type { Preconditioner, PreparedPreconditioner } from "@weakform/iterative";
import { Component, Selection } from "@weakform/iterative/internal";
import { DenseLU, DenseMatrix, type LinearOperator } from "@weakform/linalg";
import { addScaled, gather, scatter, subtractFrom } from "@weakform/linalg/internal";
import { range } from "@weakform/runtime/internal";

/**
 * For a matrix [A B; C D] whose last few unknowns belong to the whole mesh, as `Real` multipliers do: the exact inverse of
 * the same matrix with A replaced by what its preconditioner inverts. That must be regular even where A is not.
 */
export function bordered(fields: readonly string[], border: readonly string[], solver: Preconditioner): Preconditioner {
  return {
    description: `${solver.description}, bordered by ${border.join(" and ")}`,
    setUp(matrix, context = {}) {
      const [main, few] = [fields, border].map((field) => new Selection({ field, solver }, context, matrix.rowCount));
      return new Bordered(matrix, main, few);
    },
  };
}

/** The border, eliminated. */
interface Elimination {
  readonly c: LinearOperator;
  /** The columns of A⁻¹ B, and the factors of D − C A⁻¹ B. */
  readonly responses: readonly Float64Array[];
  readonly complement: DenseLU;
}

class Bordered implements PreparedPreconditioner {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly inner: Component;
  private readonly work: Record<"load" | "solution" | "misfit" | "given", Float64Array>;
  private elimination: Elimination;

  constructor(
    matrix: LinearOperator,
    private readonly main: Selection,
    private readonly few: Selection,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    const block = main.block(matrix);
    this.inner = new Component(main.solver, block, main.contextFor(block));
    const [load, misfit] = [main, few].map(({ indices }) => new Float64Array(indices.length));
    this.work = { load, solution: load.slice(), misfit, given: misfit.slice() };
    this.elimination = this.eliminate(matrix);
  }

  get isVariable(): boolean {
    return this.inner.isVariable;
  }

  apply(x: Float64Array, y: Float64Array): void {
    const { load, solution, misfit, given } = this.work;
    const { c, responses, complement } = this.elimination;
    this.inner.apply(gather(x, this.main.indices, load), solution);
    c.apply(solution, misfit);
    subtractFrom(gather(x, this.few.indices, given), misfit);
    const multipliers = complement.solve(misfit);
    for (const [index, response] of responses.entries()) addScaled(solution, -multipliers[index], response);
    scatter(solution, this.main.indices, y);
    scatter(multipliers, this.few.indices, y);
  }

  update(matrix: LinearOperator): void {
    this.inner.update(this.main.block(matrix));
    this.elimination = this.eliminate(matrix);
  }

  dispose(): void {
    this.inner.dispose();
  }

  private eliminate(matrix: LinearOperator): Elimination {
    const { main, few, inner } = this;
    const { load, misfit, given } = this.work;
    const [b, c, d] = [main.block(matrix, few), few.block(matrix, main), few.block(matrix)];
    const count = few.indices.length;
    const complement = new DenseMatrix(count, count);
    const responses = range(count).map((column) => {
      const [unit, response] = [new Float64Array(count), new Float64Array(load.length)];
      unit[column] = 1;
      b.apply(unit, load);
      inner.apply(load, response);
      c.apply(response, misfit);
      d.apply(unit, given);
      for (let row = 0; row < count; row++) complement.set(row, column, given[row] - misfit[row]);
      return response;
    });
    return { c, responses, complement: new DenseLU(complement) };
  }
}
