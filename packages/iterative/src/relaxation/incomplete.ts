import { type LinearOperator, type SparseMatrix, sparseSum, submatrix } from "@weakform/linalg";
import { gather, imageOf, largestEntry, randomVector } from "@weakform/linalg/internal";
import { InputError, SolveError } from "@weakform/runtime";
import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner } from "../api.js";
import { blockDiagonalMatrix } from "../blocks/diagonal-blocks.js";
import { entriesOf } from "../support/checks.js";
import { looksSymmetric, unknownScales } from "../support/inspection.js";
import { downwindOrder } from "./downwind.js";
import { triangularSolves } from "./ssor.js";

/** After a bad pivot or unstable factors, elimination starts again with the diagonal enlarged by the next of these shares (Manteuffel). */
const SHIFTS = [0, 1e-3, 1e-2, 0.03, 0.1, 0.3, 1, 3, 10, 100];
const SMALLEST_PIVOT = 1e-10;
/** Factors that magnify more are unstable. Those along the flow have to do better, since there is another order to try. */
const [MOST_GROWTH, MOST_GROWTH_DOWNWIND] = [1e3, 30];

/** Incomplete Cholesky without fill, for a symmetric positive definite matrix. */
export function incompleteCholesky(): Preconditioner {
  return incomplete(
    "incompleteCholesky",
    "incomplete Cholesky",
    true,
    SHIFTS.map((shift) => ({ shift })),
  );
}

/** The options of `incompleteLU`. */
export interface IncompleteLUOptions {
  /**
   * "downwind" eliminates along the flow, which saves iterations under strong convection, above all in eddies. Where those
   * factors are unstable it takes the default, "given".
   */
  readonly order?: "given" | "downwind";
}

/** Incomplete LU without fill and without pivoting. */
export function incompleteLU(options: IncompleteLUOptions = {}): Preconditioner {
  checkOptions("incompleteLU", options, ["order"]);
  const { order = "given" } = options;
  checkChoice("The option order", order, ["given", "downwind"]);
  const attempts: Attempt[] =
    order === "downwind" ? [{ isDownwind: true, shift: 0, mostGrowth: MOST_GROWTH_DOWNWIND }] : [];
  const given = SHIFTS.map((shift) => ({ shift, mostGrowth: shift === SHIFTS.at(-1) ? Infinity : MOST_GROWTH }));
  const description = `incomplete LU${order === "downwind" ? " along the flow" : ""}`;
  return incomplete("incompleteLU", description, false, [...attempts, ...given]);
}

/** A way to make the factors, and how much they may magnify a vector that they ought to recover. */
interface Attempt {
  readonly shift: number;
  readonly isDownwind?: boolean;
  readonly mostGrowth?: number;
}

/** With little diffusion, the errors of incomplete factors may pile up along a streamline. A random vector shows that. */
function growthOf(factors: LinearOperator, matrix: LinearOperator, scales: Float64Array): number {
  const probe = randomVector(matrix.rowCount, 9);
  for (let row = 0; row < probe.length; row++) probe[row] /= scales[row];
  const recovered = imageOf(factors, imageOf(matrix, probe));
  for (let row = 0; row < probe.length; row++) recovered[row] *= scales[row];
  return recovered.includes(Number.NaN) ? Infinity : largestEntry(recovered);
}

function incomplete(
  id: string,
  description: string,
  isSymmetric: boolean,
  attempts: readonly Attempt[],
): Preconditioner {
  return {
    description,
    setUp(operator, context) {
      const matrix = entriesOf(id, operator, context);
      if (isSymmetric && !(context?.symmetric ?? looksSymmetric(matrix))) {
        throw new InputError(`${id} needs a symmetric matrix, and this one is not. Use incompleteLU.`);
      }
      const diagonal = matrix.diagonal();
      const scales = unknownScales(matrix, diagonal);
      let badRow = -1;
      for (const { shift, isDownwind, mostGrowth = Infinity } of attempts) {
        const rows = isDownwind ? downwindOrder(matrix.toCsr(), diagonal) : undefined;
        const inOrder = (vector: Float64Array): Float64Array => (rows ? gather(vector, rows) : vector);
        const shifts = diagonal.map((entry, row) => (entry < 0 ? -shift : shift) * scales[row] ** 2);
        const factors = shiftedCopy(matrix, rows, inOrder(shifts), diagonal.includes(0));
        badRow = eliminate(factors, inOrder(scales), isSymmetric);
        const solves =
          badRow < 0 && triangularSolves(factors, { owner: description, isSymmetric, precision: "f64" }, rows);
        factors.dispose();
        if (!solves) continue;
        if (mostGrowth === Infinity || growthOf(solves, matrix, scales) < mostGrowth) return solves;
        solves.dispose?.();
      }
      const expected = isSymmetric ? "positive definite" : "free of NaN";
      throw new SolveError(`${id} found no usable pivot in row ${badRow}. The matrix must be ${expected}.`);
    },
  };
}

/** A copy by single entries, in the given order, with every diagonal entry stored and shifted. */
function shiftedCopy(
  matrix: SparseMatrix,
  rows: Int32Array | undefined,
  shifts: Float64Array,
  hasZeros: boolean,
): SparseMatrix {
  const isPlainCopy = !hasZeros && shifts.every((shift) => shift === 0);
  if (isPlainCopy && rows) return submatrix(matrix, rows);
  if (isPlainCopy && matrix.blockSize === 1) return matrix.clone();
  return sparseSum(rows ? submatrix(matrix, rows) : matrix, blockDiagonalMatrix(shifts, 1));
}

/** Overwrites A with L + D + U, where A ≈ (D + L) D⁻¹ (D + U). Returns the row of a bad pivot, or -1. */
function eliminate(factors: SparseMatrix, scales: Float64Array, mustBePositive: boolean): number {
  const { rowCount, rowStarts, columns, values } = factors;
  const diagonals = new Int32Array(rowCount);
  const places = new Int32Array(rowCount).fill(-1);
  const reduce = (row: number): void => {
    const start = rowStarts[row];
    for (let entry = start; entry < rowStarts[row + 1]; entry++) places[columns[entry]] = entry;
    diagonals[row] = places[row];
    for (let entry = start; entry < diagonals[row]; entry++) {
      const earlier = columns[entry];
      const multiplier = values[entry] / values[diagonals[earlier]];
      const end = rowStarts[earlier + 1];
      for (let other = diagonals[earlier] + 1; other < end; other++) {
        const place = places[columns[other]];
        if (place >= start) values[place] -= multiplier * values[other];
      }
    }
  };
  for (let row = 0; row < rowCount; row++) {
    reduce(row);
    const pivot = values[diagonals[row]] / scales[row] ** 2;
    if (!((mustBePositive ? pivot : Math.abs(pivot)) > SMALLEST_PIVOT)) return row;
  }
  return -1;
}
