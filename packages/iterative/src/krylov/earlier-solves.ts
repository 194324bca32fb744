import type { LinearOperator } from "@weakform/linalg";
import { addScaled, dot, norm, scale } from "@weakform/linalg/internal";

/**
 * Initial guesses that minimise the residual over the span of earlier solutions, after Fischer,
 * "Projection techniques for iterative solution of Ax = b with successive right-hand sides".
 */
export class EarlierSolves {
  /** The images under the matrix are orthonormal. */
  private pairs: { solution: Float64Array; image: Float64Array }[] = [];

  constructor(private readonly capacity: number) {}

  /** Adds the best combination to `x`, which is zero. Returns whether there was any. */
  guess(rightHandSide: Float64Array, x: Float64Array): boolean {
    for (const { solution, image } of this.pairs) addScaled(x, dot(image, rightHandSide), solution);
    return this.pairs.length > 0;
  }

  /** Takes in a solution. A full basis starts again from that solution alone. */
  remember(matrix: LinearOperator, x: Float64Array): void {
    if (this.capacity === 0) return;
    if (this.pairs.length === this.capacity) this.pairs = [];
    const solution = x.slice();
    const image = new Float64Array(x.length);
    matrix.apply(solution, image);
    const before = norm(image);
    for (let pass = 0; pass < 2 && this.pairs.length > 0; pass++) {
      for (const pair of this.pairs) addScaled(solution, -dot(pair.image, image), pair.solution);
      // A fresh product keeps the pair consistent, however much has cancelled.
      matrix.apply(solution, image);
    }
    const after = norm(image);
    if (!(after > 1e-12 * before)) return;
    scale(solution, 1 / after);
    scale(image, 1 / after);
    this.pairs.push({ solution, image });
  }

  /** Keeps the span of the solutions for a changed matrix. */
  update(matrix: LinearOperator): void {
    for (const { solution } of this.pairs.splice(0)) this.remember(matrix, solution);
  }
}
