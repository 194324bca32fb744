import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { randomVector } from "@weakform/linalg/internal";
import type { NonlinearSystem } from "./api.js";

/** The largest size among the entries of each field. Field f runs from `starts[f]` up to `starts[f + 1]`. */
export function fieldSizes(vector: Float64Array, starts: readonly number[]): number[] {
  return starts.slice(1).map((end, field) => largestSize(vector, starts[field], end));
}

function largestSize(vector: Float64Array, start: number, end: number): number {
  let largest = 0;
  for (let k = start; k < end; k++) largest = Math.max(largest, Math.abs(vector[k]));
  return largest;
}

/** The largest entry in each block of a matrix, by the field of the equation and then of the unknown. */
export function couplingSizes(matrix: LinearOperator, starts: readonly number[]): number[][] {
  if (!(matrix instanceof SparseMatrix)) return probedCouplings(matrix, starts);
  const { rowStarts, columns, values, blockSize } = matrix;
  const count = starts.length - 1;
  if (count === 1 || blockSize > 1) return [fieldSizes(values, [0, values.length])];
  const raise = (sizes: Float64Array, first: number, end: number): void => {
    for (let entry = first, unknown = 0; entry < end; entry++) {
      while (columns[entry] >= starts[unknown + 1]) unknown++;
      const size = Math.abs(values[entry]);
      if (size > sizes[unknown]) sizes[unknown] = size;
    }
  };
  const isAlone = (row: number): boolean => {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
      if (values[entry] !== 0 && columns[entry] !== row) return false;
    return true;
  };
  return starts.slice(1).map((end, equation) => {
    // The diagonal of a Dirichlet row is arbitrary, so such rows count only in a field that has no others.
    const [sizes, ofLoneRows] = [new Float64Array(count), new Float64Array(count)];
    for (let row = starts[equation]; row < end; row++)
      raise(isAlone(row) ? ofLoneRows : sizes, rowStarts[row], rowStarts[row + 1]);
    return [...(sizes.some(Boolean) ? sizes : ofLoneRows)];
  });
}

/** Without entries, each field's columns show their size in their action on random numbers. */
function probedCouplings(operator: LinearOperator, starts: readonly number[]): number[][] {
  const image = new Float64Array(operator.rowCount);
  const columns = starts.slice(1).map((end, field) => {
    operator.apply(randomVector(operator.columnCount, 11).fill(0, 0, starts[field]).fill(0, end), image);
    return fieldSizes(image, starts);
  });
  return columns.map((_, equation) => columns.map((column) => column[equation]));
}

/** The size of the terms in each field's equations, to which the round-off in its residual is proportional. */
export function equationScales(sizes: readonly number[], couplings: readonly (readonly number[])[]): number[] {
  return couplings.map((row) => row.reduce((sum, entry, field) => sum + entry * sizes[field], 0));
}

/** The largest of the fields' root mean squares, each over its scale. */
export function relativeSize(
  vector: Float64Array,
  starts: readonly number[],
  scales: readonly number[],
  ranks?: NonlinearSystem["ranks"],
): number {
  let largest = 0;
  for (const [field, scale] of scales.entries()) {
    const own = [sumOfSquares(vector, starts[field], starts[field + 1], scale), starts[field + 1] - starts[field]];
    const [sum, count] = ranks?.sum(own) ?? own;
    largest = Math.max(largest, Math.sqrt(sum / count));
  }
  return largest;
}

function sumOfSquares(vector: Float64Array, start: number, end: number, scale: number): number {
  let sum = 0;
  for (let k = start; k < end; k++) {
    const share = vector[k] === 0 ? 0 : vector[k] / scale;
    sum += share * share;
  }
  return sum;
}
