import type { Functional, FunctionalTerm } from "../element/finite-element.js";
import { ChainRule } from "../polynomials/derivatives.js";
import { total } from "../polynomials/dubiner.js";

/** The highest order of derivative that some functionals take. */
export function highestOrder(functionals: readonly Functional[]): number {
  return functionals.reduce(
    (most, { terms }) => Math.max(most, ...terms.map(({ derivative }) => total(derivative))),
    0,
  );
}

const chainRules = new Map<string, ChainRule>();

/** A shared chain rule, whose matrix holds only until the next `update`. */
export function chainRule(dimension: number, order: number): ChainRule {
  const key = `${dimension} ${order}`;
  const rule = chainRules.get(key) ?? new ChainRule(dimension, order);
  chainRules.set(key, rule);
  return rule;
}

/** The functional that differentiates along column k of `directions` where this one differentiates along axis k. */
export function turnDerivatives(functional: Functional, directions: ArrayLike<number>): Functional {
  const order = highestOrder([functional]);
  if (order === 0) return functional;
  const rule = chainRule(functional.terms[0].derivative.length, order);
  rule.update(directions);
  const count = rule.derivatives.length;
  const terms = new Map<number, FunctionalTerm>();
  for (const term of functional.terms) {
    const row = rule.position(term.derivative);
    rule.derivatives.forEach((derivative, column) => {
      // Zero weights are kept, so that a functional has the same terms on every cell.
      if (total(derivative) !== total(term.derivative)) return;
      const turned = terms.get(column) ?? { derivative, weights: new Float64Array(term.weights.length) };
      for (let k = 0; k < term.weights.length; k++)
        turned.weights[k] += rule.matrix[row * count + column] * term.weights[k];
      terms.set(column, turned);
    });
  }
  return { ...functional, terms: [...terms.values()] };
}

/** Writes the rotation that takes each row of the frame `from` to the same row of `to`. */
export function rotationBetween(dimension: number, from: Float64Array, to: Float64Array, out: Float64Array): void {
  for (let i = 0; i < dimension; i++) {
    for (let j = 0; j < dimension; j++) {
      let sum = 0;
      for (let k = 0; k < dimension; k++) sum += to[k * dimension + i] * from[k * dimension + j];
      out[i * dimension + j] = sum;
    }
  }
}
