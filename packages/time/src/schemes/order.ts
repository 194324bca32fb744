import type { Rows, RungeKuttaScheme, Tableau } from "./api.js";
import { dot, isClose } from "./rows.js";

/** Coefficients are often copied from print, so a condition counts as met if it is off by less than this. */
const MISPRINT = 1e-6;
/** This many trees take a plain tableau beyond order 10. From there on only its quadrature rule is checked. */
const MOST_TREES = 2000;

/** The function `coefficient` × τ^`degree` of the share τ of a step, and the values that the stages take for it. */
interface Monomial {
  readonly degree: number;
  readonly coefficient: number;
  readonly atStages: readonly number[];
}

/** The order of a scheme, up to `most`, by Butcher's conditions: one for each rooted tree and each list of weights. */
export function orderOf(scheme: Omit<RungeKuttaScheme, "kind" | "name" | "order">, most: number): number {
  const { b, c, explicit, nystrom } = scheme;
  const halves = explicit ? [scheme, explicit] : [scheme];
  const times = halves.filter((half) => !isClose(half.c, half.A.map(sumOf)) || nystrom);
  // A tree is a product of branches, each of which is the time or the integral of a smaller tree.
  const branches: Monomial[] = times.map((half) => ({ degree: 1, coefficient: 1, atStages: half.c }));
  const trees = [{ degree: 0, coefficient: 1, atStages: b.map(() => 1), lastBranch: 0 }];
  for (let order = 0; order < most; order++) {
    for (const tree of trees.length < MOST_TREES ? [...trees] : []) {
      for (const [index, branch] of branches.entries()) {
        if (index < tree.lastBranch || tree.degree + branch.degree !== order) continue;
        const atStages = tree.atStages.map((value, i) => value * branch.atStages[i]);
        trees.push({ degree: order, coefficient: tree.coefficient * branch.coefficient, atStages, lastBranch: index });
      }
    }
    const power = { degree: order, coefficient: 1, atStages: c.map((node) => node ** order) };
    const newest = trees.filter(({ degree }) => degree === order);
    const integrals = [power, ...newest].flatMap((tree) => halves.map((half) => integral(tree, [half.b], 1)));
    const earlier = trees.filter(({ degree }) => degree === order - 1);
    if (nystrom) integrals.push(...earlier.map((tree) => integral(tree, [nystrom.b], 2)));
    if (integrals.some(({ coefficient, atStages }) => Math.abs(atStages[0] - coefficient) > MISPRINT)) return order;
    // Nyström schemes are quoted with their order for forces that do not depend on the rate.
    for (const tree of newest) {
      branches.push(...(nystrom ? [integral(tree, nystrom.A, 2)] : halves.map(({ A }) => integral(tree, A, 1))));
    }
  }
  return most;
}

/** The order to which the values at the stages are accurate. */
export function stageOrderOf({ A, c }: Tableau): number {
  const isExact = (power: number): boolean => {
    const values = c.map((node) => node ** power);
    return A.every((row, i) => Math.abs(dot(row, values) - c[i] ** (power + 1) / (power + 1)) <= MISPRINT);
  };
  let order = 0;
  while (order < c.length && isExact(order)) order++;
  return order;
}

/** A monomial integrated once or twice: exactly, and by some rows of weights. */
function integral({ degree, coefficient, atStages }: Monomial, rows: Rows, count: 1 | 2): Monomial {
  const divisor = count === 1 ? degree + 1 : (degree + 1) * (degree + 2);
  return {
    degree: degree + count,
    coefficient: coefficient / divisor,
    atStages: rows.map((row) => dot(row, atStages)),
  };
}

function sumOf(row: readonly number[]): number {
  return row.reduce((sum, entry) => sum + entry, 0);
}
