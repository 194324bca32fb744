import type { RungeKuttaScheme, Tableau } from "./api.js";
import { lagrangeIntegrals } from "./polynomials.js";
import { dot } from "./rows.js";
import { isCollocation } from "./tableau.js";

/** A condition that is met to this accuracy follows from the others. */
const DEPENDENT = 1e-9;

/**
 * The weights b(τ) that give the solution at a share τ of the step, for the scheme's tableau or for its explicit half.
 * They are those of the collocation polynomial, or else meet the order conditions as far as they can, up to order 3.
 */
export function denseWeights(scheme: RungeKuttaScheme, { A, b, c }: Tableau = scheme): (share: number) => number[] {
  if (isCollocation(scheme)) return lagrangeIntegrals(c);
  const ones = c.map(() => 1);
  const nodes = scheme.explicit ? [scheme.c, scheme.explicit.c] : [c, c];
  // A pair never evaluates the stages that one of its halves does not use, so those can have no weight.
  const isKnown = (stage: number): boolean => !scheme.explicit || b[stage] !== 0 || A.some((row) => row[stage] !== 0);
  const conditions = [ones, ...nodes, c.map((node) => node ** 2), A.map((row) => dot(row, c))].map((row) =>
    row.map((entry, stage) => (isKnown(stage) ? entry : 0)),
  );
  const cubic = [
    shortestSolution(conditions, [0, 1 / 2, 1 / 2, 0, 0]),
    shortestSolution(conditions, [0, 0, 0, 1 / 3, 1 / 6]),
  ];
  const quadratic = [shortestSolution(conditions.slice(0, 3), [0, 1 / 2, 1 / 2])];
  const candidates = [scheme.explicit ? [] : cubic, quadratic].filter(
    ({ length }) => length > 0 && length < scheme.order,
  );
  const terms = (candidates.find((candidate) => candidate.every(Boolean)) ?? []) as number[][];
  return (share) =>
    b.map((weight, j) => terms.reduce((sum, term, k) => sum + (share ** (k + 2) - share) * term[j], share * weight));
}

/** The shortest vector with the given scalar products, if there is one. */
function shortestSolution(rows: readonly (readonly number[])[], products: readonly number[]): number[] | undefined {
  let solution = rows[0].map(() => 0);
  const directions: number[][] = [];
  for (const [k, row] of rows.entries()) {
    let direction = [...row];
    for (const known of directions) {
      const overlap = dot(direction, known) / dot(known, known);
      direction = direction.map((entry, j) => entry - overlap * known[j]);
    }
    const misfit = products[k] - dot(row, solution);
    if (Math.hypot(...direction) > DEPENDENT) {
      solution = solution.map((entry, j) => entry + (misfit * direction[j]) / dot(direction, row));
      directions.push(direction);
    } else if (Math.abs(misfit) > DEPENDENT) return undefined;
  }
  return solution;
}
