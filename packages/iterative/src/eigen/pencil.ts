import { type Factorisation, factorise, SingularMatrixError, type SparseMatrix, sparseSum } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";

/** Where A − σM is singular, σ is moved by these shares of a typical eigenvalue, one after another. */
const NUDGES = [0, 1e-10, 1e-8, 1e-6, 1e-4];
/** No finite eigenvalue of a usable mass matrix lies past this multiple of the largest scale. */
const FAR_END = 1e6;
/** The share of the largest scale by which rounding may move an eigenvalue, with room for a sound factorisation. */
const ROUNDING = 256 * Number.EPSILON;

/** The matrices A and M, with the factors of A − σM for one shift σ at a time. */
export class Pencil {
  /** The ratio of the rows of A to the diagonal of M: its median, and its largest value. */
  readonly scales: { readonly typical: number; readonly largest: number };
  private factors: Factorisation | undefined;
  private shift = Number.NaN;

  constructor(
    readonly stiffness: SparseMatrix,
    readonly mass: SparseMatrix,
  ) {
    const { rowStarts, values } = stiffness.toCsr();
    const rowSize = (row: number): number =>
      values.subarray(rowStarts[row], rowStarts[row + 1]).reduce((sum, value) => sum + Math.abs(value), 0);
    const ratios = mass.diagonal().map((entry, row) => rowSize(row) / entry);
    const sorted = ratios.filter((ratio) => ratio > 0 && Number.isFinite(ratio)).sort();
    this.scales = { typical: sorted[sorted.length >> 1] ?? 1, largest: sorted.at(-1) ?? 1 };
  }

  /**
   * Factorises at a shift, or a little to the given side if that is an eigenvalue. By Sylvester's law of inertia,
   * the counts of negative pivots at two shifts differ by the number of eigenvalues between them.
   */
  moveTo(wanted: number, side = -1): { shift: number; negatives: number } {
    let cause: unknown;
    for (const nudge of NUDGES) {
      const shift = wanted + side * nudge * Math.max(this.scales.typical, Math.abs(wanted));
      try {
        return { shift, negatives: this.factoriseAt(shift) };
      } catch (error) {
        if (!(error instanceof SingularMatrixError)) throw error;
        cause = error;
      }
    }
    throw new SolveError(
      "The two matrices share a null vector, so every number is an eigenvalue. " +
        "Leave out unknowns that neither matrix holds with the option exclude, or add a constraint.",
      { cause },
    );
  }

  /** y = (A − σM)⁻¹ x, at the present shift. */
  solve(x: Float64Array, y: Float64Array): void {
    if (this.factors?.method === "cholesky") this.factors.apply(x, y);
    else this.factors?.solve(x, y);
  }

  dispose(): void {
    this.factors?.dispose();
  }

  private factoriseAt(shift: number): number {
    if (!this.factors || shift !== this.shift || !this.factors.statistics.inertia) {
      const shifted = sparseSum(this.stiffness, this.mass, 1, -shift);
      this.shift = Number.NaN;
      if (this.factors) this.factors.refactorise(shifted);
      else this.factors = factorise(shifted);
      this.shift = shift;
    }
    const { inertia } = this.factors.statistics;
    if (!inertia) throw new SolveError("The shifted matrix is not symmetric, so its eigenvalues cannot be counted.");
    return inertia.negative;
  }
}

/**
 * A shift with the same eigenvalues above it as `bound`, and a fair share of the way to the first, so that those just
 * below the bound do not drown them. An eigenvalue within rounding of the bound counts as below it.
 */
export function shiftAbove(pencil: Pencil, bound: number, count: number): { shift: number; negatives: number } {
  const { largest } = pencil.scales;
  let low = pencil.moveTo(bound + ROUNDING * (largest + Math.abs(bound)), 1);
  let high = Math.abs(bound) + FAR_END * largest;
  const available = pencil.moveTo(high, 1).negatives - low.negatives;
  if (available < count) {
    throw new SolveError(`Expected ${count} eigenvalues above ${bound}, but there are ${available}. Lower the bound.`);
  }
  while (high - bound > 4 * (low.shift - bound)) {
    const wanted = bound + Math.sqrt(low.shift - bound) * Math.sqrt(high - bound);
    const middle = pencil.moveTo(wanted, 1);
    if (middle.negatives === low.negatives) low = middle;
    else high = wanted;
  }
  return low;
}

/** A shift below all eigenvalues, and about as near to the lowest as the lowest `count` are to each other. */
export function shiftBelowSpectrum(pencil: Pencil, count: number): { shift: number; negatives: number } {
  const zero = pencil.moveTo(0);
  if (zero.negatives === 0) return zero;
  // Constraints, whose eigenvalues are infinite, give negative pivots at any shift.
  let low = pencil.moveTo(-100 * pencil.scales.largest);
  for (let tries = 0; tries < 3 && low.negatives > 0; tries++) {
    const lower = pencil.moveTo(1000 * low.shift);
    if (lower.negatives === low.negatives) break;
    low = lower;
  }
  if (low.negatives === zero.negatives) return zero;

  let high = Math.min(zero.shift, -1e-12 * pencil.scales.typical);
  let sparseUpTo = zero.negatives - low.negatives <= count ? high : low.shift;
  while (high - low.shift > Math.max(sparseUpTo - high, -1e-8 * low.shift)) {
    const middle = pencil.moveTo(-Math.sqrt(-low.shift) * Math.sqrt(-high));
    if (middle.shift <= low.shift) break;
    if (middle.negatives - low.negatives <= count) sparseUpTo = Math.max(sparseUpTo, middle.shift);
    if (middle.negatives === low.negatives) low = middle;
    else high = middle.shift;
  }
  return low;
}
