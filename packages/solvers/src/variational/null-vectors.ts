import type { FunctionSpace } from "@weakform/assembly";
import type { SolverContext } from "@weakform/iterative";
import { uncancelledImage, uncancelledNorm } from "@weakform/iterative/internal";
import { DenseMatrix, type LinearOperator, SingularMatrixError, SparseMatrix, symmetricEigen } from "@weakform/linalg";
import { addScaled, dot, norm, orthonormalBasis, randomVector, scale } from "@weakform/linalg/internal";
import { embedded, isScalarElement, rigidModes } from "../spaces/modes.js";
import { fieldStartsOf, leavesOf } from "../spaces/parts.js";

/** What round-off in assembly leaves of a null vector's image, beside the terms that cancel in it. */
const ROUND_OFF = 50 * Number.EPSILON;

function imageOf(operator: LinearOperator, vector: Float64Array): Float64Array {
  const image = new Float64Array(operator.rowCount);
  operator.apply(vector, image);
  return image;
}

/** Whether the operator maps a computed vector to zero, to working precision, in a weighted norm of all fields. */
export function isNullInNorm(
  operator: LinearOperator,
  vector: Float64Array,
  weights?: Float64Array,
  precision = ROUND_OFF,
): boolean {
  return norm(imageOf(operator, vector), weights) <= precision * uncancelledNorm(operator, vector, weights);
}

/** Whether the operator maps a vector to zero in the equations of each field, whatever their units. */
export function isNullVector(
  operator: LinearOperator,
  vector: Float64Array,
  space: FunctionSpace,
  precision = ROUND_OFF,
): boolean {
  const [image, terms] = [imageOf(operator, vector), uncancelledImage(operator, vector)];
  const starts = fieldStartsOf(space);
  return starts.slice(1).every((end, field) => {
    const [left, whole] = [image, terms].map((values) => norm(values.subarray(starts[field], end)));
    return left <= precision * whole;
  });
}

/** The error for a matrix that has this null vector. */
export function singularAlong(vector: Float64Array): SingularMatrixError {
  let row = 0;
  for (let k = 1; k < vector.length; k++) if (Math.abs(vector[k]) > Math.abs(vector[row])) row = k;
  const peak = vector[row];
  const message = `The matrix is singular: its equations do not determine unknown ${row}.`;
  return new SingularMatrixError(
    message,
    row,
    vector.map((value) => value / peak),
  );
}

/**
 * Looks for the usual undeclared null vectors: a constant or a rigid motion of one field, and an unknown that no term
 * involves. An iteration would not notice them under a balanced load.
 */
export function findNullVector(
  operator: LinearOperator,
  context: SolverContext,
  space: FunctionSpace,
): Float64Array | undefined {
  const declared = orthonormalBasis(context.nullSpace ?? []);
  for (const { space: leaf, offset } of leavesOf(space).filter((part) => isScalarElement(part.space))) {
    const own = (leaf === space && context.nearNullSpace) || rigidModes(leaf);
    const whole = own.map((mode) => embedded(mode, offset, space.dofCount));
    const modes = declared.length > 0 ? orthonormalBasis([...declared, ...whole]).slice(declared.length) : whole;
    const vector = modes.length > 0 ? softestCombination(operator, modes) : undefined;
    if (vector && isNullVector(operator, vector, space)) return vector;
  }
  const unused = operator instanceof SparseMatrix ? emptyRow(operator) : emptyColumn(operator, space);
  return unused >= 0 ? embedded(Float64Array.of(1), unused, space.dofCount) : undefined;
}

function softestCombination(operator: LinearOperator, modes: readonly Float64Array[]): Float64Array {
  if (modes.length === 1) return modes[0];
  const images = modes.map((mode) => imageOf(operator, mode));
  const unit = Math.max(...images.map((image) => norm(image))) || 1;
  for (const image of images) scale(image, 1 / unit);
  const gram = new DenseMatrix(modes.length, modes.length);
  gram.values.set(images.flatMap((first) => images.map((second) => dot(first, second))));
  const { vectors } = symmetricEigen(gram);
  const combination = new Float64Array(operator.rowCount);
  for (const [index, mode] of modes.entries()) addScaled(combination, vectors.values[index * modes.length], mode);
  return combination;
}

/** Without entries, the columns of a field whose diagonal vanishes are tried all at once. */
function emptyColumn(operator: LinearOperator & { diagonal?: () => Float64Array }, space: FunctionSpace): number {
  const diagonal = operator.diagonal?.();
  if (!diagonal?.includes(0)) return -1;
  const starts = fieldStartsOf(space);
  for (const [field, end] of starts.slice(1).entries()) {
    const noise = randomVector(diagonal.length, 5).fill(0, 0, starts[field]).fill(0, end);
    const suspects = noise.map((value, row) => (diagonal[row] === 0 ? value : 0));
    const first = suspects.findIndex((value) => value !== 0);
    if (first >= 0 && norm(imageOf(operator, suspects)) === 0) return first;
  }
  return -1;
}

function emptyRow(matrix: SparseMatrix): number {
  const { rowStarts, values, blockSize: size } = matrix;
  const diagonal = matrix.diagonal();
  for (let row = diagonal.indexOf(0); row >= 0; row = diagonal.indexOf(0, row + 1)) {
    const blockRow = Math.floor(row / size);
    let isUsed = false;
    for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1] && !isUsed; block++) {
      for (let j = 0; j < size; j++) isUsed ||= values[(block * size + (row % size)) * size + j] !== 0;
    }
    if (!isUsed) return row;
  }
  return -1;
}
