import { Constraints, type Field, type TimeOptions } from "@weakform/assembly";
import { SeamGuard } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import type { LinearSolver } from "@weakform/iterative";
import { checkNewtonOptions } from "@weakform/iterative/internal";
import { SingularMatrixError } from "@weakform/linalg";
import { InputError, warn } from "@weakform/runtime";
import { asPart, checkOptions, during, isBrowserBundle, Stopwatch, withinMemory } from "@weakform/runtime/internal";
import { MatrixFreeDecision } from "../matrix-free/decision.js";
import { GivenUp } from "../matrix-free/matrix-free-solver.js";
import { boundsOn, warnOfValuesOutside } from "../system/bounds.js";
import { ConstrainedSystem, type Instance, newtonOptionsOf } from "../system/constrained-system.js";
import { type DeclaredNullSpace, declaredNullSpace } from "../system/null-space.js";
import { SOLVER_OPTIONS, type SolveReport, type VariationalSolverOptions } from "./api.js";
import { checkMatrixFits, strongFormAdvice, warnOfUncoveredCells, warnOfUnstablePairs } from "./diagnosis.js";
import { type Equation, equationOf } from "./equation.js";
import { warnOfLoadedPins } from "./pins.js";
import { SteadyEquations } from "./steady-equations.js";
import { type FieldPair, fieldPairsOf } from "./structure.js";

const PICARD_ITERATIONS = 200;

/** A system, with the null space that it was given for one geometry of the mesh. */
interface Posed {
  readonly system: ConstrainedSystem;
  readonly nullSpace: DeclaredNullSpace | undefined;
  readonly geometry: number;
}

/**
 * Solves one problem again and again as its data change, keeping kernels, sparsity pattern and orderings. While the
 * matrix of a linear problem stays the same, its factors or its preconditioner are kept too.
 *
 * @example
 * ```ts
 * import { constant, field, form, functionSpace, testFunction, unitInterval, VariationalSolver } from "weakform";
 *
 * const V = functionSpace(unitInterval(4), "Lagrange", 1);
 * const [u, load] = [field(V), constant(0)];
 * const solver = new VariationalSolver(form("(u + u**3 - load)*v*dx", { u, v: testFunction(V), load }), u);
 * for (const value of [2, 10]) {
 *   load.value = value;
 *   solver.solve(); // starts from the last solution
 * }
 * console.log(u.values[0].toFixed(4)); // → 2.0000
 * ```
 */
export class VariationalSolver {
  private readonly equation: Equation;
  private readonly pairs: readonly FieldPair[];
  private readonly seams = new SeamGuard();
  private readonly stopwatch = new Stopwatch();
  /** Set until the first solve, if the system may be better off without its matrix. */
  private decision: MatrixFreeDecision | undefined;
  /** The solver that was chosen for the system without its matrix, and the one that was given up. */
  private chosen: LinearSolver | undefined;
  private givenUp: string | undefined;
  private equations: SteadyEquations;
  private posed: Posed;
  private isDiagnosed = false;
  private wasUnstable = false;

  /** @param form The residual F of F = 0: a form in the unknown, or in a trial function for a linear problem. */
  constructor(
    private readonly form: Form,
    private readonly unknown: Field,
    private readonly options: VariationalSolverOptions = {},
  ) {
    checkOptions("solve", options, SOLVER_OPTIONS);
    checkNewtonOptions(options);
    this.equation = this.stopwatch.time("assembly", () => equationOf(form, unknown, options));
    this.pairs = fieldPairsOf(this.equation.jacobian, unknown.space);
    const outline = { space: unknown.space, forms: [this.equation.jacobian], couplings: this.pairs, options };
    // A page downloads multigrid without matrices only if its program names that method.
    this.decision = isBrowserBundle ? undefined : MatrixFreeDecision.pending(outline);
    this.equations = this.timed("assembly", () => this.makeEquations());
    this.posed = this.timed("assembly", () => this.pose());
  }

  /** Puts the solution into the unknown, starting from its present values. A failure throws, and leaves them as they were. */
  solve(options: TimeOptions = {}): SolveReport {
    checkOptions("solve", options, ["time"]);
    const { values } = this.unknown;
    const former = values.slice();
    try {
      const report = asPart(1, () => this.timed("solving", () => this.attemptEachWay(options, former)));
      this.seams.check(this.unknown.space, values);
      return this.stopwatch.stamp(report);
    } catch (error) {
      values.set(former);
      const advice = error instanceof SingularMatrixError && this.strongFormAdvice();
      if (advice) error.message = `The system is singular. ${advice}`;
      throw error;
    }
  }

  /** Lets go of the memory now, rather than when the solver is collected. */
  dispose(): void {
    this.posed.system.dispose();
    this.equations.dispose();
  }

  private timed<Result>(phase: "assembly" | "solving", work: () => Result): Result {
    const what = `a system of ${this.unknown.space.dofCount} unknowns`;
    return this.stopwatch.time(phase, () => withinMemory(what, () => this.seams.allowing(work)));
  }

  private makeEquations(): SteadyEquations {
    const { equation, unknown } = this;
    const { matrixFree = false } = this.options;
    if (this.decision) return new SteadyEquations(equation, unknown, true, this.decision.storeFactors);
    if (!matrixFree) checkMatrixFits(this.pairs, unknown.space);
    return new SteadyEquations(equation, unknown, matrixFree);
  }

  /** Goes on with a solver that needs no matrix, or with none, in the usual way. */
  private adopt(chosen: LinearSolver | undefined): void {
    this.decision = undefined;
    this.chosen = chosen;
    if (!chosen) {
      const equations = during("assembly", () => this.makeEquations());
      this.dispose();
      this.equations = equations;
    }
    this.posed = this.pose();
  }

  private attemptEachWay(options: TimeOptions, guess: Float64Array): Omit<SolveReport, "timings"> {
    try {
      return this.attempt(options);
    } catch (error) {
      if (!(error instanceof GivenUp)) throw error;
      this.givenUp = error.method;
      this.adopt(undefined);
      this.unknown.values.set(guess);
      return this.attempt(options);
    }
  }

  private pose(): Posed {
    const { space, name = "the unknown" } = this.unknown;
    const { solver = this.chosen, matrixFree = this.chosen !== undefined } = this.options;
    const { picard, maxIterations = picard ? PICARD_ITERATIONS : undefined } = this.options;
    const nullSpace = declaredNullSpace(this.options.nullSpace, space, name);
    const settings = { space, name, isLinear: this.equation.isLinear, solver, matrixFree, nullSpace };
    const system = new ConstrainedSystem(this.equations, settings, { ...newtonOptionsOf(this.options), maxIterations });
    return { system, nullSpace, geometry: nullSpace ? space.mesh.geometryVersion() : 0 };
  }

  private attempt({ time }: TimeOptions): Omit<SolveReport, "timings"> {
    const { space, values } = this.unknown;
    const { isLinear, holdsUnknown } = this.equation;
    if (this.posed.nullSpace && this.posed.geometry !== space.mesh.geometryVersion()) {
      this.posed.system.dispose();
      this.posed = this.pose();
    }
    if (!isLinear && !values.every(Number.isFinite)) {
      throw new InputError("The first guess, which is the unknown's present value, is not finite.");
    }
    const constraints = new Constraints(space, this.options.dirichlet ?? [], { time });
    if (this.decision) this.adopt(this.decision.solverFor(this.equations.terms(), constraints, time));
    const { system, nullSpace } = this.posed;
    const bounds = this.options.bounds === undefined ? undefined : boundsOn(space, this.options.bounds, { time });
    if (bounds) warnOfValuesOutside(bounds, constraints);
    const before = system.linearIterations;
    this.equations.moveTo({ time });
    // The coefficients of a problem in a trial function are data, even where they hold the unknown's former values.
    const guess = holdsUnknown || isLinear ? values : values.slice();
    const { maxIterations, lineSearch = true, jacobian } = this.options;
    // Whoever has set a limit on the iteration expects to hear of its failure.
    const mayContinue = holdsUnknown && !bounds && !jacobian && lineSearch && maxIterations === undefined;
    const instance = { constraints, target: constraints.values, time, bounds, mayContinue };
    const { unknowns, steps, shares } = system.solve(instance, guess);
    values.set(unknowns);
    nullSpace?.normalise(values);
    if (!this.isDiagnosed) during("checks", () => this.diagnose(constraints, { time }));
    const { description, reason } = system;
    const solver = this.givenUp ? `${description}, after giving up ${this.givenUp}` : description;
    const linearIterations = system.linearIterations - before;
    if (holdsUnknown && !isLinear && steps.length > 0) during("checks", () => this.warnIfUnstable(instance));
    return { solver, steps, linearIterations, ...(reason && { reason }), ...(shares && { continuation: shares }) };
  }

  private warnIfUnstable(instance: Instance): void {
    const { jacobian, picard, reuseJacobian } = this.options;
    if (this.wasUnstable || jacobian || picard || reuseJacobian) return;
    this.wasUnstable = this.posed.system.isUnstable(instance);
    if (!this.wasUnstable) return;
    warn(
      "The solution is an unstable equilibrium, as that of a structure beyond its buckling load: the stiffness is " +
        "not positive there. To reach a stable one, apply the load in small steps, with a small imperfection.",
    );
  }

  private strongFormAdvice(): string | undefined {
    return strongFormAdvice(this.pairs, this.unknown.space, this.unknown.name ?? "the unknown");
  }

  /** Warns, after the first solve, of what makes a regular problem other than the user is likely to mean. */
  private diagnose(constraints: Constraints, time: TimeOptions): void {
    const { pairs, unknown } = this;
    const { space, name = "the unknown" } = unknown;
    const { operator } = this.posed.system;
    this.isDiagnosed = true;
    // Another Jacobian than the derivative may leave terms out.
    if (this.options.jacobian) return;
    const advice = this.strongFormAdvice();
    if (advice) warn(advice);
    warnOfUncoveredCells(pairs, space, name, constraints.dofs);
    warnOfUnstablePairs(pairs, space, name);
    if (operator) warnOfLoadedPins(this.form, unknown, operator, constraints, time);
  }
}
