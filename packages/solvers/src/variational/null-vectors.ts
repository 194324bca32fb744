import type { FunctionSpace } from "@weakform/assembly";
import { DenseMatrix, type LinearOperator, SingularMatrixError, SparseMatrix, symmetricEigen } from "@weakform/linalg";
import type { SolverContext } from "../algebraic/api.js";
import { uncancelledNorm } from "../algebraic/support/inspection.js";
import { addScaled, dot, norm, orthonormalBasis, scale } from "../algebraic/support/vectors.js";
import { embedded, isScalarElement, rigidModes } from "../spaces/modes.js";
import { leavesOf } from "../spaces/parts.js";

/** What round-off in assembly leaves of a null vector's image, beside the terms that cancel in it. */
const ROUND_OFF = 50 * Number.EPSILON;

function imageOf(operator: LinearOperator, vector: Float64Array): Float64Array {
  const image = new Float64Array(operator.rowCount);
  operator.apply(vector, image);
  return image;
}

/** Whether the operator maps a vector to zero, to working precision. */
export function isNullVector(operator: LinearOperator, vector: Float64Array, precision = ROUND_OFF): boolean {
  return norm(imageOf(operator, vector)) <= precision * uncancelledNorm(operator, vector);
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
    if (vector && isNullVector(operator, vector)) return vector;
  }
  const unused = operator instanceof SparseMatrix ? emptyRow(operator) : -1;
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
