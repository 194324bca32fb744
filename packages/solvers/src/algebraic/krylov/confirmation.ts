import { warn } from "@weakform/runtime";
import { uncancelledNorm } from "../support/inspection.js";
import { projectOut } from "../support/vectors.js";
import type { History } from "./history.js";
import type { Iteration, KrylovSystem } from "./method.js";
import type { Vector } from "./workspace.js";

/** A residual above this is never put down to rounding: it is how a singular matrix shows. */
const MOST_ROUNDING = 1e-4;
const NOTABLE_ROUNDING = 1e-6;
/** A whole restart cycle must shrink the residual below this share. */
const LEAST_PROGRESS = 0.999;
const REMEDY = "Try a stronger preconditioner or direct(); if the matrix is singular, give its nullSpace";

/** One solve in progress: the vectors are in the system's workspace. */
export interface Attempt {
  readonly system: KrylovSystem;
  readonly leftNullSpace: readonly Float64Array[];
  readonly b: Vector;
  readonly x: Vector;
  readonly r: Vector;
  readonly history: History;
}

/** Sets r = b − A x and returns its norm. */
export function trueResidual({ system, leftNullSpace, b, x, r }: Attempt): number {
  system.matrix.apply(x.view, r.view);
  system.vectors.combine(r, 1, b, -1, r);
  const norm = system.vectors.norm(r);
  // Rounding leaves a part outside the range, which no iteration can remove.
  projectOut(leftNullSpace, r.view);
  return norm;
}

/** Restarts the iteration until the true residual meets the tolerance or only rounding is left, and returns it. */
export function iterateToTolerance(attempt: Attempt, iterate: Iteration, tolerance: number, limit: number): number {
  const { x, r, history } = attempt;
  let residual = history.residuals[0];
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
  if (residual > Math.max(tolerance, NOTABLE_ROUNDING)) {
    warn(
      `The matrix is so ill-conditioned that rounding keeps the relative residual at ${residual.toExponential(1)}. ` +
        "Check that the boundary conditions fix every part, or lessen the contrast in the coefficients.",
    );
  }
  return residual;
}

function isRounding({ system, x, history }: Attempt, residual: number): boolean {
  if (residual > MOST_ROUNDING) return false;
  return residual * history.reference <= 8 * Number.EPSILON * uncancelledNorm(system.matrix, x.view, system.weights);
}
