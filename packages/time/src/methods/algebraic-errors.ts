import { postOrder, type Scalar } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import { InputError, warn } from "@weakform/runtime";
import { degreeIn } from "@weakform/solvers/internal";
import { isJump, readsTime } from "../equation/quantities.js";
import { rootsOf } from "../equation/watch.js";
import type { RungeKuttaScheme, Scheme } from "../schemes/api.js";
import { stageOrderOf } from "../schemes/order.js";
import { dot, inverse, tabulated } from "../schemes/rows.js";
import { isExplicit, isStifflyAccurate } from "../schemes/tableau.js";
import type { Setting } from "../stages/api.js";

/**
 * Refuses a scheme whose multipliers would not converge. From index 3 on they need stiff accuracy and a stage order of the
 * index less 1, unless the constraints are linear and fixed, and so hold for the velocities as soon as they hold for the positions.
 */
export function checkIndex(scheme: Scheme, setting: Setting): void {
  const { structure, boundaryRoots, fieldOrders } = setting.equation;
  const { index } = structure;
  if (index < 3) return;
  const isFixed = index === 3 && hasLinearConstraints(setting) && !hasCallback(setting) && !readsTime(boundaryRoots);
  const cause = `The equation has index ${index}, as when a multiplier constrains positions`;
  const remedy = `Use radauIIA(${index}), or constrain the velocities instead.`;
  if (scheme.kind === "bdf" || (scheme.b.length === 1 && isStifflyAccurate(scheme))) {
    const fault = "gives wrong multipliers for a few steps after it starts or its step changes";
    if (!isFixed) warn(`${cause}. ${scheme.name} ${fault}. ${remedy}`);
    return;
  }
  const converges = isStifflyAccurate(scheme)
    ? stageOrderOf(scheme) >= index - 1 || isFixed
    : isFixed && fieldOrders.includes(0) && !growsAtInfinity(scheme);
  if (converges && inverse(scheme.A)) return;
  throw new InputError(`${cause}, and the multipliers of ${scheme.name} would not converge. ${remedy}`);
}

/**
 * Whether algebraic fields must be projected after each step of a scheme that carries their errors on, as Gauss-Legendre
 * and Crank-Nicolson do. They converge by themselves only if nothing jumps or has a kink. Unless the scheme is stiffly
 * accurate, any constraints must also be linear, so that the end of a step meets them.
 */
export function needsProjection(scheme: RungeKuttaScheme, setting: Setting): boolean {
  const { structure, order, main } = setting.equation;
  const { hasAlgebraic, index, constraints } = structure;
  const stifflyAccurate = isStifflyAccurate(scheme);
  if (!hasAlgebraic || index > 2 || isExplicit(scheme) || (stifflyAccurate && index < 2)) return false;
  if (order === 2 || growsAtInfinity(scheme) || isRough(rootsOf(stifflyAccurate ? constraints : main), setting))
    return true;
  return !stifflyAccurate && index === 2 && !hasLinearConstraints(setting);
}

/** Whether the constraints are linear and steady, and the stages follow the Dirichlet data in the way that keeps them so. */
function hasLinearConstraints({ equation, options }: Setting): boolean {
  const { constraints } = equation.structure;
  const isSteady = !options.update && !readsTime(rootsOf(constraints));
  return isSteady && degreeIn(constraints, equation.unknown) <= 1 && (options.boundary ?? "ode") === "ode";
}

/** Whether some integrands or the Dirichlet data may jump, or have a kink, as the time goes on. */
function isRough(roots: readonly Scalar[], setting: Setting): boolean {
  const { boundaryRoots, unknown } = setting.equation;
  const kinks = postOrder([...roots, ...boundaryRoots]).filter(isKink);
  return hasCallback(setting) || readsTime(kinks) || terminalsOf(kinks).some(({ source }) => source === unknown);
}

function hasCallback({ options: { update, dirichlet = [] } }: Setting): boolean {
  return update !== undefined || dirichlet.some(({ value }) => typeof value === "function");
}

function isKink(node: Scalar): boolean {
  return isJump(node) || (node.kind === "call" && ["abs", "min", "max"].includes(node.name));
}

function growsAtInfinity(scheme: RungeKuttaScheme): boolean {
  return amplificationAtInfinity(scheme) > 1;
}

/** The size of the stability function R(z) = 1 + z bᵀ(I − zA)⁻¹1 far out on the negative axis. */
export function amplificationAtInfinity({ A, b }: RungeKuttaScheme): number {
  const z = -1e6;
  const resolvent = inverse(tabulated(b.length, (i, j) => Number(i === j) - z * A[i][j]));
  const sums = resolvent?.map((row) => row.reduce((sum, entry) => sum + entry));
  return sums ? Math.abs(1 + z * dot(b, sums)) : Infinity;
}
