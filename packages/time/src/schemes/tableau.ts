import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { Rows, RungeKuttaScheme, Tableau } from "./api.js";
import { orderOf } from "./order.js";
import { lagrangeIntegrals } from "./polynomials.js";
import { isClose, padded } from "./rows.js";

/** A scheme of your own. Rows of a matrix may stop at their last entry that is not zero. */
export interface TableauOptions extends Pick<RungeKuttaScheme, "A" | "b" | "embedded" | "nystrom"> {
  /** By default the sums of the rows of A. */
  readonly c?: readonly number[];
  /** What reports and checkpoints call the scheme. */
  readonly name?: string;
  /** By default the highest whose conditions the coefficients meet. A higher one is refused. */
  readonly order?: number;
  /** For an implicit-explicit pair: the tableau of the explicit terms. */
  readonly explicit?: Pick<TableauOptions, "A" | "b" | "c">;
}

/** The most stages that a scheme may have. */
export const MOST_STAGES = 32;
/** Coefficients are often copied from print, with fewer digits than a number has. */
const MISPRINT = 1e-9;

/** A Runge-Kutta scheme from its coefficients, which are checked. */
export function butcherTableau(options: TableauOptions): RungeKuttaScheme {
  checkOptions("butcherTableau", options, ["A", "b", "c", "name", "order", "embedded", "nystrom", "explicit"]);
  const stages = options.b?.length;
  checkCount("The number of weights b", stages, 1, MOST_STAGES);
  const tableau = checkedTableau(options, stages, "");
  const { name = "the given tableau", order, embedded, nystrom } = options;
  if (order !== undefined) checkCount("The order", order, 1, 2 * stages);
  const explicit = options.explicit && checkedTableau(options.explicit, stages, "explicit.");
  if (explicit && !(isLower(explicit.A, 0) && isLower(tableau.A, 1))) {
    throw new InputError("In an implicit-explicit pair, A must be lower triangular and explicit.A strictly so.");
  }
  if (explicit && (embedded || nystrom)) {
    throw new InputError(
      "An implicit-explicit pair takes neither embedded nor nystrom. Both follow from its tableaux.",
    );
  }
  if (embedded && isClose(checkedWeights("embedded", embedded, stages, 1), tableau.b)) {
    throw new InputError("The embedded weights equal b, and so estimate no error. Leave them out.");
  }
  const coefficients = {
    ...tableau,
    ...(embedded && { embedded: [...embedded] }),
    ...(explicit && { explicit }),
    ...(nystrom && {
      nystrom: { A: checkedRows("nystrom.A", nystrom.A, stages), b: checkedList("nystrom.b", nystrom.b, stages) },
    }),
  };
  const reached = orderOf(coefficients, order ?? 2 * stages);
  if (order !== undefined && reached < order) {
    throw new InputError(
      `The order is given as ${order}, but the coefficients meet the order conditions only up to ${reached}. ` +
        "Look for a misprint in them, or leave the order out.",
    );
  }
  return { kind: "rungeKutta", name, order: reached, ...coefficients };
}

/** Refuses anything but a whole number in a range. */
export function checkCount(subject: string, count: number, least: number, most: number): void {
  if (Number.isInteger(count) && count >= least && count <= most) return;
  throw new InputError(`${subject} must be a whole number from ${least} to ${most}, but got ${count}.`);
}

function checkedTableau(given: Pick<TableauOptions, "A" | "b" | "c">, stages: number, prefix: string): Tableau {
  const A = checkedRows(`${prefix}A`, given.A, stages);
  const sums = A.map((row) => row.reduce((sum, entry) => sum + entry, 0));
  const c = checkedList(`${prefix}c`, given.c ?? sums, stages);
  return { A, b: checkedWeights(`${prefix}b`, given.b, stages, 1), c };
}

function checkedList(name: string, list: readonly number[], stages: number): number[] {
  if (Array.isArray(list) && list.length === stages && list.every(Number.isFinite)) return [...list];
  throw new InputError(`Expected ${stages} numbers as ${name}, one for each stage, but got ${JSON.stringify(list)}.`);
}

function checkedWeights(name: string, list: readonly number[], stages: number, total: number): number[] {
  const weights = checkedList(name, list, stages);
  const sum = weights.reduce((partial, weight) => partial + weight, 0);
  if (Math.abs(sum - total) <= MISPRINT) return weights;
  throw new InputError(`The weights ${name} must sum to ${total}, but their sum is ${sum}.`);
}

function checkedRows(name: string, rows: Rows, stages: number): number[][] {
  const fits = (row: readonly number[]): boolean =>
    Array.isArray(row) && row.length <= stages && row.every(Number.isFinite);
  if (Array.isArray(rows) && rows.length === stages && rows.every(fits)) return padded(rows);
  throw new InputError(
    `Expected ${stages} rows of up to ${stages} numbers as ${name}, but got ${JSON.stringify(rows)}.`,
  );
}

/** Whether all entries vanish from the diagonal on (`shift` 0), or beyond it (1). */
export function isLower(A: Rows, shift: 0 | 1): boolean {
  return A.every((row, i) => row.slice(i + shift).every((entry) => entry === 0));
}

/** Whether the last stage is the end of the step. */
export function isStifflyAccurate({ A, b, explicit, nystrom }: RungeKuttaScheme): boolean {
  return [{ A, b }, explicit, nystrom].every((part) => !part || isClose(part.A[b.length - 1], part.b));
}

/** Whether the stages lie on one polynomial that meets the equation at the nodes. */
export function isCollocation({ A, b, c, explicit, nystrom }: RungeKuttaScheme): boolean {
  if (explicit || nystrom || new Set(c).size < c.length) return false;
  const integrals = lagrangeIntegrals(c);
  return isClose(b, integrals(1)) && A.every((row, i) => isClose(row, integrals(c[i])));
}

/** Whether no stage's value depends on that stage or a later one. */
export function isExplicit({ A, nystrom }: RungeKuttaScheme): boolean {
  return isLower(nystrom?.A ?? A, 0) && isLower(A, 1);
}
