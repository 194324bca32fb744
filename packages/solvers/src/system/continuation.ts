import type { NewtonStep } from "@weakform/iterative";
import { reportProgress, SolveError } from "@weakform/runtime";
import { asPart } from "@weakform/runtime/internal";

/** The path ends where an increment of this share of what has been reached still fails, as at a fold. */
const LEAST_GAIN = 0.005;
const LEAST_INCREMENT = 1e-6;
const MOST_TRIALS = 80;
/** After a stage of no more steps than this, the increment grows, unless the trial before it failed. */
const EASY = 2;
/** The solution at the end of the path is found in full, which is as much more work as this share of the path. */
const LAST_STAGE_WORK = 0.2;

/** The stages towards a solution. */
export interface Path {
  /** The shares of the data at which a solution was found. They end in 1, unless the path breaks off. */
  readonly shares: number[];
  readonly steps: NewtonStep[];
}

/** How boldly to set out, and how soon to give up. */
export interface Pace {
  readonly firstIncrement: number;
  readonly mostFailures: number;
}

/**
 * Natural-parameter continuation from the share 0, where the state is a solution, to 1, in adaptive increments. Each
 * stage starts on the secant through the last two solutions. If the path breaks off, the state is put back.
 * @param solveAt Solves for a share from the present state, or throws.
 */
export function continuation(state: Float64Array, solveAt: (share: number) => NewtonStep[], pace: Pace): Path {
  const [shares, steps]: [number[], NewtonStep[]] = [[], []];
  const start = state.slice();
  let [latest, slope]: Float64Array[] = [start, new Float64Array(state.length)];
  let [reached, increment, failures, hasFailed] = [0, pace.firstIncrement, 0, false];
  for (let trial = 0; trial < MOST_TRIALS && increment >= Math.max(LEAST_INCREMENT, LEAST_GAIN * reached); trial++) {
    const share = reached + 1.2 * increment >= 1 ? 1 : reached + increment;
    const length = share - reached;
    if (length < 1) reportProgress({ task: "Continuation", detail: `${percent(share)} of the data` });
    for (let k = 0; k < state.length; k++) state[k] = latest[k] + length * slope[k];
    try {
      const stage = asPart(length / (1 + LAST_STAGE_WORK - reached), () => solveAt(share));
      for (const step of stage) steps.push({ ...step, iteration: steps.length + 1 });
      shares.push(share);
      if (share === 1) return { shares, steps };
      slope = state.map((value, k) => (value - latest[k]) / length);
      latest = state.slice();
      increment = length * (stage.length <= EASY && !hasFailed ? 1.5 : 1);
      [reached, hasFailed] = [share, false];
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      if (++failures > pace.mostFailures) break;
      [increment, hasFailed] = [length / (reached === 0 ? 4 : 2), true];
    }
  }
  state.set(start);
  return { shares, steps };
}

/** What to tell of a path that has broken off. */
export function adviceAt(reached: number): string {
  return (
    `Applied in stages, the loads and boundary values had a solution up to ${percent(reached)} of the way from the first guess. ` +
    "There may be none beyond that. Start from a better guess, or apply the load in steps of your own."
  );
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}
