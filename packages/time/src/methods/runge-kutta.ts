import type { BoundaryMethod, StageUnknowns } from "../api.js";
import type { BoundaryPath } from "../equation/boundary-data.js";
import type { RungeKuttaScheme } from "../schemes/api.js";
import { denseWeights } from "../schemes/dense-weights.js";
import { isClose, product, scaled } from "../schemes/rows.js";
import { isStifflyAccurate } from "../schemes/tableau.js";
import type { Stages } from "../stages/api.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { addScaled, combination } from "../vectors.js";
import type { Interval, Method, Trial } from "./api.js";
import { consistentValue } from "./consistent-value.js";
import { errorWeights } from "./error-weights.js";
import { boundaryEquations, type Coefficients, coefficientsOf, type StageGroup, stageGroups } from "./stage-plan.js";

/** A step under way. All derivatives are by the share τ of the step, and so have the solution's units. */
interface Progress {
  readonly interval: Interval;
  /** The solution and perhaps its derivative at the start. */
  readonly initial: readonly Float64Array[];
  /** The highest derivative at the stages so far. */
  readonly K: Float64Array[];
  /** The same for the explicit half of a pair. */
  readonly explicitK: Float64Array[];
}

/** Runge-Kutta and Runge-Kutta-Nyström steps, whether explicit, diagonally implicit or fully implicit. */
export class RungeKutta implements Method {
  private readonly order: number;
  private readonly size: number;
  private readonly coefficients: Coefficients;
  private readonly groups: StageGroup[];
  private readonly conditions: ReturnType<typeof boundaryEquations> | undefined;
  private readonly denseWeights: ((share: number) => number[])[];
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
    this.denseWeights = [denseWeights(scheme), ...(scheme.explicit ? [denseWeights(scheme, scheme.explicit)] : [])];
    const isFirstExplicit = scheme.c[0] === 0 && !this.groups[0].slopes[0].flat().some(Boolean);
    this.startsOnLast = isFirstExplicit && isStifflyAccurate(scheme) && !scheme.explicit && !solver.limits;
  }

  attempt(interval: Interval): Trial {
    const { scheme, order } = this;
    const path = this.solver.setting.boundary.over(interval.start, interval.end, scheme.order + order - 1);
    const progress: Progress = { interval, initial: this.initialValues(interval, path), K: [], explicitK: [] };
    const onBoundary = this.boundaryDerivatives(progress, path);
    for (const group of this.groups) {
      progress.K.push(
        ...(this.knownStage(progress, group, onBoundary) ?? this.solveGroup(progress, group, onBoundary)),
      );
      if (scheme.explicit) progress.explicitK.push(this.explicitStage(progress, group.stages[0]));
    }
    const { weights } = this.coefficients;
    const final = weights.map((row, level) => this.levelAt(progress, level, 1, row, scheme.explicit?.b));
    this.finish(final, path);
    const last = scheme.c.lastIndexOf(Math.max(...scheme.c));
    const rates = weights.map((_, level) => this.stageLevel(progress, level + 1, last));
    return {
      values: final.map((vector, level) => this.times(vector, interval.step ** -level)),
      history: {
        vectors: rates.map((vector, level) => this.times(vector, interval.step ** -(level + 1))),
        ages: rates.map(() => (1 - scheme.c[last]) * interval.step),
      },
      valueAt: (share) => this.valueAt(progress, share),
      error: () => this.estimate(progress),
    };
  }

  /** A scheme that does not forget its start needs one that meets the conditions and the algebraic equations. */
  private initialValues(interval: Interval, path: BoundaryPath): Float64Array[] {
    const { scheme, solver } = this;
    const initial = interval.values.map((vector, level) => this.times(vector, interval.step ** level));
    const isForgetful = isStifflyAccurate(scheme) && (scheme.explicit || scheme.A[0].some(Boolean));
    if (interval.isFirst && !isForgetful && this.order === 1 && solver.setting.equation.fieldOrders.includes(0)) {
      initial[0] = consistentValue(solver, interval);
    }
    const needsData = this.boundaryMethod !== "dae" || (!interval.isUndisturbed && (!isForgetful || this.order > 1));
    if (needsData) this.impose(initial, path, 0);
    solver.limits?.clamp(initial[0]);
    return initial;
  }

  /** Takes out what quadrature and round-off have left of a difference from the data and from the bounds. */
  private finish(final: Float64Array[], path: BoundaryPath): void {
    const endsOnStage = isStifflyAccurate(this.scheme);
    this.impose(this.boundaryMethod === "dae" ? final.slice(0, endsOnStage ? 1 : 0) : final, path, 1);
    if (endsOnStage || this.unknowns === "bernstein") this.solver.limits?.clamp(final[0]);
  }

  private impose(levels: Float64Array[], path: BoundaryPath, share: number): void {
    for (const [level, vector] of levels.entries()) this.solver.setting.boundary.copy(path(share, level), vector);
  }

  /** Vectors whose constrained parts are those of K. */
  private boundaryDerivatives(progress: Progress, path: BoundaryPath): Float64Array[] {
    if (!this.conditions) return new Array(this.scheme.b.length).fill(new Float64Array(this.size));
    const gaps = this.conditions.equations.map(({ level, share }) =>
      combination(path(share, level), [-1], [this.levelAt(progress, level, share, [])]),
    );
    return this.conditions.inverse.map((row) => combination(this.size, row, gaps));
  }

  /** A stage that nothing uses, or that the last step has found. */
  private knownStage(
    { interval }: Progress,
    { stages }: StageGroup,
    onBoundary: Float64Array[],
  ): Float64Array[] | undefined {
    const { A, b, explicit } = this.scheme;
    if (stages[0] !== 0 || stages.length > 1) return undefined;
    if (explicit && b[0] === 0 && A.every((row) => row[0] === 0)) return [new Float64Array(this.size)];
    if (!this.startsOnLast || !interval.isUndisturbed) return undefined;
    const first = this.times(interval.history.vectors[this.order - 1], interval.step ** this.order);
    // An algebraic field has no rate to hand on, and boundary rates differ from step to step unless they are the data's own.
    if (this.boundaryMethod !== "ode" || this.solver.setting.equation.lowerOrderMask().includes(1)) return undefined;
    const onData = first.slice();
    this.solver.setting.boundary.copy(onBoundary[0], onData);
    return onData.every((value, k) => value === first[k]) ? [first] : undefined;
  }

  private solveGroup(progress: Progress, group: StageGroup, onBoundary: readonly Float64Array[]): Float64Array[] {
    const { interval, initial } = progress;
    const { stages, slopes, mixing, basis, inverseBasis } = group;
    const before = stages.map((i) => slopes.map((_, level) => this.stageLevel(progress, level, i)));
    const offsets = before.map(([value]) => combination(value, [-1], [group.isFromStart ? initial[0] : value]));
    const known = before.map((levels, p) =>
      levels.map((vector, level) =>
        this.times(combination(vector, slopes[level][p], offsets, -1), interval.step ** -level),
      ),
    );
    const system: Stages = {
      times: stages.map((i) => timeAt(interval, this.scheme.c[i])),
      known,
      slopes: slopes.map((rows, level) => scaled(rows, interval.step ** -level)),
      mixing,
      origin: initial[0],
      boundary: basis.map((row, j) => combination(offsets[j], row, onBoundary.slice(stages[0]))),
    };
    const unknowns = this.solver.system(group.name, system).solve(system);
    for (const [j, own] of unknowns.entries()) addScaled(own, -1, offsets[j]);
    return inverseBasis.map((row) => combination(this.size, row, unknowns));
  }

  /** The rate that the explicit terms of a pair cause at a stage, found by a solve with the mass. */
  private explicitStage(progress: Progress, stage: number): Float64Array {
    const { A, b, c } = this.scheme.explicit as RungeKuttaScheme;
    const { interval } = progress;
    const zero = new Float64Array(this.size);
    if (b[stage] === 0 && A.every((row) => row[stage] === 0)) return zero;
    const { equation } = this.solver.setting;
    const value = this.stageLevel(progress, 0, stage);
    const time = timeAt(interval, c[stage]);
    equation.moveTo(time);
    equation.levels[0].values.set(value);
    const load = this.times(equation.explicitTerms(time), interval.step);
    const coupling = { slopes: [[[0]], [[1]]], mixing: [[1]] };
    const times = [timeAt(interval, this.scheme.c[stage])];
    const mass: Stages = { ...coupling, times, known: [[value, zero]], origin: value, boundary: [zero] };
    return this.solver.system("mass", coupling).respond(mass, load);
  }

  /** A level of the solution at a stage, from the stages that are known. */
  private stageLevel(progress: Progress, level: number, stage: number): Float64Array {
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
  ): Float64Array {
    const sum = combination(initial[level] ?? this.size, weights.slice(0, K.length), K);
    if (level + 1 < this.order) addScaled(sum, share, initial[level + 1]);
    for (const [j, vector] of explicitK.entries()) addScaled(sum, explicitWeights[j] ?? 0, vector);
    return sum;
  }

  private valueAt(progress: Progress, share: number): Float64Array {
    const [own, explicit] = this.denseWeights.map((weightsAt) => weightsAt(share));
    if (this.order === 1) return this.levelAt(progress, 0, share, own, explicit);
    const { A, b } = this.scheme;
    const [partial, whole] = product([own, b], A);
    const weights = this.coefficients.weights[0].map((weight, j) => partial[j] + share ** 2 * (weight - whole[j]));
    return this.levelAt(progress, 0, share, weights);
  }

  private estimate(progress: Progress): { vectors: Float64Array[]; power: number } {
    const { history, step, isUndisturbed } = progress.interval;
    const earlier = isUndisturbed && history.ages.length > 0 ? -history.ages[0] / step : undefined;
    const { weights, earlierWeight, power } = errorWeights(this.scheme, earlier);
    const vectors = progress.initial.map((_, level) => {
      const error = combination(
        this.size,
        weights,
        weights.map((__, stage) => this.stageLevel(progress, level + 1, stage)),
      );
      addScaled(error, earlierWeight * step ** (level + 1), history.vectors[level]);
      return error;
    });
    return { vectors, power };
  }

  private times(vector: Float64Array, factor: number): Float64Array {
    return combination(this.size, [factor], [vector]);
  }
}

function timeAt({ start, end, step }: Interval, share: number): number {
  return isClose([share], [1]) ? end : start + share * step;
}
