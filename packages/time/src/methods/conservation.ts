import type { Snapshot } from "../equation/changing-data.js";
import type { Stages } from "../stages/api.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { plus, type Sum, term } from "../sums.js";

/** A state at which the quantities under `Dt`, or else their rates by the chain rule, enter a difference formula. */
export interface Sample {
  readonly data: Snapshot;
  readonly isRate?: boolean;
  /** The solution, its rate and so on. */
  levels: readonly Sum[];
  /** Until it has been solved for: by level, how the unknowns Z add to it. */
  slopes?: readonly (readonly number[])[];
}

/** The most samples of values, and of rates, that a scheme's formulas have. */
export type FormulaSize = readonly [values: number, rates: number];

/**
 * Solves some stages with `formulas[p]` in the place of each `Dt(g)` at stage p. The formulas hold at every point, so
 * whatever stands in front of `Dt(g)` is taken at the stage, and the integral of g is conserved.
 */
export function solveWithDifferences(
  solver: StageSolver,
  name: string,
  stages: Stages,
  formulas: readonly Sum<Sample>[],
  size: FormulaSize,
): Float64Array[] {
  const { residual, terms } = solver.setting.equation.withDifferences(...size);
  const all = [...new Set(formulas.flatMap((formula) => [...formula.keys()]))];
  const open = all.filter(({ slopes }) => slopes);
  // The open samples come first, so that the unknowns enter the same terms in each system of this name.
  const waiting = [...open, ...all.filter(({ slopes }) => !slopes)];
  const samples = terms.map(({ isRate }) => {
    const index = waiting.findIndex((sample) => Boolean(sample.isRate) === isRate);
    return index < 0 ? undefined : waiting.splice(index, 1)[0];
  });
  // A spare term has the weight 0, but must be finite.
  const filled = samples.map((sample, k) => sample ?? all.findLast((own) => own.isRate === terms[k].isRate) ?? all[0]);
  for (const [k, own] of terms.entries()) own.setData(filled[k].data);
  const none = stages.times.map(() => 0);
  const levels = terms.flatMap((own, k) =>
    own.levels.map((_, level) => filled[k].levels[level] ?? filled[k].levels[0]),
  );
  const slopes = terms.flatMap((own, k) => own.levels.map((_, level) => samples[k]?.slopes?.[level] ?? none));
  const extended: Stages = {
    ...stages,
    residual,
    known: stages.known.map((own) => [...own, ...levels]),
    slopes: [...stages.slopes, ...slopes.map((row) => stages.times.map(() => row))],
    onVisit(stage) {
      for (const [k, sample] of samples.entries())
        terms[k].weight.values[0] = (sample && formulas[stage].get(sample)) ?? 0;
    },
  };
  const unknowns = solver.system(name, extended).solve(extended);
  const changes = unknowns.map((own) => term(own));
  for (const sample of open) {
    sample.levels = sample.levels.map((sum, level) => plus(sum, sample.slopes?.[level] ?? [], changes));
    sample.slopes = undefined;
  }
  return unknowns;
}
