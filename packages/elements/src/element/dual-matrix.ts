import { DenseMatrix } from "@weakform/linalg";
import type { ReferenceCell } from "../cells/reference-cell.js";
import { pointCount } from "../polynomials/tabulation.js";
import type { Functional } from "./finite-element.js";

/** Remembers the tables of each array of points, which many functionals share. */
export function rememberTables<Table>(
  tabulate: (points: Float64Array, derivative: number[]) => Table,
): (points: Float64Array, derivative: number[]) => Table {
  const tables = new Map<Float64Array, Map<string, Table>>();
  return (points, derivative) => {
    const byDerivative = tables.get(points) ?? new Map<string, Table>();
    const table = byDerivative.get(derivative.join()) ?? tabulate(points, derivative);
    tables.set(points, byDerivative.set(derivative.join(), table));
    return table;
  };
}

/** Each functional (a row) applied to each function (a column) of a table with rows by [point][component]. */
export function applyFunctionals(
  functionals: readonly Functional[],
  columns: number,
  tabulate: (points: Float64Array, derivative: number[]) => DenseMatrix,
): DenseMatrix {
  const tableOf = rememberTables(tabulate);
  const result = new DenseMatrix(functionals.length, columns);
  functionals.forEach(({ points, terms }, row) => {
    for (const { derivative, weights } of terms) {
      const { values } = new DenseMatrix(1, weights.length, weights).multiply(tableOf(points, derivative));
      for (let column = 0; column < columns; column++) result.values[row * columns + column] += values[column];
    }
  });
  return result;
}

/** One component of each of a vector's functionals, as a functional of scalars. */
export function componentOf(
  functionals: readonly Functional[],
  component: number,
  valueSize: number,
): readonly Functional[] {
  if (valueSize === 1) return functionals;
  return functionals.map((functional) => ({
    ...functional,
    terms: functional.terms.map(({ derivative, weights }) => {
      const part = new Float64Array(weights.length / valueSize);
      for (let point = 0; point < part.length; point++) part[point] = weights[point * valueSize + component];
      return { derivative, weights: part };
    }),
  }));
}

/** Each functional (a row) applied to each function (a column) of a basis. */
export function applyToBasis(
  functionals: readonly Functional[],
  basis: {
    cell: ReferenceCell;
    basisCount: number;
    valueSize: number;
    tabulate(points: Float64Array, derivative: number[]): Float64Array;
  },
): DenseMatrix {
  const { cell, basisCount, valueSize } = basis;
  return applyFunctionals(functionals, basisCount, (points, derivative) => {
    const table = basis.tabulate(points, derivative);
    const reordered = new DenseMatrix(pointCount(cell, points) * valueSize, basisCount);
    for (let row = 0; row < reordered.rowCount; row++) {
      const start = Math.floor(row / valueSize) * basisCount * valueSize + (row % valueSize);
      for (let k = 0; k < basisCount; k++) reordered.set(row, k, table[start + k * valueSize]);
    }
    return reordered;
  });
}

/** The largest magnitude among some numbers. */
export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

/** Rounds the entries that are within `tolerance` of a whole number, in place. */
export function snapToIntegers(values: Float64Array, tolerance: number): Float64Array {
  for (let k = 0; k < values.length; k++) {
    const nearest = Math.round(values[k]);
    // Adding 0 turns −0 into 0.
    if (Math.abs(values[k] - nearest) < tolerance) values[k] = nearest + 0;
  }
  return values;
}
