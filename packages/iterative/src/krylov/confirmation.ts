import { projectOut, scale } from "@weakform/linalg/internal";
import { warn } from "@weakform/runtime";
import { uncancelledNorm } from "../support/inspection.js";
import type { History } from "./history.js";
import type { Iteration, KrylovSystem } from "./method.js";
import type { RowGroups } from "./row-groups.js";
import type { Vector } from "./workspace.js";

/** A residual above this is never put down to rounding: it is how a singular matrix shows. */
const MOST_ROUNDING = 1e-4;
const NOTABLE_ROUNDING = 1e-6;
/** A whole restart cycle must shrink the residual below this share. */
const LEAST_PROGRESS = 0.999;
/** The groups are weighed by a solution that may be far off, so a second look may find more. */
const MOST_WEIGHINGS = 6;
const REMEDY = "Try a stronger preconditioner or direct(); if the matrix is singular, give its nullSpace";

/** One solve in progress: the vectors are in the system's workspace. */
export interface Attempt {
  readonly system: KrylovSystem;
  readonly b: Vector;
  readonly x: Vector;
  readonly r: Vector;
  readonly history: History;
}

/** Sets r = b − A x and returns its norm. */
export function trueResidual({ system, b, x, r }: Attempt): number {
  system.matrix.apply(x.view, r.view);
  system.vectors.combine(r, 1, b, -1, r);
  const norm = system.vectors.norm(r);
  // Rounding leaves a part outside the range, which no iteration can remove.
  projectOut(system.leftNullSpace, r.view);
  return norm;
}

/** Restarts the iteration until the true residual meets the tolerance or only rounding is left, and returns it. */
export function iterateToTolerance(attempt: Attempt, iterate: Iteration, tolerance: number, limit: number): number {
  const { x, r, history } = attempt;
  let residual = history.residuals[history.iterations];
  let wasMisled = false;
  while (residual > tolerance) {
    if (history.iterations >= limit) {
      history.fail("iterations", `maxIterations is reached before the tolerance ${tolerance}. ${REMEDY}`);
    }
    const before = residual;
    history.target = wasMisled ? tolerance / 2 : tolerance;
    iterate(x, r, history);
    const claimsSuccess = history.residuals[history.iterations] <= history.target;
    residual = trueResidual(attempt) / history.reference;
    history.checkFinite(residual);
    history.residuals[history.iterations] = residual;
    wasMisled ||= claimsSuccess;
    if (residual <= tolerance || residual < before / 2) continue;
    if (isRounding(attempt, residual)) break;
    if (history.iterations < limit && (claimsSuccess || residual > LEAST_PROGRESS * before)) {
      history.fail("stagnation", `the residual stagnates above the tolerance ${tolerance}. ${REMEDY}`);
    }
  }
  if (history.isObserved && residual > Math.max(tolerance, NOTABLE_ROUNDING)) {
    warn(
      `The matrix is so ill-conditioned that rounding keeps the relative residual at ${residual.toExponential(1)}. ` +
        "Check that the boundary conditions fix every part, or lessen the contrast in the coefficients.",
    );
  }
  return residual;
}

/**
 * Goes on, in a norm that weighs them alike, while some group of rows is far from the tolerance.
 * Returns the last relative residual.
 */
export function solveEachGroup(
  attempt: Attempt,
  groups: RowGroups,
  iterate: Iteration,
  tolerance: number,
  limit: number,
): number {
  const { system, b, x, r, history } = attempt;
  try {
    for (let round = 0; round < MOST_WEIGHINGS; round++) {
      const weights = groups.weightsIfUnsolved(b.view, x.view, r.view, tolerance);
      if (!weights) break;
      scale(weights, history.reference);
      system.vectors.weigh(weights);
      const weighed = { ...attempt, system: { ...system, weights } };
      history.restartAt(trueResidual(weighed));
      if (iterateToTolerance(weighed, iterate, tolerance, limit) > tolerance) break;
    }
  } finally {
    system.vectors.weigh(system.weights);
  }
  return history.residuals[history.iterations];
}

function isRounding({ system, x, history }: Attempt, residual: number): boolean {
  if (residual > MOST_ROUNDING) return false;
  return residual * history.reference <= 8 * Number.EPSILON * uncancelledNorm(system.matrix, x.view, system.weights);
}
