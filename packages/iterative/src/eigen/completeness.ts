import type { LinearOperator } from "@weakform/linalg";
import { addScaled, dot, imageOf, scale } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import type { Pencil } from "./pencil.js";
import { clearRadius, type Eigenpair } from "./verification.js";

/** A random vector has far more than this share along any one mode, but for a chance of about one in a million. */
const REDUCTION = 1e-10;
const MOST_STEPS = 2000;

/**
 * Looks for an eigenvalue that was missed, with no factors whose pivots could be counted. Take a bound τ just below the
 * last wanted eigenvalue, and lift those that are known above it. What is left of A − τM is positive definite exactly if
 * none was missed. Conjugate gradients cannot reduce the part of a residual along a negative mode without meeting a
 * direction of negative curvature. So if they solve for a random right-hand side, there is no such mode.
 * Returns such a direction if it meets one.
 *
 * @param found Ascending.
 * @param lift The preconditioner is one for A + lift × M, which is positive definite.
 */
export function missedDirection(
  pencil: Pencil,
  preconditioner: LinearOperator,
  found: readonly Eigenpair[],
  count: number,
  lift: number,
): Float64Array | undefined {
  const bound = Math.max(0, clearRadius(found, count, -lift)) - lift;
  const inertias = found.map(({ vector }) => pencil.mass.multiply(vector));
  const apply = (vector: Float64Array): Float64Array => {
    const image = pencil.stiffness.multiply(vector);
    addScaled(image, -bound, pencil.mass.multiply(vector));
    for (const inertia of inertias) addScaled(image, (bound + lift) * dot(inertia, vector), inertia);
    return image;
  };
  const residual = pencil.randomVector().map((value, row) => value && value / pencil.weights[row] ** 2);
  const direction = imageOf(preconditioner, residual);
  const first = dot(residual, direction);
  let squared = first;
  for (let step = 0; step < MOST_STEPS && squared >= 0; step++) {
    if (squared <= REDUCTION ** 2 * first) return undefined;
    const image = apply(direction);
    const curvature = dot(direction, image);
    if (curvature <= 0) return direction;
    addScaled(residual, -squared / curvature, image);
    const preconditioned = imageOf(preconditioner, residual);
    const next = dot(residual, preconditioned);
    scale(direction, next / squared);
    addScaled(direction, 1, preconditioned);
    squared = next;
  }
  throw new SolveError(
    "LOBPCG could not show that no eigenvalue was missed. It needs a preconditioner that is symmetric and positive " +
      'definite, and a matrix with no negative eigenvalue. Try a stronger preconditioner, or the method "lanczos".',
  );
}
