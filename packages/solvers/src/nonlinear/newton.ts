import { NonFiniteError } from "@weakform/assembly";
import { reportProgress, SolveError, warn } from "@weakform/runtime";
import { equationScales, errorScales, fieldSizes, relativeSize } from "./scales.js";

/** A system of equations, as Newton's method sees it. */
export interface NonlinearSystem {
  /** The unknowns, which are changed in place. */
  readonly state: Float64Array;
  /** Where each field starts, and where the last one ends. Each field is judged in its own units. */
  readonly fieldStarts: readonly number[];
  /** The residual at `state`, zero where constrained. Throws a `NonFiniteError` outside the equations' domain. */
  residual(): Float64Array;
  linearise(): Linearisation;
}

/** The Jacobian at one state, ready to solve with. */
export interface Linearisation {
  /** The change in the constrained unknowns that meets their conditions, and its effect on the residual. */
  readonly defect?: { readonly change: Float64Array; readonly effect: Float64Array };
  /** The largest entry in each block, by the field of the equation and then of the unknown. */
  readonly couplings: readonly (readonly number[])[];
  /** The solution for a right-hand side. `accuracy` is the relative residual that would do, if not the solver's own. */
  solve(rightSide: Float64Array, accuracy?: number): Float64Array;
}

/** When Newton's method stops, and how it steps. */
export interface NewtonOptions {
  /** The estimated error at which to stop, relative to each field's size. 1e-10 by default. */
  readonly tolerance?: number;
  /** 50 by default. */
  readonly maxIterations?: number;
  /** Whether to shorten steps that bring no progress. True by default. */
  readonly lineSearch?: boolean;
  /** Called after each step. */
  readonly monitor?: (step: NewtonStep) => void;
}

/** One step of Newton's method. */
export interface NewtonStep {
  readonly iteration: number;
  /** The share of the full step that was taken. */
  readonly damping: number;
  /** The estimated error after it, relative to the fields' sizes. */
  readonly error: number;
}

/** Newton's method gave no answer. */
export class NewtonError extends SolveError {
  override name = "NewtonError";

  constructor(
    reason: string,
    readonly steps: readonly NewtonStep[],
  ) {
    const latest = steps.slice(-4).map(({ error }) => error.toExponential(1));
    const history = steps.length > 0 ? ` Its last relative errors were ${latest.join(", ")}.` : "";
    super(
      `Newton's method did not converge: ${reason}.${history} Start from a better guess, or apply the load in steps.`,
    );
  }
}

const LEAST_DAMPING = 2 ** -16;
/** An iteration that stalls this close to its tolerance has met the round-off in the residual. */
const STALL_MARGIN = 1e4;
/** A residual this small beside the terms that it sums is round-off. */
const ROUND_OFF = 100 * Number.EPSILON;
/** A field that tends to zero is measured against this share of the first guess. */
const VANISHED = 1e-6;
/** The error estimate needs only its leading digits. */
const ESTIMATE_ACCURACY = 1e-2;

/** Solves a system in place. If damping leads into a dead end, full steps get their chance too. */
export function newton(system: NonlinearSystem, options: NewtonOptions = {}): NewtonStep[] {
  const guess = system.state.slice();
  try {
    return new NewtonRun(system, options).iterate();
  } catch (error) {
    if (!(error instanceof NewtonError) || error.steps.every(({ damping }) => damping === 1)) throw error;
    system.state.set(guess);
    try {
      return new NewtonRun(system, { ...options, lineSearch: false }).iterate();
    } catch (second) {
      throw second instanceof SolveError ? error : second;
    }
  }
}

/** Where a step has led. */
interface Outcome {
  readonly damping: number;
  readonly residual: Float64Array;
  /** The next correction by the same Jacobian. */
  readonly correction: Float64Array;
  /** Its relative size, and its size beside the step's. */
  readonly error: number;
  readonly contraction: number;
  readonly isRoundOff: boolean;
}

/**
 * Progress and error are both judged by the simplified correction J⁻¹F(u + λδ), as in Deuflhard's "Newton Methods for
 * Nonlinear Problems". Unlike the residual, it does not depend on how the equations are scaled.
 */
class NewtonRun {
  private readonly steps: NewtonStep[] = [];
  private readonly guessSizes: number[];

  constructor(
    private readonly system: NonlinearSystem,
    private readonly options: NewtonOptions,
  ) {
    this.guessSizes = fieldSizes(system.state, system.fieldStarts);
  }

  iterate(): NewtonStep[] {
    const { system, steps } = this;
    const { tolerance = 1e-10, maxIterations = 50, monitor } = this.options;
    let residual = system.residual();
    for (let iteration = 1; iteration <= maxIterations; iteration++) {
      const outcome = this.step(system.linearise(), residual);
      const { damping, contraction } = outcome;
      const error = outcome.error / (1 - Math.min(contraction, 0.99));
      steps.push({ iteration, damping, error });
      monitor?.({ iteration, damping, error });
      reportProgress({ task: "Newton's method", detail: `iteration ${iteration}, error ${error.toExponential(1)}` });
      if (damping === 1 && error <= tolerance) {
        if (contraction < 0.5) for (let k = 0; k < residual.length; k++) system.state[k] += outcome.correction[k];
        return steps;
      }
      if (damping === 1 && this.hasStalled(outcome)) {
        if (outcome.error > STALL_MARGIN * tolerance) {
          warn(
            `The system is so ill-conditioned that round-off leaves a relative error of about ${outcome.error.toExponential(0)}.`,
          );
        }
        return steps;
      }
      residual = outcome.residual;
    }
    throw new NewtonError(`it took its ${maxIterations} iterations`, steps);
  }

  private hasStalled({ contraction, error, isRoundOff }: Outcome): boolean {
    const { tolerance = 1e-10 } = this.options;
    const limit = isRoundOff ? 1e-3 : Math.min(STALL_MARGIN * tolerance, 1e-6);
    return contraction > (isRoundOff ? 0.5 : 1) && error <= limit;
  }

  private step(jacobian: Linearisation, residual: Float64Array): Outcome {
    const { state, fieldStarts } = this.system;
    const { lineSearch = true, tolerance = 1e-10 } = this.options;
    const start = state.slice();
    const startResidual = withDefect(residual, jacobian, 1);
    const direction = correctionFor(startResidual, jacobian, 1);
    const startSizes = fieldSizes(start, fieldStarts);
    let cause = "no step along its direction, however short, brings progress";

    for (let damping = 1; damping >= (lineSearch ? LEAST_DAMPING : 1); damping /= 2) {
      for (let k = 0; k < state.length; k++) state[k] = start[k] + damping * direction[k];
      let next: Float64Array;
      try {
        next = this.system.residual();
      } catch (error) {
        if (!(error instanceof NonFiniteError)) throw error;
        cause = `a step leaves the equation's domain. ${error.message.replace(/\.$/, "")}`;
        continue;
      }
      const remaining = withDefect(next, jacobian, 1 - damping);
      const correction = correctionFor(remaining, jacobian, 1 - damping, ESTIMATE_ACCURACY);

      const sizes = fieldSizes(state, fieldStarts);
      const scales = errorScales(
        sizes.map((size, field) => Math.max(size, VANISHED * this.guessSizes[field])),
        jacobian.couplings,
      );
      const common = scales.map((scale, field) => Math.max(scale, startSizes[field]));
      const terms = equationScales(common, jacobian.couplings);
      const misfit = relativeSize(remaining, fieldStarts, terms);
      const contraction =
        relativeSize(correction, fieldStarts, common) / relativeSize(direction, fieldStarts, common) || 0;
      const error = relativeSize(correction, fieldStarts, scales);
      const outcome = { damping, residual: next, correction, error, contraction, isRoundOff: misfit <= ROUND_OFF };

      const decrease = 1 - damping / 100;
      const isProgress =
        contraction <= decrease || misfit <= decrease * relativeSize(startResidual, fieldStarts, terms);
      if (isProgress || !lineSearch || (damping === 1 && (error <= tolerance || this.hasStalled(outcome)))) {
        return outcome;
      }
    }
    throw new NewtonError(cause, [
      ...this.steps,
      { iteration: this.steps.length + 1, damping: 0, error: this.steps.at(-1)?.error ?? 1 },
    ]);
  }
}

/** The residual, with the effect of the `share` of the conditions' defect that is still to be made good. */
function withDefect(residual: Float64Array, { defect }: Linearisation, share: number): Float64Array {
  return defect && share > 0 ? residual.map((value, k) => value + share * defect.effect[k]) : residual;
}

function correctionFor(
  residual: Float64Array,
  jacobian: Linearisation,
  share: number,
  accuracy?: number,
): Float64Array {
  const { defect } = jacobian;
  const correction = jacobian.solve(residual, accuracy);
  for (let k = 0; k < correction.length; k++) correction[k] = (defect ? share * defect.change[k] : 0) - correction[k];
  return correction;
}
