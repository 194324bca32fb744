import { smallestEntry } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { givenCoarsening } from "../multigrid/given-transfer.js";
import type { Coarsener } from "../multigrid/hierarchy.js";
import {
  CYCLE_OPTIONS,
  type CycleOptions,
  cycleSettings,
  describeCycle,
  type MultigridPreconditioner,
} from "../multigrid/multigrid.js";
import { PreparedMultigrid } from "../multigrid/prepared-multigrid.js";
import { checkBetween, checkCount, entriesOf } from "../support/checks.js";
import { coarsenByAggregation } from "./coarsening.js";

/** The options of `amg`. Unless `cycle` is given, it visits a level twice wherever that is cheap. */
export interface AmgOptions extends CycleOptions {
  /**
   * The share of a node's strongest coupling from which another counts as strong. Larger shares make smaller
   * aggregates. By default 0.35 for scalar problems, and 0.08 with blocks or several near-null vectors.
   */
  readonly threshold?: number;
  /** Coarsening stops at so many unknowns. By default 500. */
  readonly coarseSize?: number;
}

/** Visiting such levels twice keeps the count of iterations flat, and the work on all levels still sums to little. */
const REVISITED_SHARE = 0.3;

/**
 * Smoothed-aggregation algebraic multigrid, for positive definite and semidefinite matrices.
 * It coarsens first by the context's `prolongations`, if any, and keeps its `nearNullSpace` on all levels.
 */
export function amg(options: AmgOptions = {}): MultigridPreconditioner {
  checkOptions("amg", options, [...CYCLE_OPTIONS, "threshold", "coarseSize"]);
  const { threshold, coarseSize = 500, cycle, smoother, coarseSolver } = options;
  if (threshold !== undefined) checkBetween("threshold", threshold, 0, 1);
  checkCount("coarseSize", coarseSize);
  const settings = { ...cycleSettings(options), ...(cycle ? {} : { revisitedShare: REVISITED_SHARE }) };
  return {
    description: `algebraic multigrid${smoother || coarseSolver ? ` (${describeCycle(options)})` : ""}`,
    setUp(operator, context = {}) {
      const { blockSize } = entriesOf("amg", operator, context);
      const { prolongations = [] } = context;
      const coarsen: Coarsener = (stage, depth) => {
        if (depth === 0) checkDiagonal(stage.diagonal);
        if (stage.matrix.rowCount <= coarseSize) return undefined;
        if (depth < prolongations.length) return givenCoarsening(stage, prolongations[depth]);
        return coarsenByAggregation({ ...stage, matrix: entriesOf("amg", stage.matrix) }, blockSize, threshold);
      };
      return new PreparedMultigrid(operator, context, coarsen, settings, true);
    },
  };
}

function checkDiagonal(diagonal: Float64Array): void {
  const smallest = smallestEntry(diagonal);
  if (smallest > 0) return;
  throw new SolveError(
    `Algebraic multigrid needs a positive diagonal, but row ${diagonal.indexOf(smallest)} has ${smallest}. ` +
      "Change the sign of a negative definite system; for a saddle point use schurComplement or direct.",
  );
}
