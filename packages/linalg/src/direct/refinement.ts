import { addScaled } from "../vectors.js";
import type { Scaling } from "./numeric/equilibrate.js";
import type { FactorStore } from "./numeric/factor-store.js";
import type { StoredMatrix } from "./numeric/stored-matrix.js";

const MOST_STEPS = 10;
/** A componentwise backward error that another step would hardly improve. */
const GOAL = 16 * Number.EPSILON;

/**
 * Solves for some right-hand sides, and refines until each equation holds to round-off in its own terms, or no step helps.
 * Returns the largest normwise backward error in the equilibrated system, which is NaN if a solution is not finite.
 */
export function solveAndRefine(
  matrix: StoredMatrix,
  scaling: Scaling,
  store: FactorStore,
  rightSides: readonly Float64Array[],
  solutions: readonly Float64Array[],
): number {
  const { signedRows, columns } = scaling;
  store.solve(rightSides, signedRows, columns, solutions);
  let open = solutions.map((x, i) => ({
    x,
    rhs: rightSides[i],
    residual: new Float64Array(x.length),
    error: Infinity,
  }));
  let largest = 0;
  for (let step = 0; open.length > 0; step++) {
    open = open.filter((system) => {
      const { x, rhs, residual, error } = system;
      const { componentwise, normwise } = measure(matrix.multiply(x), scaling, rhs, x, residual);
      const isDone = componentwise <= GOAL || !(componentwise < error / 2) || step === MOST_STEPS;
      if (isDone) largest = Math.max(largest, normwise);
      system.error = componentwise;
      return !isDone;
    });
    const residuals = open.map(({ residual }) => residual);
    store.solve(residuals, signedRows, columns, residuals);
    for (const { x, residual } of open) addScaled(x, 1, residual);
  }
  return largest;
}

/** Fills in the residual, and returns the backward errors. */
function measure(
  { products, magnitudes }: Record<"products" | "magnitudes", Float64Array>,
  { rows, columns }: Scaling,
  rhs: Float64Array,
  x: Float64Array,
  residual: Float64Array,
): Record<"componentwise" | "normwise", number> {
  const largest = Float64Array.of(0, 0, Number.MIN_VALUE);
  findLargest(products, magnitudes, rows, columns, rhs, x, residual, largest);
  return { componentwise: largest[0], normwise: largest[1] / largest[2] };
}

/** Raises `largest` to the componentwise error, the scaled residual and the scaled terms, or spoils it with NaN. */
function findLargest(
  products: Float64Array,
  magnitudes: Float64Array,
  rows: Float64Array,
  columns: Float64Array,
  rhs: Float64Array,
  x: Float64Array,
  residual: Float64Array,
  largest: Float64Array,
): void {
  for (let i = 0; i < x.length; i++) {
    residual[i] = rhs[i] - products[i];
    const error = Math.abs(residual[i]);
    const terms = magnitudes[i] + Math.abs(rhs[i]);
    if (!(terms < Infinity)) largest.fill(Number.NaN);
    if (error > largest[0] * terms) largest[0] = error / terms;
    if (error * rows[i] > largest[1]) largest[1] = error * rows[i];
    const term = terms * rows[i] + Math.abs(x[i]) / columns[i];
    if (term > largest[2]) largest[2] = term;
  }
}
