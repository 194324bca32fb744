import { type Constraints, NonFiniteError } from "@weakform/assembly";
import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import {
  type BoxBounds,
  type Linearisation,
  NewtonError,
  type NewtonOptions,
  type NewtonStep,
  type NonlinearSystem,
  newton,
} from "@weakform/iterative";
import { correct, couplingSizes, fingerprint } from "@weakform/iterative/internal";
import { type LinearOperator, SingularMatrixError, SparseMatrix } from "@weakform/linalg";
import { addScaled, imageOf, norm, scale, subtractFrom } from "@weakform/linalg/internal";
import { during } from "@weakform/runtime/internal";
import { isSmall } from "../automatic/cost.js";
import { isDisplacement } from "../spaces/modes.js";
import type { Equations } from "../spaces/origin.js";
import { fieldStartsOf, leavesOf } from "../spaces/parts.js";
import { boundsUnder, checkTiedBounds } from "./bounds.js";
import { adviceAt, continuation, type Pace, type Path } from "./continuation.js";
import { LinearSystem, type SystemSettings } from "./linear-system.js";
import { isUnstable } from "./stability.js";

/** What changes from one solve of a system to the next. */
export interface Instance {
  readonly constraints: Constraints;
  /** A vector whose constrained part the unknowns are to have. */
  readonly target: Float64Array;
  readonly time: number | undefined;
  /** If the unknowns are a change: the value that it is added to. Bounds and Newton's tolerance apply to the sum. */
  readonly origin?: Float64Array;
  readonly bounds?: BoxBounds;
  /** Marks the unknowns that keep their constrained part, and are otherwise zero. */
  readonly frozen?: Uint8Array;
  /** Whether to apply the data in stages if Newton's method fails. A time step has a better way: to shrink. */
  readonly mayContinue?: boolean;
  /** Whether a shorter stage will be tried if the solve fails. */
  readonly mayRetreat?: boolean;
}

/** The solution of a system, and the steps of Newton's method that led there. */
export interface Solved {
  readonly unknowns: Float64Array;
  readonly steps: NewtonStep[];
  /** The shares of the data at which it was solved, if it took continuation. */
  readonly shares?: number[];
}

/** After Newton's method has failed, continuation is the last resort. Before it, it is worth only a few trials. */
const PATIENT: Pace = { firstIncrement: 1 / 8, mostFailures: Infinity };
const BOLD: Pace = { firstIncrement: 1, mostFailures: 6 };
/** At the end of a path the solution is near. A stage that takes long is better tried shorter. */
const LAST_STAGE: NewtonOptions = { maxIterations: 20, lineSearch: false };

/** The options of Newton's method among those of a solve. Steps are inexact unless the user has chosen the solver. */
export function newtonOptionsOf(options: NewtonOptions & Pick<SystemSettings, "solver">): NewtonOptions {
  const {
    tolerance,
    maxIterations,
    lineSearch,
    reuseJacobian,
    monitor,
    inexact = options.solver === undefined,
  } = options;
  return { tolerance, maxIterations, lineSearch, reuseJacobian, inexact, monitor };
}

/**
 * Equations under constraints, solved again and again: a steady problem, or the stages of a time step. While the matrix
 * stays the same, so does its solver.
 */
export class ConstrainedSystem {
  private readonly linear: LinearSystem;
  private readonly fieldStarts: number[];
  /** The Jacobian without constraints, as last taken. An assembled one has been overwritten since. */
  private jacobian: OperatorWithDiagonal | undefined;
  /** That Jacobian ready to solve with, if the linear solver holds it. */
  private latest: Linearisation | undefined;
  private jacobianCount = 0;

  constructor(
    private readonly equations: Equations,
    private readonly settings: SystemSettings,
    private readonly newtonOptions: NewtonOptions,
  ) {
    this.linear = new LinearSystem(settings);
    this.fieldStarts = fieldStartsOf(settings.space);
  }

  /** The linear solver, in words. */
  get description(): string {
    return this.linear.description;
  }

  /** What the linear solver was chosen for, unless it was given. */
  get reason(): string | undefined {
    return this.linear.reason;
  }

  /** The iterations of the linear solver so far. */
  get linearIterations(): number {
    return this.linear.iterations;
  }

  /** The last constrained Jacobian. */
  get operator(): LinearOperator | undefined {
    return this.linear.matrix?.whole;
  }

  /** Solves, from a first guess or from zero. Without an origin, Newton's method works in the guess's own array. */
  solve(instance: Instance, guess?: Float64Array): Solved {
    return this.guarded(() => {
      const solved = this.settings.isLinear ? this.solveLinear(instance, guess) : this.solveNonlinear(instance, guess);
      during("checks", () => this.linear.checkUnique());
      instance.constraints.copy(instance.target, solved.unknowns);
      return solved;
    });
  }

  /** The inverse of the Jacobian at zero, with results that have no constrained part. It overwrites its operand. */
  inverse(instance: Instance): (load: Float64Array) => Float64Array {
    this.guarded(() => this.withJacobian(instance, undefined, () => undefined));
    return (load) => this.guarded(() => this.linear.solve(restricted(instance, load), {}));
  }

  /** Whether the last Jacobian is shown to be the stiffness of an unstable solid. Only factors can tell that cheaply. */
  isUnstable(instance: Instance): boolean {
    const { linear, operator, settings } = this;
    const isSolid = settings.space.leaves.length === 1 && isDisplacement(settings.space);
    if (!isSolid || settings.nullSpace || instance.bounds || !linear.isFactorised) return false;
    const restrict = (load: Float64Array): Float64Array => restricted(instance, load);
    const solve = (load: Float64Array): Float64Array => linear.solve(load, { tolerance: 1e-2 });
    return operator instanceof SparseMatrix && this.guarded(() => isUnstable(operator, restrict, solve));
  }

  /** Lets go of the linear solver. A later solve sets up a new one. */
  dispose(): void {
    this.latest = undefined;
    this.linear.dispose();
  }

  /** A failure may leave the linear solver half set up. */
  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** One step from the vector that has only the constrained part, so that the answer owes nothing to the guess. */
  private solveLinear(instance: Instance, given: Float64Array | undefined): Solved {
    const { constraints, target } = instance;
    const { space, nullSpace } = this.settings;
    const guess = given?.slice();
    const isLifted = space.mesh.ranks.some(constraints.involved().some((dof) => target[dof] !== 0));
    const lift = isLifted ? new Float64Array(space.dofCount) : undefined;
    if (lift) constraints.copy(target, lift);
    const load = this.withJacobian(instance, lift, () => restricted(instance, this.equations.residual(lift)));
    scale(load, -1);
    if (guess) constraints.clear(guess);
    const unknowns = this.linear.solve(load, guess && this.isWorthTrying(guess, load) ? { guess } : {});
    if (nullSpace) {
      const residual = this.defectOf(unknowns, load);
      const state = unknowns.slice();
      if (instance.origin) addScaled(state, 1, instance.origin);
      nullSpace.checkBalance(this.operator as LinearOperator, state, residual);
    }
    return { unknowns, steps: [] };
  }

  /** Brings the solver up to date with the Jacobian, and does some work before that is constrained. */
  private withJacobian<Result>(instance: Instance, unknowns: Float64Array | undefined, work: () => Result): Result {
    const { latest, equations } = this;
    if (latest && equations.hasSameJacobian?.(unknowns)) return work();
    const before = latest && !equations.hasSameJacobian ? entriesOf(this.linear.matrix?.share) : undefined;
    const jacobian = this.takeJacobian(unknowns);
    const result = work();
    const matrix = constrained(jacobian, instance, instance.frozen);
    if (this.settings.space.mesh.ranks.some(!before || before !== entriesOf(matrix)))
      this.prepare(matrix, instance, instance.frozen);
    this.latest = this.linearisation([], instance);
    return result;
  }

  /**
   * Newton's method, with continuation if it fails. A large solid or flow takes continuation first, since damped steps
   * lead through unstable states, whose matrices no iteration suits.
   */
  private solveNonlinear(instance: Instance, guess: Float64Array | undefined): Solved {
    if (!instance.mayContinue || !guess) return this.iterate(instance, guess, this.newtonOptions);
    const { space, solver } = this.settings;
    const isLargeMotion = !solver && !isSmall(space) && leavesOf(space).some((leaf) => isDisplacement(leaf.space));
    const bold = isLargeMotion ? this.follow({ ...instance, mayRetreat: true }, guess, BOLD) : undefined;
    if (bold?.shares.at(-1) === 1)
      return { unknowns: guess, ...bold, shares: bold.shares.length > 1 ? bold.shares : undefined };
    const before = this.jacobianCount;
    try {
      return this.iterate(instance, guess, this.newtonOptions);
    } catch (error) {
      // If the very first Jacobian is singular, every stage would start with it.
      const hasStrayed = error instanceof SingularMatrixError && this.jacobianCount > before + 1;
      if (!(error instanceof NewtonError || hasStrayed)) throw error;
      const path = this.follow(instance, guess, PATIENT);
      const reached = path.shares.at(-1) ?? 0;
      if (reached === 1) return { unknowns: guess, ...path };
      throw error instanceof NewtonError && reached > 0 ? error.withRemedy(adviceAt(reached)) : error;
    }
  }

  /** Follows F(u) = (1 − s) F(u₀) from s = 0 to 1, and the boundary values with it. */
  private follow(instance: Instance, guess: Float64Array, pace: Pace): Path {
    const options = this.newtonOptions;
    const [start, imbalance] = [guess.slice(), this.equations.residual(guess).slice()];
    const solveAt = (share: number): NewtonStep[] => {
      const target =
        share === 1 ? instance.target : start.map((value, k) => value + share * (instance.target[k] - value));
      const relief = imbalance.map((value) => (1 - share) * value);
      const steps = correct(this.posed({ ...instance, target }, guess, relief), options);
      if (share < 1) return steps;
      const renumbered = (step: NewtonStep): NewtonStep => ({ ...step, iteration: steps.length + step.iteration });
      const monitor = (step: NewtonStep): void => options.monitor?.(renumbered(step));
      return [...steps, ...this.iterate(instance, guess, { ...options, ...LAST_STAGE, monitor }).steps];
    };
    return continuation(guess, solveAt, pace);
  }

  private iterate(instance: Instance, guess: Float64Array | undefined, newtonOptions: NewtonOptions): Solved {
    const { constraints, origin } = instance;
    const { space, nullSpace } = this.settings;
    const system = this.posed(instance, shifted(guess ?? new Float64Array(space.dofCount), origin, 1));
    const { state, residual } = system;
    const unknowns = (): Float64Array => shifted(state, origin, -1);
    const bounds =
      instance.bounds && boundsUnder(instance.bounds, constraints, space, state, () => this.takeJacobian(unknowns()));
    const mayReuse = newtonOptions.reuseJacobian && !bounds && this.latest?.couplings.length;
    const target = shifted(instance.target, origin, 1);
    const earlier = mayReuse ? this.earlier(state, constraints.defect(state, target), residual) : undefined;
    const steps = newton({ ...system, bounds, earlier }, newtonOptions);
    if (instance.bounds) checkTiedBounds(instance.bounds, constraints, space, state);
    nullSpace?.checkBalance(this.operator as LinearOperator, state, residual());
    return { unknowns: unknowns(), steps };
  }

  /**
   * The equations as Newton's method sees them.
   * @param relief Is taken off the residual.
   */
  private posed(instance: Instance, state: Float64Array, relief?: Float64Array): NonlinearSystem {
    const { equations, fieldStarts } = this;
    const { constraints, origin } = instance;
    const { space } = this.settings;
    const target = shifted(instance.target, origin, 1);
    const unknowns = (): Float64Array => shifted(state, origin, -1);
    const residual = (): Float64Array => {
      const forces = equations.residual(unknowns());
      if (relief) addScaled(forces, -1, relief);
      return restricted(instance, forces);
    };
    const linearise = (active?: Uint8Array): Linearisation => {
      // An operator without entries stays whole under its constraints, so it can serve again, with its preconditioner.
      const isKept =
        this.latest?.couplings.length && this.settings.matrixFree && !active && equations.hasSameJacobian?.(unknowns());
      const jacobian = (isKept && this.jacobian) || this.takeJacobian(unknowns());
      // Boundary values enter through a linear step, which spreads them inwards. Set at once, they could fold a cell.
      const change = constraints.defect(state, target);
      const defect = change && {
        change,
        effect: restricted(instance, imageOf(space.ownership.whole(jacobian), change)),
      };
      if (!this.latest) {
        const [couplings, held] = [couplingSizes(jacobian, fieldStarts), active ?? instance.frozen];
        this.prepare(constrained(jacobian, instance, held), instance, held);
        this.latest = this.linearisation(couplings, instance);
      }
      return { ...this.latest, defect };
    };
    const componentCounts = space.leaves.map(({ copies }) => copies);
    return { state, fieldStarts, componentCounts, residual, linearise, ranks: space.mesh.ranks };
  }

  /** The Jacobian of the last solve has lost its constrained columns, so the conditions' effect is taken from the residual. */
  private earlier(
    state: Float64Array,
    change: Float64Array | undefined,
    residual: () => Float64Array,
  ): Linearisation | undefined {
    if (!change || !this.latest) return this.latest;
    const start = state.slice();
    try {
      const before = residual();
      addScaled(state, 1, change);
      const effect = residual();
      addScaled(effect, -1, before);
      return { ...this.latest, defect: { change, effect } };
    } catch (error) {
      if (error instanceof NonFiniteError) return undefined;
      throw error;
    } finally {
      state.set(start);
    }
  }

  private takeJacobian(unknowns: Float64Array | undefined): OperatorWithDiagonal {
    this.latest = undefined;
    this.jacobianCount++;
    this.jacobian = this.equations.jacobian(unknowns);
    return this.jacobian;
  }

  private prepare(
    matrix: LinearOperator,
    { constraints, time, mayRetreat }: Instance,
    held: Uint8Array | undefined,
  ): void {
    try {
      during("setUp", () =>
        this.linear.prepare(matrix, { equations: this.equations, constraints, held, time, mayRetreat }),
      );
    } catch (error) {
      // Newton's method may try again, with other unknowns held.
      this.linear.dispose();
      throw error;
    }
  }

  private linearisation(couplings: number[][], { constraints }: Instance): Linearisation {
    const solve = (rightSide: Float64Array, tolerance?: number): Float64Array => {
      const solution = this.linear.solve(rightSide, { tolerance });
      // An iteration meets the ties only to its tolerance.
      constraints.clear(solution);
      return solution;
    };
    return { couplings, solve, isIterative: this.linear.isIterating };
  }

  /** An iteration that starts further off than zero has more to do, and may lose the solution in the guess's round-off. */
  private isWorthTrying(guess: Float64Array, load: Float64Array): boolean {
    const { ranks } = this.settings.space.mesh;
    if (!ranks.some(norm(guess) !== 0)) return false;
    const [left, given] = ranks.sum([norm(this.defectOf(guess, load)), norm(load)]);
    return left < given;
  }

  private defectOf(solution: Float64Array, load: Float64Array): Float64Array {
    const defect = imageOf(this.operator as LinearOperator, solution);
    subtractFrom(load, defect);
    return defect;
  }
}

function entriesOf(operator: LinearOperator | undefined): string | undefined {
  return operator instanceof SparseMatrix ? fingerprint(operator.values) : undefined;
}

function constrained(
  jacobian: OperatorWithDiagonal,
  { constraints }: Instance,
  held: Uint8Array | undefined,
): LinearOperator {
  return jacobian instanceof SparseMatrix
    ? constraints.constrain(jacobian, { held })
    : constraints.constrainOperator(jacobian, held);
}

/** Leaves in a residual only the forces on the unknowns that are solved for. */
function restricted({ constraints, frozen }: Instance, residual: Float64Array): Float64Array {
  constraints.restrict(residual);
  for (let k = 0; frozen && k < frozen.length; k++) if (frozen[k]) residual[k] = 0;
  return residual;
}

/** A vector plus or minus an origin, or the vector itself if there is none. */
function shifted(vector: Float64Array, origin: Float64Array | undefined, sign: number): Float64Array {
  return origin ? vector.map((value, k) => value + sign * origin[k]) : vector;
}
