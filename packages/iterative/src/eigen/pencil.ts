import { SingularMatrixError, type SparseMatrix, sparseSum } from "@weakform/linalg";
import { type Additions, dot, haveSamePattern, randomVector, SparseFactorisation } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { asPart, during } from "@weakform/runtime/internal";
import { unknownScales } from "../support/inspection.js";
import { type Sizes, sizesOf, tellingDiagonal } from "./sizes.js";

/** Where A − σM is singular, σ is moved by these multiples of the uncertainty of the eigenvalue there, in turn. */
const NUDGES = [1e2, 1e4, 1e6, 1e9, 1e12];
/** With a well-conditioned mass matrix, the eigenvalues lie within this multiple of the largest scale. */
export const FAR = 100;
/** A mass this much smaller than its fellows is the square of a basis function's round-off, as on a far facet. */
const MASSLESS = 1e-28;

/** What to do about eigenvalues that are lost in round-off. */
export const ROUND_OFF_REMEDY =
  "That happens for very thin structures, and for extreme gradings or contrasts. " +
  "Use a beam or plate model, a coarser mesh or a milder contrast.";

/** A shift σ, and the number of negative pivots of A − σM. */
export interface Shift {
  readonly shift: number;
  readonly negatives: number;
}

/**
 * The matrices A and M, with the factors of A − σM for one shift σ at a time. That sum is never formed but in the factors.
 * Both matrices are zero in the rows and columns of the excluded unknowns, and so are all vectors.
 */
export class Pencil {
  /** The ratio of the rows of A to the diagonal of M: its least value, its median and its largest value. */
  readonly scales: { readonly least: number; readonly typical: number; readonly largest: number };
  /** The factors that free the entries of a residual of their units. */
  readonly weights: Float64Array;
  readonly sizes: { readonly stiffness: Sizes; readonly mass: Sizes };
  /** A and M on one pattern, once they are to be factorised. */
  private terms: readonly SparseMatrix[] | undefined;
  private seed = 0;
  private factors: SparseFactorisation | undefined;
  private shift = Number.NaN;

  constructor(
    readonly stiffness: SparseMatrix,
    readonly mass: SparseMatrix,
    readonly isExcluded: Uint8Array,
  ) {
    const masses = mass.diagonal();
    const scales = unknownScales(stiffness, tellingDiagonal(stiffness, mass));
    const weights = scales.map((scale, row) => (isExcluded[row] ? 0 : 1 / scale));
    this.weights = weights;
    this.sizes = {
      stiffness: sizesOf(stiffness, scales, weights),
      mass: sizesOf(mass, masses.map(Math.sqrt), weights),
    };
    const { rows } = this.sizes.stiffness;
    const ratios = masses.map((entry, row) => rows[row] / entry);
    const finite = ratios.filter((ratio) => ratio > 0 && Number.isFinite(ratio)).sort();
    const sorted = finite.filter((ratio) => MASSLESS * ratio < finite[0]);
    this.scales = { least: sorted[0] ?? 1, typical: sorted[sorted.length >> 1] ?? 1, largest: sorted.at(-1) ?? 1 };
    // An empty row of A gives an exact zero, which needs a margin all the same.
    for (let row = 0; row < rows.length; row++) rows[row] ||= this.scales.least * masses[row];
  }

  /** A new random vector in the units of the unknowns. */
  randomVector(): Float64Array {
    const vector = randomVector(this.weights.length, this.seed++);
    for (let row = 0; row < vector.length; row++) vector[row] *= this.weights[row];
    return vector;
  }

  /**
   * How far an eigenvalue moves, at most, if each entry of the matrices changes in its last bit. It depends on the
   * mode: a fine or stiff part of the mesh counts only as far as the mode moves it.
   */
  uncertainty(value: number, vector: Float64Array, squaredLength = this.squaredLength(vector)): number {
    const terms =
      quadraticForm(this.sizes.stiffness.rows, vector) + Math.abs(value) * quadraticForm(this.sizes.mass.rows, vector);
    return (Number.EPSILON * terms) / squaredLength;
  }

  /** The share of xᵀ M x that rounding the entries of M can change. */
  massUncertainty(vector: Float64Array, squaredLength = this.squaredLength(vector)): number {
    return (Number.EPSILON * quadraticForm(this.sizes.mass.rows, vector)) / Math.abs(squaredLength);
  }

  /** Whether a shift, by default the present one, is so large that only modes whose mass nearly cancels lie near it. */
  isFar(shift = this.shift): boolean {
    return Math.abs(shift) > FAR * this.scales.largest;
  }

  /**
   * Factorises at a shift, or a little to the given side if that is an eigenvalue. By Sylvester's law of inertia,
   * the counts of negative pivots at two shifts differ by the number of eigenvalues between them.
   */
  moveTo(wanted: number, side = -1): Shift {
    let [shift, distance] = [wanted, 0];
    const isRegularAtOtherShifts = this.factors !== undefined && this.isFar(wanted);
    for (let tries = 0; ; tries++) {
      const outcome = this.factoriseAt(shift);
      if (typeof outcome === "number") return { shift, negatives: outcome };
      if (tries === NUDGES.length)
        throw isRegularAtOtherShifts ? massLostInRoundOff(outcome) : sharedNullVector(outcome);
      const typical = Number.EPSILON * Math.max(this.scales.typical, Math.abs(wanted));
      const own = outcome.nullVector ? this.uncertainty(wanted, outcome.nullVector) : 0;
      const isTelling = own > 0 && own < Math.max(this.scales.largest, Math.abs(wanted));
      distance = Math.max(4 * distance, NUDGES[tries] * (isTelling ? own : typical));
      shift = wanted + side * distance;
    }
  }

  /**
   * The negative pivots at a shift, once every eigenvalue is lowered by `margin` times its own uncertainty.
   * Returns nothing if one then lies at the shift.
   */
  countBelow(shift: number, margin: number): number | undefined {
    if (!this.factors) this.moveTo(shift);
    const { stiffness, mass } = this.sizes;
    const lowering = (size: number, row: number): number =>
      -margin * Number.EPSILON * (size + Math.abs(shift) * mass.rows[row]);
    return this.countNegative(shift, stiffness.rows.map(lowering));
  }

  /** Like `moveTo`, but quicker, since it leaves no factors for solves. */
  countAt(shift: number, side: number): Shift {
    const negatives = this.countBelow(shift, 0);
    return negatives === undefined ? this.moveTo(shift, side) : { shift, negatives };
  }

  /**
   * The negative pivots beyond all finite eigenvalues, on the side of a far shift. Call `moveTo` first. The mass gets
   * a dominant diagonal for this count, so that none of its modes can cancel.
   */
  countAtInfinity(shift: number): number | undefined {
    return this.countNegative(
      shift,
      this.sizes.mass.rows.map((size) => -shift * size),
    );
  }

  /** Solves with A − σM, at the shift last moved to. */
  solve(rightSides: readonly Float64Array[], solutions: readonly Float64Array[]): void {
    if (this.factors?.method === "cholesky") this.factors.applyToAll(rightSides, solutions);
    else this.factors?.solveAll(rightSides, solutions);
  }

  dispose(): void {
    this.factors?.dispose();
    if (this.terms?.[0] !== this.stiffness) for (const term of this.terms ?? []) term.dispose();
  }

  private squaredLength(vector: Float64Array): number {
    return dot(vector, this.mass.multiply(vector));
  }

  private factoriseAt(shift: number): number | SingularMatrixError {
    if (!this.factors || shift !== this.shift || !this.factors.statistics.inertia) {
      this.shift = Number.NaN;
      const [matrix, additions] = this.shifted(shift);
      try {
        const { factors } = this;
        const factorise = (): SparseFactorisation => {
          factors?.refactorise(matrix, additions);
          return factors ?? new SparseFactorisation(matrix, { additions, isQuiet: true });
        };
        this.factors = during("setUp", () => asPart(0.5, factorise));
      } catch (error) {
        if (error instanceof SingularMatrixError) return error;
        throw error;
      }
      this.shift = shift;
    }
    const { inertia } = this.factors.statistics;
    if (!inertia) throw new SolveError("The shifted matrix is not symmetric, so its eigenvalues cannot be counted.");
    return inertia.negative;
  }

  /** Leaves no factors for solves. */
  private countNegative(shift: number, diagonal: Float64Array): number | undefined {
    this.shift = Number.NaN;
    try {
      return this.factors?.countNegative(...this.shifted(shift, diagonal));
    } catch (error) {
      if (error instanceof SingularMatrixError) return undefined;
      throw error;
    }
  }

  /** A − σM plus a diagonal, in which each excluded unknown gets a positive pivot of its own. */
  private shifted(
    shift: number,
    diagonal: Float64Array = new Float64Array(this.mass.rowCount),
  ): [SparseMatrix, Additions] {
    const { stiffness, mass, isExcluded } = this;
    this.terms ??=
      stiffness.blockSize === mass.blockSize && haveSamePattern(stiffness, mass)
        ? [stiffness, mass]
        : [sparseSum(stiffness, mass, 1, 0), sparseSum(stiffness, mass, 0, 1)];
    for (let row = 0; row < diagonal.length; row++) if (isExcluded[row]) diagonal[row] = 1;
    return [this.terms[0], { multiple: { values: this.terms[1].values, factor: -shift }, diagonal, isSymmetric: true }];
  }
}

function quadraticForm(diagonal: Float64Array, vector: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < vector.length; row++) sum += diagonal[row] * vector[row] * vector[row];
  return sum;
}

/** The error for a pencil that is singular at every shift. */
function sharedNullVector(cause: unknown): SolveError {
  return new SolveError(
    "The two matrices share a null vector, so every number is an eigenvalue. That happens if a pressure is free up to " +
      "a constant, or if neither form holds a field in some region. Fix the free part by a Dirichlet condition: for a " +
      "constant, one vertex is enough. If you call eigenpairs with matrices, list those unknowns in its option exclude.",
    { cause },
  );
}

/** The error for a mode whose mass is so small beside its terms that the search cannot work with it. */
export function massLostInRoundOff(cause?: unknown): SolveError {
  return new SolveError(
    "Round-off in the mass matrix, which in buckling is the elastic stiffness, is too large to find the eigenvalues " +
      `of greatest size. ${ROUND_OFF_REMEDY}`,
    { cause },
  );
}
