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
  checkOptions("factorise", options, ["method", "ordering"]);
  const { method = "auto", ordering = "auto" } = options;
  checkChoice("The method of factorise", method, ["auto", "cholesky", "ldlt", "lu"]);
  checkChoice("The ordering of factorise", ordering, ["auto", "amd", "nestedDissection", "natural"]);
  return new SparseFactorisation(matrix, { method, ordering });
}
