import type { FunctionSpace } from "@weakform/assembly";
import type { SolverContext } from "@weakform/iterative";
import {
  checkOperands,
  checkSystem,
  checkUpdate,
  FloatCg,
  type FloatCycle,
  fingerprint,
  type MultigridCycle,
} from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { magnitude } from "@weakform/linalg/internal";
import { flaggedIndices } from "@weakform/mesh/internal";
import { InputError, SolveError } from "@weakform/runtime";
import { type LevelPlan, Levels } from "./levels.js";
import { type OperatorSource, sourceOf } from "./source.js";

/** The levels with what was found of the present operator. */
interface State {
  readonly source: OperatorSource;
  readonly levels: Levels;
  readonly cycle: FloatCycle;
  /** While the diagonal and the constrained rows stay the same, the levels are left as they are. */
  readonly key: string;
  /** The levels hold the operator times this, which is near 1 on the diagonal whatever its units and its sign. */
  readonly factor: number;
  /** The rows that the cycle leaves out, and their diagonal entries. */
  readonly constrained: { readonly rows: Int32Array; readonly entries: Float64Array };
}

/** Multigrid for an operator without entries, on levels that are made from its forms and work in single precision. */
export class FormMultigrid implements MultigridCycle {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly levelSizes: readonly number[];
  /** It is linear only to the precision of floats, which a large jump in the coefficients magnifies until GMRES stalls. */
  readonly isVariable = true;
  private readonly plan: LevelPlan;
  private state: State;
  private inner: FloatCg | undefined;

  constructor(
    private readonly owner: string,
    operator: LinearOperator,
    private readonly context: SolverContext,
    planFor: (source: OperatorSource) => LevelPlan,
  ) {
    checkSystem(owner, operator, context);
    const source = sourceOf(owner, operator, context);
    this.rowCount = operator.rowCount;
    this.columnCount = operator.rowCount;
    this.plan = planFor(source);
    this.levelSizes = [source.space, ...this.plan.spaces].map(({ dofCount }: FunctionSpace) => dofCount);
    this.state = this.prepare(operator, source, undefined);
  }

  /** That of the operator's diagonal. */
  get sign(): number {
    return Math.sign(this.state.factor);
  }

  /** One cycle. */
  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    const { levels, cycle } = this.state;
    this.inFloats(x, y, () => {
      cycle.run();
      return levels.finest.vectors.x.view;
    });
  }

  /** Reduces the residual by a factor, as far as single precision and so many cycles allow. Returns the cycles taken. */
  reduce(x: Float64Array, y: Float64Array, reduction: number, most: number): number {
    const { levels, cycle } = this.state;
    const inner = this.inner ?? new FloatCg(levels.finest);
    this.inner = inner;
    let cycles = 0;
    this.inFloats(x, y, () => {
      const found = inner.solve(cycle, reduction, most);
      cycles = found.cycles;
      return found.solution.view;
    });
    return cycles;
  }

  update(operator: LinearOperator): void {
    checkUpdate(operator, this.rowCount);
    const source = sourceOf(this.owner, operator, this.context);
    const { levels, source: former } = this.state;
    const isAlike =
      former.forms.length === source.forms.length && former.forms.every((form, k) => form === source.forms[k]);
    if (!isAlike) levels.dispose();
    this.state = this.prepare(operator, source, isAlike ? levels : undefined);
    if (this.state.levels !== levels) this.inner = undefined;
  }

  dispose(): void {
    this.state.levels.dispose();
  }

  private prepare(operator: LinearOperator, source: OperatorSource, kept: Levels | undefined): State {
    if (!operator.diagonal) throw new InputError(`${this.owner} needs an operator with a method diagonal().`);
    const diagonal = operator.diagonal();
    const factor = this.factorFor(diagonal, source.isConstrained);
    const rows = flaggedIndices(source.isConstrained);
    const key = `${fingerprint(diagonal)} ${fingerprint(Float64Array.from(rows))}`;
    if (kept && key === this.state.key) return this.state;
    const constrained = { rows, entries: Float64Array.from(rows, (row) => diagonal[row]) };
    for (let levels = kept ?? new Levels(source, this.plan, this.context, true); ; ) {
      let cycle: FloatCycle | undefined;
      try {
        cycle = levels.update(source, factor, diagonal);
      } finally {
        if (!cycle) levels.dispose();
      }
      if (cycle) return { source, levels, cycle, key, factor, constrained };
      levels = new Levels(source, this.plan, this.context, false);
    }
  }

  /** A power of two, with the diagonal's sign, that centres the diagonal's range on 1. */
  private factorFor(diagonal: Float64Array, isConstrained: Uint8Array): number {
    let least = Infinity;
    let most = -Infinity;
    for (let row = 0; row < diagonal.length; row++) {
      if (isConstrained[row]) continue;
      if (diagonal[row] < least) least = diagonal[row];
      if (diagonal[row] > most) most = diagonal[row];
    }
    if (least > most) return 1;
    if (least > 0 || most < 0) {
      const exponent = (Math.log2(Math.abs(least)) + Math.log2(Math.abs(most))) / 2;
      return Math.sign(most) * 2 ** -Math.round(exponent);
    }
    throw new SolveError(
      `Without a matrix, ${this.owner} needs a diagonal of one sign, but it ranges from ${least} to ${most}. ` +
        "For a saddle point, make it the solver of the first block of schurComplement.",
    );
  }

  /** Puts a right-hand side of about unit size on the finest level, and takes the solution that `solve` finds from there. */
  private inFloats(x: Float64Array, y: Float64Array, solve: () => Float32Array): void {
    const { levels, factor, constrained } = this.state;
    const unit = magnitude(x);
    scaleInto(levels.finest.vectors.defect.view, -1 / unit, x);
    scaleOut(y, factor * unit, solve());
    const { rows, entries } = constrained;
    for (let k = 0; k < rows.length; k++) y[rows[k]] = x[rows[k]] / entries[k];
  }
}

function scaleInto(floats: Float32Array, factor: number, doubles: Float64Array): void {
  for (let row = 0; row < floats.length; row++) floats[row] = factor * doubles[row];
}

function scaleOut(doubles: Float64Array, factor: number, floats: Float32Array): void {
  for (let row = 0; row < doubles.length; row++) doubles[row] = factor * floats[row];
}
