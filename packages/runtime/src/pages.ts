const PAGE = 512;

/**
 * Runs a long loop as many calls on short ranges. The engine then optimises the loop once and keeps the code,
 * where a single call would be optimised in flight and fall back to the interpreter when its loop ends.
 */
export function inPages(count: number, work: (first: number, end: number) => void): void {
  for (let first = 0; first < count; first += PAGE) work(first, Math.min(count, first + PAGE));
}
