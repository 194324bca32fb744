import { InputError } from "@weakform/runtime";
import { checkOptions, checkPositive } from "@weakform/runtime/internal";
import type { StepControlOptions, StepperState } from "../api.js";
import type { BoundaryData } from "../equation/boundary-data.js";
import { QuantityError, type Typical } from "../equation/quantity-error.js";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import { Switches } from "../equation/switches.js";
import type { Interval, Trial } from "../methods/api.js";
import { term } from "../sums.js";
import { largest } from "../vectors.js";
import { type Extent, Extents } from "./extents.js";

const SAFETY = 0.9;
const MOST_GROWTH = 4;
const MOST_SHRINKING = 0.2;
/** A step that could grow by less than this stays as it is, and so do its matrix's factors. */
const WORTH_GROWING = 1.25;
/** A field that shrinks with the step faster than this power of it had blown up. */
const STEEPEST_START = 8;
/** An error of this share of a field's size may be round-off, however little the field varies. */
const ROUND_OFF = 1e-12;
/** A field that is judged by less than this share of its size has an offset, and so may the quantities made of it. */
const CLEAR_OFFSET = 0.7;

/** Data that a step of this share of the time cannot follow have jumped. */
const INSTANT = 1e-9;
/** Through the mass matrix, a jump on the boundary can cause one that is this much larger inside. */
const SPREAD = 10;

/** Whether a step is good enough, and the factor for the size of the next attempt. */
export interface Verdict {
  readonly isAccepted: boolean;
  readonly factor: number;
  /** After a switch, what came before says nothing about the solution. The scheme starts afresh with this step. */
  readonly restart?: number;
}

/** Judges steps by their estimated error, and proposes the next. */
export class Controller {
  /** The largest size that each field has had. */
  private peaks: number[];
  /** The values that the fields have had. */
  private extent: Extent;
  private readonly extents: Extents;
  /** The earliest time that a step has started from. The data may not be defined before it. */
  private earliest = Infinity;
  private switches: Switches | undefined;
  private readonly scales: number[];
  private quantityError: QuantityError | undefined;
  /** For fields that start uniform: their sizes in the last attempt at this step, and the sizes to judge them by. */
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
    this.extents = new Extents(equation.space, equation.fieldStarts);
    this.extent = this.extents.empty;
    this.scales = Array.isArray(scale) ? scale : this.peaks.map(() => scale as number);
    if (this.scales.length !== this.peaks.length || !this.scales.every((size) => Number.isFinite(size) && size >= 0)) {
      throw new InputError(`Expected one scale, or one for each of ${this.peaks.length} fields, but got ${scale}.`);
    }
  }

  /** What it remembers of the solution so far. */
  state(): Pick<StepperState, "peaks" | "extent"> {
    return { peaks: [...this.peaks], extent: [...this.extent] };
  }

  restore({ peaks, extent, values }: StepperState): void {
    const { extents } = this;
    this.peaks = this.peaks.map((_, field) => peaks[field] ?? 0);
    if (extent?.length === extents.empty.length) {
      this.extent = [...extent];
      return;
    }
    // Release 0.1 kept only the peaks. They serve for the fields that have no offset.
    const widths = extents.widths(extents.widened(extents.empty, values[0]));
    const isPlain = this.sizesOf(values[0]).map((size, field) => withoutOffset(size, widths[field]) === size);
    this.extent = extents.upTo(this.peaks.map((peak, field) => (isPlain[field] ? peak : 0)));
  }

  /** Starts on a new step from a solution. */
  begin(value: Float64Array): void {
    this.peaks = this.sizesOf(value).map((size, field) => Math.max(size, this.peaks[field]));
    this.extent = this.extents.widened(this.extent, value);
    this.start = undefined;
  }

  judge(trial: Trial, { start, end, step }: Interval): Verdict {
    const { vectors, power, mostGrowth = MOST_GROWTH } = trial.error();
    const [value] = trial.values;
    this.earliest = Math.min(this.earliest, start);
    const extent = this.extents.widened(this.extent, value);
    const sizes = this.sizesOf(value);
    const peaks = sizes.map((size, field) => Math.max(size, this.peaks[field]));
    const usual = this.usualSizes(peaks, extent, step);
    const relative = (vector: Float64Array): number[] =>
      this.sizesOf(vector).map((error, field) => {
        if (error === 0 || this.equation.fieldOrders[field] === 0) return 0;
        return error / usual[field];
      });
    const ratioOf = (errors: Float64Array[]): number => Math.max(...errors.flatMap(relative)) / this.options.tolerance;
    this.quantityError ??= new QuantityError(this.equation);
    const typical = (): Typical => {
      const whole = this.resized(
        value,
        usual.map((size, field) => Math.max(size, peaks[field]) / sizes[field]),
      );
      const offsetFields = [...usual.keys()].filter((field) => usual[field] < CLEAR_OFFSET * peaks[field]);
      if (offsetFields.length === 0) return { whole };
      const [low, high] = [new Float64Array(whole.length), whole.slice()];
      for (const field of offsetFields) {
        this.extents.level(low, field, extent, 0);
        this.extents.level(high, field, extent, usual[field]);
      }
      return { whole, span: { low, high, leastShare: ROUND_OFF / this.options.tolerance } };
    };
    const ofQuantities = this.quantityError.relative(end, value, vectors[0], typical) / this.options.tolerance;
    const ratio = Math.max(ratioOf(vectors), ofQuantities);
    const instant = INSTANT * Math.max(Math.abs(end), this.firstStep);
    if (ratio > 1 && step <= instant) {
      if (this.equation.data.jumpsWithin(SPREAD * instant)) return { isAccepted: true, factor: 1 };
      this.switches ??= new Switches(this.equation);
      const lately = Math.max(this.earliest, start - SPREAD * instant);
      if (this.switches.occurWithin(lately, end)) {
        return { isAccepted: true, factor: 1, restart: this.firstStep };
      }
      const onBoundary = vectors.map(({ length }) => new Float64Array(length));
      for (const [index, own] of onBoundary.entries()) this.boundary.copy(term(vectors[index]), own);
      if (ratioOf(vectors) <= SPREAD * ratioOf(onBoundary)) return { isAccepted: true, factor: 1 };
    }
    const factor = Math.min(mostGrowth, Math.max(MOST_SHRINKING, SAFETY * ratio ** (-1 / power) || 0));
    return { isAccepted: ratio <= 1, factor: ratio <= 1 && factor > SAFETY && factor < WORTH_GROWING ? 1 : factor };
  }

  /** Why no step may meet the tolerance, and what to try. */
  advice(): string {
    const usual =
      "The solution may blow up here; if instead a field is zero or constant but for round-off, give its usual size as " +
      "adaptive.scale.";
    if (!this.switches?.hasMovingFront) return usual;
    return (
      "A condition on both t and the position can make the solution jump each time that it passes a quadrature point. " +
      `Smooth it, as with tanh, or take fixed steps. ${usual}`
    );
  }

  /** Lets go of what has been compiled for the equation as it was. */
  dispose(): void {
    this.quantityError?.dispose();
    this.quantityError = undefined;
    this.switches?.dispose();
    this.switches = undefined;
  }

  /** The size by which each field's error is judged, given its peak and its extent up to the end of an attempt. */
  private usualSizes(peaks: readonly number[], extent: Extent, step: number): number[] {
    const { start, extents } = this;
    const [formerWidths, widths] = [extents.widths(this.extent), extents.widths(extent)];
    const sizes = peaks.map((peak, field) => withoutOffset(peak, widths[field]));
    // A field that leaves a uniform value as a power of t has the same relative error in a step of any size.
    const floors = sizes.map((size, field) => {
      if (formerWidths[field] > ROUND_OFF * this.peaks[field]) return 0;
      const isSteady = start && size >= start.sizes[field] * (step / start.step) ** STEEPEST_START;
      return isSteady ? start.floors[field] : size;
    });
    this.start = { step, sizes, floors };
    const leastShare = Math.min(1, ROUND_OFF / this.options.tolerance);
    return sizes.map((size, field) => Math.max(size, this.scales[field], floors[field], leastShare * peaks[field]));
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

/**
 * The size of a field whose values span some width. Up to twice the width it is the field's own size. From three times
 * the width on, the rest is an offset, and the width takes its place. In between, one passes into the other.
 */
function withoutOffset(size: number, width: number): number {
  return Math.min(size, Math.max(width, 4 * width - size));
}
