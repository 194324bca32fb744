import { SolveError } from "@weakform/runtime";
import { SingularMatrixError } from "../errors.js";
import { symmetrisingSigns } from "./signs.js";
import type { Scales, StoredMatrix } from "./stored-matrix.js";
import { unskew } from "./unskew.js";

/** Factors for the rows and columns that bring a matrix's entries to about 1 or less, whatever its units. */
export interface Scaling extends Scales {
  /** Whether the matrix is symmetric to round-off. If so, rows and columns have the same factors. */
  readonly isSymmetric: boolean;
  /** Whether it is symmetric only once the signs of some rows are changed. */
  readonly changesSigns: boolean;
  /** The factors of the rows, with those signs. */
  readonly signedRows: Float64Array;
  readonly hasPositiveDiagonal: boolean;
  readonly hasFullDiagonal: boolean;
}

/** Scaled entries that differ from their transposes by less than this differ by round-off. */
const ASYMMETRY = 1e-13;
/** A diagonal is a good guide to the scales if no entry is then larger than this. */
const LARGEST_ENTRY = 8;
/** A constraint on a constraint on a field is two layers deep. */
const MOST_LAYERS = 4;
const MOST_SWEEPS = 200;
const IMBALANCE = 0.05;

/**
 * Scales the diagonal to 1, and rows without one (constraints) to a sum of 1. Scaling by largest entries would not do:
 * it leaves a saddle point's leading block as small as its units make it. Where the diagonal is weak, Sinkhorn's
 * iteration goes on towards the one scaling that makes all sums 1. Refuses entries that are not finite, and empty rows.
 */
export function equilibrate(matrix: StoredMatrix, mayChangeSigns: boolean): Scaling {
  const diagonal = matrix.diagonal();
  let hasPositiveDiagonal = true;
  let hasFullDiagonal = true;
  for (let i = 0; i < diagonal.length; i++) {
    if (!(diagonal[i] > 0)) hasPositiveDiagonal = false;
    if (diagonal[i] === 0) hasFullDiagonal = false;
    else diagonal[i] = 1 / Math.sqrt(Math.abs(diagonal[i]));
  }
  let scales = withConstraints(matrix, { rows: diagonal, columns: diagonal });
  let means = hasFullDiagonal ? diagonal : geometricMeans(scales);
  let sizes = matrix.survey({ rows: means, columns: means });
  if (!scales.isComplete || !(sizes.largest <= LARGEST_ENTRY)) {
    checkEntries(matrix);
    const unskewed = sizes.asymmetry > LARGEST_ENTRY ? unskew(matrix, diagonal) : undefined;
    if (unskewed) scales = withConstraints(matrix, unskewed);
    scales = { ...balance(matrix, scales), isComplete: true };
    means = geometricMeans(scales);
    sizes = matrix.survey({ rows: means, columns: means });
  }
  const isSkew = sizes.asymmetry > ASYMMETRY;
  const signed = isSkew && mayChangeSigns ? symmetrisingSigns(matrix, means, ASYMMETRY) : undefined;
  const isSymmetric = !isSkew || signed !== undefined;
  const [rows, columns] = isSymmetric ? [means, means] : [scales.rows, scales.columns];
  const changesSigns = signed !== undefined;
  return { rows, columns, signedRows: signed ?? rows, isSymmetric, changesSigns, hasPositiveDiagonal, hasFullDiagonal };
}

function checkEntries(matrix: StoredMatrix): void {
  const ones = new Float64Array(matrix.size).fill(1);
  const { magnitudes } = matrix.multiply(ones);
  for (let row = 0; row < matrix.size; row++) {
    if (magnitudes[row] < Infinity) continue;
    const { rowStarts, columns, values: all } = matrix.toCsr();
    const values = all.subarray(rowStarts[row], rowStarts[row + 1]);
    const at = values.findIndex((value) => !Number.isFinite(value));
    throw new SolveError(
      at < 0
        ? `The entries in row ${row} of the matrix are so large that their sum overflows. Rescale the problem.`
        : `The matrix has ${values[at]} in row ${row}, column ${columns[rowStarts[row] + at]}, where a finite number was expected. ` +
            "Look for a division by zero, or a root or logarithm of a negative number, in what produced it.",
    );
  }
  const emptyRow = magnitudes.indexOf(0);
  const emptyColumn = matrix.multiply(ones, true).magnitudes.indexOf(0);
  if (emptyRow < 0 && emptyColumn < 0) return;
  const [line, index] = emptyColumn < 0 || emptyColumn === emptyRow ? ["row", emptyRow] : ["column", emptyColumn];
  throw new SingularMatrixError(
    `The matrix is singular: ${line} ${index} is empty. Every unknown needs an equation, and must appear in one.`,
    index,
    emptyColumn < 0 ? undefined : ones.map((_, i) => (i === emptyColumn ? 1 : 0)),
  );
}

/** Scales in which zeros are replaced from their neighbours or, if that leaves them incomplete, by guesses. */
function withConstraints(matrix: StoredMatrix, known: Scales): Scales & { isComplete: boolean } {
  if (!known.rows.includes(0)) return { rows: known.rows, columns: known.columns, isComplete: true };
  const rows = known.rows.slice();
  const columns = known.columns.slice();
  const extend = (scales: Float64Array, sums: Float64Array): void => {
    for (let i = 0; i < scales.length; i++) if (scales[i] === 0 && sums[i] > 0) scales[i] = 1 / sums[i];
  };
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    if (!rows.includes(0) && !columns.includes(0)) return { rows, columns, isComplete: true };
    const rowSums = matrix.multiply(columns).magnitudes.slice();
    extend(columns, matrix.multiply(rows, true).magnitudes);
    extend(rows, rowSums);
  }
  const ones = new Float64Array(matrix.size).fill(1);
  extend(rows, matrix.multiply(ones).magnitudes.map(Math.sqrt));
  extend(columns, matrix.multiply(ones, true).magnitudes.map(Math.sqrt));
  return { rows, columns, isComplete: false };
}

/** Sinkhorn's iteration. For a symmetric matrix the geometric means of its two scales converge with them. */
function balance(matrix: StoredMatrix, start: Scales): Scales {
  const rows = start.rows.slice();
  const columns = start.columns.slice();
  const normalise = (scales: Float64Array, sums: Float64Array): number => {
    let imbalance = 0;
    for (let i = 0; i < scales.length; i++) {
      imbalance = Math.max(imbalance, Math.abs(scales[i] * sums[i] - 1));
      // The scales of a structurally singular matrix drift without end.
      if (sums[i] > 1e-150 && sums[i] < 1e150) scales[i] = 1 / sums[i];
    }
    return imbalance;
  };
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    normalise(rows, matrix.multiply(columns).magnitudes);
    if (normalise(columns, matrix.multiply(rows, true).magnitudes) < IMBALANCE) break;
  }
  return { rows, columns };
}

function geometricMeans({ rows, columns }: Scales): Float64Array {
  const means = new Float64Array(rows.length);
  for (let i = 0; i < means.length; i++) means[i] = Math.sqrt(rows[i]) * Math.sqrt(columns[i]);
  return means;
}
