import type { LinearOperator } from "../sparse/operator.js";
import type { SparseMatrix } from "../sparse/sparse-matrix.js";

/** Factors are computed and kept in doubles, or computed in doubles and kept in floats, or computed and kept in floats. */
export type FactorPrecision = "double" | "mixed" | "single";

/** How to factorise. */
export interface FactoriseOptions {
  /** "auto" takes Cholesky if the matrix is symmetric and positive definite, LDLᵀ if only symmetric, and else LU. */
  readonly method?: "auto" | "cholesky" | "ldlt" | "lu";
  /** "auto" takes approximate minimum degree, and tries nested dissection too where the factorisation is costly. */
  readonly ordering?: "auto" | "amd" | "nestedDissection" | "natural";
  /**
   * By default "double". Floats take half the memory, and "single" also half the time. `solve` is as accurate either way:
   * it iterates in doubles, and turns to factors in doubles if it has to. "auto" takes floats where they save time.
   */
  readonly precision?: FactorPrecision | "auto";
}

/** The size and cost of a factorisation. */
export interface FactorisationStatistics {
  /** The ordering of the unknowns that was used. */
  readonly ordering: "amd" | "nestedDissection" | "natural";
  /** The precision of the present factors. */
  readonly precision: FactorPrecision;
  /** The entries of the factors. Symmetric methods store one triangle. */
  readonly entries: number;
  /** The memory that the factors take. */
  readonly bytes: number;
  /** The floating-point operations that factorising takes. */
  readonly flops: number;
  /** How often a pivot was put off to a later front for stability. */
  readonly delayedPivots: number;
  /** The numbers of positive and negative eigenvalues, unless the method is LU or the precision is single. */
  readonly inertia?: { readonly positive: number; readonly negative: number };
}

/** The factors of a square matrix. As an operator it applies the inverse, without refinement or checks. */
export interface Factorisation extends LinearOperator {
  /** The method that made the present factors. */
  readonly method: "cholesky" | "ldlt" | "lu";
  /** The size and the cost of the present factors. */
  readonly statistics: FactorisationStatistics;
  /** The solution, improved by iterative refinement. Throws a `SolveError` unless its backward error is small. */
  solve(rhs: Float64Array, out?: Float64Array): Float64Array;
  /** Whether a matrix has the pattern that `refactorise` expects. */
  fits(matrix: SparseMatrix): boolean;
  /** Factorises new values on the same pattern, with the same ordering and memory. */
  refactorise(matrix: SparseMatrix): void;
  /** Lets go of the memory now. Later use is an error. */
  dispose(): void;
}
