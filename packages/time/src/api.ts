import type { AssemblerOptions, Field } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import type { VariationalSolverOptions } from "@weakform/solvers";
import type { Scheme } from "./schemes/api.js";

/** What Dirichlet data are imposed on at each stage: the value, its first derivative in time, or the highest one. */
export type BoundaryMethod = "dae" | "differentiatedDae" | "ode";

/** The unknowns of a Runge-Kutta step: the stages' values, their derivatives, or the Bernstein coefficients in time. */
export type StageUnknowns = "value" | "derivative" | "bernstein";

/** How steps are chosen to meet a tolerance. */
export interface StepControlOptions {
  /** The estimated error of one step, relative to the largest size that each field has had, without any offset. */
  readonly tolerance: number;
  /** The smallest step. A run that needs a smaller one fails. */
  readonly minStep?: number;
  /** The largest step. Set it if the data have pulses that a long step could miss. */
  readonly maxStep?: number;
  /** A size for each field, below which it counts as small. A field that ought to stay zero needs one. */
  readonly scale?: number | readonly number[];
}

/** How to step in time. */
export interface StepperOptions extends Omit<VariationalSolverOptions, "jacobian" | "picard">, AssemblerOptions {
  /** By default `radauIIA(2)`, or for `Dt(u, 2)` `gaussLegendre(2)`, and `radauIIA(3)` if some unknowns lack mass. */
  readonly scheme?: Scheme;
  /** The size of a step, or of the first one that is tried if steps are adaptive. */
  readonly step: number;
  /** The time to start at, by default 0. */
  readonly start?: number;
  /** For an equation with `Dt(u, 2)`: a field that holds the initial `Dt(u)`, and is kept up to date. By default zero. */
  readonly rate?: Field;
  /** What Dirichlet data are imposed on. The default keeps the scheme's order. */
  readonly boundary?: BoundaryMethod;
  /** What a Runge-Kutta step solves for. Without bounds, the answer does not depend on it. */
  readonly unknowns?: StageUnknowns;
  /** Chooses each step to meet a tolerance. By default all steps have the same size. */
  readonly adaptive?: StepControlOptions;
  /** More terms of the residual, which an implicit-explicit pair or BDF treats explicitly. */
  readonly explicit?: Form;
  /** For BDF: a field that is set to the solution's extrapolation to the new time. Use it to make the equation linear. */
  readonly extrapolated?: Field;
  /** For explicit schemes: replaces the mass matrix by the sums of its rows. */
  readonly lumped?: boolean;
  /** Another residual, whose derivative Newton's method uses in place of the equation's own. */
  readonly jacobianOf?: Form;
  /** Sets fields, constants or the mesh's coordinates to their values at a time. Times come repeatedly, and in any order. */
  readonly update?: (time: number) => void;
}

/** How a step went. */
export interface StepReport {
  /** The time that it reached. */
  readonly t: number;
  /** Its size. */
  readonly step: number;
  /** The linear solver, in words. */
  readonly solver: string;
  /** Over all stages and attempts. A linear problem takes none. */
  readonly newtonIterations: number;
  /** The iterations of the linear solver, over all stages and attempts. */
  readonly linearIterations: number;
  /** The attempts that were given up for a smaller step. */
  readonly rejected: number;
}

/** What a scheme remembers of earlier steps. */
export interface History {
  /** The vectors that held at earlier times. */
  readonly vectors: readonly Float64Array[];
  /** For each vector, how long before the present time it held. */
  readonly ages: readonly number[];
}

/** All that a stepper needs to go on as if it had never stopped, in numbers, strings and arrays. */
export interface StepperState {
  /** The scheme's name. */
  readonly scheme: string;
  /** The time that has been reached. */
  readonly time: number;
  /** The size of the next step. */
  readonly step: number;
  /** The number of steps that have been taken. */
  readonly stepCount: number;
  /** The time is `origin` plus `count` steps. Counting keeps round-off from adding up. */
  readonly clock: { readonly origin: number; readonly count: number };
  /** The unknown and, for an equation of second order, its rate. */
  readonly values: readonly Float64Array[];
  /** Earlier vectors that the scheme needs. */
  readonly history: History;
  /** Whether the solution and the data are as the last step left them. */
  readonly isUndisturbed: boolean;
  /** For adaptive steps: the largest size that each field has had. */
  readonly peaks: readonly number[];
  /** For adaptive steps: the least value, negated, and the greatest that each group of unknowns has had. */
  readonly extent?: readonly number[];
}
