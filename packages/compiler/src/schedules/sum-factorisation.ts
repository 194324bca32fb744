import type { QuadratureRule, TensorProduct } from "@weakform/elements";
import { cached, range } from "@weakform/runtime/internal";
import { sweepStage } from "../codegen/sweep.js";
import type { Term } from "../lowering/blocks.js";
import type { Plan } from "../plan.js";
import type { Candidate, Entries } from "./entries.js";

/** A sweep is written out in full, so its matrix must stay small. */
const LARGEST_SWEEP = 4000;
/** A sweep loads and stores more for each multiply-add than a contraction does. */
const SWEEP_PENALTY = 1.5;

/**
 * A block on a quadrilateral or hexahedron, integrated one direction at a time. Terms that differ only in the
 * directions already done are added up before the next.
 */
export function bySumFactorisation(plan: Plan, terms: readonly Term[], entries: Entries): Candidate | undefined {
  const { lineRule } = plan;
  const products = terms[0].tables.flatMap(({ element }) => element.tensorProduct ?? []);
  if (!lineRule || products.length === 0 || products.length < terms[0].tables.length) return undefined;
  const { dimension } = terms[0].tables[0].element.cell;
  const from = lineRule.weights.length;
  const to = entries.isDiagonal
    ? products[0].factor.dofCount
    : products.reduce((size, { factor }) => size * factor.dofCount, 1);
  if (from * to > LARGEST_SWEEP) return undefined;

  const ordersOf = ({ tables }: Term, direction: number): number[] =>
    tables.map(({ derivative }) => derivative[direction]);
  const stillToDo = (term: Term, direction: number): string =>
    range(dimension - direction)
      .map((k) => ordersOf(term, direction + k))
      .join(";");
  const sweepCost = (direction: number): number => from ** (dimension - direction) * to ** (direction + 1);
  const cost = range(dimension).reduce(
    (sum, k) => sum + new Set(terms.map((term) => stillToDo(term, k))).size * sweepCost(k),
    0,
  );

  function planBlock(rule: QuadratureRule): Int32Array {
    plan.pointwise.watch(terms.map(({ coefficient }) => coefficient));
    let partial = terms.map((term) => ({ term, row: plan.pointwise.rowsAtPoints(term.coefficient) }));
    for (const direction of range(dimension)) {
      const sums = new Map<string, { term: Term; row: number }>();
      const shape = { from, to, inner: to ** direction, outer: from ** (dimension - direction - 1) };
      for (const { term, row } of partial) {
        const key = stillToDo(term, direction + 1);
        const adds = sums.has(key);
        const sum = cached(sums, key, () => ({ term, row: plan.workspace.allocate(shape.outer * to * shape.inner) }));
        const orders = ordersOf(term, direction);
        const name = `integrate ${to} ${products.map(({ factor }) => factor.key)} ${orders}`;
        const table = { key: name, matrix: lineIntegrator(products, orders, rule, entries.isDiagonal) };
        plan.finishWith(sweepStage(plan.tables, { ...shape, adds }, table, row, sum.row));
      }
      partial = [...sums.values()];
    }
    const indices = entries.indices();
    const positions = products.map(({ dofs }) => dofs.map((_, dof) => dofs.indexOf(dof)));
    const axes = entries.isDiagonal ? products.slice(0, 1) : products;
    const lineIndex = (entry: number, direction: number): number =>
      axes.reduce((index, { factor: { dofCount } }, axis) => {
        const along = Math.floor(positions[axis][indices[axis][entry]] / dofCount ** direction) % dofCount;
        return index * dofCount + along;
      }, 0);
    return entries.rows((entry) =>
      range(dimension).reduce((row, k) => row + lineIndex(entry, k) * to ** k, partial[0].row),
    );
  }
  return {
    schedule: "sumFactorisation",
    multiplyAdds: cost,
    cost: SWEEP_PENALTY * cost,
    plan: () => planBlock(lineRule),
  };
}

/** The weighted products of the arguments' functions on the interval, by [combination of functions][point]. */
function lineIntegrator(
  products: readonly TensorProduct[],
  orders: readonly number[],
  rule: QuadratureRule,
  isDiagonal: boolean,
): number[] {
  let rows = [Array.from(rule.weights)];
  for (const [axis, { factor }] of products.entries()) {
    const values = factor.tabulate(rule.points, [orders[axis]]);
    const times = (row: number[], i: number): number[] =>
      row.map((entry, point) => entry * values[point * factor.dofCount + i]);
    rows =
      isDiagonal && axis > 0
        ? rows.map(times)
        : rows.flatMap((row) => range(factor.dofCount).map((i) => times(row, i)));
  }
  return rows.flat();
}
