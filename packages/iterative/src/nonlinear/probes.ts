import { addScaled, dot } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { clamp } from "./active-set.js";
import type { NonlinearSystem } from "./api.js";
import { equationScales } from "./scales.js";
import type { Outcome, Step } from "./step.js";
import { relativeSizeIn, sizesIn } from "./whole-system.js";

/** A probe goes this many times as far as the correction, but stays between these shares of the fields' sizes. */
const [REACH, SHORTEST, LONGEST] = [1e4, 1e-12, 1e-3];
/** The residual must respond to a probe by this share of what the iteration's own rate predicts. */
const LEAST_RESPONSE = 0.1;
/** A residual that responds by this multiple of what is left of it has been brought close to zero. */
const SAFE_MARGIN = 1e3;
/** Round-off varies by about this factor from one state to the next. */
const NOISE_MARGIN = 10;
/** The share of the expected response below which the residual has levelled off. */
const KINKED = 1e-2;

/**
 * What a probe finds. The Jacobian "holds" around the state, or else is so steep there that a small correction proves
 * nothing. The residual then shows the root to be "near", or "beyond" the probe, or leaves it "unknown".
 */
export type Finding = "holds" | "near" | "beyond" | "unknown";

/**
 * Tests the estimate of the error by going far past it. A law like smoothed friction is steep only in a tiny range, where
 * every step is tiny however far off the root is. If the root lies beyond the probe, the state moves there.
 */
export function probe(
  system: NonlinearSystem,
  step: Step,
  { correction, error, contraction, scales }: Outcome,
): Finding {
  const { fieldStarts, ranks } = system;
  const partOf = (vector: Float64Array, field: number): Float64Array =>
    vector.subarray(fieldStarts[field], fieldStarts[field + 1]);
  const reach = Math.min(Math.max(REACH * error, SHORTEST), Math.max(LONGEST, error));
  const sizes = sizesIn(system, correction);
  const fields = [...sizes.keys()].filter((field) => sizes[field] > 0 && scales[field] > 0);
  const shift = new Float64Array(correction.length);
  for (const field of fields) {
    partOf(shift, field).set(partOf(correction, field).map((value) => reach * scales[field] * (value / sizes[field])));
  }
  const next = fields.length > 0 ? correctionIfDefined(step, shift) : undefined;
  if (!next) return "holds";
  const responses = sizesIn(
    system,
    next.map((value, k) => value - correction[k]),
  );
  const least = LEAST_RESPONSE * (1 - Math.min(contraction, 0.97)) * reach;
  const steep = fields.filter((field) => responses[field] < least * scales[field]);
  if (steep.length === 0) return "holds";
  const overlaps = steep.map((field) => dot(partOf(next, field), partOf(correction, field)));
  if ((ranks?.sum(overlaps) ?? overlaps).some((overlap) => overlap > 0)) {
    addScaled(system.state, 1, shift);
    clamp(system);
    return "beyond";
  }
  return steep.every((field) => responses[field] >= SAFE_MARGIN * sizes[field]) ? "near" : "unknown";
}

/** Whether the correction is no more than what a change in the last digit of each unknown does to it. */
export function isWithinNoise(system: NonlinearSystem, step: Step, { correction, error, scales }: Outcome): boolean {
  const next = correctionIfDefined(step, lastDigitsOf(system.state, correction));
  if (!next) return true;
  addScaled(next, -1, correction);
  return error <= NOISE_MARGIN * relativeSizeIn(system, next, scales);
}

/** Whether a change in the last digits of the unknowns goes past the range in which the largest terms of the Jacobian hold. */
export function isKinkedInLastDigits(system: NonlinearSystem, step: Step, outcome: Outcome): boolean {
  const shift = lastDigitsOf(system.state, outcome.correction);
  // Round-off in large terms can swallow the shorter shift too, but not the longer.
  return [1, SAFE_MARGIN].every((factor) =>
    levelsOff(
      system,
      step,
      outcome,
      shift.map((value) => factor * value),
    ),
  );
}

function levelsOff(system: NonlinearSystem, step: Step, { residual }: Outcome, shift: Float64Array): boolean {
  const { state } = system;
  const present = state.slice();
  try {
    addScaled(state, 1, shift);
    const responses = sizesIn(
      system,
      system.residual().map((value, k) => value - residual[k]),
    );
    const expected = equationScales(sizesIn(system, shift), step.couplings);
    return responses.some((response, field) => response > 0 && response < KINKED * expected[field]);
  } catch (error) {
    if (error instanceof SolveError) return false;
    throw error;
  } finally {
    state.set(present);
  }
}

/** A change of either sign in the last digit of each unknown that is corrected. The ranks agree on the signs. */
function lastDigitsOf(state: Float64Array, correction: Float64Array): Float64Array {
  const randomSign = (seed: number): number => Math.sign(Math.sin(1e9 * Math.log(Math.abs(seed) || 1)));
  return state.map((value, k) => 2 * Number.EPSILON * value * randomSign(correction[k]));
}

/** At the edge of the equation's domain, a probe can tell nothing. */
function correctionIfDefined(step: Step, shift: Float64Array): Float64Array | undefined {
  try {
    return step.correctionAt(shift);
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}
