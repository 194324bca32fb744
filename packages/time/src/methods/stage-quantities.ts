import type { RungeKuttaScheme } from "../schemes/api.js";
import { inverse } from "../schemes/rows.js";
import { isStifflyAccurate } from "../schemes/tableau.js";
import type { Setting, Stages } from "../stages/api.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { evaluated, plus, type Sum, term, times, ZERO } from "../sums.js";
import type { Interval } from "./api.js";
import { type FormulaSize, type Sample, solveWithDifferences } from "./conservation.js";
import { type StageGroup, usedStages } from "./stage-plan.js";

/**
 * One Runge-Kutta step for the quantities g under `Dt`. The scheme is applied to g itself: at stage i, g is its value at
 * the start plus step × Σ A[i][j] R_j, where R_j stands for `Dt(g)` in the equation of stage j. An implicit stage has that
 * solved for R_i. An explicit stage takes R_i from the chain rule, and first finds the solution that has this g.
 */
export class StageQuantities {
  private readonly size: FormulaSize;
  private readonly start: Sample;
  private readonly rates: Sum<Sample>[] = [];
  private readonly explicitRates: Sum<Sample>[] = [];
  /** The latest stage. It meets the equation. */
  private latest!: { time: number; levels: readonly Sum[]; rate: Sum<Sample> };

  constructor(
    private readonly scheme: RungeKuttaScheme,
    groups: readonly StageGroup[],
    private readonly solver: StageSolver,
    private readonly interval: Interval,
    values: readonly Float64Array[],
  ) {
    const count = scheme.b.length;
    const explicit = groups.filter((group) => isExplicitStage(scheme, group)).length;
    const corrected = needsCorrections(scheme, groups) ? 1 : 0;
    const isFirstUnused = scheme.explicit && !usedStages(scheme).includes(0);
    const rates = explicit - (isFirstUnused ? 1 : 0) + (scheme.explicit ? 2 * usedStages(scheme.explicit).length : 0);
    this.size = [1 + count - explicit + corrected, rates];
    this.start = { data: solver.setting.equation.data.before(interval.start), levels: values.map((own) => term(own)) };
    if (isFirstUnused) this.rates.push(ZERO);
  }

  /** What keeps a scheme from stepping the quantities, in words that can follow its name. */
  static obstacle(
    scheme: RungeKuttaScheme,
    groups: readonly StageGroup[],
    { equation, options }: Setting,
  ): string | undefined {
    if (options.lumped) return "with a lumped mass";
    if (options.bounds && needsCorrections(scheme, groups)) return "with bounds";
    if (scheme.nystrom) return "has weights of its own for the values, and";
    if (groups.some((group) => !isExplicitStage(scheme, group) && !inverse(blockOf(scheme, group)))) {
      return "has a singular system of stages, and";
    }
    if (equation.order === 2 && equation.fieldOrders.includes(1) && needsCorrections(scheme, groups)) {
      return "beside a field without Dt(u, 2)";
    }
    return undefined;
  }

  /** The unknowns of a group of stages. */
  solve(group: StageGroup, system: Stages): Float64Array[] {
    const { scheme, solver } = this;
    const { step } = this.interval;
    const samples: Sample[] = system.times.map((time, p) => ({
      data: solver.setting.equation.data.at(time),
      levels: system.known[p],
      slopes: system.slopes.map((rows) => rows[p]),
    }));
    let unknowns: Float64Array[];
    if (isExplicitStage(scheme, group)) {
      unknowns = solver.system(group.name, system).solve(system);
      const levels = system.known[0].map((sum, level) => plus(sum, system.slopes[level][0], [term(unknowns[0])]));
      samples[0] = { data: samples[0].data, levels, isRate: true };
      this.rates.push(term(samples[0]));
    } else {
      const gaps = group.stages.map((i, p) => this.gap(samples[p], scheme.A[i], scheme.explicit?.A[i]));
      const rates = (inverse(blockOf(scheme, group)) ?? []).map((row) => times(1 / step, plus(ZERO, row, gaps)));
      unknowns = solveWithDifferences(solver, group.name, system, rates, this.size);
      this.rates.push(...rates);
    }
    const { data, levels } = samples[samples.length - 1];
    this.latest = { time: data.time, levels, rate: this.rates[this.rates.length - 1] };
    return unknowns;
  }

  /** Takes note of the highest derivative that the explicit terms of a pair cause at a stage. */
  addExplicit(stage: number, time: number, lower: readonly Sum[], highest: Sum): void {
    const data = this.solver.setting.equation.data.at(time);
    const [driven, free] = [highest, ZERO].map((own): Sample => ({ data, levels: [...lower, own], isRate: true }));
    while (this.explicitRates.length < stage) this.explicitRates.push(ZERO);
    this.explicitRates.push(plus(term(driven), [-1], [term(free)]));
  }

  /**
   * What must be added to the last of some levels, in the solution's units, to give the quantities the values that some
   * weights on their rates lead to. The latest stage still meets the equation if the misfit is added to its rates.
   */
  correction(
    time: number,
    levels: readonly Sum[],
    weights: readonly number[],
    explicitWeights?: readonly number[],
  ): Sum {
    const { solver, latest } = this;
    const { step } = this.interval;
    const slopesAt = (top: number): number[][] => latest.levels.map((_, level) => [level === top ? step ** -top : 0]);
    const sample = { data: solver.setting.equation.data.at(time), levels, slopes: slopesAt(levels.length - 1) };
    const rate = plus(latest.rate, [1 / step], [this.gap(sample, weights, explicitWeights)]);
    const system = {
      times: [latest.time],
      known: [latest.levels],
      slopes: slopesAt(levels.length).map((row) => [row]),
      mixing: [[1]],
      origin: evaluated(levels[0], solver.setting.equation.space.dofCount),
      boundary: [ZERO],
    };
    return term(solveWithDifferences(solver, "correction", system, [rate], this.size)[0]);
  }

  /** A sample, less what the start and the stages so far lead to. */
  private gap(sample: Sample, weights: readonly number[], explicitWeights: readonly number[] = []): Sum<Sample> {
    const mean = plus(plus(ZERO, weights, this.rates), explicitWeights, this.explicitRates);
    return plus(term(sample), [-1, -this.interval.step], [term(this.start), mean]);
  }
}

function blockOf({ A }: RungeKuttaScheme, { stages }: StageGroup): number[][] {
  return stages.map((i) => stages.map((j) => A[i][j]));
}

/** Whether a group is one stage whose value does not depend on its own rate. */
export function isExplicitStage({ A }: RungeKuttaScheme, { stages }: StageGroup): boolean {
  return stages.length === 1 && A[stages[0]][stages[0]] === 0;
}

function needsCorrections(scheme: RungeKuttaScheme, groups: readonly StageGroup[]): boolean {
  return !isStifflyAccurate(scheme) || groups.slice(1).some((group) => isExplicitStage(scheme, group));
}
