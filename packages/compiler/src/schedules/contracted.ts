import { cached } from "@weakform/runtime";
import { Contraction } from "../codegen/contraction.js";
import { range, ZERO_ROW } from "../codegen/frame.js";
import type { Node } from "../graph/graph.js";
import type { Term } from "../lowering/blocks.js";
import type { Plan } from "../plan.js";
import { type BasisTable, cleaned, type Tabulator } from "../tables.js";
import type { Candidate, Entries } from "./entries.js";

/** A term whose integrand may also hold single basis functions of coefficients. */
export interface ProfiledTerm extends Term {
  readonly profile?: readonly { readonly table: BasisTable; readonly index: number }[];
}

/** The terms with one coefficient, up to sign. Their tables are added up beforehand. */
interface Column {
  readonly coefficient: Node;
  readonly terms: (ProfiledTerm & { sign: number })[];
}

/** A table of more doubles than this leaves the second-level cache, which slows its product. */
const CACHED_TABLE = 40_000;
const LARGEST_TABLE = 2 ** 24;
/** A reference tensor up to this size is written out as straight-line code, without its zeros. */
const LARGEST_UNROLLED = 400;

/**
 * The block as one product of a constant matrix with the coefficients. A coefficient that is constant in the cell meets
 * a pre-integrated reference tensor; one that varies meets the Khatri-Rao product of the tables, a column for each point.
 */
export function contracted(plan: Plan, terms: readonly ProfiledTerm[], entries: Entries): Candidate {
  const byCoefficient = new Map<Node, Column>();
  for (const term of terms) {
    const coefficient = plan.graph.unsigned(term.coefficient);
    const column = cached(byCoefficient, coefficient, () => ({ coefficient, terms: [] }));
    column.terms.push({ ...term, sign: coefficient === term.coefficient ? 1 : -1 });
  }
  const columns = [...byCoefficient.values()].sort((a, b) => (columnKey(a) < columnKey(b) ? -1 : 1));
  const depth = columns.reduce((total, { coefficient }) => total + (coefficient.varies ? plan.pointCount : 1), 0);
  const size = entries.count * depth;
  const matrix = (tabulator: Tabulator): Float64Array => referenceMatrix(columns, entries, depth, tabulator);
  const coefficients = columns.map(({ coefficient }) => coefficient);

  function unrolled(values: Float64Array): Int32Array {
    const { graph, pointwise } = plan;
    const sums = range(entries.count).map((entry) =>
      graph.sum(coefficients.map((node, column) => graph.multiply(graph.number(values[entry * depth + column]), node))),
    );
    return entries.rows((entry) => (sums[entry] === graph.zero ? ZERO_ROW : pointwise.rowsOf([sums[entry]])));
  }

  function looped(): Int32Array {
    const key = `contract ${entries.count} ${columns.map(columnKey).join(";")}`;
    const contraction = new Contraction(plan.tables, key, entries.count, depth, matrix);
    const input = plan.pointwise.rowsOf(coefficients);
    const output = plan.workspace.allocate(contraction.outputRows);
    plan.finishWith((frame) => {
      frame.k.comment(`Contract ${depth} coefficients with a reference tensor into ${entries.count} entries`);
      contraction.emit(frame, input, output);
    });
    return entries.rows((entry) => output + entry);
  }

  const isSmall = size <= LARGEST_UNROLLED && coefficients.every((node) => !node.varies);
  return {
    cost: size > LARGEST_TABLE ? Infinity : size * (size > CACHED_TABLE ? 2 : 1),
    plan: () => (isSmall && plan.fixedPoints ? unrolled(cleaned(matrix(plan.fixedPoints))) : looped()),
  };
}

function columnKey({ coefficient, terms }: Column): string {
  const texts = terms.map(({ sign, tables, profile = [] }) =>
    [sign, ...tables.map(({ key }) => key), ...profile.map(({ table, index }) => `${table.key}#${index}`)].join(" "),
  );
  return `${coefficient.varies} ${texts.sort().join("+")}`;
}

function referenceMatrix(
  columns: readonly Column[],
  entries: Entries,
  depth: number,
  tabulator: Tabulator,
): Float64Array {
  const pointCount = tabulator.weights.length;
  const indices = entries.indices();
  const matrix = new Float64Array(entries.count * depth);
  const product = new Float64Array(pointCount);
  let first = 0;
  for (const { coefficient, terms } of columns) {
    const step = coefficient.varies ? 1 : 0;
    for (const { sign, tables, profile = [] } of terms) {
      const weights = tabulator.weights.map((weight) => sign * weight);
      for (const { table, index } of profile) multiplyBy(weights, tabulator.values(table), index);
      const values = tables.map((table) => tabulator.values(table));
      for (let entry = 0; entry < entries.count; entry++) {
        product.set(weights);
        for (let axis = 0; axis < values.length; axis++) multiplyBy(product, values[axis], indices[axis][entry]);
        for (let point = 0; point < pointCount; point++) matrix[entry * depth + first + step * point] += product[point];
      }
    }
    first += coefficient.varies ? pointCount : 1;
  }
  return matrix;
}

function multiplyBy(product: Float64Array, table: Float64Array, row: number): void {
  const first = row * product.length;
  for (let point = 0; point < product.length; point++) product[point] *= table[first + point];
}
