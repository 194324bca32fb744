import type { Rows } from "./api.js";
import { dot } from "./rows.js";

/** Growth by less than this in a step is round-off. */
const NEUTRAL = 1 + 1e-12;
const SCAN_STEP = 1e-3;
const DIRECTIONS = 18;

/** A tableau that is explicit: for each level of the solution, its matrix and its final weights. */
interface ExplicitTableau {
  readonly matrices: readonly Rows[];
  readonly weights: Rows;
}

/** How far from 0 the growth stays neutral. No explicit scheme of s stages gets beyond 2s². */
function extent(stages: number, growth: (size: number) => number): number {
  let size = 0;
  while (size < 2 * stages ** 2 && growth(size + SCAN_STEP) <= NEUTRAL) size += SCAN_STEP;
  return size;
}

/** The largest |λ| step for y' = λy: if λ is negative, and in the worst and the best direction of the left half-plane. */
export function firstOrderLimits({ matrices: [A], weights: [b] }: ExplicitTableau): {
  real: number;
  least: number;
  most: number;
} {
  // The stability polynomial has the coefficients bᵀ Aᵏ 1.
  const coefficients = [1];
  for (let power = b.map(() => 1); coefficients.length <= b.length; power = A.map((row) => dot(row, power))) {
    coefficients.push(dot(b, power));
  }
  const limits = Array.from({ length: DIRECTIONS + 1 }, (_, index) => {
    const angle = Math.PI * (1 - index / (2 * DIRECTIONS));
    const [cosines, sines] = [Math.cos, Math.sin].map((part) => coefficients.map((one, k) => one * part(k * angle)));
    const at = (terms: number[], size: number): number => terms.reduceRight((sum, term) => sum * size + term, 0);
    return extent(b.length, (size) => Math.hypot(at(cosines, size), at(sines, size)));
  });
  return { real: limits[0], least: Math.min(...limits), most: Math.max(...limits) };
}

/** The largest ω step for y'' = −ω²y. */
export function secondOrderLimit({ matrices: [values], weights }: ExplicitTableau, c: readonly number[]): number {
  return extent(c.length, (size) => {
    const [first, second] = [
      [1, 0],
      [0, 1],
    ].map(([value, rate]) => {
      const K = c.map(() => 0);
      for (const [i, row] of values.entries()) K[i] = -(size ** 2) * (value + c[i] * rate + dot(row, K));
      return [value + rate + dot(weights[0], K), rate + dot(weights[1], K)];
    });
    const half = (first[0] + second[1]) / 2;
    const determinant = first[0] * second[1] - first[1] * second[0];
    return half ** 2 > determinant ? Math.abs(half) + Math.sqrt(half ** 2 - determinant) : Math.sqrt(determinant);
  });
}
