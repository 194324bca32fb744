import { SolveError } from "@weakform/runtime";

/** The matrix is singular, or so near it that rounding its entries could make it so. */
export class SingularMatrixError extends SolveError {
  /** The name of the error's class. */
  override name = "SingularMatrixError";

  /**
   * @param row An unknown that the equations do not determine, or an equation that is empty.
   * @param nullVector A vector that the matrix maps to about zero, with largest entry 1, where one was found.
   */
  constructor(
    message: string,
    /** An unknown that the equations do not determine, or an equation that is empty. */
    readonly row: number,
    /** A vector that the matrix maps to about zero, with largest entry 1, where one was found. */
    readonly nullVector?: Float64Array,
  ) {
    super(message);
  }
}
