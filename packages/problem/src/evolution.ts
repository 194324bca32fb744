import type { Field } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import { project, type SolveReport } from "@weakform/solvers";
import { boundsOn } from "@weakform/solvers/internal";
import { type StepperOptions, type StepperState, type TimeStepper, timeStepper } from "@weakform/time";
import type { Moment } from "./keys/time.js";

/** How the steps of a problem in time went. */
export interface TimeReport {
  /** The scheme's name. */
  readonly scheme: string;
  /** The time that was reached. */
  readonly end: number;
  /** The number of time steps that were accepted. */
  readonly steps: number;
  /** The adaptive steps that were given up for smaller ones. */
  readonly rejected: number;
  /** The steps of Newton's method, over all time steps. */
  readonly newtonIterations: number;
}

/** What the steps so far have taken, and the solver of the last. */
interface Totals {
  rejected: number;
  newtonIterations: number;
  linearIterations: number;
  solver: string;
}

/** Where a run stands between two steps. */
export interface EvolutionState {
  readonly stepper: StepperState;
  readonly totals: Totals;
}

const NO_STEPS: Totals = { rejected: 0, newtonIterations: 0, linearIterations: 0, solver: "no solver" };

/** The stepper of a problem in time, with what it takes to run it more than once. */
export class Evolution {
  private readonly stepper: TimeStepper;
  private readonly initial: StepperState;
  private readonly fields: readonly Field[];
  private totals = NO_STEPS;

  constructor(
    equation: Form,
    private readonly unknown: Field,
    private readonly moment: Moment,
    private readonly options: StepperOptions,
    private readonly end: number,
  ) {
    this.stepper = timeStepper(equation, unknown, options);
    this.initial = this.stepper.state();
    this.fields = moment.rates ? [unknown, moment.rates.whole] : [unknown];
  }

  /**
   * Steps from the values that `reset` gives, or from where a run stood. It pauses at the start, unless it resumes, and
   * after each step, and says if that is the last.
   */
  *run(
    reset: () => void,
    resumed?: EvolutionState,
  ): Generator<{ t: number; isLast: boolean }, Omit<SolveReport, "timings"> & { time: TimeReport }> {
    const { stepper, initial, end } = this;
    const totals = { ...(resumed?.totals ?? NO_STEPS) };
    this.totals = totals;
    this.moment.now.value = (resumed?.stepper ?? initial).time;
    if (resumed) {
      stepper.restore(resumed.stepper);
    } else {
      reset();
      this.meetBounds();
      stepper.restore({ ...initial, values: this.fields.map(({ values }) => values.slice()) });
      yield { t: initial.time, isLast: initial.time === end };
    }
    for (const report of stepper.until(end)) {
      for (const name of ["rejected", "newtonIterations", "linearIterations"] as const) totals[name] += report[name];
      totals.solver = report.solver;
      this.moment.now.value = report.t;
      yield { t: report.t, isLast: report.t === end };
    }
    const { linearIterations, solver, ...counts } = totals;
    const time = { scheme: stepper.scheme.name, end, steps: stepper.stepCount, ...counts };
    return { solver, steps: [], linearIterations, time };
  }

  /** The number of steps that have been taken. */
  get stepCount(): number {
    return this.stepper.stepCount;
  }

  /** Where the run stands, while it pauses. */
  state(): EvolutionState {
    return { stepper: this.stepper.state(), totals: { ...this.totals } };
  }

  /** Notes the present solution. The function that is returned puts it back for as long as some work takes. */
  snapshot(): <Result>(work: () => Result) => Result {
    const arrays = [this.moment.now, ...this.fields].map(({ values }) => values);
    const noted = arrays.map((array) => array.slice());
    return (work) => {
      const present = arrays.map((array) => array.slice());
      try {
        for (const [index, array] of arrays.entries()) array.set(noted[index]);
        return work();
      } finally {
        for (const [index, array] of arrays.entries()) array.set(present[index]);
      }
    };
  }

  dispose(): void {
    this.stepper.dispose();
  }

  /** The Bernstein coefficients of a value within the bounds may lie outside them. */
  private meetBounds(): void {
    const { unknown } = this;
    const { bounds, start: time } = this.options;
    if (!bounds) return;
    const { lower, upper } = boundsOn(unknown.space, bounds, { time });
    if (unknown.values.every((value, k) => value >= lower[k] && value <= upper[k])) return;
    project(unknown, unknown.clone(), { bounds, time });
  }
}
