import type { LinearOperator } from "@weakform/linalg";
import { addScaled, norm, orthonormalBasis, projectOut } from "@weakform/linalg/internal";
import { InputError, SolveError } from "@weakform/runtime";
import type { SolverContext } from "../api.js";
import { DECLARED, isNullVector } from "./inspection.js";

/** Rounding in the assembly of a right-hand side leaves about this share of it outside the range. */
const LEAST_INCOMPATIBILITY = 1e-10;

/** Orthonormal bases of the kernels of a matrix and of its transpose. Both are empty for a regular matrix. */
export class NullSpace {
  readonly right: readonly Float64Array[];
  readonly left: readonly Float64Array[];

  constructor(private readonly context: SolverContext) {
    this.right = orthonormalBasis(context.nullSpace ?? []);
    this.left = context.leftNullSpace ? orthonormalBasis(context.leftNullSpace) : this.right;
    if (this.left.length !== this.right.length) {
      throw new InputError(
        `Expected null spaces of one dimension, but nullSpace has ${this.right.length} independent vectors ` +
          `and leftNullSpace ${this.left.length}.`,
      );
    }
  }

  /** Refuses vectors that the matrix does not map to zero, as projecting them out would falsify the solution. */
  verify(matrix: LinearOperator): void {
    const stray = (this.context.nullSpace ?? []).findIndex((vector) => !isNullVector(matrix, vector, DECLARED));
    if (stray < 0) return;
    throw new InputError(
      `Expected the matrix to map vector ${stray} of nullSpace to zero, but it does not. ` +
        "Leave it out if boundary conditions fix it, or give it as nearNullSpace.",
    );
  }

  /** Projects a right-hand side onto the range. With a tolerance, refuses to remove more than that share. */
  makeCompatible(rightHandSide: Float64Array, tolerance?: number, weights?: Float64Array): void {
    if (this.left.length === 0) return;
    const removed = rightHandSide.slice();
    const before = norm(rightHandSide, weights);
    projectOut(this.left, rightHandSide);
    addScaled(removed, -1, rightHandSide);
    const share = norm(removed, weights) / before;
    if (tolerance !== undefined && share > Math.max(tolerance, LEAST_INCOMPATIBILITY)) {
      throw new SolveError(
        `The singular system has no solution: a share of ${share.toPrecision(2)} of the right-hand side lies along ` +
          "the null space. Balance the loads, or drop that part with the option project. " +
          "A matrix that is not symmetric may need its leftNullSpace.",
      );
    }
    // What is left after heavy cancellation is itself inexact.
    if (share > 0.5) projectOut(this.left, rightHandSide);
  }
}
