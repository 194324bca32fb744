import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { norm, randomVector } from "@weakform/linalg/internal";
import { survey } from "./survey.js";
import { skewness } from "./symmetry.js";

export { unknownScales } from "./scales.js";

/** The rows whose only nonzero entry is on the diagonal, as Dirichlet rows are. An operator has to tell them. */
export function isolatedRows(matrix: LinearOperator): Int32Array {
  return matrix instanceof SparseMatrix ? survey(matrix).isolated : (matrix.fixedRows ?? new Int32Array(0));
}

/** Whether u · A v = v · A u in single precision for two random vectors. It is much quicker than an exact test. */
export function looksSymmetric(matrix: SparseMatrix, diagonal: Float64Array = matrix.diagonal()): boolean {
  return !(skewness(matrix, diagonal) > 1e-7);
}

/** The size that A x would have if its terms did not cancel, which sets the scale of its rounding error. */
export function uncancelledNorm(matrix: LinearOperator, x: Float64Array, weights?: Float64Array): number {
  return norm(uncancelledImage(matrix, x), weights);
}

/** A x, with random signs on the entries of x so that its terms do not cancel. */
export function uncancelledImage(matrix: LinearOperator, x: Float64Array): Float64Array {
  const scrambled = randomVector(x.length, 3);
  for (let index = 0; index < x.length; index++) scrambled[index] *= 2 * x[index];
  const image = new Float64Array(matrix.rowCount);
  matrix.apply(scrambled, image);
  return image;
}

/** What round-off in assembly leaves of a null vector's image, beside the terms that cancel in it. */
const ROUND_OFF = 50 * Number.EPSILON;

/** The precision of a null vector that a user gives. It leaves room for interpolation, and for a distant origin. */
export const DECLARED = { precision: 1e-9 };

/** How to judge an image. `norms` gives the sizes of its parts, each of which must vanish: by default there is one. */
interface NullTest {
  readonly precision?: number;
  readonly norms?: (image: Float64Array) => number[];
}

/** Whether the operator maps the vector to zero, beside the terms that cancel in the product. */
export function isNullVector(matrix: LinearOperator, vector: Float64Array, test: NullTest = {}): boolean {
  const { precision = ROUND_OFF, norms = (image: Float64Array): number[] => [norm(image)] } = test;
  const image = new Float64Array(matrix.rowCount);
  matrix.apply(vector, image);
  const terms = norms(uncancelledImage(matrix, vector));
  return norms(image).every((size, part) => size <= precision * terms[part]);
}
