import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { addScaled, dot, norm, orthonormalBasis, projectOut, randomVector, scale } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import type { LinearSolution } from "../api.js";
import { looksSymmetric, unknownScales } from "../support/inspection.js";
import type { History } from "./history.js";
import type { KrylovSystem } from "./method.js";

type Spectrum = NonNullable<LinearSolution["spectrum"]>;
type System = Pick<KrylovSystem, "matrix" | "context"> & { readonly preconditioner: LinearOperator };

/** The extreme eigenvalues of the Lanczos matrix that CG's coefficients define. They lie inside the true ones. */
export function lanczosSpectrum({ steps, ratios }: History["lanczos"]): Spectrum {
  // The matrix is L D Lᵀ with dᵢ = 1/αᵢ and lᵢ² = βᵢ. Shifting that form counts even tiny eigenvalues accurately.
  const countBelow = (shift: number): number => {
    let count = 0;
    let carry = -shift;
    for (const [index, step] of steps.entries()) {
      const pivot = 1 / step + carry || -Number.EPSILON / step;
      if (pivot < 0) count++;
      carry = ((ratios[index] ?? 0) / step) * (carry / pivot) - shift;
    }
    return count;
  };
  const trace = steps.reduce((sum, step, index) => sum + (1 + (ratios[index] ?? 0)) / step, 0);
  const eigenvalue = (rank: number): number => {
    let [low, high] = [trace * 1e-40, trace];
    for (let halving = 0; halving < 50; halving++) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      if (countBelow(middle) >= rank) high = middle;
      else low = middle;
    }
    return high;
  };
  const [smallest, largest] = [eigenvalue(1), eigenvalue(steps.length)];
  return { smallest, largest, condition: largest / smallest };
}

/**
 * Estimates the extreme eigenvalues of a preconditioned matrix in so many products. Where Lanczos' method does not
 * apply, the power method finds the largest, and the smallest is left undefined.
 * @param ignored Rows that are solved apart, and whose eigenvalues do not count.
 */
export function estimateSpectrum(
  system: System,
  products: number,
  ignored: Int32Array = new Int32Array(0),
): { smallest?: number; largest: number } {
  const { matrix, context } = system;
  if (matrix.rowCount === ignored.length) return { smallest: 1, largest: 1 };
  const isSymmetric = context.symmetric ?? (!(matrix instanceof SparseMatrix) || looksSymmetric(matrix));
  const start = randomResidual(matrix, ignored);
  const estimate = (isSymmetric && lanczosEstimate(system, start.slice(), products)) || powerEstimate(system, start);
  if (estimate.largest > 0 && Number.isFinite(estimate.largest)) return estimate;
  throw new SolveError(
    `The largest eigenvalue of the preconditioned matrix came out as ${estimate.largest}. ` +
      "Look for a NaN in the matrix, or a preconditioner that returns zero.",
  );
}

/** A random residual that weighs all unknowns alike, whatever their units. */
function randomResidual(matrix: LinearOperator, ignored: Int32Array): Float64Array {
  const residual = randomVector(matrix.rowCount, 4);
  if (matrix instanceof SparseMatrix) {
    const scales = unknownScales(matrix);
    for (let row = 0; row < residual.length; row++) residual[row] *= scales[row];
  }
  for (const row of ignored) residual[row] = 0;
  scale(residual, 1 / (norm(residual) || 1));
  return residual;
}

function lanczosEstimate(system: System, residual: Float64Array, products: number): Spectrum | undefined {
  const { matrix, preconditioner, context } = system;
  const nullSpace = orthonormalBasis(context.nullSpace ?? []);
  const direction = new Float64Array(residual.length);
  const image = new Float64Array(residual.length);
  const lanczos: History["lanczos"] = { steps: [], ratios: [] };
  let [first, previous] = [0, Number.POSITIVE_INFINITY];
  for (let step = 0; step < products; step++) {
    projectOut(nullSpace, residual);
    preconditioner.apply(residual, image);
    const energy = dot(residual, image);
    first ||= energy;
    if (step > 0 && Math.abs(energy) < 1e-24 * first) break;
    if (step > 0) lanczos.ratios.push(energy / previous);
    scale(direction, energy / previous);
    addScaled(direction, 1, image);
    matrix.apply(direction, image);
    const curvature = dot(direction, image);
    if (!(energy > 0 && curvature > 0)) return undefined;
    lanczos.steps.push(energy / curvature);
    addScaled(residual, -energy / curvature, image);
    previous = energy;
  }
  return lanczosSpectrum(lanczos);
}

function powerEstimate(system: System, residual: Float64Array): { largest: number } {
  const vector = new Float64Array(residual.length);
  let growth = 0;
  for (let step = 0; step < 25; step++) {
    system.preconditioner.apply(residual, vector);
    growth = norm(vector);
    scale(vector, 1 / growth);
    system.matrix.apply(vector, residual);
  }
  return { largest: growth };
}
