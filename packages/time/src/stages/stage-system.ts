import { SingularMatrixError, SparseMatrix } from "@weakform/linalg";
import { addScaled } from "@weakform/linalg/internal";
import { type BoxBounds, type Linearisation, type NewtonOptions, newton } from "@weakform/solvers";
import type { Limits } from "../equation/limits.js";
import { evaluated, plus, term, ZERO } from "../sums.js";
import { combination, joined, largest, piecesOf } from "../vectors.js";
import type { Stages, Visit } from "./api.js";
import { type Setting, StageJacobian, type Task } from "./stage-jacobian.js";

const CAUSES_OF_SINGULARITY = {
  implicit: "",
  rates:
    "This scheme has an explicit stage, which needs a time derivative for every unknown, but the mass matrix is " +
    "singular. Use radauIIA(2), dirk(2) or bdf(2). ",
  algebraic:
    "An explicit scheme finds the algebraic fields from their own equations, but those do not determine them. " +
    "Use radauIIA(2), dirk(2) or bdf(2). ",
};

/** Solves systems of stages that have one structure, and keeps its matrix and solver between them. */
export class StageSystem {
  newtonIterations = 0;
  readonly jacobian: StageJacobian;
  private readonly count: number;
  private readonly size: number;
  private readonly fieldStarts: number[];
  private readonly limits: Limits | undefined;
  private readonly work: Float64Array;
  private readonly load: Float64Array;
  private latest: Linearisation | undefined;
  private isReversed: boolean[] | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly task: Task,
    limits: Limits | undefined,
  ) {
    const { equation } = setting;
    this.count = task.count;
    this.size = equation.space.dofCount;
    this.limits = task.kind === "implicit" ? limits : undefined;
    this.work = new Float64Array(this.size);
    this.load = new Float64Array(this.count * this.size);
    const ends = Array.from({ length: this.count }, (_, stage) =>
      equation.fieldStarts.slice(1).map((end) => stage * this.size + end),
    );
    this.fieldStarts = [0, ...ends.flat()];
    this.jacobian = new StageJacobian(setting, task);
  }

  /** The unknowns Z. */
  solve(stages: Stages): Float64Array[] {
    return this.guarded(() => {
      // Without entries, a linear solver cannot weigh fields of different units, as Newton's method does.
      const isOneSolve = this.task.isLinear && (this.isStored || this.setting.equation.fieldOrders.length === 1);
      const unknowns = isOneSolve ? this.solveLinear(stages) : this.iterate(stages);
      this.checkBalance(stages, unknowns);
      return unknowns;
    });
  }

  /** The inverse of the Jacobian at Z = 0, with results that vanish on the boundary. It overwrites its operand. */
  inverse(stages: Stages): (load: Float64Array) => Float64Array {
    this.guarded(() => this.prepare(stages, []));
    return (load) => this.guarded(() => this.jacobian.solve(this.cleared(load)));
  }

  private get isStored(): boolean {
    return this.jacobian.sum.operator instanceof SparseMatrix;
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.latest = undefined;
      this.jacobian.reset();
      const cause = CAUSES_OF_SINGULARITY[this.task.kind];
      if (error instanceof SingularMatrixError) error.message = cause + error.message;
      throw error;
    }
  }

  private solveLinear(stages: Stages): Float64Array[] {
    const { boundary } = this.setting;
    // A lumped mass does not couple the boundary's rates with the interior's.
    const isLifted = !this.jacobian.isLumped && stages.boundary.some((own) => !boundary.agree(own, ZERO));
    const lifted = isLifted ? piecesOf(new Float64Array(this.count * this.size), this.size) : [];
    for (const [j, own] of lifted.entries()) boundary.copy(stages.boundary[j], own);
    const load = this.residual(stages, lifted, this.load, -1);
    this.prepare(stages, lifted);
    const unknowns = piecesOf(this.jacobian.solve(load), this.size);
    for (const [j, own] of unknowns.entries()) boundary.copy(stages.boundary[j], own);
    return unknowns;
  }

  private prepare(stages: Stages, unknowns: readonly Float64Array[]): void {
    const visit = (stage: number): number => this.visit(stages, unknowns, stage, this.jacobian.readsLevels);
    if (this.jacobian.isPrepared(stages, visit)) return;
    const isUniform = this.jacobian.evaluate(stages, visit);
    this.jacobian.prepare(stages.times[this.count - 1], this.task.resting, isUniform);
  }

  private iterate(stages: Stages): Float64Array[] {
    const { jacobian, fieldStarts, size } = this;
    const { origin } = stages;
    const { ranks } = this.setting.equation.space.mesh;
    const state = joined(stages.times.map(() => origin));
    const target = this.boundaryState(stages);
    const unknowns = (): Float64Array[] => piecesOf(state, size).map((own) => combination(own, [-1], [origin]));
    const visitor = (): Visit => {
      const present = unknowns();
      return (stage) => this.visit(stages, present, stage, jacobian.readsLevels);
    };
    const assemble = (): boolean => jacobian.evaluate(stages, visitor());
    const linearise = (held?: Uint8Array): Linearisation => {
      // An operator without entries stays whole under its conditions, so it can serve again, with its preconditioner.
      const mayKeep = this.task.isLinear && !this.isStored;
      const kept = mayKeep && jacobian.isPrepared(stages, visitor()) ? this.latest : undefined;
      const isUniform = kept !== undefined || assemble();
      const defect = this.defectOf(combination(target, [-1], [state]));
      if (kept) return { ...kept, defect };
      const couplings = jacobian.sum.couplings(fieldStarts);
      jacobian.prepare(stages.times[this.count - 1], held ?? this.task.resting, mayKeep && isUniform);
      this.latest = { couplings, solve: (rightSide, accuracy) => jacobian.solve(rightSide, accuracy) };
      return { ...this.latest, defect };
    };
    const earlier = this.setting.options.reuseJacobian && !this.limits ? this.latest : undefined;
    if (earlier) this.copyBoundary(target, state);
    const bounds = this.limits && this.boundsFor(this.limits, state, assemble);
    const residual = (): Float64Array => this.residual(stages, unknowns());
    const steps = newton({ state, fieldStarts, residual, linearise, bounds, earlier, ranks }, this.newtonOptions());
    this.newtonIterations += steps.length;
    this.copyBoundary(target, state);
    return unknowns();
  }

  /** The constrained part of a change in the unknowns and its effect on the residual, unless there is none. */
  private defectOf(gap: Float64Array): Linearisation["defect"] {
    const [change, effect] = [new Float64Array(gap.length), new Float64Array(gap.length)];
    this.copyBoundary(gap, change);
    if (!this.setting.equation.space.mesh.ranks.some(largest(change) > 0)) return undefined;
    this.jacobian.sum.operator.apply(change, effect);
    return { change, effect: this.cleared(this.summed(effect)) };
  }

  /** The state that the conditions ask for. Coefficients of data within the bounds may lie outside, and are moved in. */
  private boundaryState({ origin, boundary }: Stages): Float64Array {
    const targets = boundary.map((own) => evaluated(plus(term(origin), [1], [own]), this.size));
    for (const target of targets) this.limits?.clamp(target);
    return joined(targets);
  }

  private boundsFor(limits: Limits, state: Float64Array, assemble: () => void): BoxBounds {
    const [lower, upper] = [limits.lower, limits.upper].map((side) => joined(new Array(this.count).fill(side)));
    for (const own of piecesOf(state, this.size)) limits.clamp(own);
    for (let start = 0; start < state.length; start += this.size) {
      for (const dof of this.setting.boundary.constraints.dofs) {
        lower[start + dof] = -Infinity;
        upper[start + dof] = Infinity;
      }
    }
    if (!this.isReversed) {
      // F = 0 and -F = 0 are one equation, so they must be one inequality too.
      assemble();
      const [diagonal, starts] = [this.summed(this.jacobian.sum.operator.diagonal()), this.fieldStarts];
      const { ranks } = this.setting.equation.space.mesh;
      this.isReversed = starts
        .slice(1)
        .map((end, k) => !ranks.some(!diagonal.subarray(starts[k], end).every((value) => value < 0)));
    }
    return { lower, upper, isReversed: this.isReversed };
  }

  private newtonOptions(): NewtonOptions {
    const { tolerance, maxIterations, lineSearch, reuseJacobian, monitor, solver } = this.setting.options;
    const { inexact = solver === undefined } = this.setting.options;
    return { tolerance, maxIterations, lineSearch, reuseJacobian, inexact, monitor };
  }

  /** Sets the data, and perhaps the levels, to those of a stage, and gives its time. Unknowns that are missing are zero. */
  private visit(stages: Stages, unknowns: readonly Float64Array[], stage: number, withLevels = true): number {
    const { equation } = this.setting;
    const terms = unknowns.map((own) => term(own));
    equation.moveTo(stages.times[stage]);
    for (const [level, { values }] of equation.levels.entries()) {
      if (!withLevels || !this.task.residual.isRead[level]) continue;
      evaluated(plus(stages.known[stage][level], stages.slopes[level][stage], terms), values);
    }
    return stages.times[stage];
  }

  private residual(
    stages: Stages,
    unknowns: readonly Float64Array[],
    out: Float64Array = new Float64Array(this.load.length),
    sign = 1,
  ): Float64Array {
    const rows = piecesOf(out.fill(0), this.size);
    for (let stage = 0; stage < this.count; stage++) {
      this.task.residual.assemble(this.visit(stages, unknowns, stage), this.work);
      for (const [i, row] of rows.entries()) addScaled(row, sign * stages.mixing[i][stage], this.work);
    }
    return this.cleared(out);
  }

  /** Adds up the ranks' shares of a vector that comes from their shares of the matrix. */
  private summed(vector: Float64Array): Float64Array {
    for (const own of piecesOf(vector, this.size)) this.setting.equation.space.sharing?.accumulate(own);
    return vector;
  }

  private cleared(vector: Float64Array): Float64Array {
    const { resting } = this.task;
    for (const own of piecesOf(vector, this.size)) this.setting.boundary.constraints.clear(own);
    for (let k = 0; resting && k < resting.length; k++) if (resting[k]) vector[k] = 0;
    return vector;
  }

  private copyBoundary(source: Float64Array, target: Float64Array): void {
    const sources = piecesOf(source, this.size);
    for (const [j, own] of piecesOf(target, this.size).entries()) this.setting.boundary.copy(term(sources[j]), own);
  }

  private checkBalance(stages: Stages, unknowns: readonly Float64Array[]): void {
    const { nullSpace, operator } = this.jacobian.systems;
    if (!nullSpace || !operator) return;
    const state = joined(unknowns.map((own) => combination(stages.origin, [1], [own])));
    nullSpace.checkBalance(operator, state, this.residual(stages, unknowns));
  }
}
