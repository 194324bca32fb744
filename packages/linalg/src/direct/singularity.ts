import { randomVector } from "../vectors.js";
import { SingularMatrixError } from "./errors.js";
import type { Scaling } from "./numeric/equilibrate.js";
import type { FactorStore } from "./numeric/factor-store.js";
import type { StoredMatrix } from "./numeric/stored-matrix.js";

/** If the inverse makes no more of a random vector than this, the matrix is far from singular. */
const HARMLESS_GROWTH = 1e8;
/** Nearer to singular than this, round-off may leave fewer than two digits of a solution. */
const DOUBTFUL = 50 * Number.EPSILON;
/** The same with a margin for factors that were rounded to floats. */
const CLEAR_OF_ROUNDING = 2e-13;

/**
 * Throws if the equilibrated matrix is within round-off of a singular one. Small pivots cannot tell: their size depends
 * on the ordering and on the size of the problem. So inverse iteration finds the nearest left and right null vectors y
 * and z, and yᵀ A z measures the distance with the matrix itself, where the errors of the factors enter only squared.
 * Returns a warning if the matrix is nearly singular.
 */
export function checkRegular(
  matrix: StoredMatrix,
  scaling: Scaling,
  store: FactorStore,
  undetermined?: number,
): string | undefined {
  const nearest = nearestNullVectors(matrix, scaling, store, undetermined !== undefined);
  if (!nearest) return undefined;
  const { distance, right, nullVector, isFound } = nearest;
  if (undetermined === undefined && distance > roundOff(matrix.size)) {
    if (distance >= DOUBTFUL) return undefined;
    return (
      `The matrix is nearly singular (condition number about ${(1 / distance).toExponential(0)}), so a solution ` +
      "may have few correct digits. Check the boundary conditions, or reduce the contrast or the penalty."
    );
  }
  const row = isFound ? largestEntry(right) : (undetermined ?? 0);
  normalise(nullVector);
  throw new SingularMatrixError(
    `The matrix is singular to working precision: its equations do not determine unknown ${row}. ` +
      "Look for a missing boundary condition or constraint, or else for an extreme contrast or penalty.",
    row,
    isFound ? nullVector : undefined,
  );
}

/**
 * Whether Cholesky factors that were computed in doubles, and then rounded to floats, show the matrix to be regular.
 * The rounding changes a null vector by 1e-7, and so the distance from singular by no more than the square of that.
 */
export function isClearlyDefinite(matrix: StoredMatrix, scaling: Scaling, store: FactorStore): boolean {
  return (nearestNullVectors(matrix, scaling, store, false)?.distance ?? 1) > CLEAR_OF_ROUNDING;
}

interface NearestNullVector {
  /** The relative change that would make the matrix singular. */
  readonly distance: number;
  /** The vector for the equilibrated matrix, and for the given one. */
  readonly right: Float64Array;
  readonly nullVector: Float64Array;
  readonly isFound: boolean;
}

/** Returns nothing if the first solve shows that the matrix is far from singular, unless it is known to be suspect. */
function nearestNullVectors(
  matrix: StoredMatrix,
  scaling: Scaling,
  store: FactorStore,
  isSuspect: boolean,
): NearestNullVector | undefined {
  const ones = new Float64Array(matrix.size).fill(1);
  const right = randomVector(matrix.size, 0);
  store.solve([right], ones, ones, [right]);
  if (normalise(right) < HARMLESS_GROWTH && !isSuspect) return undefined;

  const left = new Float64Array(matrix.size);
  store.solve([right], ones, ones, [left], true);
  normalise(left);
  store.solve([left], ones, ones, [right]);
  const isFound = Number.isFinite(normalise(right));
  const nullVector = right.map((value, i) => value * scaling.columns[i]);
  const distance = Math.abs(scaledForm(matrix, scaling, left, nullVector)) / sizeOfForm(matrix, scaling, left, right);
  return { distance, right, nullVector, isFound };
}

/**
 * A bound on the relative change that assembling a matrix makes in yᵀ A z. Errors in a reference element's tensor recur
 * in every cell, and have been seen to reach 3 ε. Others cancel in a large matrix, but not in a small one.
 */
function roundOff(size: number): number {
  return Number.EPSILON * (6 + 32 / Math.sqrt(size));
}

/** yᵀ R A x, for the row scales R. */
function scaledForm(matrix: StoredMatrix, { signedRows }: Scaling, y: Float64Array, x: Float64Array): number {
  const { products } = matrix.multiply(x);
  let sum = 0;
  for (let i = 0; i < y.length; i++) sum += y[i] * signedRows[i] * products[i];
  return sum;
}

/**
 * What yᵀ B z is measured against, for the scaled matrix B. Norms of y and z overstate it if the scaling left rows out
 * of step with their columns. |y|ᵀ (|B| + I) |z| does not, but is mere noise if y and z meet in a block of zeros.
 */
function sizeOfForm(matrix: StoredMatrix, scaling: Scaling, y: Float64Array, z: Float64Array): number {
  const { rows, columns, hasFullDiagonal } = scaling;
  const weightedNorm = (vector: Float64Array, scales: Float64Array, sums: Float64Array): number => {
    let total = 0;
    for (let i = 0; i < vector.length; i++) total += scales[i] * sums[i] * vector[i] ** 2;
    return Math.sqrt(total);
  };
  const leftNorm = weightedNorm(y, rows, matrix.multiply(columns).magnitudes);
  const normwise = leftNorm * weightedNorm(z, columns, matrix.multiply(rows, true).magnitudes);
  const { magnitudes } = matrix.multiply(z.map((value, i) => value * columns[i]));
  let componentwise = 0;
  for (let i = 0; i < y.length; i++) componentwise += Math.abs(y[i]) * (rows[i] * magnitudes[i] + Math.abs(z[i]));
  return Math.min(normwise, (hasFullDiagonal ? 2 : 1e4) * componentwise);
}

function largestEntry(vector: Float64Array): number {
  let best = 0;
  for (let i = 1; i < vector.length; i++) if (Math.abs(vector[i]) > Math.abs(vector[best])) best = i;
  return best;
}

/** Scales a vector so that its largest entry is 1, and returns its former Euclidean norm. */
function normalise(vector: Float64Array): number {
  const largest = vector[largestEntry(vector)] ?? 0;
  let sum = 0;
  for (let i = 0; i < vector.length; i++) {
    vector[i] /= largest;
    sum += vector[i] * vector[i];
  }
  return Math.abs(largest) * Math.sqrt(sum);
}
