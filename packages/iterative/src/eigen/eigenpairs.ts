import { isSymmetric, type SparseMatrix, sparseSum, sparseTranspose, submatrix } from "@weakform/linalg";
import { scale, scatter } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkMemory, checkOptions, flagsAt } from "@weakform/runtime/internal";
import { blockDiagonalMatrix } from "../blocks/diagonal-blocks.js";
import { checkBetween, checkCount, checkFiniteVector, checkIndices, entriesOf } from "../support/checks.js";
import { indefiniteMass } from "./block-lanczos.js";
import { Pencil } from "./pencil.js";
import { nearestEigenpairs } from "./search.js";
import { checkFarTarget, shiftAbove, shiftBelowSpectrum, warnOfRoundOff } from "./shifts.js";
import { withTellingDiagonal } from "./sizes.js";

/** The options of `eigenpairs`. */
export interface EigenOptions {
  /** Symmetric and positive semidefinite. By default the identity. */
  readonly mass?: SparseMatrix;
  /** How many eigenpairs are wanted, by default 1. A multiple eigenvalue counts as often as it occurs. */
  readonly count?: number;
  /**
   * An end of the spectrum, signs included; a number to which they are nearest; or a bound above which they are the
   * lowest. `{ above: 0 }` passes over a null space. By default "smallest".
   */
  readonly target?: "smallest" | "largest" | number | { readonly above: number };
  /** Unknowns that are left out, such as those with Dirichlet conditions. The vectors are zero there. */
  readonly exclude?: ArrayLike<number>;
  /** The bound on the relative residual of each pair, by default 1e-8. */
  readonly tolerance?: number;
}

/** Solutions of A x = λ M x. */
export interface Eigenpairs {
  /** Ascending. */
  readonly values: Float64Array;
  /** Orthonormal in the inner product of M. The largest entry of each is positive. */
  readonly vectors: readonly Float64Array[];
  /** ‖A x − λ M x‖ for each pair, relative to the size of its terms. */
  readonly residuals: Float64Array;
}

const MOST_PAIRS = 1000;

/**
 * A few eigenpairs of a symmetric matrix or pencil, by shift-and-invert block Lanczos. Either matrix may be singular.
 * Each residual is verified, and the inertia of the shifted matrices shows that no eigenvalue is missed.
 */
export function eigenpairs(matrix: SparseMatrix, options: EigenOptions = {}): Eigenpairs {
  checkOptions("eigenpairs", options, ["mass", "count", "target", "exclude", "tolerance"]);
  const { rowCount } = entriesOf("eigenpairs", matrix);
  const { count = 1, target = "smallest", exclude = [], tolerance = 1e-8 } = options;
  const { mass = blockDiagonalMatrix(new Float64Array(rowCount).fill(1), 1) } = options;
  checkTarget(target);
  checkBetween("tolerance", tolerance, 0, 1);
  checkIndices("exclude", exclude, rowCount);
  if (entriesOf("eigenpairs", mass).rowCount !== rowCount) {
    throw new InputError(`Expected a mass matrix with ${rowCount} rows, but it has ${mass.rowCount}.`);
  }
  const isExcluded = flagsAt(exclude, rowCount);
  const free = Int32Array.from(isExcluded.keys()).filter((row) => !isExcluded[row]);
  checkCount("count", count);
  if (count > Math.min(free.length, MOST_PAIRS)) {
    throw new InputError(`Expected a count up to ${Math.min(free.length, MOST_PAIRS)}, but got ${count}.`);
  }

  // Each vector is kept in the basis, as it was found, and with the excluded unknowns.
  checkMemory(`finding ${count} eigenvectors of ${rowCount} unknowns`, 3 * 8 * count * rowCount, "Ask for fewer.");

  const sign = target === "largest" ? -1 : 1;
  const freeMass = symmetricPart("mass matrix", submatrix(mass, free), 1);
  const pencil = new Pencil(symmetricPart("matrix", submatrix(matrix, free), sign, freeMass), freeMass);
  if (pencil.mass.diagonal().some((entry) => entry < 0)) throw indefiniteMass();
  try {
    const { shift, negatives } = shiftFor(pencil, target, count);
    const pairs = nearestEigenpairs(pencil, { count, tolerance, centre: shift, negativesBelow: negatives });
    pairs.sort((a, b) => sign * (a.value - b.value));
    warnOfRoundOff(pencil, pairs);
    return {
      values: Float64Array.from(pairs, ({ value }) => sign * value),
      vectors: pairs.map(({ vector }) => expanded(vector, free, rowCount)),
      residuals: Float64Array.from(pairs, ({ residual }) => residual),
    };
  } finally {
    pencil.dispose();
  }
}

type Target = NonNullable<EigenOptions["target"]>;

function checkTarget(target: Target): void {
  if (typeof target === "object") {
    checkOptions("The target", target, ["above"]);
    if (!Number.isFinite(target.above)) throw new InputError(`Expected a number as above, but got ${target.above}.`);
  } else if (!Number.isFinite(target)) {
    checkChoice("The target, if not a number or { above },", String(target), ["smallest", "largest"]);
  }
}

function shiftFor(pencil: Pencil, target: Target, count: number): { shift: number; negatives?: number } {
  if (typeof target === "number") {
    checkFarTarget(pencil, target);
    return { shift: target };
  }
  return typeof target === "object" ? shiftAbove(pencil, target.above, count) : shiftBelowSpectrum(pencil, count);
}

/** A matrix times a sign, with rounding's asymmetry averaged out. */
function symmetricPart(role: string, part: SparseMatrix, sign: number, mass = part): SparseMatrix {
  checkFiniteVector(`the values of the ${role}`, part.values, part.values.length);
  if (!isSymmetric(part, 1e-10) && !isSymmetric(withTellingDiagonal(part, mass), 1e-10)) {
    throw new InputError(`eigenpairs expects a symmetric ${role}, but it is not.`);
  }
  return sparseSum(part, sparseTranspose(part), sign / 2, sign / 2);
}

function expanded(vector: Float64Array, free: Int32Array, length: number): Float64Array {
  const peak = vector.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most), 0);
  scale(vector, Math.sign(peak));
  const whole = new Float64Array(length);
  scatter(vector, free, whole);
  return whole;
}
