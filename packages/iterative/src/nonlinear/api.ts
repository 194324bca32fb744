import { SolveError } from "@weakform/runtime";
import type { Reductions } from "../api.js";

/** A system of equations, as Newton's method sees it. */
export interface NonlinearSystem {
  /** The unknowns, which are changed in place. */
  readonly state: Float64Array;
  /** Where each field starts, and where the last one ends. Each field is judged in its own units. */
  readonly fieldStarts: readonly number[];
  /** By field, the number of components that alternate in it. By default 1. */
  readonly componentCounts?: readonly number[];
  /** Makes the problem a variational inequality. */
  readonly bounds?: BoxBounds;
  /** The Jacobian of an earlier solve, for `reuseJacobian` to try first. */
  readonly earlier?: Linearisation;
  /** The processes that each hold a part of the state, if there are several. They take every decision together. */
  readonly ranks?: Reductions;
  /** The residual at `state`, zero where constrained. Throws a `NonFiniteError` outside the equations' domain. */
  residual(): Float64Array;
  /** The Jacobian at `state`. The unknowns that `held` marks rest on a bound: uncouple them, as `eliminateFixed` does. */
  linearise(held?: Uint8Array): Linearisation;
}

/** Limits on each unknown, infinite where there is none. On a lower bound the residual may stay positive. */
export interface BoxBounds {
  /** The least value of each unknown. */
  readonly lower: Float64Array;
  /** The largest value of each unknown. */
  readonly upper: Float64Array;
  /** By field: whether its equations have the other sign, so that the residual falls as the unknown rises. */
  readonly isReversed?: readonly boolean[];
}

/** The Jacobian at one state, ready to solve with. */
export interface Linearisation {
  /** The change in the constrained unknowns that meets their conditions, and its effect on the residual. */
  readonly defect?: { readonly change: Float64Array; readonly effect: Float64Array };
  /** The largest entry in each block, by the field of the equation and then of the unknown: see `couplingSizes`. */
  readonly couplings: readonly (readonly number[])[];
  /** Set if every solve is dear, as an iteration is. Inexact steps then estimate their error by a solve only near the end. */
  readonly isIterative?: boolean;
  /** The solution for a right-hand side. `accuracy` is the relative residual that would do, if not the solver's own. */
  solve(rightSide: Float64Array, accuracy?: number): Float64Array;
}

/** When Newton's method stops, and how it steps. */
export interface NewtonOptions {
  /** The estimated error at which to stop, relative to how much each field varies. 1e-10 by default. */
  readonly tolerance?: number;
  /** 50 by default, and 500 with bounds. */
  readonly maxIterations?: number;
  /** Whether to shorten steps that bring no progress. True by default. */
  readonly lineSearch?: boolean;
  /** Keeps a Jacobian, with its factors or preconditioner, for as long as the error falls quickly. */
  readonly reuseJacobian?: boolean;
  /** Asks of an iterative linear solver only the accuracy that each step can use. */
  readonly inexact?: boolean;
  /** Called after each step. */
  readonly monitor?: (step: NewtonStep) => void;
}

/** The keys of `NewtonOptions`. */
export const NEWTON_OPTIONS = ["tolerance", "maxIterations", "lineSearch", "reuseJacobian", "inexact", "monitor"];

/** One step of Newton's method. */
export interface NewtonStep {
  /** The number of the step. */
  readonly iteration: number;
  /** The share of the full step that was taken. */
  readonly damping: number;
  /** The estimated error after it, relative to the fields' sizes. */
  readonly error: number;
}

/** Newton's method gave no answer. */
export class NewtonError extends SolveError {
  /** The name of the error's class. */
  override name = "NewtonError";

  constructor(
    private readonly reason: string,
    /** The steps that were taken before it gave up. */
    readonly steps: readonly NewtonStep[],
    remedy = "Start from a better guess, or apply the load in steps.",
  ) {
    const latest = steps.slice(-4).map(({ error }) => error.toExponential(1));
    const history = steps.length > 0 ? ` Its last relative errors were ${latest.join(", ")}.` : "";
    super(`Newton's method did not converge: ${reason}.${history} ${remedy}`);
  }

  /** @internal The same failure, with advice that suits the caller. */
  withRemedy(remedy: string): NewtonError {
    return new NewtonError(this.reason, this.steps, remedy);
  }
}
