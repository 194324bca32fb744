import type { Trial } from "../methods/api.js";
import type { Scheme } from "../schemes/api.js";
import { chebyshevNodes, lagrangeBasis } from "../schemes/polynomials.js";
import { combination } from "../vectors.js";

/** The time derivative of a step's dense output, which is a polynomial and so is known from a few of its values. */
export function denseRate(
  scheme: Scheme,
  trial: Pick<Trial, "values" | "valueAt">,
  step: number,
  share: number,
): Float64Array {
  const degree = scheme.kind === "bdf" ? scheme.order : Math.max(3, scheme.c.length + 1);
  const nodes = chebyshevNodes(degree);
  const weights = lagrangeBasis(nodes, share, 1).map((weight) => weight / step);
  return combination(trial.values[0].length, weights, nodes.map(trial.valueAt));
}
