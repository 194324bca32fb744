import { looksSymmetric } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import { addScaled, dot, randomVector, scale } from "@weakform/linalg/internal";

/** The soft modes of a structure are few and far apart, so that so many steps find a negative one among them. */
const STEPS = 6;
/** An energy below this share of that of a rough displacement may be round-off. */
const ROUND_OFF = 1e-13;

/**
 * Whether a symmetric stiffness is shown to be indefinite, as at an equilibrium beyond the buckling load. Conjugate
 * gradients on its inverse look among the softest modes for a displacement that releases energy.
 * @param restrict Clears the constrained part of a load.
 * @param solve Applies the inverse, which it may do roughly.
 */
export function isUnstable(
  stiffness: SparseMatrix,
  restrict: (load: Float64Array) => Float64Array,
  solve: (load: Float64Array) => Float64Array,
): boolean {
  if (!looksSymmetric(stiffness)) return false;
  const meanEnergy = (x: Float64Array): number => dot(x, stiffness.multiply(x)) / dot(x, x);
  const residual = restrict(randomVector(stiffness.rowCount, 11));
  // The equation may have been written with either sign.
  const rough = meanEnergy(residual);
  const load = residual.slice();
  for (let step = 0; step < STEPS; step++) {
    const displacement = solve(load);
    if (meanEnergy(displacement) / rough < -ROUND_OFF) return true;
    const before = dot(residual, residual);
    addScaled(residual, -before / dot(load, displacement), displacement);
    const decay = dot(residual, residual) / before;
    if (!(decay > ROUND_OFF && decay < Infinity)) return false;
    scale(load, decay);
    addScaled(load, 1, residual);
  }
  return false;
}
