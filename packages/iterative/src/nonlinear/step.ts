import { addScaled } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { errorScales } from "../support/error-scales.js";
import { activeSet, clamp, reduced } from "./active-set.js";
import type { Linearisation, NonlinearSystem } from "./api.js";
import { isNoise } from "./noise.js";
import { equationScales } from "./scales.js";
import { componentSizesIn, rangesIn, relativeSizeIn, sizesIn } from "./whole-system.js";

/** A residual this small beside the terms that it sums is round-off. */
const ROUND_OFF = 100 * Number.EPSILON;
/** A field that tends to zero is measured against this share of the first guess. */
export const VANISHED = 1e-6;
/** The error estimate needs only its leading digits. */
const ESTIMATE_ACCURACY = 1e-2;
/** Even far down a power or an exponential, a correction is at most 1/e of the step before it. */
const STEADY_CONTRACTION = 0.5;

/** What is known where a step starts. */
export interface Origin {
  readonly residual: Float64Array;
  readonly held: Uint8Array | undefined;
  /** Given if some unknowns are held only to make the Jacobian regular: the failure without them. */
  readonly singularity: SolveError | undefined;
  /** The first guess, and the size of each field in it. */
  readonly guess: Float64Array;
  readonly guessSizes: readonly number[];
  /** The step's direction, if that is known, or else the accuracy to find it with. */
  readonly direction: Float64Array | undefined;
  readonly accuracy: number | undefined;
}

/** Where a step has led. */
export interface Outcome {
  readonly damping: number;
  readonly residual: Float64Array;
  readonly held: Uint8Array | undefined;
  /** The next correction by the same Jacobian. */
  readonly correction: Float64Array;
  /** The relative sizes of the full step and of the correction, and the second beside the first. */
  readonly length: number;
  readonly error: number;
  readonly contraction: number;
  /** The scale of each field, and the error beside the fields' variations, which an added constant does not change. */
  readonly scales: readonly number[];
  readonly offsetFreeError: number;
  readonly isProgress: boolean;
  readonly isRoundOff: boolean;
  readonly isClipped: boolean;
  /** Set once it is known that no step can do better. */
  readonly isNoise?: boolean;
  /** Set for a full step that brings no progress, and is on trial. */
  readonly isOvershoot?: boolean;
}

/** Where a full step has led, as far as the residual tells. */
export interface Glance extends Pick<Outcome, "residual" | "length"> {
  /** The new residual beside the old. */
  readonly reduction: number;
}

/**
 * One Newton direction δ. Progress and error are both judged by the simplified correction J⁻¹F(u + λδ), as in
 * Deuflhard's "Newton Methods for Nonlinear Problems". Unlike the residual, it does not depend on the equations' scales.
 */
export class Step {
  private readonly start: Float64Array;
  private readonly startResidual: Float64Array;
  readonly direction: Float64Array;
  readonly couplings: Linearisation["couplings"];

  constructor(
    private readonly system: NonlinearSystem,
    readonly jacobian: Linearisation,
    readonly origin: Origin,
  ) {
    this.couplings = jacobian.couplings.map((row) => system.ranks?.max(row) ?? row);
    this.start = system.state.slice();
    this.startResidual = this.remaining(origin.residual, 1);
    this.direction = origin.direction ?? this.correctionFor(this.startResidual, 1, origin.accuracy);
  }

  /** Moves the state by a share of the step. Gives the error if the equations cannot be evaluated or solved there. */
  take(damping: number): Outcome | SolveError {
    const { system, start, direction } = this;
    for (let k = 0; k < start.length; k++) system.state[k] = start[k] + damping * direction[k];
    const isClipped = clamp(system);
    try {
      return { damping, isClipped, ...this.judge(system.residual(), damping) };
    } catch (error) {
      if (error instanceof SolveError) return error;
      throw error;
    }
  }

  /** Takes the full step, but spares the solve that would judge it. */
  glance(): Glance | SolveError {
    const { system, start, direction } = this;
    for (let k = 0; k < start.length; k++) system.state[k] = start[k] + direction[k];
    try {
      const residual = system.residual();
      const { scales, terms } = this.units();
      const reduction = this.measure(residual, terms) / this.measure(this.startResidual, terms) || 0;
      return { residual, reduction, length: relativeSizeIn(system, direction, scales) };
    } catch (error) {
      if (error instanceof SolveError) return error;
      throw error;
    }
  }

  /** Whether round-off in the residual is as large as the step, in each field that the step changes by more than `tolerance`. */
  isLostInNoise(tolerance: number): boolean {
    const { system, start, direction, startResidual } = this;
    const { state } = system;
    const lengths = sizesIn(system, direction);
    const scales = this.scalesAt(start);
    const open = [...lengths.keys()].filter((field) => lengths[field] > tolerance * scales[field]);
    if (this.jacobian.defect || open.length === 0) return false;
    const present = state.slice();
    try {
      return isNoise((terms) => {
        const sum = new Float64Array(start.length);
        for (const [multiple, weight] of terms) {
          for (let k = 0; k < start.length; k++) state[k] = start[k] + multiple * direction[k];
          const residual = system.residual();
          for (let k = 0; k < sum.length; k++) sum[k] += weight * (residual[k] - (1 - multiple) * startResidual[k]);
        }
        const sizes = sizesIn(system, this.correctionFor(this.remaining(sum, 0), 0, ESTIMATE_ACCURACY));
        return open.map((field) => sizes[field] / lengths[field]);
      });
    } finally {
      state.set(present);
    }
  }

  /** The correction that the Jacobian gives at the state plus a shift. The state stays as it is. */
  correctionAt(shift: Float64Array): Float64Array {
    const { state } = this.system;
    const present = state.slice();
    try {
      addScaled(state, 1, shift);
      return this.correctionFor(this.remaining(this.system.residual(), 0), 0, ESTIMATE_ACCURACY);
    } finally {
      state.set(present);
    }
  }

  /**
   * Whether a component is still on its way, though it is too small beside the others to count in its field's error.
   * One that is only round-off, or tends to zero, is no larger than its correction, or does not contract.
   */
  hasLaggingComponent({ correction }: Outcome, tolerance: number): boolean {
    const { system } = this;
    const [sizes, guesses, lengths, errors] = [system.state, this.origin.guess, this.direction, correction].map(
      (vector) => componentSizesIn(system, vector),
    );
    return errors.some((error, component) => {
      const size = sizes[component];
      const isReal = size > 2 * error && size > VANISHED * guesses[component];
      return isReal && error > tolerance * size && error < STEADY_CONTRACTION * lengths[component];
    });
  }

  undo(): void {
    this.system.state.set(this.start);
  }

  /** Adds the last correction, which has been paid for. */
  finish({ correction }: Outcome): void {
    for (let k = 0; k < correction.length; k++) this.system.state[k] += correction[k];
    clamp(this.system);
  }

  private judge(residual: Float64Array, damping: number): Omit<Outcome, "damping" | "isClipped"> {
    const { system } = this;
    const held = activeSet(this.system, residual);
    const remaining = this.remaining(residual, 1 - damping);
    const correction = this.correctionFor(remaining, 1 - damping, ESTIMATE_ACCURACY);

    const { scales, common, terms } = this.units();
    const contraction = this.measure(correction, common) / this.measure(this.direction, common) || 0;
    const misfit = this.measure(reduced(remaining, held), terms);
    const decrease = 1 - damping / 100;
    return {
      residual,
      held,
      correction,
      contraction,
      length: relativeSizeIn(system, this.direction, scales),
      error: relativeSizeIn(system, correction, scales),
      scales,
      offsetFreeError: relativeSizeIn(system, correction, this.variations(scales)),
      isProgress: contraction <= decrease || misfit <= decrease * this.measure(this.startResidual, terms),
      isRoundOff: misfit <= ROUND_OFF,
    };
  }

  /** The scale of each field now, the larger of that and its size before, and the size of the terms in its equations. */
  private units(): Record<"scales" | "common" | "terms", number[]> {
    const scales = this.scalesAt(this.system.state);
    const startSizes = sizesIn(this.system, this.start);
    const common = scales.map((scale, field) => Math.max(scale, startSizes[field]));
    return { scales, common, terms: equationScales(common, this.couplings) };
  }

  /** A field that is still zero has no scale, and so no say in whether the others have made progress. */
  private measure(vector: Float64Array, units: readonly number[]): number {
    return relativeSizeIn(
      this.system,
      vector,
      units.map((unit) => unit || Infinity),
    );
  }

  /** How much each field varies, where that is less than its scale. For a uniform one, how far it has come. */
  private variations(scales: readonly number[]): number[] {
    const { system } = this;
    const travel = system.state.slice();
    addScaled(travel, -1, this.origin.guess);
    const [sizes, travels, ranges] = [
      sizesIn(system, system.state),
      sizesIn(system, travel),
      rangesIn(system, system.state),
    ];
    return scales.map((scale, field) => {
      // A field whose scale is not its own size ought to vanish, and has no offset.
      if (scale > sizes[field]) return scale;
      return Math.min(scale, ranges[field] > ROUND_OFF * scale ? 2 * ranges[field] : travels[field]);
    });
  }

  private scalesAt(state: Float64Array): number[] {
    const { guessSizes } = this.origin;
    const sizes = sizesIn(this.system, state).map((size, field) => Math.max(size, VANISHED * guessSizes[field]));
    return errorScales(sizes, this.couplings);
  }

  /** The residual of the free unknowns, with the effect of the share of the conditions' defect that is still to come. */
  private remaining(residual: Float64Array, share: number): Float64Array {
    const { defect } = this.jacobian;
    const whole = defect && share > 0 ? residual.map((value, k) => value + share * defect.effect[k]) : residual;
    return reduced(whole, this.origin.held);
  }

  private correctionFor(residual: Float64Array, share: number, accuracy: number | undefined): Float64Array {
    const { defect } = this.jacobian;
    const correction = reduced(this.jacobian.solve(residual, accuracy), this.origin.held);
    for (let k = 0; k < correction.length; k++) correction[k] = (defect ? share * defect.change[k] : 0) - correction[k];
    return correction;
  }
}
