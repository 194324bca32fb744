import { DenseLU, DenseMatrix, type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { addScaled, type Ownership, scale } from "@weakform/linalg/internal";

/** A motion that a matrix nearly maps to zero, and its product with the mass matrix. */
export interface NearlyNull {
  readonly vector: Float64Array;
  readonly weighted: Float64Array;
}

/**
 * Solves A u + W λ = f with Wᵀ u = 0, where the columns of W are the weighted motions. A is too near to singular to solve
 * with, so the solver gets A + E S Eᵀ, with a spring S on one unknown for each motion. The springs' forces μ = S Eᵀ u
 * are then given back, as in Woodbury's formula, so that they leave no trace. That takes two more solves for each motion.
 */
export class Bordering {
  /** This rank's share of the matrix with the springs. */
  readonly share: LinearOperator;
  /** The columns of W, and then those of E. */
  private readonly borders: Float64Array[];
  /** Zero for each column of W, and then the entries of S⁻¹. */
  private readonly compliances: number[];
  private reduced: { responses: Float64Array[]; factors: DenseLU; scales: number[] } | undefined;

  constructor(
    matrix: LinearOperator,
    motions: readonly NearlyNull[],
    private readonly ownership: Ownership,
  ) {
    const diagonal = matrix.diagonal?.() ?? new Float64Array(matrix.rowCount);
    const pins = pinsFor(motions, ownership);
    const springs = pins.map((pin) => ownership.dot(pin, diagonal.subarray(0, pin.length)) || 1);
    const rows = pins.map((pin) => pin.findIndex((value, dof) => value === 1 && ownership.isOwned[dof] === 1));
    const own = rows.map((row, k) => ({ row, stiffness: springs[k] })).filter(({ row }) => row >= 0);
    this.share = withSprings(matrix, diagonal, own);
    this.borders = [...motions.map(({ weighted }) => weighted), ...pins];
    this.compliances = [...motions.map(() => 0), ...springs.map((stiffness) => 1 / stiffness)];
  }

  /** Turns a solution with the springs into that of the bordered system. `solve` solves with the springs. */
  correct(solution: Float64Array, solve: (rightSide: Float64Array) => Float64Array): void {
    this.reduced ??= this.reduce(solve);
    const { responses, factors, scales } = this.reduced;
    const defects = Float64Array.from(this.borders, (border, k) => scales[k] * this.ownership.dot(border, solution));
    for (const [k, amount] of factors.solve(defects).entries()) addScaled(solution, -scales[k] * amount, responses[k]);
  }

  /** The Schur complement on the borders, scaled so that it has no units. */
  private reduce(solve: (rightSide: Float64Array) => Float64Array): NonNullable<Bordering["reduced"]> {
    const { borders, compliances, ownership } = this;
    const responses = borders.map((border) => solve(border.slice()).slice());
    const scales = borders.map((border, k) => 1 / Math.sqrt(Math.abs(ownership.dot(border, responses[k]))));
    const rows = borders.map((border, i) =>
      responses.map(
        (response, j) => scales[i] * scales[j] * (ownership.dot(border, response) - (i === j ? compliances[i] : 0)),
      ),
    );
    return { responses, scales, factors: new DenseLU(DenseMatrix.fromRows(rows)) };
  }
}

/** The unit vectors of unknowns that together hold all the motions, by Gaussian elimination with pivoting. */
function pinsFor(motions: readonly NearlyNull[], ownership: Ownership): Float64Array[] {
  const { ranks, isOwned } = ownership;
  const left = motions.map(({ vector }) => vector.slice());
  return left.map((motion, index) => {
    const sizes = motion.map((value, dof) => (isOwned[dof] ? Math.abs(value) : 0));
    const own = sizes.reduce((most, size) => Math.max(most, size), 0);
    const [largest] = ranks.max([own]);
    const [chosen] = ranks.max([own === largest ? ranks.rank : -1]);
    const pin = new Float64Array(motion.length);
    if (chosen === ranks.rank) pin[sizes.indexOf(own)] = 1;
    ownership.update(pin);
    scale(motion, 1 / ownership.dot(pin, motion));
    for (const later of left.slice(index + 1)) addScaled(later, -ownership.dot(pin, later), motion);
    return pin;
  });
}

function withSprings(
  matrix: LinearOperator,
  diagonal: Float64Array,
  springs: readonly { row: number; stiffness: number }[],
): LinearOperator {
  if (matrix instanceof SparseMatrix) {
    const copy = matrix.clone();
    for (const { row, stiffness } of springs) copy.values[copy.indexOf(row, row)] += stiffness;
    return copy;
  }
  const stiffened = diagonal.slice();
  for (const { row, stiffness } of springs) stiffened[row] += stiffness;
  const apply = (x: Float64Array, y: Float64Array): void => {
    matrix.apply(x, y);
    for (const { row, stiffness } of springs) y[row] += stiffness * x[row];
  };
  const { rowCount, columnCount, fixedRows } = matrix;
  return { rowCount, columnCount, fixedRows, apply, diagonal: () => stiffened.slice() };
}
