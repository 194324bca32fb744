import { postOrder, type Scalar } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import { degreeIn } from "@weakform/solvers/internal";
import { isJump } from "../equation/quantities.js";
import { rootsOf } from "../equation/watch.js";
import type { RungeKuttaScheme } from "../schemes/api.js";
import { dot, inverse, tabulated } from "../schemes/rows.js";
import { isExplicit, isStifflyAccurate } from "../schemes/tableau.js";
import type { Setting } from "../stages/api.js";

/**
 * Whether algebraic fields can go wrong under a scheme that carries their errors on from step to step, as Gauss-Legendre
 * and Crank-Nicolson do. They converge only if nothing jumps or has a kink. Unless the scheme is stiffly accurate, any
 * constraints must also be linear and steady, so that the end of a step meets them.
 */
export function hasAlgebraicDrift(scheme: RungeKuttaScheme, { equation, options }: Setting): boolean {
  const { hasAlgebraic, index, constraints } = equation.structure;
  const stifflyAccurate = isStifflyAccurate(scheme);
  if (!hasAlgebraic || isExplicit(scheme) || (stifflyAccurate && index < 2)) return false;
  if (equation.order === 2 || growsAtInfinity(scheme)) return true;
  const hasCallback = options.update || options.dirichlet?.some(({ value }) => typeof value === "function");
  const roots = [...rootsOf(stifflyAccurate ? constraints : equation.residual.form), ...equation.boundaryRoots];
  const kinks = postOrder(roots).filter(isKink);
  if (hasCallback || terminalsOf(kinks).some(({ source }) => source.role === "time" || source.role === "coefficient"))
    return true;
  if (stifflyAccurate || index < 2) return false;
  const isSteady = terminalsOf(rootsOf(constraints)).every(({ source }) => source.role !== "time");
  return !isSteady || degreeIn(constraints, equation.unknown) > 1 || (options.boundary ?? "ode") !== "ode";
}

function isKink(node: Scalar): boolean {
  return isJump(node) || (node.kind === "call" && ["abs", "min", "max"].includes(node.name));
}

/** Whether the stability function R(z) = 1 + z bᵀ(I − zA)⁻¹1 exceeds 1 in size far out on the negative axis. */
function growsAtInfinity({ A, b }: RungeKuttaScheme): boolean {
  const z = -1e6;
  const resolvent = inverse(tabulated(b.length, (i, j) => Number(i === j) - z * A[i][j]));
  const sums = resolvent?.map((row) => row.reduce((sum, entry) => sum + entry));
  return !sums || Math.abs(1 + z * dot(b, sums)) > 1;
}
