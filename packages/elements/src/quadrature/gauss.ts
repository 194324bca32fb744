import { jacobi, jacobiRoots } from "./jacobi.js";
import { productRule, type QuadratureRule } from "./rule.js";

/** The Gauss rule on [0, 1] for the weight (1 − x)^alpha. */
function gaussJacobi(count: number, alpha: number): QuadratureRule {
  const roots = jacobiRoots(count, alpha, 0);
  return {
    points: Float64Array.from(roots, (x) => (1 + x) / 2),
    weights: Float64Array.from(roots, (x) => 1 / ((1 - x) * (1 + x) * jacobi(count, alpha, 0, x).slope ** 2)),
  };
}

/** The Gauss-Lobatto rule on [0, 1] with `count` ≥ 2 points, ascending. */
export function gaussLobatto(count: number): QuadratureRule {
  const nodes = [-1, ...jacobiRoots(count - 2, 1, 1), 1];
  return {
    points: Float64Array.from(nodes, (x) => (1 + x) / 2),
    weights: Float64Array.from(nodes, (x) => 1 / (count * (count - 1) * jacobi(count - 1, 0, 0, x).value ** 2)),
  };
}

/** The rule on a simplex made by collapsing a cube with `count` Gauss-Jacobi points a side. */
export function collapsedGauss(dimension: number, count: number): QuadratureRule {
  if (dimension === 0) return { points: new Float64Array(0), weights: Float64Array.of(1) };
  const rule = productRule(collapsedGauss(dimension - 1, count), gaussJacobi(count, dimension - 1));
  for (let start = 0; start < rule.points.length; start += dimension) {
    for (let axis = 0; axis < dimension - 1; axis++)
      rule.points[start + axis] *= 1 - rule.points[start + dimension - 1];
  }
  return rule;
}
