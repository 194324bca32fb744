import { Constraints, type Field, NonFiniteError, type TimeOptions, VectorAssembler } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import type { BoxBounds, Linearisation, NewtonOptions, NewtonStep } from "@weakform/iterative";
import { newton } from "@weakform/iterative";
import { checkNewtonOptions, fingerprint } from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { addScaled, norm, scale, subtractFrom } from "@weakform/linalg/internal";
import type { Ranks } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions, withinMemory } from "@weakform/runtime/internal";
import { fieldStartsOf } from "../spaces/parts.js";
import { SOLVER_OPTIONS, type SolveReport, type VariationalSolverOptions } from "./api.js";
import { boundsOn } from "./bounds.js";
import { checkMatrixFits, warnOfUncoveredCells, warnOfUnstablePairs } from "./diagnosis.js";
import { type Equation, equationOf } from "./equation.js";
import { AssembledJacobian, type Jacobian, MatrixFreeJacobian } from "./jacobian.js";
import { LinearSystems } from "./linear-systems.js";
import { warnOfLoadedPins } from "./pins.js";
import { type Block, blocksOf } from "./structure.js";

const PICARD_ITERATIONS = 200;

/**
 * Solves one problem again and again as its data change, keeping kernels, sparsity pattern and orderings. While the
 * matrix of a linear problem stays the same, its factors or its preconditioner are kept too.
 */
export class VariationalSolver {
  private readonly equation: Equation;
  private readonly residual: VectorAssembler;
  private readonly jacobian: Jacobian;
  /** For an iterated problem in a trial function: the action of its bilinear part. */
  private readonly action: Jacobian | undefined;
  private readonly blocks: readonly Block[];
  private systems: LinearSystems;
  private isDiagnosed = false;
  /** The Jacobian that the linear solver holds after a solve that succeeded. */
  private latest: Omit<Linearisation, "defect"> | undefined;

  /** @param form The residual F of F = 0: a form in the unknown, or in a trial function for a linear problem. */
  constructor(
    private readonly form: Form,
    private readonly unknown: Field,
    private readonly options: VariationalSolverOptions = {},
  ) {
    checkOptions("solve", options, SOLVER_OPTIONS);
    checkNewtonOptions(options);
    this.equation = equationOf(form, unknown, options);
    const { residual, jacobian, isLinear, holdsUnknown } = this.equation;
    this.blocks = blocksOf(jacobian, unknown.space);
    if (!options.matrixFree) checkMatrixFits(this.blocks, unknown.space);
    this.systems = this.allocating(() => new LinearSystems(unknown, options, isLinear));
    this.residual = this.allocating(() => new VectorAssembler(residual));
    this.jacobian = this.allocating(() => new (options.matrixFree ? MatrixFreeJacobian : AssembledJacobian)(jacobian));
    this.action = isLinear || holdsUnknown ? undefined : new MatrixFreeJacobian(jacobian);
  }

  /** Puts the solution into the unknown, starting from its present values. A failure throws, and leaves them as they were. */
  solve(options: TimeOptions = {}): SolveReport {
    checkOptions("solve", options, ["time"]);
    return this.allocating(() => this.attempt(options));
  }

  /** Lets go of the memory now, rather than when the solver is collected. */
  dispose(): void {
    for (const part of [this.systems, this.residual, this.jacobian, this.action]) part?.dispose();
  }

  private allocating<Result>(work: () => Result): Result {
    return withinMemory(`a system of ${this.unknown.space.dofCount} unknowns`, work);
  }

  private attempt(options: TimeOptions): SolveReport {
    if (this.systems.isStale) {
      this.systems.dispose();
      this.systems = new LinearSystems(this.unknown, this.options, this.equation.isLinear);
      this.latest = undefined;
    }
    const { systems, jacobian } = this;
    const { space, values } = this.unknown;
    const constraints = new Constraints(space, this.options.dirichlet ?? [], options);
    const former = values.slice();
    systems.iterations = 0;
    try {
      const isLinear = this.equation.isLinear && jacobian instanceof AssembledJacobian;
      const steps = isLinear
        ? this.solveLinear(jacobian, constraints, options, former)
        : this.iterate(constraints, options);
      systems.checkUnique();
      constraints.impose(values);
      systems.nullSpace?.normalise(values);
      if (!this.isDiagnosed) this.diagnose(constraints, options);
      return { solver: systems.description, steps, linearIterations: systems.iterations };
    } catch (error) {
      values.set(former);
      this.latest = undefined;
      systems.dispose();
      throw error;
    }
  }

  /** Warns, after the first solve, of what makes a regular problem other than the user is likely to mean. */
  private diagnose(constraints: Constraints, time: TimeOptions): void {
    const { blocks, unknown, systems } = this;
    const { space, name = "the unknown" } = unknown;
    this.isDiagnosed = true;
    // Another Jacobian than the derivative may leave terms out.
    if (this.options.jacobian) return;
    warnOfUncoveredCells(blocks, space, name, constraints.dofs);
    warnOfUnstablePairs(blocks, space, name);
    if (systems.operator) warnOfLoadedPins(this.form, unknown, systems.operator, constraints, time);
  }

  private solveLinear(
    jacobian: AssembledJacobian,
    constraints: Constraints,
    time: TimeOptions,
    guess: Float64Array,
  ): [] {
    const { systems } = this;
    const { space, values } = this.unknown;
    // At zero the residual is the load alone, so the answer owes nothing to the first guess.
    if (this.equation.holdsUnknown) values.fill(0);
    const load = this.residual.assemble(time);
    scale(load, -1);
    const before = this.latest && fingerprint(jacobian.matrix.values);
    const matrix = jacobian.evaluate(time);
    constraints.eliminate(matrix, load);
    if (space.mesh.ranks.some(!before || before !== fingerprint(matrix.values))) systems.prepare(matrix, time.time);
    const whole = space.sharing?.whole(matrix) ?? matrix;
    this.latest = this.linearisation([]);
    values.set(systems.solve(load, isWorthTrying(space.mesh.ranks, guess, whole, load) ? { guess } : {}));
    if (systems.nullSpace) {
      const forces = new Float64Array(load.length);
      whole.apply(values, forces);
      subtractFrom(forces, load);
      systems.nullSpace.checkBalance(whole, values, load);
    }
    return [];
  }

  private iterate(constraints: Constraints, time: TimeOptions): NewtonStep[] {
    const { jacobian, systems } = this;
    const { space, values: state } = this.unknown;
    const { ranks } = space.mesh;
    if (!state.every(Number.isFinite))
      throw new InputError("The first guess, which is the unknown's present value, is not finite.");
    const residual = this.residualFunction(constraints, time);
    // The coefficients of a problem in a trial function are data, even where they hold the unknown's former values.
    const guess = this.action && state.slice();
    const evaluate = (): LinearOperator =>
      guess ? withValues(state, guess, () => jacobian.evaluate(time)) : jacobian.evaluate(time);
    const linearise = (held?: Uint8Array): Linearisation => {
      const share = evaluate();
      const free = space.sharing?.whole(share) ?? share;
      this.latest = this.linearisation(jacobian.couplings());
      const defect = defectOf(ranks, constraints, state, (change, effect) => free.apply(change, effect));
      systems.prepare(jacobian.constrain(constraints, held), time.time);
      return { ...this.latest, defect };
    };
    const bounds = this.bounds(constraints, time);
    const earlier = this.options.reuseJacobian && !bounds ? this.earlier(constraints, residual) : undefined;
    const steps = newton(
      { state, fieldStarts: fieldStartsOf(space), residual, linearise, bounds, earlier, ranks },
      this.newtonOptions(),
    );
    if (systems.operator) systems.nullSpace?.checkBalance(systems.operator, state, residual());
    return steps;
  }

  private residualFunction(constraints: Constraints, time: TimeOptions): () => Float64Array {
    const linearPart = this.action?.evaluate(time);
    const load = linearPart && this.residual.assemble(time);
    return () => {
      const vector = load ? new Float64Array(load.length) : this.residual.assemble(time);
      linearPart?.apply(this.unknown.values, vector);
      if (load) addScaled(vector, 1, load);
      constraints.clear(vector);
      return vector;
    };
  }

  private linearisation(couplings: number[][]): Linearisation {
    return { couplings, solve: (rightSide, tolerance) => this.systems.solve(rightSide, { tolerance }) };
  }

  /** The Jacobian of the last solve has lost its constrained columns, so the conditions' effect is taken from the residual. */
  private earlier(constraints: Constraints, residual: () => Float64Array): Linearisation | undefined {
    if (!this.latest) return undefined;
    const { space, values } = this.unknown;
    try {
      const defect = defectOf(space.mesh.ranks, constraints, values, (change, effect) => {
        effect.set(
          withValues(
            values,
            values.map((value, k) => value + change[k]),
            residual,
          ),
        );
        addScaled(effect, -1, residual());
      });
      return { ...this.latest, defect };
    } catch (error) {
      if (error instanceof NonFiniteError) return undefined;
      throw error;
    }
  }

  private bounds(constraints: Constraints, time: TimeOptions): BoxBounds | undefined {
    if (this.options.bounds === undefined) return undefined;
    const { space, values } = this.unknown;
    const { lower, upper } = boundsOn(space, this.options.bounds, { ...time, constraints });
    const feasible = values.map((value, k) => Math.min(upper[k], Math.max(lower[k], value)));
    withValues(values, this.action ? values.slice() : feasible, () => this.jacobian.evaluate(time));
    const diagonal = this.jacobian.diagonal();
    const starts = fieldStartsOf(space);
    // F = 0 and -F = 0 are one equation, so they must be one inequality too.
    const isReversed = starts
      .slice(1)
      .map((end, field) => !space.mesh.ranks.some(!diagonal.subarray(starts[field], end).every((value) => value < 0)));
    return { lower, upper, isReversed };
  }

  private newtonOptions(): NewtonOptions {
    const { tolerance, lineSearch, reuseJacobian, monitor, picard, solver } = this.options;
    const { inexact = solver === undefined, maxIterations = picard ? PICARD_ITERATIONS : undefined } = this.options;
    return { tolerance, maxIterations, lineSearch, reuseJacobian, inexact, monitor };
  }
}

function withValues<Result>(state: Float64Array, values: Float64Array, work: () => Result): Result {
  const former = state.slice();
  state.set(values);
  try {
    return work();
  } finally {
    state.set(former);
  }
}

/** An iteration that starts further off than zero has more to do, and may lose the solution in the guess's round-off. */
function isWorthTrying(ranks: Ranks, guess: Float64Array, matrix: LinearOperator, load: Float64Array): boolean {
  if (!ranks.some(norm(guess) !== 0)) return false;
  const defect = new Float64Array(load.length);
  matrix.apply(guess, defect);
  subtractFrom(load, defect);
  const [left, given] = ranks.sum([norm(defect), norm(load)]);
  return left < given;
}

/** Boundary values enter through the first linear step, which spreads them inwards; set at once, they could fold a cell. */
function defectOf(
  ranks: Ranks,
  constraints: Constraints,
  state: Float64Array,
  findEffect: (change: Float64Array, effect: Float64Array) => void,
): Linearisation["defect"] {
  const change = state.slice();
  constraints.impose(change);
  addScaled(change, -1, state);
  if (!ranks.some(change.some((value) => value !== 0))) return undefined;
  const effect = new Float64Array(change.length);
  findEffect(change, effect);
  constraints.clear(effect);
  return { change, effect };
}
