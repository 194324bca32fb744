import { InputError } from "@weakform/runtime";
import { lagrangeBasis } from "./schemes/polynomials.js";
import { dot } from "./schemes/rows.js";

/** A local maximum of a signal. */
export interface Peak {
  /** The time of the maximum. */
  readonly time: number;
  /** The value there. */
  readonly value: number;
}

/** One period of a signal that oscillates. */
export interface Cycle {
  /** The time at which it starts. */
  readonly start: number;
  /** The time at which it ends. */
  readonly end: number;
  /** Its duration. */
  readonly period: number;
  /** The least value within it. */
  readonly least: number;
  /** The largest value within it. */
  readonly largest: number;
}

/** The local maxima of some samples, each from the parabola through three. The times ascend, but need not be even. */
export function peaks(times: readonly number[], values: readonly number[]): Peak[] {
  checkSignal(times, values);
  const found: Peak[] = [];
  for (let k = 1; k + 1 < times.length; k++) {
    if (values[k] <= values[k - 1] || values[k] < values[k + 1]) continue;
    const nodes = [-1, 0, 1].map((offset) => times[k + offset] - times[k]);
    const rises = [-1, 0, 1].map((offset) => values[k + offset] - values[k]);
    const [slope, curvature] = [1, 2].map((order) => dot(lagrangeBasis(nodes, 0, order), rises));
    const shift = -slope / curvature;
    found.push({ time: times[k] + shift, value: values[k] + (slope * shift) / 2 });
  }
  return found;
}

/**
 * The last whole cycle of some samples: between the last two times at which they rise through the middle of the range
 * that they have in the later half of the record.
 */
export function lastCycle(times: readonly number[], values: readonly number[]): Cycle {
  checkSignal(times, values);
  const halfway = (times[0] + times[times.length - 1]) / 2;
  const late = values.filter((_, k) => times[k] >= halfway);
  const level = (largestOf(late) - largestOf(negated(late))) / 2;
  const crossings = times.flatMap((time, k) => {
    if (!(values[k] < level && values[k + 1] >= level)) return [];
    return time + ((level - values[k]) / (values[k + 1] - values[k])) * (times[k + 1] - time);
  });
  if (crossings.length < 2) {
    throw new InputError("These samples hold no whole cycle. Record for longer, or check that the signal oscillates.");
  }
  const [start, end] = crossings.slice(-2);
  const top = (signal: readonly number[]): number =>
    largestOf(peaks(times, signal).flatMap(({ time, value }) => (time >= start && time <= end ? value : [])));
  return { start, end, period: end - start, least: -top(negated(values)), largest: top(values) };
}

function negated(values: readonly number[]): number[] {
  return values.map((value) => -value);
}

function largestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

function checkSignal(times: readonly number[], values: readonly number[]): void {
  const isList = (list: readonly number[]): boolean => Array.isArray(list) && list.every(Number.isFinite);
  if (!isList(times) || !isList(values) || times.length !== values.length) {
    throw new InputError(
      `Expected two arrays of as many finite numbers, the times and the values, but got ${times?.length} and ${values?.length} entries.`,
    );
  }
  const misfit = times.findIndex((time, k) => time <= times[k - 1]);
  if (misfit >= 0) throw new InputError(`The times must ascend, but ${times[misfit]} follows ${times[misfit - 1]}.`);
}
