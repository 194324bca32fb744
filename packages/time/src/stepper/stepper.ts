import { type Field, field } from "@weakform/assembly";
import { SeamGuard } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import { InputError, SolveError, warn } from "@weakform/runtime";
import { asPart, Course } from "@weakform/runtime/internal";
import {
  type DeclaredNullSpace,
  declaredNullSpace,
  fieldPairsOf,
  solverFor,
  strongFormAdvice,
} from "@weakform/solvers/internal";
import type { History, StepperOptions, StepperState, StepReport } from "../api.js";
import { BoundaryData } from "../equation/boundary-data.js";
import { Limits } from "../equation/limits.js";
import { checkUnknown, Semidiscrete } from "../equation/semidiscrete.js";
import { Watch } from "../equation/watch.js";
import { type Interval, type Method, NO_HISTORY, type Trial } from "../methods/api.js";
import { defaultScheme, methodFor } from "../methods/choose.js";
import { Consistency } from "../methods/consistency.js";
import { NegligibleMass } from "../methods/negligible-mass.js";
import { stableStep, warnIfUnstable } from "../methods/stable-step.js";
import type { Scheme } from "../schemes/api.js";
import { StageSolver } from "../stages/stage-solver.js";
import { isFiniteVector } from "../vectors.js";
import { checkedScheme, checkState, checkStepperOptions, checkTime } from "./checks.js";
import { Clock } from "./clock.js";
import { Controller, type Verdict } from "./controller.js";
import { DenseOutput } from "./dense-output.js";
import { denseRate } from "./dense-rate.js";

/** An adaptive step whose solve fails is tried again at this share of its size. */
const RETRY_SHARE = 0.25;
/** From index 3 on, the error of multipliers grows with the ratio of a step to the next. */
const ABRUPT = 0.05;
const MOST_ATTEMPTS = 40;
/** A value that has decayed this far is set to zero, before its residual loses its digits to underflow. */
const UNDERFLOW = 1e-250;

/** Steps a field through time. Make one with `timeStepper`. */
export class TimeStepper {
  /** The scheme that it steps by. */
  readonly scheme: Scheme;
  /** For an equation with `Dt(u, 2)`: the solution's `Dt(u)`. */
  readonly rate: Field | undefined;
  private readonly isDefault: boolean;
  private readonly equation: Semidiscrete;
  private readonly solver: StageSolver;
  private readonly method: Method;
  private readonly negligibleMass: NegligibleMass;
  private readonly denseOutput: DenseOutput;
  private readonly clock: Clock;
  private readonly controller: Controller | undefined;
  private readonly nullSpace: DeclaredNullSpace | undefined;
  private readonly fields: readonly Field[];
  /** Notices what is done to the solution and the data between steps. */
  private readonly watch: Watch;
  private history: History = NO_HISTORY;
  private latest: { interval: Interval; trial: Trial } | undefined;

  /** @internal */
  constructor(
    residual: Form,
    unknown: Field,
    given: StepperOptions,
    private readonly seamGuard: SeamGuard,
  ) {
    checkUnknown(unknown);
    checkStepperOptions(given, unknown);
    const { space } = unknown;
    const { start = 0, step, dirichlet = [], bounds, adaptive, nullSpace } = given;
    const chosen = given.scheme === undefined ? undefined : checkedScheme(given.scheme);
    const extrapolated = given.extrapolated ?? (given.explicit && chosen?.kind === "bdf" ? field(space) : undefined);
    extrapolated?.values.set(unknown.values);
    given.update?.(start);
    const equation = new Semidiscrete(residual, unknown, { ...given, extrapolated });
    if (given.rate && equation.order === 1) {
      throw new InputError(
        "The option rate is for equations with Dt(u, 2), and this one has only Dt(u). Leave it out.",
      );
    }
    const [stiffness] = equation.residual.jacobians;
    const advice =
      stiffness && strongFormAdvice(fieldPairsOf(stiffness.form, space), space, unknown.name ?? "the unknown");
    if (advice) warn(advice);
    this.equation = equation;
    this.rate = equation.order === 2 ? (given.rate ?? field(space)) : undefined;
    this.fields = this.rate ? [unknown, this.rate] : [unknown];
    solverFor({ space, solver: given.solver });
    this.nullSpace = declaredNullSpace(nullSpace, space, unknown.name ?? "the unknown");
    const boundary = new BoundaryData(equation, dirichlet, start);
    const options = { ...given, scheme: chosen, extrapolated };
    const setting = { equation, boundary, options, nullSpace: this.nullSpace };
    this.solver = new StageSolver(setting, bounds === undefined ? undefined : new Limits(equation, bounds, start));
    const consistency = new Consistency(this.solver);
    const initial = this.fields.map(({ values }) => values);
    this.negligibleMass = new NegligibleMass(equation);
    this.denseOutput = new DenseOutput(setting, consistency);
    const lacksMass = (): boolean =>
      consistency.hasSingularMass(start, initial) || this.negligibleMass.isFound(start, initial, step);
    this.scheme = chosen ?? defaultScheme(equation, lacksMass);
    this.isDefault = !chosen;
    options.scheme = this.scheme;
    this.method = methodFor(this.scheme, this.solver, consistency);
    this.controller = adaptive === undefined ? undefined : new Controller(equation, boundary, adaptive, step);
    this.clock = new Clock(start, this.withinLimits(step));
    const own = terminalsOf(this.fields.flatMap(({ components }) => components));
    this.watch = new Watch([...own, ...equation.terminals, ...boundary.terminals], space.mesh);
  }

  /** The time that the unknown belongs to. */
  get time(): number {
    return this.clock.time;
  }

  /** The number of steps that have been taken. */
  get stepCount(): number {
    return this.clock.stepCount;
  }

  /** The size of the next step. It may be set between steps. */
  get step(): number {
    return this.clock.step;
  }

  set step(size: number) {
    this.clock.resize(size);
  }

  /** Takes one step, which is cut short if it would pass `limit`. A failure throws, and leaves all as it was. */
  advance(limit = Infinity): StepReport {
    return this.seamGuard.allowing(() => this.takeStep(limit));
  }

  /** Takes a step each time that a loop asks for one, and ends exactly at `end`. */
  until(end: number): Iterable<StepReport> {
    checkTime("The end", end);
    if (end < this.time && !this.clock.hasReached(end, true)) {
      throw new InputError(`The end must not lie before the present time, ${this.time}, but got ${end}.`);
    }
    return this.stepsUntil(end);
  }

  /** Takes all the steps to a time. */
  advanceTo(end: number): void {
    for (const _ of this.until(end));
  }

  /** The solution at a time within the last step, as a new field or in `out`. */
  at(time: number, out: Field = field(this.equation.space)): Field {
    const { interval, trial } = this.stepAround(time, out);
    const { start, end } = interval;
    const share = Math.max(0, (time - start) / interval.step);
    out.values.set(time >= end ? trial.values[0] : this.denseValues(interval, trial)(share));
    this.nullSpace?.normalise(out.values);
    return out;
  }

  /** The time derivative of `at`. At the end of a step of BDF or RadauIIA, it is the `Dt(u)` that met the equation. */
  rateAt(time: number, out: Field = field(this.equation.space)): Field {
    const { interval, trial } = this.stepAround(time, out);
    // If the start broke a constraint, the multipliers at the end hold an impulse, which only the step's own rate balances.
    const isOwn = time >= interval.end && this.equation.structure.index > 1;
    const dense = isOwn ? trial : { ...trial, valueAt: this.denseValues(interval, trial) };
    out.values.set(denseRate(this.scheme, dense, interval.step, (time - interval.start) / interval.step));
    this.nullSpace?.normalise(out.values);
    return out;
  }

  /**
   * For an explicit scheme: an estimate of the largest stable step, from the spectrum of the equation's linearisation at
   * the present solution. It leaves a margin of 5%, and takes no account of damping in an equation of second order.
   */
  stableStep(): number {
    return this.seamGuard.allowing(() => stableStep(this.solver, this.time, this.fields));
  }

  /** A copy of all that later steps depend on, the solution included. */
  state(): StepperState {
    return {
      scheme: this.scheme.name,
      ...this.clock.state(),
      values: this.fields.map(({ values }) => values.slice()),
      history: copyOf(this.history),
      isUndisturbed: this.watch.isUnchanged(this.time),
      ...(this.controller?.state() ?? { peaks: [] }),
    };
  }

  /** Goes back, or forward, to a state of this stepper or of one like it. Set the equation's data first. */
  restore(state: StepperState): void {
    // Release 0.1 took Gauss-Legendre for every equation of second order, and the default can go on from its states.
    const isFormerDefault = this.isDefault && this.rate && state?.scheme === "GaussLegendre(2)";
    checkState(isFormerDefault ? { ...state, scheme: this.scheme.name } : state, this.state());
    this.equation.data.forget();
    for (const [level, { values }] of this.fields.entries()) values.set(state.values[level]);
    this.clock.restore(state);
    this.history = copyOf(state.history);
    this.latest = undefined;
    this.controller?.restore(state);
    this.solver.setting.options.extrapolated?.values.set(state.values[0]);
    this.equation.moveTo(this.time);
    if (state.isUndisturbed) this.watch.mark(this.time);
    else this.watch.forget();
  }

  /** Lets go of the memory now, rather than when the stepper is collected. */
  dispose(): void {
    this.denseOutput.dispose();
    this.solver.dispose();
    this.controller?.dispose();
    this.equation.dispose();
  }

  private get hasHighIndex(): boolean {
    return this.equation.structure.index > 2;
  }

  private takeStep(limit: number): StepReport {
    if (limit !== Infinity) checkTime("The limit", limit);
    if (!(limit > this.time))
      throw new InputError(`Expected a limit after the present time, ${this.time}, but got ${limit}.`);
    const { clock, solver } = this;
    const [before, step] = [solver.iterations, clock.step];
    const values = this.fields.map((one) => one.values.slice());
    if (!values.every(isFiniteVector)) {
      throw new InputError("The present value of the unknown, or of its rate, is not finite.");
    }
    if (this.stepCount === 0) solver.limits?.checkInitial(values[0]);
    if (this.stepCount === 0 && !this.controller) warnIfUnstable(solver, this.time, this.fields, step);
    // Adaptive steps notice the ringing as an error.
    if (!this.controller) this.negligibleMass.warnOfRinging(this.scheme, this.time, values, step);
    try {
      const { interval, trial, rejected, next } = this.search(values, limit);
      this.seamGuard.check(this.equation.space, trial.values[0]);
      this.accept(interval, trial);
      if (next !== clock.step) clock.resize(next);
      const [newtonIterations, linearIterations] = solver.iterations.map((count, k) => count - before[k]);
      return {
        t: this.time,
        step: interval.step,
        solver: solver.description,
        newtonIterations,
        linearIterations,
        rejected,
      };
    } catch (error) {
      if (step !== clock.step) clock.resize(step);
      this.equation.update?.(this.time);
      if (error instanceof SolveError) error.message = `The step from t = ${this.time} failed. ${error.message}`;
      throw error;
    }
  }

  private denseValues(interval: Interval, trial: Trial): Trial["valueAt"] {
    return this.seamGuard.allowing(() => this.denseOutput.of(interval, trial));
  }

  private stepAround(time: number, out: Field): { interval: Interval; trial: Trial } {
    if (!this.latest) throw new InputError("The solution between steps is known only after a step. Take one first.");
    const { interval } = this.latest;
    const { start, end } = interval;
    const margin = this.clock.resolution(interval.step);
    if (!(time >= start - margin && time <= end + margin)) {
      throw new InputError(`Expected a time within the last step, from ${start} to ${end}, but got ${time}.`);
    }
    if (out?.space !== this.equation.space)
      throw new InputError("Expected a field in the space of the unknown to write to.");
    return this.latest;
  }

  private *stepsUntil(end: number): Generator<StepReport> {
    const start = this.time;
    const course = new Course();
    const tell = (): void => {
      const [fraction, detail] = [(this.time - start) / (end - start), `t = ${Number(this.time.toPrecision(6))}`];
      course.tell({ task: "Stepping in time", fraction, detail, isOverall: true });
    };
    if (!this.clock.hasReached(end)) tell();
    while (!this.clock.hasReached(end)) {
      // Only the time reached moves the course on.
      const report = course.follow(() => asPart(0, () => this.advance(end)));
      tell();
      yield report;
    }
  }

  /** Tries ever smaller steps, if steps are adaptive, until one is good enough. */
  private search(
    values: Float64Array[],
    limit: number,
  ): { interval: Interval; trial: Trial; rejected: number; next: number } {
    const { clock, controller, history } = this;
    // What `update` sets may have been set for another time since, which is no change of the data.
    this.equation.update?.(this.time);
    const common = { values, history, isUnchanged: this.watch.isUnchanged(this.time), isFirst: this.stepCount === 0 };
    controller?.begin(values[0]);
    for (let rejected = 0; ; rejected++) {
      const interval = { ...common, ...clock.next(limit, this.hasHighIndex) };
      const trial = this.attempt(interval);
      if (!controller) {
        if (trial instanceof SolveError) throw trial;
        return { interval, trial, rejected, next: clock.step };
      }
      const failure = trial instanceof SolveError;
      const { isAccepted, factor, restart }: Verdict = failure
        ? { isAccepted: false, factor: RETRY_SHARE }
        : controller.judge(trial, interval);
      if (isAccepted && !failure) {
        if (restart)
          return { interval, trial: { ...trial, endsAfterSwitch: true }, rejected, next: this.withinLimits(restart) };
        const isCutShort = interval.step < clock.step && factor >= 1;
        const next = isCutShort ? clock.step : interval.step * (rejected > 0 ? Math.min(1, factor) : factor);
        return { interval, trial, rejected, next: this.withinLimits(next) };
      }
      const smaller = this.withinLimits(interval.step * factor);
      if (smaller >= interval.step || rejected >= MOST_ATTEMPTS || !clock.canResolve(smaller)) {
        if (failure) throw trial;
        throw new SolveError(
          `Not even a step of ${interval.step.toPrecision(2)} meets the tolerance. ${controller.advice()}`,
        );
      }
      clock.resize(smaller);
    }
  }

  private attempt(interval: Interval): Trial | SolveError {
    const { limits, setting } = this.solver;
    try {
      const { start, end, history } = interval;
      const earlier = interval.isUnchanged ? history.ages.map((age) => start - age) : [];
      if (this.equation.begin(start, end, this.scheme.order + this.equation.order, earlier)) {
        this.solver.dispose();
        this.controller?.dispose();
      }
      limits?.moveTo(end);
      limits?.checkBoundary(setting.boundary.at(end).values, setting.boundary.constraints.dofs);
      const trial = this.method.attempt(interval);
      if (!this.equation.space.mesh.ranks.some(!trial.values.every(isFiniteVector))) return trial;
      return new SolveError("The solution is not finite. If the scheme is explicit, take a smaller step.");
    } catch (error) {
      if (error instanceof SolveError) return error;
      throw error;
    }
  }

  private accept(interval: Interval, trial: Trial): void {
    this.equation.data.accept(interval.end);
    this.nullSpace?.normalise(trial.values[0]);
    for (const vector of trial.values) {
      for (let k = 0; k < vector.length; k++) if (Math.abs(vector[k]) < UNDERFLOW) vector[k] = 0;
    }
    if (this.hasHighIndex && interval.step < ABRUPT * (this.latest?.interval.step ?? 0)) {
      warn(
        "The equation has index 3 or more, so its multipliers are inaccurate after a step that is far shorter than the " +
          "one before. Read them after a usual step, or between steps by stepper.at(t).",
      );
    }
    for (const [level, { values }] of this.fields.entries()) values.set(trial.values[level]);
    this.history = trial.history;
    this.latest = { interval, trial };
    this.clock.pass(interval);
    this.solver.setting.options.extrapolated?.values.set(trial.values[0]);
    this.equation.moveTo(this.time);
    if (trial.endsAfterSwitch) this.watch.forget();
    else this.watch.mark(this.time);
    this.denseOutput.accept(interval, trial);
  }

  private withinLimits(step: number): number {
    const { minStep = 0, maxStep = Infinity } = this.controller?.options ?? {};
    return Math.min(maxStep, Math.max(minStep, step));
  }
}

function copyOf({ vectors, ages }: History): History {
  return { vectors: vectors.map((vector) => Float64Array.from(vector)), ages: [...ages] };
}

/**
 * A stepper for the equation `residual` = 0, which is written with `Dt(u)` or `Dt(u, 2)`. The field holds the initial
 * value, and then the solution at the stepper's time.
 *
 * @example
 * ```ts
 * import { form, functionSpace, interpolate, testFunction, timeStepper, unitInterval } from "weakform";
 *
 * const V = functionSpace(unitInterval(1), "DG", 0);
 * const u = interpolate(V, 1);
 * const stepper = timeStepper(form("(Dt(u) + u)*v*dx", { u, v: testFunction(V) }), u, { step: 0.1 });
 * stepper.advanceTo(1);
 * console.log(u.values[0].toFixed(4), Math.exp(-1).toFixed(4)); // → 0.3679 0.3679
 * ```
 */
export function timeStepper(residual: Form, unknown: Field, options: StepperOptions): TimeStepper {
  const guard = new SeamGuard();
  return guard.allowing(() => new TimeStepper(residual, unknown, options, guard));
}
