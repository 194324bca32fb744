import type { LinearOperator } from "@weakform/linalg";
import type { Preconditioner, SolverContext } from "../api.js";
import type { History, IterationMonitor } from "./history.js";
import type { Vector, Workspace } from "./workspace.js";

/** What all iterative solvers can be told. */
export interface IterativeOptions {
  /** By default none. */
  readonly preconditioner?: Preconditioner;
  /** The bound on ‖b − A x‖ / ‖b‖, by default 1e-8. A function is asked before each solve. */
  readonly tolerance?: number | (() => number);
  /** The solve fails after so many iterations. By default 10,000. */
  readonly maxIterations?: number;
  /** Does so many iterations and accepts the result, whatever its residual: for smoothers and inner solves. */
  readonly iterations?: number;
  /** Starts each solve from the best combination of up to so many earlier solutions. By default 0. */
  readonly earlierSolves?: number;
  /** Is called with the number and the relative residual of each iteration. */
  readonly monitor?: IterationMonitor;
}

/** A preconditioned system, as a method sees it. */
export interface KrylovSystem {
  readonly matrix: LinearOperator;
  /** It maps into the complement of the null space. */
  readonly preconditioner: LinearOperator & { readonly isVariable: boolean };
  readonly context: SolverContext;
  readonly vectors: Workspace;
  /** An orthonormal basis of what lies outside the range. */
  readonly leftNullSpace: readonly Float64Array[];
  /** The factors on the entries of a residual in its norm, if not all 1. */
  readonly weights?: Float64Array;
}

/** Improves `x`, whose residual is `r`, until the history says to stop or a restart is due. It may overwrite `r`. */
export type Iteration = (x: Vector, r: Vector, history: History) => void;

/** What sets one iterative method apart from the others. */
export interface KrylovMethod {
  /** The function's name, for messages about options. */
  readonly id: string;
  readonly name: string;
  readonly extraOptions?: readonly string[];
  readonly needsSymmetry?: boolean;
  /** Whether a fixed number of iterations is a linear map. */
  readonly isStationary?: boolean;
  /** Called again whenever the matrix changes. */
  prepare(system: KrylovSystem): Iteration;
}
