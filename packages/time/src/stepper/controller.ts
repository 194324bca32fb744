import { InputError } from "@weakform/runtime";
import { checkOptions, checkPositive } from "@weakform/runtime/internal";
import type { StepControlOptions } from "../api.js";
import type { BoundaryData } from "../equation/boundary-data.js";
import { QuantityError } from "../equation/quantity-error.js";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import type { Interval, Trial } from "../methods/api.js";
import { term } from "../sums.js";
import { largest } from "../vectors.js";

const SAFETY = 0.9;
const MOST_GROWTH = 4;
const MOST_SHRINKING = 0.2;
/** A step that could grow by less than this stays as it is, and so do its matrix's factors. */
const WORTH_GROWING = 1.25;
/** A field that shrinks with the step faster than this power of it had blown up. */
const STEEPEST_START = 8;

/** Data that a step of this share of the time cannot follow have jumped. */
const INSTANT = 1e-9;
/** Through the mass matrix, a jump on the boundary can cause one that is this much larger inside. */
const SPREAD = 10;

/** Judges steps by their estimated error, and proposes the next. */
export class Controller {
  /** The largest size that each field has had. */
  peaks: number[];
  private readonly scales: number[];
  private quantityError: QuantityError | undefined;
  /** For fields that start from zero: their sizes in the last attempt at this step, and the sizes to judge them by. */
  private start: { step: number; sizes: number[]; floors: number[] } | undefined;

  constructor(
    private readonly equation: Semidiscrete,
    private readonly boundary: BoundaryData,
    readonly options: StepControlOptions,
    private readonly firstStep: number,
  ) {
    checkOptions("adaptive", options, ["tolerance", "minStep", "maxStep", "scale"]);
    const { tolerance, minStep, maxStep, scale = 0 } = options;
    if (typeof tolerance !== "number" || !(tolerance > 0 && tolerance < 1)) {
      throw new InputError(`The adaptive tolerance is relative, and must lie between 0 and 1, but got ${tolerance}.`);
    }
    if (minStep !== undefined) checkPositive("minStep", minStep);
    if (maxStep !== undefined) checkPositive("maxStep", maxStep);
    if ((minStep ?? 0) > (maxStep ?? Infinity)) {
      throw new InputError(`minStep must not exceed maxStep, but got ${minStep} and ${maxStep}.`);
    }
    this.peaks = equation.fieldOrders.map(() => 0);
    this.scales = Array.isArray(scale) ? scale : this.peaks.map(() => scale as number);
    if (this.scales.length !== this.peaks.length || !this.scales.every((size) => Number.isFinite(size) && size >= 0)) {
      throw new InputError(`Expected one scale, or one for each of ${this.peaks.length} fields, but got ${scale}.`);
    }
  }

  /** Starts on a new step from a solution. */
  begin(value: Float64Array): void {
    this.peaks = this.sizesOf(value).map((size, field) => Math.max(size, this.peaks[field]));
    this.start = undefined;
  }

  /** Whether a step is good enough, and the factor for the size of the next attempt. */
  judge(trial: Trial, { end, step }: Interval): { isAccepted: boolean; factor: number } {
    const { vectors, power, mostGrowth = MOST_GROWTH } = trial.error();
    const sizes = this.sizesOf(trial.values[0]);
    // A field that grows from zero as a power of t has the same relative error in a step of any size.
    const { start } = this;
    const floors = sizes.map((size, field) => {
      if (this.peaks[field] > 0) return 0;
      const isSteady = start && size >= start.sizes[field] * (step / start.step) ** STEEPEST_START;
      return isSteady ? start.floors[field] : size;
    });
    this.start = { step, sizes, floors };
    const usual = sizes.map((size, field) => Math.max(size, this.peaks[field], this.scales[field], floors[field]));
    const relative = (vector: Float64Array): number[] =>
      this.sizesOf(vector).map((error, field) => {
        if (error === 0 || this.equation.fieldOrders[field] === 0) return 0;
        return error / usual[field];
      });
    const ratioOf = (errors: Float64Array[]): number => Math.max(...errors.flatMap(relative)) / this.options.tolerance;
    this.quantityError ??= new QuantityError(this.equation);
    const typical = (): Float64Array =>
      this.resized(
        trial.values[0],
        usual.map((size, field) => size / sizes[field]),
      );
    const ofQuantities =
      this.quantityError.relative(end, trial.values[0], vectors[0], typical) / this.options.tolerance;
    const ratio = Math.max(ratioOf(vectors), ofQuantities);
    const instant = INSTANT * Math.max(Math.abs(end), this.firstStep);
    if (ratio > 1 && step <= instant) {
      if (this.equation.data.jumpsWithin(SPREAD * instant)) return { isAccepted: true, factor: 1 };
      const onBoundary = vectors.map(({ length }) => new Float64Array(length));
      for (const [index, own] of onBoundary.entries()) this.boundary.copy(term(vectors[index]), own);
      if (ratioOf(vectors) <= SPREAD * ratioOf(onBoundary)) return { isAccepted: true, factor: 1 };
    }
    const factor = Math.min(mostGrowth, Math.max(MOST_SHRINKING, SAFETY * ratio ** (-1 / power) || 0));
    return { isAccepted: ratio <= 1, factor: ratio <= 1 && factor > SAFETY && factor < WORTH_GROWING ? 1 : factor };
  }

  /** Lets go of what has been compiled for the equation as it was. */
  dispose(): void {
    this.quantityError?.dispose();
    this.quantityError = undefined;
  }

  /** A vector with each field multiplied by its factor, if that is finite. */
  private resized(vector: Float64Array, factors: readonly number[]): Float64Array {
    const starts = this.equation.fieldStarts;
    const resized = vector.slice();
    for (const [field, factor] of factors.entries()) {
      for (let k = starts[field]; Number.isFinite(factor) && k < starts[field + 1]; k++) resized[k] *= factor;
    }
    return resized;
  }

  private sizesOf(vector: Float64Array): number[] {
    const starts = this.equation.fieldStarts;
    const sizes = starts.slice(1).map((end, field) => largest(vector.subarray(starts[field], end)));
    return this.equation.space.mesh.ranks.max(sizes);
  }
}
