import { ConvergenceError, type Preconditioner } from "@weakform/iterative";
import type { LinearOperator } from "@weakform/linalg";
import { scale } from "@weakform/linalg/internal";
import type { FormMultigrid } from "../levels/form-multigrid.js";

/** Single precision gives no more than about these digits at a time. */
const GREATEST_REDUCTION = 1e-4;
const LEAST_REDUCTION = 0.03;
/** The inner residual is in another norm than the outer, so a little more is asked for than is needed. */
const MARGIN = 0.5;

/**
 * Conjugate gradients in single precision as the preconditioner of an iteration in doubles, which then needs only a few
 * products. Each inner solve aims at what the outer one still needs, unless the last one gained far less than it aimed at.
 */
export class InnerIteration {
  /** The cycles so far. */
  cycles = 0;
  /** It serves the operator that `positive` gives, and is brought up to date by `multigrid` alone. */
  readonly recipe: Preconditioner;
  private reduction = GREATEST_REDUCTION;
  private solve = { firstCycle: 0, peak: 1, latest: 1 };

  /** @param mostCycles A solve is given up if it is going to take more. */
  constructor(
    readonly multigrid: FormMultigrid,
    description: string,
    private readonly mostCycles: number,
  ) {
    const { rowCount, columnCount } = multigrid;
    const apply = (x: Float64Array, y: Float64Array): void => {
      this.cycles += multigrid.reduce(x, y, this.reduction, mostCycles / 3);
      if (multigrid.sign < 0) scale(y, -1);
    };
    this.recipe = { description, setUp: () => ({ rowCount, columnCount, isVariable: true, apply }) };
  }

  /** The operator, or its negative if that is the one with a positive diagonal. */
  positive(operator: LinearOperator): LinearOperator {
    if (this.multigrid.sign > 0) return operator;
    const apply = (x: Float64Array, y: Float64Array): void => {
      operator.apply(x, y);
      scale(y, -1);
    };
    const { rowCount, columnCount, fixedRows } = operator;
    const diagonal = (): Float64Array => (operator.diagonal as () => Float64Array)().map((entry) => -entry);
    return { rowCount, columnCount, fixedRows, apply, diagonal };
  }

  /** Follows the outer iteration. */
  monitor(iteration: number, residual: number, tolerance: number): void {
    if (iteration === 0) this.solve = { firstCycle: this.cycles, peak: residual, latest: residual };
    const { solve, mostCycles } = this;
    // The levels have a lower rule of quadrature, and to solve with them beyond that difference gains nothing. The first
    // step does not show it, since rounding a smooth solution to floats leaves a large residual with a small error.
    const gained = iteration > 1 ? residual / solve.latest : 0;
    const useful = Math.max(GREATEST_REDUCTION, gained / 10, (MARGIN * tolerance) / residual);
    this.reduction = Math.min(LEAST_REDUCTION, useful);
    solve.latest = residual;
    solve.peak = Math.max(solve.peak, residual);
    const spent = this.cycles - solve.firstCycle;
    const done = Math.log(residual / solve.peak) / Math.log(tolerance / solve.peak);
    // A plateau is common at the start.
    if (residual <= tolerance || spent < mostCycles / 2 || spent < done * mostCycles) return;
    throw new ConvergenceError(`The iteration would take more than ${mostCycles} cycles.`, "iterations", []);
  }
}
