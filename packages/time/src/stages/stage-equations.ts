import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import type { SparseMatrix } from "@weakform/linalg";
import { addScaled } from "@weakform/linalg/internal";
import { degreeIn, type Equations, type MatrixFreeDecision } from "@weakform/solvers/internal";
import type { PartialJacobian } from "../equation/partial-jacobian.js";
import type { Residual } from "../equation/residual.js";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import type { Rows } from "../schemes/api.js";
import { product } from "../schemes/rows.js";
import { evaluated, plus, term } from "../sums.js";
import { piecesOf } from "../vectors.js";
import type { Setting, StageSum, Stages, Task, Visit } from "./api.js";
import { AssembledSum } from "./assembled-sum.js";
import { lump } from "./lumping.js";
import { MatrixFreeSum } from "./matrix-free-sum.js";

/** The equations of some coupled stages in their unknowns Z, stage after stage. */
export class StageEquations implements Equations {
  readonly isLumped: boolean;
  readonly isMatrixFree: boolean;
  private readonly equation: Semidiscrete;
  /** The residual with the chain rule in the place of any differences. Only its Jacobian is a sum of Kronecker products. */
  private readonly plain: Residual;
  private readonly sum: StageSum;
  /** Whether any part of the Jacobian depends on the solution. */
  private readonly readsLevels: boolean;
  private readonly work: Float64Array;
  /** What the last Jacobian was made from, if each part was the same at all stages. */
  private madeFrom: string | undefined;

  constructor(
    readonly setting: Setting,
    readonly task: Task,
    /** The stages in hand. */
    public stages: Stages,
    /** Given if the stages are to go without a matrix although the user has not asked for that. */
    decision?: MatrixFreeDecision,
  ) {
    const { equation, options } = setting;
    const { kind, residual, levels, count } = task;
    this.equation = equation;
    this.isLumped = kind === "rates" && options.lumped === true;
    this.isMatrixFree = (options.matrixFree === true || decision !== undefined) && !this.isLumped;
    this.plain = stages.residual ? equation.residual : residual;
    const parts = levels.map((level) => residual.jacobians[level] as PartialJacobian);
    this.readsLevels = parts.some(({ form }) => residual.levels.some((level) => degreeIn(form, level) > 0));
    this.sum = this.isMatrixFree
      ? new MatrixFreeSum(equation.space, parts, levels, count, decision?.storeFactors)
      : new AssembledSum(parts, levels, count);
    this.work = new Float64Array(equation.space.dofCount);
  }

  residual(unknowns?: Float64Array): Float64Array {
    const { work, task } = this;
    const residual = new Float64Array(task.count * work.length);
    const rows = piecesOf(residual, work.length);
    // A lumped mass does not couple the boundary's rates with the interior's.
    const visit = this.visitor(this.isLumped ? undefined : unknowns, true);
    for (let stage = 0; stage < task.count; stage++) {
      task.residual.assemble(visit(stage), work);
      for (const [i, row] of rows.entries()) addScaled(row, this.stages.mixing[i][stage], work);
    }
    return residual;
  }

  jacobian(unknowns?: Float64Array): OperatorWithDiagonal {
    this.madeFrom = undefined;
    const isUniform = this.sum.evaluate(this.stages, this.visitor(unknowns, this.readsLevels));
    if (this.isLumped) lump(this.sum.operator as SparseMatrix, this.equation.space.ownership, this.task.frozen);
    if (isUniform) this.madeFrom = this.key();
    return this.sum.operator;
  }

  hasSameJacobian(unknowns?: Float64Array): boolean {
    const visit = this.visitor(unknowns, this.readsLevels);
    return this.madeFrom === this.key() && this.stages.times.every((_, stage) => this.sum.isCurrent(visit(stage)));
  }

  terms(): { part: PartialJacobian; form: Form; weights: Rows }[] {
    const { slopes, mixing } = this.stages;
    return this.plain.jacobians.flatMap((part, level) =>
      part && slopes[level]?.flat().some(Boolean)
        ? { part, form: part.form, weights: product(mixing, slopes[level]) }
        : [],
    );
  }

  /** While the solver is being set up: each part's matrix at the last stage, and its weights between the stages. */
  kroneckerTerms(): { matrix: SparseMatrix; weights: Rows }[] {
    const time = this.stages.times[this.task.count - 1];
    return this.terms().map(({ part, weights }) => ({
      matrix: part.isCurrent(time) ? part.matrix : part.assemble(time),
      weights,
    }));
  }

  dispose(): void {
    this.sum.dispose();
  }

  /** Sets the data, and perhaps the levels, to those of a stage. */
  private visitor(unknowns: Float64Array | undefined, withLevels: boolean): Visit {
    const { equation, stages } = this;
    const { residual } = this.task;
    const terms = unknowns ? piecesOf(unknowns, this.work.length).map((own) => term(own)) : [];
    return (stage) => {
      equation.moveTo(stages.times[stage]);
      stages.onVisit?.(stage);
      for (const [level, { values }] of residual.levels.entries()) {
        if (!withLevels || !(residual.isRead[level] || this.plain.isRead[level])) continue;
        evaluated(plus(stages.known[stage][level], stages.slopes[level][stage], terms), values);
      }
      return stages.times[stage];
    };
  }

  private key(): string {
    return JSON.stringify([this.stages.slopes, this.stages.mixing, this.sum.version]);
  }
}
