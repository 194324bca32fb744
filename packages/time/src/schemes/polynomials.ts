import { DenseMatrix, symmetricEigen } from "@weakform/linalg";
import { tabulated } from "./rows.js";

/** The Gauss-Jacobi rule on [0, 1] for the weight (1 − x)^α x^β, by the method of Golub and Welsch. Its weights sum to 1. */
export function gaussJacobi(count: number, alpha = 0, beta = 0): { nodes: number[]; weights: number[] } {
  if (count === 0) return { nodes: [], weights: [] };
  const recurrence = tabulated(count, (row, column) => {
    const n = Math.max(row, column);
    const sum = 2 * n + alpha + beta;
    if (row === column) return alpha === beta ? 0 : (beta ** 2 - alpha ** 2) / (sum * (sum + 2));
    if (Math.abs(row - column) > 1) return 0;
    return (2 / sum) * Math.sqrt((n * (n + alpha) * (n + beta) * (n + alpha + beta)) / (sum ** 2 - 1));
  });
  const { values, vectors } = symmetricEigen(DenseMatrix.fromRows(recurrence));
  return {
    nodes: Array.from(values, (root) => (1 + root) / 2),
    weights: Array.from(values, (_, k) => vectors.get(0, k) ** 2),
  };
}

/** A derivative at `x`, by default the value, of each Lagrange polynomial of some nodes. */
export function lagrangeBasis(nodes: readonly number[], x: number, derivative = 0): number[] {
  return nodes.map((own, j) => {
    const derivatives = Array.from({ length: derivative + 1 }, (_, order): number => (order === 0 ? 1 : 0));
    for (const [m, other] of nodes.entries()) {
      if (m === j) continue;
      for (let order = derivative; order >= 0; order--) {
        const lower = order > 0 ? order * derivatives[order - 1] : 0;
        derivatives[order] = (derivatives[order] * (x - other) + lower) / (own - other);
      }
    }
    return derivatives[derivative];
  });
}

/** The integral from 0 to `x` of each Lagrange polynomial of some nodes, as a function of `x`. */
export function lagrangeIntegrals(nodes: readonly number[]): (x: number) => number[] {
  const rule = gaussJacobi(Math.ceil(nodes.length / 2));
  return (x) => {
    const samples = rule.nodes.map((point) => lagrangeBasis(nodes, x * point));
    return nodes.map((_, j) => x * rule.weights.reduce((sum, weight, q) => sum + weight * samples[q][j], 0));
  };
}

/** The Bernstein polynomials of a degree at `x`. */
export function bernsteinBasis(degree: number, x: number): number[] {
  if (degree === 0) return [1];
  const lower = bernsteinBasis(degree - 1, x);
  return [...lower, 0].map((value, j) => (1 - x) * value + x * (lower[j - 1] ?? 0));
}

/** The points from 0 to 1 for interpolation of a degree, or of 14, beyond which one step gains only round-off. */
export function chebyshevNodes(degree: number): number[] {
  const last = Math.min(degree, 14);
  return Array.from({ length: last + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / last)) / 2);
}
