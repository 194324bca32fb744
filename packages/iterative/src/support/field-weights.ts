import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { gather, norm, randomVector, scatter } from "@weakform/linalg/internal";
import { flagsAt, memoize } from "@weakform/runtime/internal";
import type { SolverContext } from "../api.js";
import { checkIndices } from "./checks.js";
import { isolatedRows, unknownScales } from "./inspection.js";

/** Two fields that act on each other this unequally have equations in other units than their unknowns suggest. */
const LEAST_SKEW = 1e3;
const SAMPLES = 1001;

/** Factors on the rows and on the columns that free a system of its fields' units. They are constant on each field. */
export interface FieldFactors {
  readonly equations: Float64Array;
  readonly unknowns: Float64Array;
}

/** The factors of a system that has several fields. They are 1 on the first. */
export function fieldFactors(matrix: LinearOperator, context: SolverContext): FieldFactors | undefined {
  const fields = fieldIndices(context, matrix.rowCount);
  if (fields.length < 2) return undefined;
  const blocks = memoize(() => probeBlocks(matrix, fields));
  const equations =
    matrix instanceof SparseMatrix
      ? weightsFromEntries(matrix, fields)
      : weightsFromBlocks(blocks(), fields, matrix.rowCount);
  const skews = context.symmetric ? [] : skewsOf(blocks());
  if (skews.every((skew) => skew === 1)) return { equations, unknowns: equations };
  const factors = { equations: equations.slice(), unknowns: equations.slice() };
  for (const [field, rows] of fields.entries()) {
    for (const row of rows) {
      factors.equations[row] = equations[row] / skews[field];
      factors.unknowns[row] = equations[row] * skews[field];
    }
  }
  return factors;
}

/**
 * A factor for each row that makes the residuals of different fields comparable: without it, the choice of units
 * could hide one field's error behind another's.
 */
export function fieldWeights(matrix: LinearOperator, context: SolverContext): Float64Array | undefined {
  return fieldFactors(matrix, context)?.equations;
}

/** The rows of each field of a system that has several. */
export function fieldIndices({ fields = {} }: SolverContext, size: number): Int32Array[] {
  const sets = Object.entries(fields);
  if (sets.length < 2) return [];
  return sets.map(([name, field]) => {
    const indices = "indices" in field ? field.indices : field;
    checkIndices(`field "${name}"`, indices, size);
    return indices instanceof Int32Array ? indices : Int32Array.from(indices);
  });
}

/**
 * By the field of the unknown and then of the equation, the size of each block's action on random numbers: its norm, or
 * on the diagonal its median entry, which passes over Dirichlet rows.
 */
function probeBlocks(operator: LinearOperator, fields: readonly Int32Array[]): number[][] {
  const image = new Float64Array(operator.rowCount);
  return fields.map((own) => {
    const noise = new Float64Array(image.length);
    scatter(randomVector(own.length, 11), own, noise);
    operator.apply(noise, image);
    const stride = Math.ceil(own.length / SAMPLES);
    const sample = new Float64Array(Math.floor(own.length / stride) || 0).map((_, k) =>
      Math.abs(image[own[k * stride]]),
    );
    const median = sample.sort()[sample.length >> 1] ?? 0;
    return fields.map((rows) => (rows === own ? median : norm(gather(image, rows))));
  });
}

/** By field, how much larger its equations are, and its unknowns smaller, than if the couplings were symmetric. */
function skewsOf(columns: readonly (readonly number[])[]): number[] {
  const skews: number[] = [];
  for (const [field, column] of columns.entries()) {
    const other = skews.findIndex((_, earlier) => column[earlier] > 0 && columns[earlier][field] > 0);
    const ratio = other < 0 ? 1 : columns[other][field] / column[other];
    const isSkew = Math.max(ratio, 1 / ratio) > LEAST_SKEW;
    skews.push((skews[other] ?? 1) * (isSkew ? Math.sqrt(ratio) : 1));
  }
  return skews;
}

function weightsFromBlocks(
  columns: readonly (readonly number[])[],
  fields: readonly Int32Array[],
  size: number,
): Float64Array {
  const scales = columns.map((column, field) => Math.sqrt(column[field]));
  for (const [field, column] of columns.entries()) {
    for (const [other, scale] of scales.entries()) {
      if (scale === 0 || other === field || (other > field && column[field] > 0)) continue;
      const coupling = (column[other] * columns[other][field]) / Math.sqrt(fields[field].length * fields[other].length);
      scales[field] = Math.max(scales[field], Math.sqrt(coupling) / scale);
    }
  }
  const first = scales.find((scale) => scale > 0) ?? 1;
  const weights = new Float64Array(size).fill(1);
  for (const [field, rows] of fields.entries()) for (const row of rows) weights[row] = first / (scales[field] || first);
  return weights;
}

function weightsFromEntries(matrix: SparseMatrix, fields: readonly Int32Array[]): Float64Array {
  const diagonal = matrix.diagonal();
  const scales = unknownScales(matrix, diagonal);
  const isIsolated = flagsAt(isolatedRows(matrix), matrix.rowCount);
  const isEarlier = new Uint8Array(matrix.rowCount);
  const weights = new Float64Array(matrix.rowCount).fill(1);
  let firstScale: number | undefined;
  for (const indices of fields) {
    const rows = indices.filter((row) => !isIsolated[row]);
    if (rows.length === 0) continue;
    let logarithms = 0;
    for (const row of rows) {
      // A penalised constraint has a tiny diagonal, and its size comes from what it constrains.
      const coupled = firstScale === undefined ? 0 : couplingScale(matrix, row, scales, isEarlier);
      scales[row] = Math.max(Math.sqrt(Math.abs(diagonal[row])), coupled) || scales[row];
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
