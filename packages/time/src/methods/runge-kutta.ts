import { warn } from "@weakform/runtime";
import type { BoundaryMethod, History, StageUnknowns } from "../api.js";
import type { BoundaryPath } from "../equation/boundary-data.js";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import type { RungeKuttaScheme, Tableau } from "../schemes/api.js";
import { inverse, isClose, scaled } from "../schemes/rows.js";
import { isExplicit, isStifflyAccurate } from "../schemes/tableau.js";
import type { Stages } from "../stages/api.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { evaluated, plus, type Sum, term, times, ZERO } from "../sums.js";
import { needsProjection } from "./algebraic-errors.js";
import { type ErrorEstimate, type Interval, type Method, NO_HISTORY, type Trial } from "./api.js";
import type { Consistency } from "./consistency.js";
import { levelsOnData, type StageBoundary, stageBoundary } from "./stage-boundary.js";
import { latestSamples, type Samples, stageError } from "./stage-error.js";
import { type Progress, StageLevels } from "./stage-levels.js";
import { type Coefficients, coefficientsOf, type StageGroup, stageGroups, usedStages } from "./stage-plan.js";
import { isExplicitStage, StageQuantities } from "./stage-quantities.js";

/** Whether a scheme is explicit, and so has to solve for the equation's algebraic fields before each stage. */
export function isHalfExplicit(scheme: RungeKuttaScheme, { fieldOrders }: Semidiscrete): boolean {
  return isExplicit(scheme) && !scheme.explicit && fieldOrders.includes(0);
}

/** Runge-Kutta and Runge-Kutta-Nyström steps, whether explicit, diagonally implicit or fully implicit. */
export class RungeKutta implements Method {
  private readonly order: number;
  private readonly size: number;
  private readonly coefficients: Coefficients;
  private readonly levels: StageLevels;
  private readonly groups: StageGroup[];
  private readonly boundaryRates: StageBoundary | undefined;
  private readonly levelsOnData: number;
  private readonly isStifflyAccurate: boolean;
  private readonly isHalfExplicit: boolean;
  /** Whether the first stage is the last one of the step before. */
  private readonly isFirstSameAsLast: boolean;
  /** Whether no stage depends on the algebraic unknowns at the start, and the last stage ends the step. */
  private readonly ignoresAlgebraicStart: boolean;
  /** Whether algebraic fields must be projected after each step. */
  private readonly projects: boolean;
  private hasWarned = false;

  constructor(
    private readonly scheme: RungeKuttaScheme,
    private readonly solver: StageSolver,
    private readonly consistency: Consistency,
    private readonly unknowns: StageUnknowns,
    private readonly boundaryMethod: BoundaryMethod,
  ) {
    const { equation, boundary } = solver.setting;
    this.order = equation.order;
    this.size = equation.space.dofCount;
    this.coefficients = coefficientsOf(scheme, this.order);
    this.levels = new StageLevels(scheme, this.coefficients, this.order);
    this.groups = stageGroups(scheme, this.coefficients, unknowns);
    this.boundaryRates = boundary.isEmpty
      ? undefined
      : stageBoundary(scheme, this.coefficients, boundaryMethod, equation);
    this.isHalfExplicit = isHalfExplicit(scheme, equation);
    this.levelsOnData = levelsOnData(scheme, boundaryMethod, this.order);
    this.isStifflyAccurate = isStifflyAccurate(scheme);
    const isFirstExplicit = scheme.c[0] === 0 && !this.groups[0].slopes[0].flat().some(Boolean);
    const isPlain = !scheme.explicit && !solver.limits && equation.fieldOrders.every((own) => own === this.order);
    this.isFirstSameAsLast = isFirstExplicit && this.isStifflyAccurate && isPlain;
    this.ignoresAlgebraicStart = this.isStifflyAccurate && (scheme.explicit !== undefined || scheme.A[0].some(Boolean));
    this.projects = !this.ignoresAlgebraicStart && needsProjection(scheme, solver.setting);
  }

  attempt(interval: Interval): Trial {
    const { scheme, order } = this;
    const { start, end, step } = interval;
    const path = this.solver.setting.boundary.over(start, end, scheme.order + order - 1);
    const isProjected = this.needsConsistentStart(interval);
    const values = this.initialValues(interval, path, isProjected);
    const initial = values.map((vector, level) => term(vector, step ** level));
    const quantities = this.quantitiesFor(interval, values);
    const progress: Progress = {
      interval,
      origin: values[0],
      initial,
      K: [],
      explicitK: [],
      quantities,
      corrections: [],
    };
    const onBoundary = this.boundaryRates?.(initial, path) ?? scheme.b.map(() => ZERO);
    for (const group of this.groups) {
      progress.K.push(
        ...(this.knownStage(progress, group, onBoundary) ?? this.solveGroup(progress, group, onBoundary)),
      );
      if (scheme.explicit) progress.explicitK.push(this.explicitStage(progress, scheme.explicit, group.stages[0]));
    }
    return {
      values: this.finalValues(progress, path),
      history: this.historyOf(progress),
      valueAt: (share) => this.denseValue(progress, share),
      fromConsistentStart:
        this.ignoresAlgebraicStart && !isProjected && !interval.isUnchanged
          ? () => this.fromConsistentStart(progress, values)
          : undefined,
      error: () => this.errorOf(progress),
    };
  }

  /** Any other scheme than a stiffly accurate one needs a start that meets the conditions and the algebraic equations. */
  private needsConsistentStart(interval: Interval): boolean {
    const isInconsistent = this.ignoresAlgebraicStart
      ? this.consistency.wouldJump(interval)
      : !interval.isUnchanged && this.hasAlgebraic(interval.start, interval.values);
    return isInconsistent || this.solver.setting.equation.data.jumped.length > 0;
  }

  private initialValues(interval: Interval, path: BoundaryPath, isProjected: boolean): Float64Array[] {
    const { solver, order, consistency, ignoresAlgebraicStart } = this;
    const { start, step, isUnchanged } = interval;
    const { options } = solver.setting;
    let values = [...interval.values];
    // No step is small enough for a jump at its start.
    const mayJump = ignoresAlgebraicStart && order === 1 && !options.adaptive;
    const needsData = this.boundaryMethod !== "dae" || !(isUnchanged || mayJump);
    if (isProjected) {
      // In an equation of second order, a jump on the boundary would act as a blow.
      if (order === 2) this.impose(values, path, 0, step);
      values = consistency.start(interval, values);
    }
    if (needsData) this.impose(isUnchanged ? values.slice(0, this.levelsOnData) : values, path, 0, step);
    if (!isUnchanged || needsData) solver.limits?.clamp(values[0]);
    if (!isUnchanged && this.isHalfExplicit) solver.complete(start, values[0]);
    return values;
  }

  /** Whether the stages are to find algebraic unknowns. An explicit stage fails by itself where the mass is singular. */
  private hasAlgebraic(time: number, values: readonly Float64Array[]): boolean {
    if (isExplicit(this.scheme)) return false;
    const { structure } = this.solver.setting.equation;
    return structure.hasAlgebraic || (!this.isStifflyAccurate && this.consistency.hasSingularMass(time, values));
  }

  private quantitiesFor(interval: Interval, values: readonly Float64Array[]): StageQuantities | undefined {
    const { scheme, solver, groups } = this;
    if (!solver.setting.equation.hasQuantities) return undefined;
    const obstacle = StageQuantities.obstacle(scheme, groups, solver.setting);
    if (!obstacle) return new StageQuantities(scheme, groups, solver, interval, values);
    if (!this.hasWarned) {
      warn(
        `${scheme.name} ${obstacle} takes Dt(g) by the chain rule. So it does not conserve the integral of g, and can miss ` +
          "a steep rise of g altogether, such as a latent heat. radauIIA(2) conserves it.",
      );
    }
    this.hasWarned = true;
    return undefined;
  }

  /** The end of the step, without what quadrature and round-off have left of a difference from the data and the bounds. */
  private finalValues(progress: Progress, path: BoundaryPath): Float64Array[] {
    const { scheme, solver, order, consistency } = this;
    const { equation } = solver.setting;
    const { end, step } = progress.interval;
    const levels = this.levels.atEnd(progress);
    const last = scheme.b.length;
    if (progress.quantities && !this.isStifflyAccurate) {
      progress.corrections[last] = progress.quantities.correction(end, levels, scheme.b, scheme.explicit?.b);
    } else progress.corrections[last] = progress.corrections[last - 1] ?? ZERO;
    levels[order - 1] = plus(levels[order - 1], [step ** (1 - order)], [progress.corrections[last]]);
    let final = levels.map((sum) => evaluated(sum, this.size));
    this.impose(final.slice(0, this.levelsOnData), path, 1, step);
    if (this.projects || (!this.isStifflyAccurate && !isExplicit(scheme) && consistency.hasSingularMass(end, final))) {
      final = consistency.nearest({ state: final, data: equation.data.at(end) }, end, step);
      this.impose(final.slice(0, this.levelsOnData), path, 1, step);
    }
    if (this.isStifflyAccurate || this.unknowns === "bernstein") solver.limits?.clamp(final[0]);
    if (this.isHalfExplicit) solver.complete(end, final[0]);
    if (!this.isStifflyAccurate || this.isHalfExplicit) this.setLowerFields(progress, final, path);
    return final;
  }

  /**
   * Sets what is no part of the state, and so must not be carried on from the start: the rate of a field without
   * `Dt(u, 2)`, and a multiplier of index 3, which a projection would lose in round-off.
   */
  private setLowerFields(progress: Progress, final: Float64Array[], path: BoundaryPath): void {
    const { fieldOrders, fieldStarts, structure } = this.solver.setting.equation;
    const { step } = progress.interval;
    const fromStages = (level: number): Sum => this.levels.throughStages(progress, level, 1);
    for (const [field, order] of fieldOrders.entries()) {
      const set = (level: number, sum: Sum): void => {
        final[level]?.set(
          evaluated(times(step ** -level, sum), this.size).subarray(fieldStarts[field], fieldStarts[field + 1]),
          fieldStarts[field],
        );
      };
      const isMultiplier = order === 0 && structure.index > 2;
      if (isMultiplier) set(0, fromStages(0));
      if (this.order === 1 || order === 2) continue;
      if (order === 1) set(1, fromStages(1));
      else if (isMultiplier || this.isHalfExplicit) set(1, plus(term(final[0]), [-1], [term(progress.origin)]));
    }
    if (fieldOrders.some((order) => order < this.order)) this.impose(final.slice(0, this.levelsOnData), path, 1, step);
  }

  /** The dense output of the step that has the same stage values, but starts from consistent algebraic unknowns. */
  private fromConsistentStart(progress: Progress, values: readonly Float64Array[]): Trial["valueAt"] {
    const { scheme, solver, consistency, size } = this;
    const { start, step } = progress.interval;
    const [matrix] = this.coefficients.matrices;
    const implicit = [...matrix.keys()].filter((stage) => matrix[stage].some(Boolean));
    const inverted = inverse(implicit.map((i) => implicit.map((j) => matrix[i][j])));
    if (!inverted || solver.setting.equation.structure.index > 2) {
      return (share) =>
        consistency.withMultipliersOf(
          evaluated(this.levels.throughStages(progress, 0, share), size),
          this.denseValue(progress, share),
        );
    }
    const initial = consistency.former(values, start, step).map((vector, level) => term(vector, step ** level));
    const changes = initial.map((own, level) => plus(own, [-1], [progress.initial[level]]));
    // The stages' rates make up for what the new start would add to their values.
    const surplus = implicit.map((stage) => plus(ZERO, [-1, -scheme.c[stage]], changes));
    const K = progress.K.map((own, stage) => plus(own, inverted[implicit.indexOf(stage)] ?? [], surplus));
    return (share) => {
      const value = this.denseValue({ ...progress, initial, K }, share);
      if (this.unknowns === "bernstein") solver.limits?.clamp(value);
      return value;
    };
  }

  private impose(levels: Float64Array[], path: BoundaryPath, share: number, step: number): void {
    const { boundary } = this.solver.setting;
    for (const [level, vector] of levels.entries()) boundary.copy(times(step ** -level, path(share, level)), vector);
  }

  /** The rates at the latest stage, highest first, as far as the next step can use them. */
  private historyOf(progress: Progress): History {
    const { adaptive } = this.solver.setting.options;
    if (!adaptive && !this.isFirstSameAsLast) return NO_HISTORY;
    const samples = this.samplesOf(progress).slice(0, adaptive ? undefined : 1);
    return latestSamples(samples, progress.interval.step, this.size);
  }

  /** The rates of explicit stages and of the end miss a jump of a quantity under `Dt`. It shows in the correction. */
  private errorOf(progress: Progress): ErrorEstimate {
    const estimate = stageError(this.scheme, this.samplesOf(progress), progress.interval);
    if (!progress.quantities) return estimate;
    const correction = evaluated(progress.corrections[this.scheme.b.length], this.size);
    return { ...estimate, vectors: [...estimate.vectors, correction] };
  }

  private samplesOf(progress: Progress): Samples[] {
    const { scheme, order } = this;
    const { c, explicit } = scheme;
    const ofHalf = (half: Tableau, K: readonly Sum[]): Samples => {
      const stages = explicit ? usedStages(half) : [...c.keys()];
      return { level: order, nodes: stages.map((i) => half.c[i]), rates: stages.map((i) => K[i]) };
    };
    const samples = [ofHalf(scheme, progress.K)];
    if (explicit) samples.push(ofHalf(explicit, progress.explicitK));
    if (order === 2) samples.push({ level: 1, nodes: c, rates: c.map((_, i) => this.levels.atStage(progress, 1, i)) });
    return samples;
  }

  /** A stage that nothing uses, or that the last step has found with the same boundary rates. */
  private knownStage(
    { interval, quantities }: Progress,
    { stages }: StageGroup,
    onBoundary: readonly Sum[],
  ): Sum[] | undefined {
    if (stages[0] !== 0 || stages.length > 1) return undefined;
    if (this.scheme.explicit && !usedStages(this.scheme).includes(0)) return [ZERO];
    const [rate] = interval.history.vectors;
    if (quantities || !this.isFirstSameAsLast || !interval.isUnchanged || !rate) return undefined;
    const first = term(rate, interval.step ** this.order);
    return this.solver.setting.boundary.agree(first, onBoundary[0]) ? [first] : undefined;
  }

  private solveGroup(progress: Progress, group: StageGroup, onBoundary: readonly Sum[]): Sum[] {
    const { interval, initial, origin } = progress;
    const { stages, slopes, mixing, basis, inverseBasis } = group;
    const { quantities, corrections } = progress;
    if (quantities && stages[0] > 0 && isExplicitStage(this.scheme, group)) {
      const [i] = stages;
      const levels = initial.map((_, level) => times(interval.step ** -level, this.levels.atStage(progress, level, i)));
      const time = timeAt(interval, this.scheme.c[i]);
      corrections[i] = quantities.correction(time, levels, this.scheme.A[i], this.scheme.explicit?.A[i]);
    }
    const before = stages.map((i) => slopes.map((_, level) => this.levels.atStage(progress, level, i)));
    if (this.isHalfExplicit && (stages[0] > 0 || this.scheme.c[0] !== 0)) {
      before[0][0] = term(this.completed(before[0][0], timeAt(interval, this.scheme.c[stages[0]])));
    }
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
    const unknowns = quantities?.solve(group, system) ?? this.solver.system(group.name, system).solve(system);
    const changes = unknowns.map((own, j) => plus(term(own), [1], [negated[j]]));
    return inverseBasis.map((row) => plus(ZERO, row, changes));
  }

  /** The rate that the explicit terms of a pair cause at a stage, found by a solve with the mass. */
  private explicitStage(progress: Progress, explicit: Tableau, stage: number): Sum {
    if (!usedStages(explicit).includes(stage)) return ZERO;
    const { interval, initial } = progress;
    const { equation } = this.solver.setting;
    const lower = initial.map((_, level) =>
      times(interval.step ** -level, this.levels.atStage(progress, level, stage)),
    );
    const time = timeAt(interval, explicit.c[stage]);
    equation.moveTo(time);
    evaluated(lower[0], equation.levels[0].values);
    const load = equation.explicitTerms(time);
    const invert = this.solver.massInverse(timeAt(interval, this.scheme.c[stage]), lower);
    const rate = term(invert(load), -1);
    progress.quantities?.addExplicit(stage, time, lower, rate);
    return times(interval.step ** this.order, rate);
  }

  private completed(sum: Sum, time: number): Float64Array {
    const value = evaluated(sum, this.size);
    this.solver.complete(time, value);
    return value;
  }

  private denseValue(progress: Progress, share: number): Float64Array {
    const sum = this.levels.valueAt(progress, share);
    if (!this.isHalfExplicit) return evaluated(sum, this.size);
    try {
      return this.completed(sum, timeAt(progress.interval, share));
    } finally {
      this.solver.setting.equation.moveTo(progress.interval.end);
    }
  }
}

function timeAt({ start, end, step }: Interval, share: number): number {
  return isClose([share], [1]) ? end : start + share * step;
}
