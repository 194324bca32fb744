import { DenseLU, DenseMatrix, singularValueDecomposition } from "@weakform/linalg";
import type { Rows } from "./api.js";

/** Coefficients are pure numbers of about the size 1, so this much of a difference is round-off. */
export const COEFFICIENT_ROUND_OFF = 1e-12;

/** The square matrix with the given entries. */
export function tabulated(size: number, entry: (row: number, column: number) => number): number[][] {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => entry(row, column)));
}

/** The identity matrix. */
export function identity(size: number): number[][] {
  return tabulated(size, (row, column) => (row === column ? 1 : 0));
}

/** The scalar product. */
export function dot(left: readonly number[], right: readonly number[]): number {
  return left.reduce((sum, entry, k) => sum + entry * right[k], 0);
}

/** The matrix product. */
export function product(left: Rows, right: Rows): number[][] {
  return left.map((row) => right[0].map((_, j) => row.reduce((sum, entry, k) => sum + entry * right[k][j], 0)));
}

/** A multiple of a matrix. */
export function scaled(rows: Rows, factor: number): number[][] {
  return rows.map((row) => row.map((entry) => factor * entry));
}

/** The inverse, unless the matrix is singular. */
export function inverse(rows: Rows): number[][] | undefined {
  const matrix = DenseMatrix.fromRows(rows);
  const { values } = singularValueDecomposition(matrix);
  if (!(Math.min(...values) > COEFFICIENT_ROUND_OFF * Math.max(...values))) return undefined;
  return new DenseLU(matrix).inverse().toRows();
}

/** Whether two lists of coefficients agree. */
export function isClose(left: readonly number[], right: readonly number[]): boolean {
  return left.every((entry, k) => Math.abs(entry - right[k]) <= COEFFICIENT_ROUND_OFF);
}

/** The rows of a lower triangle, filled up with zeros. */
export function padded(rows: Rows): number[][] {
  return tabulated(rows.length, (row, column) => rows[row][column] ?? 0);
}
