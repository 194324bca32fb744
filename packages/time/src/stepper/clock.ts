import { InputError } from "@weakform/runtime";
import { checkPositive } from "@weakform/runtime/internal";
import type { StepperState } from "../api.js";
import type { Interval } from "../methods/api.js";

/** What is left of the way to an end time is round-off if it is below this share of a step. */
const SLIVER = 1e-10;

type Span = Pick<Interval, "start" | "end" | "step" | "usual">;
type ClockState = Pick<StepperState, "time" | "step" | "stepCount" | "clock">;

/** Keeps the time by counting equal steps, and meets end times exactly. */
export class Clock {
  stepCount = 0;
  step = 0;
  private origin: number;
  private count = 0;

  constructor(
    public time: number,
    step: number,
  ) {
    this.origin = time;
    this.resize(step);
  }

  resize(step: number): void {
    checkPositive("The step", step);
    if (step === this.step) return;
    this.step = step;
    this.origin = this.time;
    this.count = 0;
  }

  /** The difference of times that is round-off, beside a step. */
  resolution(step: number): number {
    return SLIVER * step + 4 * Number.EPSILON * Math.abs(this.time);
  }

  canResolve(step: number): boolean {
    return step > 4 * this.resolution(step);
  }

  /** Whether the time is at an end, but for round-off, or unless `exactly` beyond it. */
  hasReached(end: number, exactly = false): boolean {
    const gap = end - this.time;
    return (exactly ? Math.abs(gap) : gap) <= 4 * Number.EPSILON * Math.abs(this.time);
  }

  /** The next step, which goes no further than a limit. If it `isEven`, the last two steps share what is left. */
  next(limit: number, isEven: boolean): Span {
    const { time: start, step } = this;
    if (!this.canResolve(step)) {
      throw new InputError(`A step of ${step} is lost in the round-off of the time, ${start}. Start the clock at 0.`);
    }
    const end = this.origin + (this.count + 1) * step;
    if (Math.abs(end - limit) <= this.resolution(step)) return { start, end: limit, step, usual: step };
    if (isEven && end < limit && limit - end < step / 2) {
      return { start, end: (start + limit) / 2, step: (limit - start) / 2, usual: step };
    }
    return end < limit ? { start, end, step, usual: step } : { start, end: limit, step: limit - start, usual: step };
  }

  pass({ end, step }: Span): void {
    this.time = end;
    this.stepCount++;
    this.count++;
    if (step === this.step) return;
    this.origin = end;
    this.count = 0;
  }

  state(): ClockState {
    const { time, step, stepCount, origin, count } = this;
    return { time, step, stepCount, clock: { origin, count } };
  }

  restore({ time, step, stepCount, clock }: ClockState): void {
    Object.assign(this, { time, step, stepCount, origin: clock.origin, count: clock.count });
  }
}
