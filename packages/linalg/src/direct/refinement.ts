import type { LinearOperator } from "../sparse/operator.js";
import type { Scaling } from "./numeric/equilibrate.js";
import type { StoredMatrix } from "./numeric/stored-matrix.js";
import { addTo } from "./vectors.js";

const MOST_STEPS = 10;
/** A componentwise backward error that another step would hardly improve. */
const GOAL = 16 * Number.EPSILON;

/**
 * Solves with `inverse` and refines until each equation holds to round-off in its own terms, or no step helps.
 * Returns the normwise backward error in the equilibrated system, which is NaN if the solution is not finite.
 */
export function solveAndRefine(
  matrix: StoredMatrix,
  scaling: Scaling,
  inverse: LinearOperator,
  rhs: Float64Array,
  x: Float64Array,
): number {
  const residual = new Float64Array(rhs.length);
  inverse.apply(rhs, x);
  let previous = Infinity;
  for (let step = 0; ; step++) {
    const { componentwise, normwise } = measure(matrix.multiply(x), scaling, rhs, x, residual);
    if (componentwise <= GOAL || !(componentwise < previous / 2) || step === MOST_STEPS) return normwise;
    previous = componentwise;
    inverse.apply(residual, residual);
    addTo(x, residual);
  }
}

/** Fills in the residual, and returns the backward errors. */
function measure(
  { products, magnitudes }: Record<"products" | "magnitudes", Float64Array>,
  { rows, columns }: Scaling,
  rhs: Float64Array,
  x: Float64Array,
  residual: Float64Array,
): Record<"componentwise" | "normwise", number> {
  let componentwise = 0;
  let largestResidual = 0;
  let largestTerm = Number.MIN_VALUE;
  for (let i = 0; i < x.length; i++) {
    residual[i] = rhs[i] - products[i];
    const error = Math.abs(residual[i]);
    const terms = magnitudes[i] + Math.abs(rhs[i]);
    if (!(terms < Infinity)) return { componentwise: Number.NaN, normwise: Number.NaN };
    if (error > componentwise * terms) componentwise = error / terms;
    if (error * rows[i] > largestResidual) largestResidual = error * rows[i];
    const term = terms * rows[i] + Math.abs(x[i]) / columns[i];
    if (term > largestTerm) largestTerm = term;
  }
  return { componentwise, normwise: largestResidual / largestTerm };
}
