import type { DirichletCondition } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import type { LinearSolver, NewtonOptions, NewtonStep } from "@weakform/iterative";
import { NEWTON_OPTIONS } from "@weakform/iterative/internal";
import type { Timings } from "@weakform/runtime";
import type { BoundsOption } from "../system/bounds.js";
import type { NullSpaceOption } from "../system/null-space.js";

/** How to solve a variational problem. */
export interface VariationalSolverOptions extends NewtonOptions {
  /** Where two conditions share an unknown, the later wins. */
  readonly dirichlet?: readonly DirichletCondition[];
  /** The solver of the linear systems. By default one is chosen, and Newton's method is `inexact`. */
  readonly solver?: LinearSolver;
  /** The functions up to which the solution is determined. The solution that is returned is orthogonal to them in L². */
  readonly nullSpace?: NullSpaceOption;
  /** `[lower, upper]`, or such pairs by field. The problem is then a variational inequality. */
  readonly bounds?: BoundsOption;
  /** A bilinear form to use in place of the residual's derivative. */
  readonly jacobian?: Form;
  /** Whether to apply the Jacobian without assembling it. By default that is decided by cost, unless a solver is given. */
  readonly matrixFree?: boolean;
  /** Repeats a linear problem in a trial function, whose coefficients hold the unknown, until that settles. */
  readonly picard?: boolean;
}

/** The keys of `VariationalSolverOptions`. */
export const SOLVER_OPTIONS = [
  "dirichlet",
  "solver",
  "nullSpace",
  "bounds",
  "jacobian",
  "matrixFree",
  "picard",
  ...NEWTON_OPTIONS,
];

/** How a solve went. */
export interface SolveReport {
  /** The linear solver, in words, with any that were given up on the way. */
  readonly solver: string;
  /** What the linear solver was chosen for, such as "elasticity", unless it was given. */
  readonly reason?: string;
  /** If Newton's method failed and the data were applied in stages: the share of them at each stage, ending in 1. */
  readonly continuation?: readonly number[];
  /** Newton's steps. A linear problem has none. */
  readonly steps: readonly NewtonStep[];
  /** The iterations of the linear solver, over all steps. A factorisation has some only if its factors are rounded or reused. */
  readonly linearIterations: number;
  /**
   * Where the time went. A solver's first solve includes its construction. The property is not enumerable, so that
   * the reports of equal solves are equal, also as JSON.
   */
  readonly timings: Timings;
}
