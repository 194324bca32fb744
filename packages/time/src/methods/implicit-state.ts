import type { Snapshot } from "../equation/changing-data.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { evaluated, plus, term, ZERO } from "../sums.js";
import { combination } from "../vectors.js";
import { type Sample, solveWithDifferences } from "./conservation.js";

/** The solution and, in an equation of second order, its rate. */
export type State = readonly Float64Array[];

/** A state, with the data under `Dt` at its time. */
export interface Moment {
  readonly state: State;
  readonly data: Snapshot;
}

/** The derivative of any y at a new time, as `slope` (y − y₀) + Σ `weights[k]` (yₖ − y₀), with y₀, y₁, ... from `past`. */
export interface BackwardDifference {
  readonly past: readonly Moment[];
  readonly weights: readonly number[];
  readonly slope: number;
}

/** The state that meets the equation at a time. No formula for systems of this name has more than `depth` past states. */
export function implicitState(
  solver: StageSolver,
  name: string,
  time: number,
  { past, weights, slope }: BackwardDifference,
  depth: number,
): Moment {
  const { boundary, equation } = solver.setting;
  const [origin] = past[0].state;
  const own = [slope, ...past.map((_, k) => (k === 0 ? 0 : weights[k]))];
  const levels = [term(origin)];
  for (const [level, vector] of past[0].state.entries()) {
    const values = [levels[level], ...past.map(({ state }) => term(state[level]))];
    levels.push(
      plus(
        ZERO,
        own,
        values.map((sum) => plus(sum, [-1], [term(vector)])),
      ),
    );
  }
  const stages = {
    slopes: levels.map((_, level) => [[slope ** level]]),
    mixing: [[1]],
    times: [time],
    known: [levels],
    origin,
    boundary: [plus(term(boundary.at(time).values), [-1], [term(origin)])],
  };
  const data = equation.data.at(time);
  const samples: Sample[] = [
    { data, levels, slopes: stages.slopes.map(([row]) => row) },
    ...past.map((moment) => ({ data: moment.data, levels: moment.state.map((vector) => term(vector)) })),
  ];
  const formula = plus(
    ZERO,
    own,
    samples.map((sample) => plus(term(sample), [-1], [term(samples[1])])),
  );
  const [change] = equation.hasQuantities
    ? solveWithDifferences(solver, name, stages, [formula], [depth + 1, 0])
    : solver.system(name, stages).solve(stages);
  const state = past[0].state.map((_, level) =>
    evaluated(plus(levels[level], [slope ** level], [term(change)]), origin.length),
  );
  return { state, data };
}

/** A linear combination of states. */
export function blend(weights: readonly number[], states: readonly State[]): Float64Array[] {
  return states[0].map(({ length }, level) =>
    combination(
      length,
      weights,
      states.map((state) => state[level]),
    ),
  );
}
