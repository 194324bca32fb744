import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { dot, norm, randomVector } from "./vectors.js";

/** The rows whose only nonzero entry is on the diagonal, as Dirichlet rows are. None for a matrix-free operator. */
export function isolatedRows(matrix: LinearOperator): Int32Array {
  if (!(matrix instanceof SparseMatrix)) return new Int32Array(0);
  const { blockSize: size, rowStarts, columns, values } = matrix;
  const isolated: number[] = [];
  for (let blockRow = 0; blockRow + 1 < rowStarts.length; blockRow++) {
    const end = rowStarts[blockRow + 1];
    for (let i = 0; i < size; i++) {
      let isCoupled = false;
      let hasDiagonal = false;
      for (let block = rowStarts[blockRow]; block < end && !isCoupled; block++) {
        for (let j = 0; j < size; j++) {
          if (values[(block * size + i) * size + j] === 0) continue;
          if (j === i && columns[block] === blockRow) hasDiagonal = true;
          else isCoupled = true;
        }
      }
      if (hasDiagonal && !isCoupled) isolated.push(blockRow * size + i);
    }
  }
  return Int32Array.from(isolated);
}

/** 1 at the indices, and 0 elsewhere. */
export function maskOf(indices: ArrayLike<number>, size: number): Uint8Array {
  const mask = new Uint8Array(size);
  for (let position = 0; position < indices.length; position++) mask[indices[position]] = 1;
  return mask;
}

/**
 * The size s of each unknown's entries, so that aᵢⱼ / (sᵢ sⱼ) has no units: √|aᵢᵢ| where there is a diagonal.
 * A constraint takes its size from the unknowns that it constrains.
 */
export function unknownScales(matrix: SparseMatrix): Float64Array {
  const { blockSize: size, rowStarts, columns, values } = matrix;
  const scales = matrix.diagonal();
  const constraints: number[] = [];
  for (let row = 0; row < scales.length; row++) {
    scales[row] = Math.sqrt(Math.abs(scales[row]));
    if (scales[row] === 0) constraints.push(row);
  }
  const derived = constraints.map((row) => {
    const blockRow = Math.floor(row / size);
    let largest = 0;
    for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
      for (let j = 0; j < size; j++) {
        const other = scales[columns[block] * size + j];
        if (other > 0) largest = Math.max(largest, Math.abs(values[(block * size + (row % size)) * size + j]) / other);
      }
    }
    return largest || 1;
  });
  for (const [position, row] of constraints.entries()) scales[row] = derived[position];
  return scales;
}

/** Whether u · A v = v · A u in single precision for two random vectors. It is much quicker than an exact test. */
export function looksSymmetric(matrix: SparseMatrix): boolean {
  const scales = unknownScales(matrix);
  const u = randomVector(scales.length, 1);
  const v = randomVector(scales.length, 2);
  for (let row = 0; row < scales.length; row++) {
    u[row] /= scales[row];
    v[row] /= scales[row];
  }
  const image = matrix.multiply(u);
  const forward = dot(v, image);
  matrix.apply(v, image);
  const backward = dot(u, image);
  for (let row = 0; row < scales.length; row++) image[row] /= scales[row];
  return !(Math.abs(forward - backward) > 1e-7 * norm(image));
}

/** The size that A x would have if its terms did not cancel, which sets the scale of its rounding error. */
export function uncancelledNorm(matrix: LinearOperator, x: Float64Array, weights?: Float64Array): number {
  const scrambled = randomVector(x.length, 3);
  for (let index = 0; index < x.length; index++) scrambled[index] *= 2 * x[index];
  const image = new Float64Array(matrix.rowCount);
  matrix.apply(scrambled, image);
  return norm(image, weights);
}

/** Whether the operator maps the vector to zero, up to rounding. */
export function annihilates(matrix: LinearOperator, vector: Float64Array): boolean {
  const image = new Float64Array(matrix.rowCount);
  matrix.apply(vector, image);
  return norm(image) <= 1e-9 * uncancelledNorm(matrix, vector);
}
