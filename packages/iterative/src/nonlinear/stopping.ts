import { warn } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import { reduced } from "./active-set.js";
import type { NonlinearSystem } from "./api.js";
import { isKinkedInLastDigits, isWithinNoise, probe } from "./probes.js";
import type { Outcome, Step } from "./step.js";
import { sizesIn } from "./whole-system.js";

/** An iteration that stalls this close to its tolerance is taken to have met round-off. */
const STALL_MARGIN = 100;
const NOTABLE_ERROR = 1e-6;
/** The largest error that is ever put down to round-off. */
const LOOSEST_STALL = 1e-3;
/** A relative error that changes only the last digits of the unknowns. */
const LAST_DIGITS = 4 * Number.EPSILON;
/** The round-off of terms that cancel, such as the enthalpies at two times, can leave this relative error. */
const CANCELLATION = 1e-12;
const KINKED =
  "The equation bends more sharply than the last digits of the unknown can follow, so the solution may be inaccurate. " +
  "Smooth the law over a wider range, or subtract the constant part from the unknown.";

/** "moved" says that the state was set on towards the root, and "unresolved" that round-off hides whether it is one. */
export type Verdict = "converged" | "open" | "moved" | "unresolved";

/** How a step stands in its run. */
interface Standing {
  /** The estimated error, with the rest of the iteration's steps added in. */
  readonly error: number;
  /** Whether it was a full step that left the active set as it was. */
  readonly isSettled: boolean;
  readonly isLast: boolean;
}

/** Decides when Newton's method has converged. A small step proves nothing unless the residual agrees. */
export class StoppingTest {
  /** Set once the Jacobian has proved too steep for its estimate of the error. */
  isSteep = false;
  /** The largest residual of each field at a state that met the conditions. */
  private peaks: number[] = [];
  private readonly stalls = new WeakMap<Float64Array, boolean>();

  constructor(
    private readonly system: NonlinearSystem,
    private readonly tolerance: number,
    private readonly isSilent: boolean,
  ) {}

  /** Whether a full step is too small to be judged by its progress. */
  needsNoProgress(step: Step, outcome: Outcome): boolean {
    const isSmall = !this.isSteep && outcome.offsetFreeError <= this.tolerance;
    return isSmall || outcome.error <= LAST_DIGITS || this.hasStalled(step, outcome);
  }

  /** Takes in the residual from which a step starts. */
  note({ jacobian, origin }: Step): void {
    if (jacobian.defect) return;
    this.peaks = this.residualSizes(origin).map((size, field) => Math.max(size, this.peaks[field] ?? 0));
  }

  /** On convergence it puts the last touch to the state. */
  judge(step: Step, outcome: Outcome, { error, isSettled, isLast }: Standing): Verdict {
    const { tolerance, system } = this;
    this.note(step);
    // An unknown that rests on its bound without force may join and leave the set for ever.
    const isResting = step.origin.held !== undefined && outcome.length <= tolerance;
    if (!isSettled && !isResting) return "open";
    const isSmall = error <= tolerance || isResting;
    const offsetFreeError = outcome.error === 0 ? 0 : (error / outcome.error) * outcome.offsetFreeError;
    const isSharp = isSmall && offsetFreeError <= (isLast ? Math.max(NOTABLE_ERROR, tolerance) : tolerance);
    const isExhausted = outcome.error <= LAST_DIGITS || outcome.isNoise || (!isSharp && this.hasStalled(step, outcome));
    if (!isSharp && !isExhausted && isSettled) return "open";
    if (!isLast && step.hasLaggingComponent(outcome, Math.max(NOTABLE_ERROR, tolerance))) return "open";

    const agrees = this.residualAgrees(outcome);
    const hasOffset = outcome.offsetFreeError > STALL_MARGIN * outcome.error;
    const finding = (outcome.isNoise && !hasOffset && !this.isSteep) || agrees ? "holds" : probe(system, step, outcome);
    this.isSteep ||= finding !== "holds";
    if (finding === "beyond") return "moved";
    // A steep law that has left only noise of a field's variation may yet be far from its root.
    const isDrowned = this.isSteep && !agrees && finding === "holds" && outcome.offsetFreeError > LOOSEST_STALL;
    if (finding === "unknown" || isDrowned) return isExhausted ? "unresolved" : "open";
    if (!agrees && hasOffset && isKinkedInLastDigits(system, step, outcome)) warn(KINKED);
    if (isSmall && outcome.contraction < 0.5) step.finish(outcome);
    if (!isSmall && !this.isSilent && outcome.error > Math.max(NOTABLE_ERROR, tolerance)) warnOfRoundOff(outcome);
    return "converged";
  }

  private hasStalled(step: Step, outcome: Outcome): boolean {
    const { contraction, error, offsetFreeError, isRoundOff, correction } = outcome;
    if (!this.isSteep && contraction > 0.99 && error <= CANCELLATION) return true;
    const near = Math.min(STALL_MARGIN * this.tolerance, NOTABLE_ERROR);
    if (!(contraction > (isRoundOff ? 0.5 : 1) && error <= (isRoundOff ? LOOSEST_STALL : near))) return false;
    // A steep Jacobian or a large offset makes any residual look like round-off, so that is measured.
    return offsetFreeError <= near || cached(this.stalls, correction, () => isWithinNoise(this.system, step, outcome));
  }

  /** Whether each field's residual has fallen about as far as its error is said to have. */
  private residualAgrees(outcome: Outcome): boolean {
    const share = Math.min(STALL_MARGIN * this.tolerance, NOTABLE_ERROR);
    return this.residualSizes(outcome).every((size, field) => size <= share * (this.peaks[field] ?? 0));
  }

  private residualSizes({ residual, held }: Pick<Outcome, "residual" | "held">): number[] {
    return sizesIn(this.system, reduced(residual, held));
  }
}

function warnOfRoundOff({ error, isNoise }: Outcome): void {
  warn(
    isNoise
      ? "The solution is so small beside the terms that cancel in the residual that round-off leaves fewer than six of its digits."
      : `The system is so ill-conditioned that round-off leaves a relative error of about ${error.toExponential(0)}.`,
  );
}
