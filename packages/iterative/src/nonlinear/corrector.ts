import { reportProgress, SolveError } from "@weakform/runtime";
import { asPart } from "@weakform/runtime/internal";
import { NewtonError, type NewtonOptions, type NewtonStep, type NonlinearSystem } from "./api.js";
import { Step } from "./step.js";
import { sizesIn } from "./whole-system.js";

const MOST_STEPS = 7;
/** For the report of progress: the share of the remaining work that a step is taken to be. */
const STEP_SHARE = 0.25;
/** A step this short has come near the root if it has also halved the residual. One of a tenth of that has in any case. */
const SHORT = 0.02;
/** The first step spreads the boundary values inwards, and folds cells if it is too rough. */
const [FIRST_ACCURACY, ACCURACY] = [1e-3, 1e-2];

/**
 * Full Newton steps that come near a root, as a stage of continuation needs, or else give up soon. Nothing is proved of
 * the result, so it serves only as a guess. A failure leaves the state as it was.
 */
export function correct(system: NonlinearSystem, { inexact, monitor }: NewtonOptions): NewtonStep[] {
  const guess = system.state.slice();
  const origin = {
    guess,
    guessSizes: sizesIn(system, guess),
    held: undefined,
    singularity: undefined,
    direction: undefined,
  };
  const [steps, lengths]: [NewtonStep[], number[]] = [[], []];
  try {
    for (let residual = system.residual(); steps.length < MOST_STEPS; ) {
      const glance = asPart(STEP_SHARE, () => {
        const jacobian = system.linearise();
        const accuracy = inexact ? (jacobian.defect ? FIRST_ACCURACY : ACCURACY) : undefined;
        return new Step(system, jacobian, { ...origin, residual, accuracy }).glance();
      });
      if (glance instanceof SolveError) throw glance;
      const { length, reduction } = glance;
      const step = { iteration: steps.length + 1, damping: 1, error: length * Math.min(1, reduction) };
      steps.push(step);
      monitor?.(step);
      reportProgress({
        task: "Newton's method",
        detail: `iteration ${step.iteration}, error ${step.error.toExponential(1)}`,
      });
      if (length <= (reduction < 0.5 ? SHORT : SHORT / 10)) return steps;
      if (!(length < (lengths.at(-2) ?? Infinity))) break;
      lengths.push(length);
      residual = glance.residual;
    }
    throw new NewtonError("its full steps do not shrink", steps);
  } catch (error) {
    system.state.set(guess);
    throw error;
  }
}
