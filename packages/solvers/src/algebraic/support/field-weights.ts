import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import type { SolverContext } from "../api.js";
import { checkIndices } from "./checks.js";
import { isolatedRows, maskOf, unknownScales } from "./inspection.js";

/**
 * A factor for each row that makes the residuals of different fields comparable: without it, the choice of units
 * could hide one field's error behind another's. It is constant on each field, and 1 on the first.
 */
export function fieldWeights(matrix: LinearOperator, { fields = {} }: SolverContext): Float64Array | undefined {
  const sets = Object.entries(fields);
  if (sets.length < 2 || !(matrix instanceof SparseMatrix)) return undefined;
  const scales = unknownScales(matrix);
  const isIsolated = maskOf(isolatedRows(matrix), matrix.rowCount);
  const isEarlier = new Uint8Array(matrix.rowCount);
  const weights = new Float64Array(matrix.rowCount).fill(1);
  let firstScale: number | undefined;
  for (const [name, field] of sets) {
    const indices = "indices" in field ? field.indices : field;
    checkIndices(`field "${name}"`, indices, matrix.rowCount);
    const rows = new Int32Array(indices).filter((row) => !isIsolated[row]);
    if (rows.length === 0) continue;
    let logarithms = 0;
    for (const row of rows) {
      // A penalised constraint has a tiny diagonal, and its size comes from what it constrains.
      if (firstScale !== undefined) scales[row] = Math.max(scales[row], couplingScale(matrix, row, scales, isEarlier));
      logarithms += Math.log(scales[row]);
    }
    const typical = Math.exp(logarithms / rows.length);
    firstScale ??= typical;
    for (const row of rows) {
      weights[row] = firstScale / typical;
      isEarlier[row] = 1;
    }
  }
  return weights;
}

/** √|aᵢⱼ aⱼᵢ| / sⱼ for the earlier unknown j that weighs most in row i. */
function couplingScale(matrix: SparseMatrix, row: number, scales: Float64Array, isEarlier: Uint8Array): number {
  const { blockSize: size, rowStarts, columns, values } = matrix;
  const blockRow = Math.floor(row / size);
  let partner = -1;
  let largest = 0;
  for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
    for (let j = 0, column = columns[block] * size; j < size; j++, column++) {
      const weight = Math.abs(values[(block * size + (row % size)) * size + j]) / scales[column];
      if (!isEarlier[column] || !(weight > largest)) continue;
      partner = column;
      largest = weight;
    }
  }
  return partner < 0 ? 0 : Math.sqrt((largest * Math.abs(matrix.get(partner, row))) / scales[partner]);
}
