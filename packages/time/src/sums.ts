import { addScaled } from "@weakform/linalg/internal";

/**
 * A linear combination of vectors that has not been worked out: each vector with its weight. Schemes do their algebra
 * on these, so that a step makes few passes over the unknowns, and terms that cancel do so exactly.
 */
export type Sum<Term = Float64Array> = ReadonlyMap<Term, number>;

/** The sum of no terms. */
export const ZERO: Sum<never> = new Map<never, number>();

/** A multiple of one vector. */
export function term<Term>(vector: Term, weight = 1): Sum<Term> {
  return new Map([[vector, weight]]);
}

/** `start` plus some multiples of sums. Those that lack a weight, or that a weight lacks, count as zero. */
export function plus<Term>(start: Sum<Term>, weights: readonly number[], sums: readonly Sum<Term>[]): Sum<Term> {
  const total = new Map(start);
  for (const [index, sum] of sums.entries()) {
    for (const [vector, weight] of weights[index] ? sum : ZERO) {
      total.set(vector, (total.get(vector) ?? 0) + weights[index] * weight);
    }
  }
  return total;
}

/** A multiple of a sum. */
export function times<Term>(factor: number, sum: Sum<Term>): Sum<Term> {
  return plus(ZERO, [factor], [sum]);
}

/** Works out a sum, in a new vector of a size or in one that is none of its terms. */
export function evaluated(sum: Sum, target: Float64Array | number): Float64Array {
  const out = typeof target === "number" ? new Float64Array(target) : target;
  const terms = [...sum].filter(([, weight]) => weight !== 0);
  const first = terms[0]?.[1] === 1 ? terms.shift() : undefined;
  if (first) out.set(first[0]);
  else if (out === target) out.fill(0);
  for (const [vector, weight] of terms) addScaled(out, weight, vector);
  return out;
}

/** Some entries of a sum. */
export function entriesOf(sum: Sum, indices: ArrayLike<number>): Float64Array {
  const entries = new Float64Array(indices.length);
  for (const [vector, weight] of sum) {
    for (let k = 0; k < indices.length; k++) entries[k] += weight * vector[indices[k]];
  }
  return entries;
}
