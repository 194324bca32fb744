import type { BoundaryMethod, History, StageUnknowns } from "../api.js";
import type { BoundaryPath } from "../equation/boundary-data.js";
import type { RungeKuttaScheme, Tableau } from "../schemes/api.js";
import { denseWeights } from "../schemes/dense-weights.js";
import { isClose, product, scaled } from "../schemes/rows.js";
import { isStifflyAccurate } from "../schemes/tableau.js";
import type { Stages } from "../stages/api.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { evaluated, plus, type Sum, term, times, ZERO } from "../sums.js";
import { type Interval, type Method, NO_HISTORY, type Trial } from "./api.js";
import { consistentValue } from "./consistent-value.js";
import { errorWeights } from "./error-weights.js";
import { boundaryEquations, type Coefficients, coefficientsOf, type StageGroup, stageGroups } from "./stage-plan.js";

/** A step under way. All derivatives are by the share τ of the step, and so have the solution's units. */
interface Progress {
  readonly interval: Interval;
  readonly origin: Float64Array;
  /** The solution and perhaps its derivative at the start. */
  readonly initial: readonly Sum[];
  /** The highest derivative at the stages so far. */
  readonly K: Sum[];
  /** The same for the explicit half of a pair. */
  readonly explicitK: Sum[];
}

/** Runge-Kutta and Runge-Kutta-Nyström steps, whether explicit, diagonally implicit or fully implicit. */
export class RungeKutta implements Method {
  private readonly order: number;
  private readonly size: number;
  private readonly coefficients: Coefficients;
  private readonly groups: StageGroup[];
  private readonly conditions: ReturnType<typeof boundaryEquations> | undefined;
  /** The conditions on fields without a second derivative, where those differ. */
  private readonly lowerConditions: ReturnType<typeof boundaryEquations> | undefined;
  private readonly denseWeights: ((share: number) => number[])[];
  private readonly endsOnStage: boolean;
  /** Whether the first stage is the last one of the step before. */
  private readonly startsOnLast: boolean;

  constructor(
    private readonly scheme: RungeKuttaScheme,
    private readonly solver: StageSolver,
    private readonly unknowns: StageUnknowns,
    private readonly boundaryMethod: BoundaryMethod,
  ) {
    const { equation, boundary } = solver.setting;
    this.order = equation.order;
    this.size = equation.space.dofCount;
    this.coefficients = coefficientsOf(scheme, this.order);
    this.groups = stageGroups(scheme, this.coefficients, unknowns);
    this.conditions = boundary.isEmpty ? undefined : boundaryEquations(scheme, this.coefficients, boundaryMethod);
    // A field of lower order acts through its value. Held by its rate, it would miss that value at the stages.
    const hasLower = boundaryMethod === "differentiatedDae" && equation.fieldOrders.some((own) => own < this.order);
    this.lowerConditions =
      hasLower && this.order === 2 ? boundaryEquations(scheme, this.coefficients, "dae") : undefined;
    this.denseWeights = [denseWeights(scheme), ...(scheme.explicit ? [denseWeights(scheme, scheme.explicit)] : [])];
    this.endsOnStage = isStifflyAccurate(scheme);
    const isFirstExplicit = scheme.c[0] === 0 && !this.groups[0].slopes[0].flat().some(Boolean);
    const isPlain = !scheme.explicit && !solver.limits && equation.fieldOrders.every((own) => own === this.order);
    this.startsOnLast = isFirstExplicit && this.endsOnStage && isPlain;
  }

  attempt(interval: Interval): Trial {
    const { scheme, order } = this;
    const { start, end, step } = interval;
    const path = this.solver.setting.boundary.over(start, end, scheme.order + order - 1);
    const values = this.initialValues(interval, path);
    const initial = values.map((vector, level) => term(vector, step ** level));
    const progress: Progress = { interval, origin: values[0], initial, K: [], explicitK: [] };
    const onBoundary = this.boundaryDerivatives(progress, path);
    for (const group of this.groups) {
      progress.K.push(
        ...(this.knownStage(progress, group, onBoundary) ?? this.solveGroup(progress, group, onBoundary)),
      );
      if (scheme.explicit) progress.explicitK.push(this.explicitStage(progress, scheme.explicit, group.stages[0]));
    }
    return {
      values: this.finalValues(progress, path),
      history: this.historyOf(progress),
      valueAt: (share) => evaluated(this.valueAt(progress, share), this.size),
      error: () => this.estimate(progress),
    };
  }

  /** A scheme that does not forget its start needs one that meets the conditions and the algebraic equations. */
  private initialValues(interval: Interval, path: BoundaryPath): Float64Array[] {
    const { scheme, solver, order } = this;
    const values = [...interval.values];
    const isForgetful = this.endsOnStage && (scheme.explicit || scheme.A[0].some(Boolean));
    if (interval.isFirst && !isForgetful && order === 1 && solver.setting.equation.fieldOrders.includes(0)) {
      values[0] = consistentValue(solver, interval);
    }
    // No step is small enough for a jump at its start.
    const mayJump = isForgetful && order === 1 && !solver.setting.options.adaptive;
    const needsData = this.boundaryMethod !== "dae" || !(interval.isUndisturbed || mayJump);
    if (needsData) this.impose(values, path, 0, interval.step);
    if (!interval.isUndisturbed || needsData) solver.limits?.clamp(values[0]);
    return values;
  }

  /** The end of the step, without what quadrature and round-off have left of a difference from the data and the bounds. */
  private finalValues(progress: Progress, path: BoundaryPath): Float64Array[] {
    const { step } = progress.interval;
    const final = this.coefficients.weights.map((row, level) =>
      evaluated(times(step ** -level, this.levelAt(progress, level, 1, row, this.scheme.explicit?.b)), this.size),
    );
    this.impose(this.boundaryMethod === "dae" ? final.slice(0, this.endsOnStage ? 1 : 0) : final, path, 1, step);
    if (this.endsOnStage || this.unknowns === "bernstein") this.solver.limits?.clamp(final[0]);
    return final;
  }

  private impose(levels: Float64Array[], path: BoundaryPath, share: number, step: number): void {
    const { boundary } = this.solver.setting;
    for (const [level, vector] of levels.entries()) boundary.copy(times(step ** -level, path(share, level)), vector);
  }

  /** The rates at the latest stage, highest first, as far as the next step can use them. */
  private historyOf(progress: Progress): History {
    const { adaptive } = this.solver.setting.options;
    if (!adaptive && !this.startsOnLast) return NO_HISTORY;
    const { c } = this.scheme;
    const { step } = progress.interval;
    const last = c.lastIndexOf(Math.max(...c));
    const levels = adaptive && this.order === 2 ? [2, 1] : [this.order];
    return {
      vectors: levels.map((level) =>
        evaluated(times(step ** -level, this.stageLevel(progress, level, last)), this.size),
      ),
      ages: levels.map(() => (1 - c[last]) * step),
    };
  }

  /** Sums whose constrained parts are those of K. */
  private boundaryDerivatives(progress: Progress, path: BoundaryPath): Sum[] {
    if (!this.conditions) return this.scheme.b.map(() => ZERO);
    const solved = ({ equations, inverse }: ReturnType<typeof boundaryEquations>): Sum[] => {
      const gaps = equations.map(({ level, share }) =>
        plus(path(share, level), [-1], [this.levelAt(progress, level, share, [])]),
      );
      return inverse.map((row) => plus(ZERO, row, gaps));
    };
    if (!this.lowerConditions) return solved(this.conditions);
    const { fieldOrders, fieldStarts } = this.solver.setting.equation;
    const lower = solved(this.lowerConditions);
    return solved(this.conditions).map((sum, stage) => {
      const [vector, ofLower] = [sum, lower[stage]].map((each) => evaluated(each, this.size));
      for (const [field, own] of fieldOrders.entries()) {
        if (own < this.order)
          vector.set(ofLower.subarray(fieldStarts[field], fieldStarts[field + 1]), fieldStarts[field]);
      }
      return term(vector);
    });
  }

  /** A stage that nothing uses, or that the last step has found with the same boundary rates. */
  private knownStage({ interval }: Progress, { stages }: StageGroup, onBoundary: readonly Sum[]): Sum[] | undefined {
    const { A, b, explicit } = this.scheme;
    if (stages[0] !== 0 || stages.length > 1) return undefined;
    if (explicit && b[0] === 0 && A.every((row) => row[0] === 0)) return [ZERO];
    const [rate] = interval.history.vectors;
    if (!this.startsOnLast || !interval.isUndisturbed || !rate) return undefined;
    const first = term(rate, interval.step ** this.order);
    return this.solver.setting.boundary.agree(first, onBoundary[0]) ? [first] : undefined;
  }

  private solveGroup(progress: Progress, group: StageGroup, onBoundary: readonly Sum[]): Sum[] {
    const { interval, initial, origin } = progress;
    const { stages, slopes, mixing, basis, inverseBasis } = group;
    const before = stages.map((i) => slopes.map((_, level) => this.stageLevel(progress, level, i)));
    const offsets = before.map(([value]) => (group.isFromStart ? plus(value, [-1], [initial[0]]) : ZERO));
    const negated = offsets.map((offset) => times(-1, offset));
    const system: Stages = {
      times: stages.map((i) => timeAt(interval, this.scheme.c[i])),
      known: before.map((levels, p) =>
        levels.map((sum, level) => times(interval.step ** -level, plus(sum, slopes[level][p], negated))),
      ),
      slopes: slopes.map((rows, level) => scaled(rows, interval.step ** -level)),
      mixing,
      origin,
      boundary: basis.map((row, j) => plus(offsets[j], row, onBoundary.slice(stages[0]))),
    };
    const unknowns = this.solver.system(group.name, system).solve(system);
    const changes = unknowns.map((own, j) => plus(term(own), [1], [negated[j]]));
    return inverseBasis.map((row) => plus(ZERO, row, changes));
  }

  /** The rate that the explicit terms of a pair cause at a stage, found by a solve with the mass. */
  private explicitStage(progress: Progress, { A, b, c }: Tableau, stage: number): Sum {
    if (b[stage] === 0 && A.every((row) => row[stage] === 0)) return ZERO;
    const { interval } = progress;
    const { equation } = this.solver.setting;
    const value = this.stageLevel(progress, 0, stage);
    const time = timeAt(interval, c[stage]);
    equation.moveTo(time);
    evaluated(value, equation.levels[0].values);
    const load = equation.explicitTerms(time);
    const invert = this.solver.massInverse(timeAt(interval, this.scheme.c[stage]), [value]);
    return term(invert(load), -interval.step);
  }

  /** A level of the solution at a stage, from the stages that are known. */
  private stageLevel(progress: Progress, level: number, stage: number): Sum {
    const { c, explicit } = this.scheme;
    const row = this.coefficients.matrices[level][stage];
    return this.levelAt(progress, level, c[stage], row, level === 0 ? explicit?.A[stage] : []);
  }

  private levelAt(
    { initial, K, explicitK }: Progress,
    level: number,
    share: number,
    weights: readonly number[],
    explicitWeights: readonly number[] = [],
  ): Sum {
    const taylor = plus(ZERO, [1, share], initial.slice(level));
    return plus(plus(taylor, weights, K), explicitWeights, explicitK);
  }

  private valueAt(progress: Progress, share: number): Sum {
    const [own, explicit] = this.denseWeights.map((weightsAt) => weightsAt(share));
    if (this.order === 1) return this.levelAt(progress, 0, share, own, explicit);
    const { A, b } = this.scheme;
    const [partial, whole] = product([own, b], A);
    const weights = this.coefficients.weights[0].map((weight, j) => partial[j] + share ** 2 * (weight - whole[j]));
    return this.levelAt(progress, 0, share, weights);
  }

  private estimate(progress: Progress): { vectors: Float64Array[]; power: number } {
    const { history, step, isUndisturbed } = progress.interval;
    const earlier = isUndisturbed && history.ages.length === this.order ? -history.ages[0] / step : undefined;
    const { weights, earlierWeight, power } = errorWeights(this.scheme, earlier);
    const vectors = progress.initial.map((_, index) => {
      const level = this.order - index;
      const rates = weights.map((__, stage) => this.stageLevel(progress, level, stage));
      const past = earlier === undefined ? ZERO : term(history.vectors[index], earlierWeight * step ** level);
      return evaluated(plus(past, weights, rates), this.size);
    });
    return { vectors, power };
  }
}

function timeAt({ start, end, step }: Interval, share: number): number {
  return isClose([share], [1]) ? end : start + share * step;
}
