import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import type { SparseMatrix } from "../sparse/sparse-matrix.js";
import type { Factorisation, FactoriseOptions } from "./api.js";
import { SparseFactorisation } from "./sparse-factorisation.js";

/**
 * Factorises a square sparse matrix, which is copied and may be changed afterwards.
 * Throws a `SingularMatrixError` if it is singular to working precision.
 *
 * @example
 * ```ts
 * import { factorise, sparseMatrixFromRows } from "weakform";
 *
 * const factors = factorise(sparseMatrixFromRows([[2, -1], [-1, 2]]));
 * console.log(factors.solve(Float64Array.of(3, 0))[0].toFixed(1)); // → 2.0
 * ```
 */
export function factorise(matrix: SparseMatrix, options: FactoriseOptions = {}): Factorisation {
  checkOptions("factorise", options, ["method", "ordering", "precision"]);
  checkFactoriseOptions(options);
  return new SparseFactorisation(matrix, { ...options });
}

/** Refuses a choice that `factorise` does not have. */
export function checkFactoriseOptions(options: FactoriseOptions): void {
  const { method = "auto", ordering = "auto", precision = "double" } = options;
  checkChoice("The method of factorise", method, ["auto", "cholesky", "ldlt", "lu"]);
  checkChoice("The ordering of factorise", ordering, ["auto", "amd", "nestedDissection", "natural"]);
  checkChoice("The precision of factorise", precision, ["auto", "double", "mixed", "single"]);
}
