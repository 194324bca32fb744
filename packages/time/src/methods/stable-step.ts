import { isSymmetric } from "@weakform/linalg";
import type { RungeKuttaScheme } from "../schemes/api.js";
import { firstOrderLimits, secondOrderLimit } from "../schemes/stability.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { term } from "../sums.js";
import { combination, largest } from "../vectors.js";
import { coefficientsOf } from "./stage-plan.js";

/** Steps up to `safe` are stable, if the estimate of the spectrum holds, and those beyond `unsafe` are not. */
export interface StabilityLimits {
  readonly safe: number;
  readonly unsafe: number;
}

/**
 * The limits on the step of an explicit scheme, from the equation's linearisation at a solution. They come from the
 * spectral radius of M⁻¹K, which the power method approaches from below.
 */
export function stabilityLimits(
  scheme: RungeKuttaScheme,
  solver: StageSolver,
  time: number,
  values: readonly Float64Array[],
  iterations: number,
): StabilityLimits {
  const { equation, boundary } = solver.setting;
  const { order, space } = equation;
  const sums = values.map((own) => term(own));
  const invert = solver.massInverse(time, sums);
  equation.moveTo(time);
  for (const [level, own] of values.entries()) equation.levels[level].values.set(own);
  equation.levels[order].values.fill(0);
  const [stiffness] = equation.jacobians;
  if (!stiffness) return { safe: Infinity, unsafe: Infinity };
  const matrix = stiffness.assemble(time);

  let vector: Float64Array = new Float64Array(space.dofCount).map((_, k) => Math.sin(k * k + 1));
  boundary.constraints.clear(vector);
  // The mean growth over many iterations also serves where the extreme eigenvalues are a complex pair.
  const growths: number[] = [];
  for (let count = 0; count < iterations; count++) {
    const size = norm(vector);
    if (size === 0) return { safe: Infinity, unsafe: Infinity };
    vector = invert(matrix.multiply(combination(vector.length, [1 / size], [vector])));
    growths.push(Math.log(norm(vector)));
  }
  const latest = growths.slice(-2 * Math.ceil(iterations / 6));
  const radius = Math.exp(latest.reduce((sum, growth) => sum + growth, 0) / latest.length);

  const coefficients = coefficientsOf(scheme, order);
  if (order === 2) {
    const limit = secondOrderLimit(coefficients, scheme.c) / Math.sqrt(radius);
    return { safe: limit, unsafe: Math.max(limit, 2 / Math.sqrt(radius)) };
  }
  const { real, least, most } = firstOrderLimits(coefficients);
  return isSymmetric(matrix)
    ? { safe: real / radius, unsafe: real / radius }
    : { safe: least / radius, unsafe: most / radius };
}

function norm(vector: Float64Array): number {
  const unit = largest(vector);
  let sum = 0;
  for (let k = 0; unit > 0 && k < vector.length; k++) sum += (vector[k] / unit) ** 2;
  return unit * Math.sqrt(sum);
}
