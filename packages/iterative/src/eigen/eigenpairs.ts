import type { SparseMatrix } from "@weakform/linalg";
import { largestEntry, scale } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkMemory, checkOptions, flagsAt } from "@weakform/runtime/internal";
import { amg } from "../aggregation/amg.js";
import type { Preconditioner, SolverContext } from "../api.js";
import { blockDiagonalMatrix } from "../blocks/diagonal-blocks.js";
import { checkBetween, checkCount, checkIndices, checkRecipe, entriesOf } from "../support/checks.js";
import { type Iteration, lobpcgWidth, lowestEigenpairs } from "./lobpcg.js";
import { symmetricPart } from "./matrices.js";
import { indefiniteMass } from "./orthonormalise.js";
import { Pencil } from "./pencil.js";
import { nearestEigenpairs } from "./search.js";
import { checkFarTarget, shiftAbove, shiftBelowSpectrum, warnOfRoundOff } from "./shifts.js";
import type { Eigenpair } from "./verification.js";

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
  /**
   * "lanczos" factorises, and is the default unless a preconditioner is given. "lobpcg" needs no factors, but finds only
   * the smallest eigenvalues of a positive semidefinite matrix with a positive definite mass.
   */
  readonly method?: "lanczos" | "lobpcg";
  /** For "lobpcg": a symmetric and positive definite one, by default `amg()`. */
  readonly preconditioner?: Preconditioner;
  /** What the preconditioner may use beyond the matrix, such as rigid motions. */
  readonly context?: SolverContext;
}

/** Solutions of A x = λ M x. */
export interface Eigenpairs {
  /** Ascending. */
  readonly values: Float64Array;
  /** Orthonormal in the inner product of M. The largest entry of each is positive. */
  readonly vectors: readonly Float64Array[];
  /** ‖A x − λ M x‖ for each pair, relative to the size of its terms. */
  readonly residuals: Float64Array;
  /** The iterations of LOBPCG. The Lanczos method has none. */
  readonly iterations: number;
}

const MOST_PAIRS = 1000;
/** LOBPCG keeps about so many vectors for each that it iterates on. */
const VECTORS_OF_LOBPCG = 12;

/**
 * A few eigenpairs of a symmetric matrix or pencil, by shift-and-invert block Lanczos. Either matrix may be singular.
 * Each residual is verified, and the inertia of the shifted matrices shows that no eigenvalue is missed.
 * Where factors would be too large, the method "lobpcg" does without them.
 */
export function eigenpairs(matrix: SparseMatrix, options: EigenOptions = {}): Eigenpairs {
  const names = ["mass", "count", "target", "exclude", "tolerance", "method", "preconditioner", "context"];
  checkOptions("eigenpairs", options, names);
  const { mass, target, exclude = [] } = options;
  const copies: SparseMatrix[] = [];
  const own = (given: SparseMatrix, isChanged: boolean): SparseMatrix => {
    if (!isChanged) return given;
    copies.push(entriesOf("eigenpairs", given).clone());
    return copies[copies.length - 1];
  };
  try {
    const isChanged = exclude?.length > 0 || target === "largest";
    return eigenpairsInPlace(own(matrix, isChanged), { ...options, mass: mass && own(mass, exclude?.length > 0) });
  } finally {
    for (const copy of copies) copy.dispose();
  }
}

/** Like `eigenpairs`, but it clears the excluded rows and columns of the given matrices, and negates one for "largest". */
export function eigenpairsInPlace(
  matrix: SparseMatrix,
  options: EigenOptions & Pick<Iteration, "isAffordable">,
): Eigenpairs {
  const { rowCount } = entriesOf("eigenpairs", matrix);
  const { count = 1, target = "smallest", exclude = [], tolerance = 1e-8 } = options;
  const { mass = blockDiagonalMatrix(new Float64Array(rowCount).fill(1), 1) } = options;
  checkTarget(target);
  const iteration = iterationFor(options);
  checkBetween("tolerance", tolerance, 0, 1);
  checkIndices("exclude", exclude, rowCount);
  if (entriesOf("eigenpairs", mass).rowCount !== rowCount) {
    throw new InputError(`Expected a mass matrix with ${rowCount} rows, but it has ${mass.rowCount}.`);
  }
  const isExcluded = flagsAt(exclude, rowCount);
  const most = Math.min(
    isExcluded.reduce((free, flag) => free - flag, rowCount),
    MOST_PAIRS,
  );
  checkCount("count", count);
  if (count > most) throw new InputError(`Expected a count up to ${most}, but got ${count}.`);

  // The Lanczos method keeps each vector in the basis, as it was found, and as it is locked.
  const vectors = iteration ? VECTORS_OF_LOBPCG * lobpcgWidth(count) : 3 * count;
  checkMemory(`finding ${count} eigenvectors of ${rowCount} unknowns`, 8 * vectors * rowCount, "Ask for fewer.");

  const sign = target === "largest" ? -1 : 1;
  const freeMass = symmetricPart("mass matrix", mass, isExcluded, 1);
  const stiffness = symmetricPart("matrix", matrix, isExcluded, sign, freeMass);
  if (freeMass.diagonal().some((entry) => entry < 0)) throw indefiniteMass();
  const pencil = new Pencil(stiffness, freeMass, isExcluded);
  try {
    const { pairs, iterations } = iteration
      ? lowestEigenpairs(pencil, count, tolerance, iteration)
      : { pairs: byFactors(pencil, target, count, tolerance), iterations: 0 };
    pairs.sort((a, b) => sign * (a.value - b.value));
    warnOfRoundOff(pencil, pairs, !iteration);
    return {
      values: Float64Array.from(pairs, ({ value }) => sign * value),
      vectors: pairs.map(({ vector }) => withPositivePeak(vector)),
      residuals: Float64Array.from(pairs, ({ residual }) => residual),
      iterations,
    };
  } finally {
    pencil.dispose();
  }
}

function iterationFor(options: EigenOptions & Pick<Iteration, "isAffordable">): Iteration | undefined {
  const { preconditioner, method = preconditioner ? "lobpcg" : "lanczos", target = "smallest" } = options;
  checkChoice("The method", method, ["lanczos", "lobpcg"]);
  if (method === "lanczos" && preconditioner) {
    throw new InputError(
      'The method "lanczos" factorises, and takes no preconditioner. Use "lobpcg", or leave it out.',
    );
  }
  if (method === "lanczos") return undefined;
  if (target !== "smallest") {
    throw new InputError('The method "lobpcg" finds only the smallest eigenvalues. For another target use "lanczos".');
  }
  if (preconditioner) checkRecipe("preconditioner", preconditioner);
  return { ...options, preconditioner: preconditioner ?? amg() };
}

function byFactors(pencil: Pencil, target: Target, count: number, tolerance: number): Eigenpair[] {
  const { shift, negatives } = shiftFor(pencil, target, count);
  return nearestEigenpairs(pencil, { count, tolerance, centre: shift, negativesBelow: negatives });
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

function withPositivePeak(vector: Float64Array): Float64Array {
  const peak = largestEntry(vector);
  scale(vector, Math.sign(vector.find((entry) => Math.abs(entry) === peak) ?? 1));
  // Adding zero turns -0 into 0.
  for (let row = 0; row < vector.length; row++) vector[row] += 0;
  return vector;
}
