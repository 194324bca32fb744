/** A local maximum of a signal. */
export interface Peak {
  readonly time: number;
  readonly value: number;
}

/** The local maxima of evenly spaced samples, each from a parabola through three. */
export function peaks(times: readonly number[], values: readonly number[]): Peak[] {
  return values.slice(1, -1).flatMap((middle, k) => {
    const [before, after] = [values[k], values[k + 2]];
    if (middle <= before || middle < after) return [];
    const shift = (before - after) / (2 * (before - 2 * middle + after));
    return { time: times[k + 1] + shift * (times[1] - times[0]), value: middle + (shift * (after - before)) / 4 };
  });
}

/** The highest of the local maxima. */
export function highestPeak(times: readonly number[], values: readonly number[]): Peak {
  return peaks(times, values).reduce((best, peak) => (peak.value > best.value ? peak : best));
}
