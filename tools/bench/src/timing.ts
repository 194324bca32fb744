/** What a case measured. Times are in seconds. */
export type Measurements = Record<string, number>;

/** The seconds that `work` takes, and its result. */
export function timed<Result>(work: () => Result): [seconds: number, result: Result] {
  const start = performance.now();
  const result = work();
  return [(performance.now() - start) / 1000, result];
}

/** The median of the seconds that `work` takes in `count` runs. */
export function medianTime(count: number, work: () => unknown): number {
  const times = Array.from({ length: count }, () => timed(work)[0]).sort((a, b) => a - b);
  return times[count >> 1];
}
