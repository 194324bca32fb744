import { SingularMatrixError } from "@weakform/linalg";
import { reportProgress, SolveError } from "@weakform/runtime";
import { asPart } from "@weakform/runtime/internal";
import { activeSet, clamp, dropOntoBounds, isSameSet } from "./active-set.js";
import { type Linearisation, NewtonError, type NewtonOptions, type NewtonStep, type NonlinearSystem } from "./api.js";
import { fingerprint } from "./fingerprint.js";
import { type Outcome, Step } from "./step.js";
import { StoppingTest } from "./stopping.js";
import { anywhere, sizesIn } from "./whole-system.js";

/** Shorter steps are tried only while they still overshoot by far, as after a nearly singular Jacobian. */
const LEAST_DAMPING = 2 ** -20;
const MOST_TRIALS = 60;
/** A Jacobian is kept while each step shrinks the error to this share. */
const REUSE_BELOW = 0.2;
const [LOOSEST_FORCING, LOOSEST_WHEN_DEAR] = [1e-3, 1e-2];
/** After an overshoot, the next step must contract this well. Creeping down an exponential or a power does not. */
const RECOVERY = 0.2;
/** The rigid motions of many bodies. */
const MOST_DROPS = 120;
const TOO_STEEP =
  "the Jacobian is so steep that its steps are lost in the last digits of the unknown, though the residual is not small. " +
  "Smooth the law over a wider range, or subtract the constant part from the unknown";

/** Where the iteration stands. */
interface Position {
  readonly residual: Float64Array;
  readonly held: Uint8Array | undefined;
}

/** One run of Newton's method, from the system's present state. */
export class NewtonRun {
  hasDamped = false;
  private slowSteps = 0;
  private mayOvershoot: boolean;
  private readonly tolerance: number;
  private readonly seenSets = new Set<string>();
  private readonly guess: Float64Array;
  private readonly guessSizes: number[];
  private readonly stopping: StoppingTest;

  constructor(
    private readonly system: NonlinearSystem,
    private readonly options: NewtonOptions,
    /** Those of an earlier run, if this one only polishes its solution. */
    private readonly steps: NewtonStep[] = [],
  ) {
    clamp(system);
    this.tolerance = options.tolerance ?? 1e-10;
    this.mayOvershoot = !system.bounds;
    this.guess = system.state.slice();
    this.guessSizes = sizesIn(system, system.state);
    this.stopping = new StoppingTest(system, this.tolerance, steps.length > 0);
  }

  iterate(): NewtonStep[] {
    return asPart(0.95, () => this.takeSteps());
  }

  private takeSteps(): NewtonStep[] {
    const { system, steps, stopping } = this;
    const { maxIterations = system.bounds ? 500 : 50, reuseJacobian } = this.options;
    let position = this.position();
    let kept = reuseJacobian && !system.bounds ? system.earlier : undefined;
    let direction: Float64Array | undefined;
    while (steps.length < maxIterations) {
      let [step, outcome]: [Step, Outcome | undefined] = asPart(1 / this.likelyStepsLeft(), () => {
        const next = kept ? this.stepFrom(position, kept, direction) : this.newStep(position, direction);
        const passed = steps.length + 1 < maxIterations ? this.passUnjudged(next) : undefined;
        if (passed) position = passed;
        if (passed) return [next, undefined];
        return [next, kept ? this.tryKept(next) : this.search(next, direction ? 0.5 : 1)];
      });
      [kept, direction] = [undefined, undefined];
      if (outcome?.isOvershoot) {
        [step, outcome] = this.recover(step, outcome, steps.length + 2 <= maxIterations);
        if (!outcome) direction = step.direction;
      }
      if (!outcome) continue;
      const error = this.record(outcome);
      const isSettled = outcome.damping === 1 && !anywhere(system, !isSameSet(step.origin.held, outcome.held));
      // Nothing moves, and the body still needs its props.
      if (step.origin.singularity && !isSettled && outcome.length <= this.tolerance) throw step.origin.singularity;
      const verdict = stopping.judge(step, outcome, { error, isSettled, isLast: steps.length >= maxIterations });
      if (verdict === "converged") return steps;
      if (verdict === "unresolved") throw new NewtonError(TOO_STEEP, steps);
      if (reuseJacobian && isSettled && outcome.contraction < REUSE_BELOW && !stopping.isSteep) {
        const { jacobian } = step;
        [kept, direction] = [
          { couplings: jacobian.couplings, solve: jacobian.solve.bind(jacobian) },
          outcome.correction,
        ];
      }
      position = verdict === "moved" ? this.position() : outcome;
    }
    throw new NewtonError(`it took its ${maxIterations} iterations`, steps);
  }

  /** For the report of progress. Near the solution each step doubles the correct digits. */
  private likelyStepsLeft(): number {
    const error = this.steps.at(-1)?.error ?? 1;
    if (!(error < 0.1)) return 6;
    return 1.2 + Math.max(0, Math.log2(Math.log(this.tolerance) / Math.log(error)));
  }

  private position(): Position {
    const residual = this.system.residual();
    return { residual, held: activeSet(this.system, residual) };
  }

  private stepFrom(
    { residual, held }: Position,
    jacobian: Linearisation,
    direction?: Float64Array,
    singularity?: SolveError,
  ): Step {
    const { guess, guessSizes } = this;
    return new Step(this.system, jacobian, {
      residual,
      held,
      guess,
      guessSizes,
      direction,
      singularity,
      accuracy: this.forcing(jacobian),
    });
  }

  /** A step by a new Jacobian. If that is singular, the bounds may yet hold what the equations leave free. */
  private newStep(start: Position, direction?: Float64Array): Step {
    const { system } = this;
    let singularity: SolveError | undefined;
    for (let position = start, drops = 0; ; drops++) {
      try {
        return this.stepFrom(position, system.linearise(position.held), direction, singularity);
      } catch (error) {
        const vector = error instanceof SingularMatrixError && drops < MOST_DROPS ? error.nullVector : undefined;
        if (!position.held || vector?.length !== system.state.length) throw error;
        const held = dropOntoBounds(system, position.residual, position.held, vector);
        if (!held) throw error;
        singularity = error as SingularMatrixError;
        position = { residual: system.residual(), held };
      }
    }
  }

  /**
   * The watchdog technique: a full step that brings no progress stands if the next one makes up for it. A bending beam
   * needs that, as each step along a tangent stretches it. Otherwise the step is taken back, and later ones are damped.
   */
  private recover(first: Step, overshoot: Outcome, hasRoom: boolean): [Step, Outcome | undefined] {
    try {
      const second = hasRoom ? this.newStep(overshoot) : undefined;
      const outcome = second?.take(1);
      if (second && outcome && !(outcome instanceof SolveError)) {
        if (outcome.contraction < RECOVERY && outcome.length < overshoot.length) {
          this.record(overshoot);
          return [second, outcome];
        }
      }
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
    }
    first.undo();
    this.mayOvershoot = false;
    return [first, undefined];
  }

  private record({ damping, error: size, contraction }: Pick<Outcome, "damping" | "error" | "contraction">): number {
    const iteration = this.steps.length + 1;
    const error = size / (1 - Math.min(contraction, 0.99));
    this.steps.push({ iteration, damping, error });
    this.options.monitor?.({ iteration, damping, error });
    reportProgress({ task: "Newton's method", detail: `iteration ${iteration}, error ${error.toExponential(1)}` });
    return error;
  }

  /** As tight as the error, which keeps convergence quadratic, but no tighter than the tolerance needs. */
  private forcing({ isIterative, defect }: Linearisation): number | undefined {
    if (!this.options.inexact) return undefined;
    const error = this.steps.at(-1)?.error ?? 1;
    const loosest = isIterative && !defect ? LOOSEST_WHEN_DEAR : LOOSEST_FORCING;
    return Math.min(loosest, Math.max(error, (0.01 * this.tolerance) / error));
  }

  /**
   * Where solves are dear, a full step that halves the residual stands without the solve that would judge it, as long as
   * the tolerance is still out of reach. Only a step that has been judged can end the iteration.
   */
  private passUnjudged(step: Step): Position | undefined {
    const { inexact, reuseJacobian } = this.options;
    if (!inexact || !step.jacobian.isIterative || reuseJacobian || this.system.bounds || step.origin.direction)
      return undefined;
    const glance = step.glance();
    if (glance instanceof SolveError) return undefined;
    const { residual, length, reduction } = glance;
    if (!(reduction < 0.5 && length * reduction > this.tolerance)) return undefined;
    this.stopping.note(step);
    this.record({ damping: 1, error: length * reduction, contraction: reduction });
    return { residual, held: undefined };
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

  private search(step: Step, longest: number): Outcome {
    const { held } = step.origin;
    const { lineSearch = true } = this.options;
    const key = held ? fingerprint(held) : "";
    const isNewSet = anywhere(this.system, !this.seenSets.has(key));
    this.seenSets.add(key);
    let cause = "no step along its direction, however short, brings progress";
    this.hasDamped ||= longest < 1;
    for (let damping = longest, trial = longest < 1 ? 1 : 0; trial < MOST_TRIALS; trial++) {
      const outcome = step.take(damping);
      if (outcome instanceof SolveError) {
        cause = `a step leaves the equation's domain. ${outcome.message.replace(/\.$/, "")}`;
      } else {
        const isDone = damping === 1 && this.stopping.needsNoProgress(step, outcome);
        if (!isDone && damping === 1 && this.isSuspect(outcome) && step.isLostInNoise(this.tolerance)) {
          return { ...outcome, isNoise: true };
        }
        // Meeting a bound puts a kink into the residual, so such a step is judged only if the sets go round in a circle.
        if (outcome.isProgress || isDone || !lineSearch || (outcome.isClipped && isNewSet)) return outcome;
        if (damping === 1 && this.mayOvershoot && outcome.contraction > 1) return { ...outcome, isOvershoot: true };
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
