import type { History } from "../api.js";

/** A step to be tried. */
export interface Interval {
  readonly start: number;
  readonly end: number;
  /** Its length, which stays the same to the last bit from step to step, as `end - start` does not. */
  readonly step: number;
  /** The length that it would have if no end time cut it short. */
  readonly usual: number;
  /** The solution at the start and, in an equation of second order, its rate. */
  readonly values: readonly Float64Array[];
  readonly history: History;
  /** Whether the solution and the data are as the last step left them. */
  readonly isUnchanged: boolean;
  readonly isFirst: boolean;
}

/** The outcome of a step, which the stepper may accept or not. */
export interface Trial {
  readonly values: readonly Float64Array[];
  readonly history: History;
  /** Set by the stepper if the equation has switched within the step, so that the next one cannot build on it. */
  readonly endsAfterSwitch?: boolean;
  /** The solution at a share of the step. */
  valueAt(share: number): Float64Array;
  /** The same from consistent algebraic unknowns, if the step has started from some that may not be. It takes some solves. */
  fromConsistentStart?(): (share: number) => Float64Array;
  /** Only where steps are adaptive. */
  error(): ErrorEstimate;
}

/** How far a step is off. */
export interface ErrorEstimate {
  /** Estimates of the error, in the solution's units. */
  readonly vectors: Float64Array[];
  /** The power of the step that they go with. */
  readonly power: number;
  /** The factor by which the scheme lets the next step grow, if it has a limit of its own. */
  readonly mostGrowth?: number;
}

/** A scheme at work on an equation. Trying a step changes nothing that a later step depends on. */
export interface Method {
  attempt(interval: Interval): Trial;
}

/** The history before the first step. */
export const NO_HISTORY: History = { vectors: [], ages: [] };
