import { SolveError, warn } from "@weakform/runtime";
import { Watch } from "../equation/watch.js";
import type { Interval, Trial } from "../methods/api.js";
import type { Consistency } from "../methods/consistency.js";
import type { Setting } from "../stages/api.js";

/**
 * The solution within the last step. A stiffly accurate scheme takes its step without consistent algebraic unknowns at
 * the start, but its polynomial needs them. Finding them takes some solves, so it waits until the polynomial is read.
 */
export class DenseOutput {
  /** The data of the last step, which those solves need. */
  private readonly data: Watch;
  private known: Trial["valueAt"] | undefined;
  private isDisposed = false;

  constructor(
    private readonly setting: Setting,
    private readonly consistency: Consistency,
  ) {
    const { equation, boundary, options } = setting;
    const isDatum = (source: unknown): boolean => source !== equation.unknown && source !== options.extrapolated;
    const terminals = [...equation.terminals, ...boundary.terminals].filter(({ source }) => isDatum(source));
    this.data = new Watch(terminals, equation.space.mesh);
  }

  /** Turns to a step that has just been accepted. */
  accept({ end }: Interval, trial: Trial): void {
    this.known = trial.fromConsistentStart ? undefined : trial.valueAt;
    if (!this.known) this.data.mark(end);
  }

  /** The solution by the share of that step. */
  of(interval: Interval, trial: Trial): Trial["valueAt"] {
    this.known ??= this.consistent(interval, trial);
    return this.known;
  }

  dispose(): void {
    this.isDisposed = true;
  }

  private consistent({ end }: Interval, trial: Trial): Trial["valueAt"] {
    const { equation, options } = this.setting;
    const asGiven = (reason: string): Trial["valueAt"] => {
      warn(
        "Within this step, algebraic unknowns start from the values that they had before it, which may not meet their " +
          `equations. ${reason}`,
      );
      return trial.valueAt;
    };
    if (this.isDisposed) {
      const hasAlgebraic = equation.structure.hasAlgebraic || this.consistency.wasSingular;
      return hasAlgebraic ? asGiven("Read the step before you dispose of the stepper.") : trial.valueAt;
    }
    equation.moveTo(end);
    const hasNewData = !this.data.isUnchanged(end);
    if (!equation.structure.hasAlgebraic && !this.consistency.hasSingularMass(end, trial.values)) return trial.valueAt;
    if (hasNewData) return asGiven("Read the step before you change the data for the next one.");
    try {
      return trial.fromConsistentStart?.() ?? trial.valueAt;
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      return asGiven(`Give them values that do, since the search for those failed. ${error.message}`);
    } finally {
      options.extrapolated?.values.set(trial.values[0]);
      equation.moveTo(end);
    }
  }
}
