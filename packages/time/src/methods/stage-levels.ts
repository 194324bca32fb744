import type { RungeKuttaScheme } from "../schemes/api.js";
import { denseWeights } from "../schemes/dense-weights.js";
import { lagrangeBasis } from "../schemes/polynomials.js";
import { product } from "../schemes/rows.js";
import { plus, type Sum, times, ZERO } from "../sums.js";
import type { Interval } from "./api.js";
import { type Coefficients, explicitCoefficientsOf } from "./stage-plan.js";
import type { StageQuantities } from "./stage-quantities.js";

/** A step under way. All derivatives are by the share τ of the step, and so have the solution's units. */
export interface Progress {
  readonly interval: Interval;
  readonly origin: Float64Array;
  /** The solution and perhaps its derivative at the start. */
  readonly initial: readonly Sum[];
  /** The highest derivative at the stages so far. */
  readonly K: Sum[];
  /** The same for the explicit half of a pair. */
  readonly explicitK: Sum[];
  /** The quantities under `Dt`, if there are any to conserve. */
  readonly quantities: StageQuantities | undefined;
  /** By stage, and last for the end, what conserving them adds to the level below the highest. */
  readonly corrections: Sum[];
}

/** The solution and its derivatives anywhere in a Runge-Kutta step, as sums of the stages' rates. It solves nothing. */
export class StageLevels {
  private readonly explicitCoefficients: Coefficients | undefined;
  private readonly denseWeights: ((share: number) => number[])[];

  constructor(
    private readonly scheme: RungeKuttaScheme,
    private readonly coefficients: Coefficients,
    private readonly order: number,
  ) {
    this.explicitCoefficients = scheme.explicit && explicitCoefficientsOf(scheme, scheme.explicit, this.order);
    this.denseWeights = [denseWeights(scheme), ...(scheme.explicit ? [denseWeights(scheme, scheme.explicit)] : [])];
  }

  /** A level of the solution at a stage, from the stages that are known. */
  atStage(progress: Progress, level: number, stage: number): Sum {
    const row = this.coefficients.matrices[level][stage];
    const sum = this.levelAt(
      progress,
      level,
      this.scheme.c[stage],
      row,
      this.explicitCoefficients?.matrices[level][stage],
    );
    return level === this.order - 1 ? plus(sum, [1], [progress.corrections[stage] ?? ZERO]) : sum;
  }

  /** The levels at the end of the step, in the units of time and before any correction. */
  atEnd(progress: Progress): Sum[] {
    const { step } = progress.interval;
    return this.coefficients.weights.map((row, level) =>
      times(step ** -level, this.levelAt(progress, level, 1, row, this.explicitCoefficients?.weights[level])),
    );
  }

  /** A level at a share of the step, by the polynomial through its values at the stages alone. */
  throughStages(progress: Progress, level: number, share: number): Sum {
    const { c } = this.scheme;
    const nodes = [...new Set(c)];
    const values = nodes.map((node) => this.atStage(progress, level, c.lastIndexOf(node)));
    return plus(ZERO, lagrangeBasis(nodes, share), values);
  }

  /** The dense output at a share of the step. */
  valueAt(progress: Progress, share: number): Sum {
    const [own, explicit] = this.denseWeights.map((weightsAt) => weightsAt(share));
    if (this.order === 1)
      return plus(this.levelAt(progress, 0, share, own, explicit), [share], progress.corrections.slice(-1));
    const { A, b } = this.scheme;
    const [partial, whole] = product([own, b], A);
    const weights = this.coefficients.weights[0].map((weight, j) => partial[j] + share ** 2 * (weight - whole[j]));
    return this.levelAt(progress, 0, share, weights, this.scheme.explicit && product([own], this.scheme.explicit.A)[0]);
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
}
