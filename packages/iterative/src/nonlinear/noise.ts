import { SolveError } from "@weakform/runtime";

/**
 * Combines the remainders F(u + sδ) − F(u) − s J δ at some multiples s of a Newton step δ, each with a weight, and gives
 * the size of J⁻¹ of that beside δ, for each field that has not converged.
 */
export type Remainder = (terms: readonly (readonly [multiple: number, weight: number])[]) => number[];

const FINE = 1e-5;
/** A remainder below this share of the step shows that the equations are linear on its scale. */
const LINEAR = 1e-2;

/**
 * Whether a Newton step is lost in round-off that the Jacobian does not show, as that of exp(u) − 1 or of a stress when u
 * is tiny. Such a residual is rough at short range and linear at long range, and its second differences do not grow with
 * their spacing: see Moré and Wild, "Estimating computational noise". Neither a curve nor a jump has all three marks.
 */
export function isNoise(remainder: Remainder): boolean {
  const secondDifference = (spacing: number): number[] =>
    remainder([
      [2 * spacing, 1],
      [3 * spacing, -2],
      [4 * spacing, 1],
    ]);
  try {
    if (remainder([[FINE, 1]]).every((size) => size < LINEAR * FINE)) return false;
    for (let multiple = 1e3; multiple < 1e300; multiple *= 1e3) {
      const mismatch = Math.max(...remainder([[multiple, 1]])) / multiple;
      if (!(mismatch < 1e3)) return false;
      if (mismatch > LINEAR) continue;
      const [near, far] = [secondDifference(multiple), secondDifference(4 * multiple)];
      return near.every((noise, field) => noise >= Math.max(0.1, 1e-9 * multiple) && far[field] <= 6 * noise);
    }
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
  }
  return false;
}
