import { addScaled, dot, norm } from "@weakform/linalg/internal";
import type { Pencil } from "./pencil.js";

/** The share of |A| |x| that a residual may keep through rounding alone. */
const ROUNDING = 1e-13;
/** Eigenvalues are counted this many uncertainties away from a known one. */
const CLEARANCE = 64;

/** An eigenvalue with its vector, normalised by M, and its backward error. */
export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
  readonly residual: number;
  /** How far rounding the matrices can move the value, and the share of xᵀ M x that it can change. */
  readonly uncertainty: number;
  readonly massUncertainty: number;
}

/** A vector with its Rayleigh quotient and its residual. */
export interface Trial {
  readonly pair: Eigenpair;
  readonly defect: Float64Array;
  /** The residual over the most that the tolerance and round-off allow. */
  readonly excess: number;
}

/** Measures an approximate eigenvector, given its products with A and with M. The former becomes the residual. */
export function trialOf(
  pencil: Pencil,
  vector: Float64Array,
  shift: number,
  tolerance: number,
  defect = pencil.stiffness.multiply(vector),
  inertia = pencil.mass.multiply(vector),
): Trial {
  const { weights } = pencil;
  const squaredLength = dot(vector, inertia);
  const value = dot(vector, defect) / squaredLength;
  addScaled(defect, -value, inertia);
  const length = weightedNorm(inertia, weights);
  const size = (Math.abs(value) + Math.abs(shift)) * length;
  const { stiffness, mass } = pencil.sizes;
  const terms = weightedNorm(vector, stiffness.columns) + Math.abs(value) * weightedNorm(vector, mass.columns);
  const uncertainty = pencil.uncertainty(value, vector, squaredLength);
  const massUncertainty = pencil.massUncertainty(vector, squaredLength);
  // Round-off in a stiff part of the mode moves the eigenvalue, and so shows in the residual of every part.
  const noise = ROUNDING * terms + uncertainty * length;
  // Round-off in the inner product mixes in that share of other modes, whose inertia may be far greater.
  const mixing = massUncertainty * Math.abs(value) * Math.sqrt(squaredLength / pencil.scales.least);
  const residual = weightedNorm(defect, weights);
  return {
    pair: { value, vector, residual: residual / (size + terms || 1), uncertainty, massUncertainty },
    defect,
    excess: residual && residual / (tolerance * size + noise + (pencil.isFar(value) ? mixing : 0)),
  };
}

/**
 * A little less than the distance from the centre to the last wanted pair, given all that are known, nearest first.
 * A count of the eigenvalues within it is clear of every known one, so that rounding cannot decide it.
 */
export function clearRadius(found: readonly Eigenpair[], count: number, centre: number): number {
  let radius = Math.abs(found[count - 1].value - centre);
  for (const { value, uncertainty } of found.toReversed()) {
    const distance = Math.abs(value - centre);
    const margin = 1e-7 * distance + CLEARANCE * uncertainty;
    if (Math.abs(distance - radius) < margin) radius = distance - margin;
  }
  return radius;
}

/** Like `norm` with weights, but with no copy of the vector unless the squares are out of range. */
function weightedNorm(vector: Float64Array, weights: Float64Array): number {
  let squares = 0;
  for (let row = 0; row < vector.length; row++) squares += (vector[row] * weights[row]) ** 2;
  return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : norm(vector, weights);
}
