import type { NewtonError, NewtonStep } from "@weakform/iterative";
import { reportProgress, SolveError } from "@weakform/runtime";
import { asPart } from "@weakform/runtime/internal";

const FIRST_INCREMENT = 1 / 8;
/** The path ends where an increment of this share of what has been reached still fails, as at a fold. */
const LEAST_GAIN = 0.005;
const LEAST_INCREMENT = 1e-6;
const MOST_TRIALS = 80;
/** After a stage of no more steps than this, the increment grows. */
const EASY = 4;
/** The last stage is solved in full, which is as much more work as this share of the path. */
const LAST_STAGE_WORK = 0.2;

/** The stages that led to a solution. */
export interface Path {
  /** The shares of the data at which a solution was found, ending in 1. */
  readonly shares: number[];
  readonly steps: NewtonStep[];
}

/**
 * Natural-parameter continuation from the share 0, where the first guess is a solution, to 1, in adaptive increments.
 * @param solveAt Solves for a share from the last solution, or throws and leaves that as it was.
 * @param failure Why the whole step failed. It is thrown again, with how far the stages came.
 */
export function continuation(solveAt: (share: number) => NewtonStep[], failure: NewtonError): Path {
  const [shares, steps]: [number[], NewtonStep[]] = [[], []];
  let [reached, increment] = [0, FIRST_INCREMENT];
  for (let trial = 0; trial < MOST_TRIALS && increment >= Math.max(LEAST_INCREMENT, LEAST_GAIN * reached); trial++) {
    const share = reached + 1.2 * increment >= 1 ? 1 : reached + increment;
    reportProgress({ task: "Continuation", detail: `${percent(share)} of the data` });
    try {
      const stage = asPart((share - reached) / (1 + LAST_STAGE_WORK - reached), () => solveAt(share));
      for (const step of stage) steps.push({ ...step, iteration: steps.length + 1 });
      shares.push(share);
      if (share === 1) return { shares, steps };
      increment = (share - reached) * (stage.length <= EASY ? 2 : 1);
      reached = share;
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      increment = (share - reached) / 4;
    }
  }
  if (reached === 0) throw failure;
  throw failure.withRemedy(
    `Applied in stages, the loads and boundary values had a solution up to ${percent(reached)} of the way from the first guess. ` +
      "There may be none beyond that. Start from a better guess, or apply the load in steps of your own.",
  );
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}
