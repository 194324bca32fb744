import { DenseMatrix } from "@weakform/linalg";
import { dot } from "../cells/reference-cell.js";

function normalised(row: Float64Array): Float64Array {
  const length = Math.sqrt(dot(row, row));
  return row.map((value) => (length > 0 ? value / length : 0));
}

/** Removes from `row` its part along `unit`, and returns the size of that part. */
function removePart(row: Float64Array, unit: Float64Array): number {
  const along = dot(row, unit);
  if (along !== 0) for (let k = 0; k < row.length; k++) row[k] -= along * unit[k];
  return along;
}

/**
 * An orthonormal basis of the span of some rows, by Gram-Schmidt. Rows are taken in order, except that one which has
 * mostly cancelled waits: dividing by a small remainder would blur the rank.
 */
export function orthonormalRows(rows: Float64Array[], columns: number): DenseMatrix {
  const basis: Float64Array[] = [];
  const waiting = rows.map(normalised);
  const squares = waiting.map((row) => dot(row, row));
  for (let longest = Math.max(0, ...squares); longest > 1e-22; longest = Math.max(0, ...squares)) {
    const next = squares.findIndex((square) => square >= longest / 10);
    const [chosen] = waiting.splice(next, 1);
    squares.splice(next, 1);
    for (const earlier of basis) removePart(chosen, earlier);
    const unit = normalised(chosen);
    basis.push(unit);
    waiting.forEach((row, k) => {
      if (removePart(row, unit) !== 0) squares[k] = dot(row, row);
    });
  }
  return basis.length > 0 ? DenseMatrix.fromRows(basis) : new DenseMatrix(0, columns);
}
