import { type SparseMatrix, sparseSum } from "@weakform/linalg";
import { InputError, SolveError } from "@weakform/runtime";
import type { Preconditioner } from "../api.js";
import { blockDiagonalMatrix } from "../blocks/diagonal-blocks.js";
import { entriesOf } from "../support/checks.js";
import { looksSymmetric, unknownScales } from "../support/inspection.js";
import { triangularSolves } from "./ssor.js";

/** After a bad pivot, elimination starts again with the diagonal enlarged by the next of these shares (Manteuffel). */
const SHIFTS = [0, 1e-3, 1e-2, 0.03, 0.1, 0.3, 1, 3, 10, 100];
const SMALLEST_PIVOT = 1e-10;

/** Incomplete Cholesky without fill, for a symmetric positive definite matrix. */
export function incompleteCholesky(): Preconditioner {
  return incomplete("incompleteCholesky", "incomplete Cholesky", true);
}

/** Incomplete LU without fill and without pivoting. */
export function incompleteLU(): Preconditioner {
  return incomplete("incompleteLU", "incomplete LU", false);
}

function incomplete(id: string, description: string, isSymmetric: boolean): Preconditioner {
  return {
    description,
    setUp(operator, context) {
      const matrix = entriesOf(id, operator, context);
      if (isSymmetric && !(context?.symmetric ?? looksSymmetric(matrix))) {
        throw new InputError(`${id} needs a symmetric matrix, and this one is not. Use incompleteLU.`);
      }
      const scales = unknownScales(matrix);
      let badRow = -1;
      for (const shift of SHIFTS) {
        const shifts = matrix.diagonal().map((entry, row) => (entry < 0 ? -shift : shift) * scales[row] ** 2);
        // The sum is a copy by single entries, with every diagonal entry stored.
        const factors = sparseSum(matrix, blockDiagonalMatrix(shifts, 1));
        badRow = eliminate(factors, scales, isSymmetric);
        if (badRow < 0) return triangularSolves(factors, { owner: description, isSymmetric, precision: "f64" });
      }
      const expected = isSymmetric ? "positive definite" : "free of NaN";
      throw new SolveError(`${id} found no usable pivot in row ${badRow}. The matrix must be ${expected}.`);
    },
  };
}

/** Overwrites A with L + D + U, where A ≈ (D + L) D⁻¹ (D + U). Returns the row of a bad pivot, or -1. */
function eliminate(factors: SparseMatrix, scales: Float64Array, mustBePositive: boolean): number {
  const { rowCount, rowStarts, columns, values } = factors;
  const diagonals = new Int32Array(rowCount);
  const places = new Int32Array(rowCount).fill(-1);
  for (let row = 0; row < rowCount; row++) {
    const start = rowStarts[row];
    for (let entry = start; entry < rowStarts[row + 1]; entry++) places[columns[entry]] = entry;
    diagonals[row] = places[row];
    for (let entry = start; entry < diagonals[row]; entry++) {
      const earlier = columns[entry];
      const multiplier = values[entry] / values[diagonals[earlier]];
      for (let other = diagonals[earlier] + 1; other < rowStarts[earlier + 1]; other++) {
        const place = places[columns[other]];
        if (place >= start) values[place] -= multiplier * values[other];
      }
    }
    const pivot = values[diagonals[row]] / scales[row] ** 2;
    if (!((mustBePositive ? pivot : Math.abs(pivot)) > SMALLEST_PIVOT)) return row;
  }
  return -1;
}
