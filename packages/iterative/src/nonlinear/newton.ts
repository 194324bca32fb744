import { InputError, reportProgress, SolveError, warn } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { activeSet, checkBounds, clamp, isSameSet } from "./active-set.js";
import { NEWTON_OPTIONS, NewtonError, type NewtonOptions, type NewtonStep, type NonlinearSystem } from "./api.js";
import { fingerprint } from "./fingerprint.js";
import { type Outcome, Step, VANISHED } from "./step.js";
import { anywhere, sizesIn } from "./whole-system.js";

/** Shorter steps are tried only while they still overshoot by far, as after a nearly singular Jacobian. */
const LEAST_DAMPING = 2 ** -20;
const MOST_TRIALS = 60;
/** An iteration that stalls this close to its tolerance is taken to have met round-off. */
const STALL_MARGIN = 100;
const NOTABLE_ERROR = 1e-6;
/** A Jacobian is kept while each step shrinks the error to this share. */
const REUSE_BELOW = 0.2;
const LOOSEST_FORCING = 1e-3;
const POLISHING_STEPS = 8;

/**
 * Solves a system in place, by Newton's method or, within bounds, by the reduced-space active-set method.
 * If damping leads into a dead end, full steps get their chance too. A failure leaves the state as it was.
 */
export function newton(system: NonlinearSystem, options: NewtonOptions = {}): NewtonStep[] {
  checkOptions("newton", options, NEWTON_OPTIONS);
  checkNewtonOptions(options);
  if (system.bounds) checkBounds(system.bounds, system.state.length);
  const guessSizes = sizesIn(system, system.state);
  const steps = dampedOrFull(system, options);
  const hasVanished = sizesIn(system, system.state).some(
    (size, field) => size > 0 && size < VANISHED * guessSizes[field],
  );
  return hasVanished ? polished(system, options, steps) : steps;
}

/** A field far below its first guess has been judged by that guess. Unless it is mere round-off, it can do better. */
function polished(system: NonlinearSystem, options: NewtonOptions, steps: NewtonStep[]): NewtonStep[] {
  const solution = system.state.slice();
  const settings = { ...options, reuseJacobian: false, maxIterations: steps.length + POLISHING_STEPS };
  try {
    return new NewtonRun(system, settings, [...steps]).iterate();
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    system.state.set(solution);
    return steps;
  }
}

function dampedOrFull(system: NonlinearSystem, options: NewtonOptions): NewtonStep[] {
  const guess = system.state.slice();
  const attempt = (run: NewtonRun): NewtonStep[] => {
    try {
      return run.iterate();
    } catch (error) {
      system.state.set(guess);
      throw error;
    }
  };
  const damped = new NewtonRun(system, options);
  try {
    return attempt(damped);
  } catch (error) {
    if (!(error instanceof SolveError) || !damped.hasDamped) throw error;
    try {
      return attempt(new NewtonRun(system, { ...options, lineSearch: false, reuseJacobian: false }));
    } catch (second) {
      throw second instanceof SolveError ? error : second;
    }
  }
}

/** Refuses settings that make no sense. */
export function checkNewtonOptions({ tolerance = 0.5, maxIterations = 1, monitor }: NewtonOptions): void {
  if (typeof tolerance !== "number" || !(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`The tolerance is relative, and must lie between 0 and 1, but got ${tolerance}.`);
  }
  if (!Number.isInteger(maxIterations) || maxIterations < 1) {
    throw new InputError(`maxIterations must be a positive whole number, but got ${maxIterations}.`);
  }
  if (monitor !== undefined && typeof monitor !== "function") {
    throw new InputError(`Expected a function of each step as monitor, but got ${monitor}.`);
  }
}

class NewtonRun {
  hasDamped = false;
  private slowSteps = 0;
  private readonly isPolishing: boolean;
  private readonly tolerance: number;
  private readonly seenSets = new Set<string>();

  constructor(
    private readonly system: NonlinearSystem,
    private readonly options: NewtonOptions,
    /** Those of an earlier run, if this one only polishes its solution. */
    private readonly steps: NewtonStep[] = [],
  ) {
    this.isPolishing = steps.length > 0;
    this.tolerance = options.tolerance ?? 1e-10;
  }

  iterate(): NewtonStep[] {
    const { system, steps } = this;
    const { maxIterations = system.bounds ? 500 : 50, reuseJacobian } = this.options;
    clamp(system);
    const guessSizes = sizesIn(system, system.state);
    let residual = system.residual();
    let held = activeSet(system, residual);
    let kept = reuseJacobian && !system.bounds ? system.earlier : undefined;
    let direction: Float64Array | undefined;
    while (steps.length < maxIterations) {
      const jacobian = kept ?? system.linearise(held);
      const step = new Step(system, jacobian, { residual, held, guessSizes, direction, accuracy: this.forcing() });
      const outcome = kept ? this.tryKept(step) : this.search(step, held);
      [kept, direction] = [undefined, undefined];
      if (!outcome) continue;
      const error = this.record(outcome);
      const isSettled = outcome.damping === 1 && !anywhere(system, !isSameSet(held, outcome.held));
      // An unknown that rests on its bound without force may join and leave the set for ever.
      if ((isSettled && error <= this.tolerance) || (held && outcome.length <= this.tolerance)) {
        if (outcome.contraction < 0.5) step.finish(outcome);
        return steps;
      }
      if (isSettled && (outcome.isNoise || this.hasStalled(outcome))) {
        if (!this.isPolishing && outcome.error > Math.max(NOTABLE_ERROR, this.tolerance)) warnOfRoundOff(outcome);
        return steps;
      }
      if (reuseJacobian && isSettled && outcome.contraction < REUSE_BELOW) {
        [kept, direction] = [
          { couplings: jacobian.couplings, solve: jacobian.solve.bind(jacobian) },
          outcome.correction,
        ];
      }
      ({ residual, held } = outcome);
    }
    throw new NewtonError(`it took its ${maxIterations} iterations`, steps);
  }

  private record({ damping, error: size, contraction }: Outcome): number {
    const iteration = this.steps.length + 1;
    const error = size / (1 - Math.min(contraction, 0.99));
    this.steps.push({ iteration, damping, error });
    this.options.monitor?.({ iteration, damping, error });
    reportProgress({ task: "Newton's method", detail: `iteration ${iteration}, error ${error.toExponential(1)}` });
    return error;
  }

  /** As tight as the error, which keeps convergence quadratic, but no tighter than the tolerance needs. */
  private forcing(): number | undefined {
    if (!this.options.inexact) return undefined;
    const error = this.steps.at(-1)?.error ?? 1;
    return Math.min(LOOSEST_FORCING, Math.max(error, (0.01 * this.tolerance) / error));
  }

  private hasStalled({ contraction, error, isRoundOff }: Outcome): boolean {
    const limit = isRoundOff ? 1e-3 : Math.min(STALL_MARGIN * this.tolerance, NOTABLE_ERROR);
    return contraction > (isRoundOff ? 0.5 : 1) && error <= limit;
  }

  /** A full step by an old Jacobian, which is taken back unless it does well. */
  private tryKept(step: Step): Outcome | undefined {
    const outcome = step.take(1);
    if (!(outcome instanceof SolveError)) {
      if (outcome.contraction < 0.5 || (outcome.isRoundOff && outcome.error < 0.01 * this.tolerance)) return outcome;
    }
    step.undo();
    return undefined;
  }

  private search(step: Step, held: Uint8Array | undefined): Outcome {
    const { lineSearch = true } = this.options;
    const key = held ? fingerprint(held) : "";
    const isNewSet = anywhere(this.system, !this.seenSets.has(key));
    this.seenSets.add(key);
    let cause = "no step along its direction, however short, brings progress";
    for (let damping = 1, trial = 0; trial < MOST_TRIALS; trial++) {
      const outcome = step.take(damping);
      if (outcome instanceof SolveError) {
        cause = `a step leaves the equation's domain. ${outcome.message.replace(/\.$/, "")}`;
      } else {
        const isDone = damping === 1 && (outcome.error <= this.tolerance || this.hasStalled(outcome));
        if (!isDone && damping === 1 && this.isSuspect(outcome) && step.isLostInNoise(this.tolerance)) {
          return { ...outcome, isNoise: true };
        }
        // Meeting a bound puts a kink into the residual, so such a step is judged only if the sets go round in a circle.
        if (outcome.isProgress || isDone || !lineSearch || (outcome.isClipped && isNewSet)) return outcome;
      }
      if (!lineSearch) break;
      this.hasDamped = true;
      const isFarOff = outcome instanceof SolveError || outcome.contraction > 2;
      if (damping < LEAST_DAMPING && !isFarOff) break;
      damping /= isFarOff && trial >= 6 ? 8 : 2;
    }
    throw new NewtonError(cause, this.steps);
  }

  /** The test for noise costs several residuals, so a slow iteration takes it ever more rarely. */
  private isSuspect({ contraction, isProgress, isClipped }: Outcome): boolean {
    if (contraction < 0.25 || contraction > 100 || isClipped) return false;
    this.slowSteps++;
    return !isProgress || (this.slowSteps > 1 && Number.isInteger(Math.log2(this.slowSteps)));
  }
}

function warnOfRoundOff({ error, isNoise }: Outcome): void {
  warn(
    isNoise
      ? "The solution is so small beside the terms that cancel in the residual that round-off leaves fewer than six of its digits."
      : `The system is so ill-conditioned that round-off leaves a relative error of about ${error.toExponential(0)}.`,
  );
}
