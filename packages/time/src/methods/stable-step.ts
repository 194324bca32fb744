import { type Field, type FunctionSpace, MatrixFreeOperator } from "@weakform/assembly";
import { isSymmetric, type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { addScaled } from "@weakform/linalg/internal";
import type { Ranks } from "@weakform/mesh";
import { InputError, WeakformError, warn } from "@weakform/runtime";
import type { RungeKuttaScheme } from "../schemes/api.js";
import { firstOrderLimits, secondOrderLimit } from "../schemes/stability.js";
import { isExplicit } from "../schemes/tableau.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { term } from "../sums.js";
import { combination, largest } from "../vectors.js";
import { coefficientsOf } from "./stage-plan.js";

/** Steps up to `safe` are stable, if the estimate of the spectrum holds, and those beyond `unsafe` are not. */
interface StabilityLimits {
  readonly safe: number;
  readonly unsafe: number;
}

/** Iterations of the power method: for a check, and for an estimate to rely on. */
const [QUICK, THOROUGH] = [24, 240];
const MARGIN = 0.05;
const SKEW_BY_ROUND_OFF = 1e-12;

/** Nearly the largest stable step of the solver's scheme, which must be explicit. */
export function stableStep(solver: StageSolver, time: number, fields: readonly Field[]): number {
  const name = solver.setting.options.scheme?.name;
  const limits = limitsIfExplicit(solver, time, fields, THOROUGH);
  if (!limits) throw new InputError(`Only an explicit scheme has a largest stable step, and ${name} is implicit.`);
  if (limits.safe >= limits.unsafe / 20) return (1 - MARGIN) * limits.safe;
  throw new InputError(
    `${name} amplifies undamped waves at any step, and this equation may have some. Use ssp(3) or rk4().`,
  );
}

/** Warns of a step that is clearly unstable. Such a run can go on for long before its numbers overflow. */
export function warnIfUnstable(solver: StageSolver, time: number, fields: readonly Field[], step: number): void {
  let unsafe = Infinity;
  try {
    unsafe = limitsIfExplicit(solver, time, fields, QUICK)?.unsafe ?? Infinity;
  } catch (error) {
    // The stiffness may be infinite or too large to store, which does not keep the step from being taken.
    if (!(error instanceof WeakformError)) throw error;
  }
  if (step <= (1 + MARGIN) * unsafe) return;
  warn(
    `${solver.setting.options.scheme?.name} is unstable for this problem at a step of ${step.toPrecision(2)}: the limit is ` +
      `${unsafe.toPrecision(2)} or less. Take a smaller step, or an implicit scheme.`,
  );
}

function limitsIfExplicit(
  solver: StageSolver,
  time: number,
  fields: readonly Field[],
  iterations: number,
): StabilityLimits | undefined {
  const {
    equation,
    options: { scheme },
  } = solver.setting;
  if (scheme?.kind !== "rungeKutta" || !isExplicit(scheme) || scheme.explicit) return undefined;
  try {
    return stabilityLimits(
      scheme,
      solver,
      time,
      fields.map(({ values }) => values.slice()),
      iterations,
    );
  } finally {
    // The steps themselves need neither matrix.
    solver.release("mass");
    equation.residual.jacobians[0]?.dispose();
  }
}

/**
 * The limits on the step of an explicit scheme, from the equation's linearisation at a solution. They come from the
 * spectral radius of M⁻¹K, which the power method approaches from below.
 */
function stabilityLimits(
  scheme: RungeKuttaScheme,
  solver: StageSolver,
  time: number,
  values: readonly Float64Array[],
  iterations: number,
): StabilityLimits {
  const { equation, boundary, options } = solver.setting;
  const { order, space } = equation;
  const isAlgebraic = equation.fieldOrders.includes(0);
  if (isAlgebraic) solver.complete(time, values[0]);
  const eliminate = isAlgebraic ? solver.algebraicInverse(time, values[0]) : undefined;
  const sums = values.map((own) => term(own));
  const invert = solver.massInverse(time, sums);
  equation.moveTo(time);
  for (const [level, own] of values.entries()) equation.levels[level].values.set(own);
  equation.levels[order].values.fill(0);
  const [stiffness] = equation.residual.jacobians;
  if (!stiffness) return { safe: Infinity, unsafe: Infinity };
  // A few products are not worth a matrix.
  const isFree = options.matrixFree || (iterations === QUICK && !space.sharing);
  const matrix = isFree ? new MatrixFreeOperator(stiffness.form, { time }) : stiffness.assemble(time);
  const imageOf = (operand: Float64Array): Float64Array => {
    const image = matrix.multiply(operand);
    space.ownership.accumulate(image);
    return image;
  };

  let vector: Float64Array = irregular(space, 1);
  const { ranks } = space.mesh;
  boundary.constraints.clear(vector);
  // The mean growth over many iterations also serves where the extreme eigenvalues are a complex pair.
  const growths: number[] = [];
  for (let count = 0; count < iterations; count++) {
    const size = norm(ranks, vector);
    if (size === 0) return { safe: Infinity, unsafe: Infinity };
    const direction = combination(vector.length, [1 / size], [vector]);
    if (eliminate) addScaled(direction, -1, eliminate(imageOf(direction)));
    vector = invert(imageOf(direction));
    growths.push(Math.log(norm(ranks, vector)));
  }
  const latest = growths.slice(-2 * Math.ceil(iterations / 6));
  const radius = Math.exp(latest.reduce((sum, growth) => sum + growth, 0) / latest.length);

  const coefficients = coefficientsOf(scheme, order);
  if (order === 2) {
    const limit = secondOrderLimit(coefficients, scheme.c) / Math.sqrt(radius);
    return { safe: limit, unsafe: Math.max(limit, 2 / Math.sqrt(radius)) };
  }
  const { real, least, most } = firstOrderLimits(coefficients);
  return !ranks.some(!isSelfAdjoint(matrix, space))
    ? { safe: real / radius, unsafe: real / radius }
    : { safe: least / radius, unsafe: most / radius };
}

/** Without entries, an operator shows its symmetry in x · A y = y · A x. */
function isSelfAdjoint(operator: LinearOperator, space: FunctionSpace): boolean {
  if (operator instanceof SparseMatrix) return isSymmetric(operator);
  const [x, y] = [1, 2].map((seed) => irregular(space, seed));
  const [first, second] = [x, y].map((operand) => {
    const image = new Float64Array(operand.length);
    operator.apply(operand, image);
    return image;
  });
  const skew = x.reduce((sum, value, k) => sum + value * second[k] - y[k] * first[k], 0);
  return Math.abs(skew) <= SKEW_BY_ROUND_OFF * largest(first) * Math.sqrt(x.length);
}

/** A vector without a pattern. */
export function irregular({ dofCount, ownership }: FunctionSpace, seed: number): Float64Array {
  const vector = new Float64Array(dofCount).map((_, k) => Math.sin(seed * k * k + 1));
  ownership.update(vector);
  return vector;
}

function norm(ranks: Ranks, vector: Float64Array): number {
  const [unit] = ranks.max([largest(vector)]);
  let sum = 0;
  for (let k = 0; unit > 0 && k < vector.length; k++) sum += (vector[k] / unit) ** 2;
  return unit * Math.sqrt(ranks.sum([sum])[0]);
}
