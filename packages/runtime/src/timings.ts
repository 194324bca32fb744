/** Where the time of a solve went, in seconds on the clock. No second is counted twice. */
export interface Timings {
  /** Reading or making the mesh, and checking it. */
  readonly mesh: number;
  /** Spaces, conditions, compiling the forms, and all matrices and residuals. */
  readonly assembly: number;
  /** Choosing the linear solver, and its factors or preconditioner. */
  readonly setUp: number;
  /** Iterations and substitutions, with the rest of Newton's method and of time steps. */
  readonly solving: number;
  /** The tests that the solution is unique, and the search for likely mistakes. */
  readonly checks: number;
  /** Reports, probes and files. */
  readonly output: number;
}

type Phase = keyof Timings;

/** Work within other work keeps its own phase only if that comes later here: a preconditioner's assembly is set-up. */
const PRECEDENCE: readonly Phase[] = ["solving", "assembly", "setUp", "checks", "output", "mesh"];

const noTime = (): Record<Phase, number> => ({ mesh: 0, assembly: 0, setUp: 0, solving: 0, checks: 0, output: 0 });

/** A stopwatch that is running, with the phase that it is counting and when that began. */
interface Lap {
  readonly seconds: Record<Phase, number>;
  phase: Phase;
  start: number;
}

const laps: Lap[] = [];

function switchTo(lap: Lap, phase: Phase): void {
  const now = performance.now();
  lap.seconds[lap.phase] += (now - lap.start) / 1000;
  lap.phase = phase;
  lap.start = now;
}

/** Does some work, whose time the running stopwatches put down to a phase. */
export function during<Result>(phase: Phase, work: () => Result): Result {
  const yielding = laps.filter((lap) => PRECEDENCE.indexOf(lap.phase) < PRECEDENCE.indexOf(phase));
  const formerPhases = yielding.map((lap) => lap.phase);
  for (const lap of yielding) switchTo(lap, phase);
  try {
    return work();
  } finally {
    for (const [index, lap] of yielding.entries()) switchTo(lap, formerPhases[index]);
  }
}

/** Adds up the time of some pieces of work by phase, for a report. */
export class Stopwatch {
  private seconds = noTime();

  /** Times some work. What `during` gives no other phase counts as `phase`. */
  time<Result>(phase: Phase, work: () => Result): Result {
    const lap = { seconds: this.seconds, phase, start: performance.now() };
    laps.push(lap);
    try {
      return during(phase, work);
    } finally {
      laps.pop();
      switchTo(lap, phase);
    }
  }

  /** Times work that waits, such as for a file. All of it counts as one phase. */
  async timeAsync<Result>(phase: Phase, work: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await work();
    this.seconds[phase] += (performance.now() - start) / 1000;
    return result;
  }

  /**
   * Gives a report the times so far, and starts again from zero. They differ from run to run, so the property is not
   * enumerable: comparisons, copies and `JSON.stringify` of the report pass over it.
   */
  stamp<Report extends object>(report: Report): Report & { readonly timings: Timings } {
    const value = this.seconds;
    this.seconds = noTime();
    return Object.defineProperty(report, "timings", { value }) as Report & { readonly timings: Timings };
  }
}
