import type { History } from "../api.js";
import type { RungeKuttaScheme } from "../schemes/api.js";
import { isClose } from "../schemes/rows.js";
import { evaluated, plus, type Sum, term, times, ZERO } from "../sums.js";
import type { ErrorEstimate, Interval } from "./api.js";

/** A derivative of the solution by the share of the step, or one half of it in a pair, as the stages have sampled it. */
export interface Samples {
  readonly level: number;
  readonly nodes: readonly number[];
  readonly rates: readonly Sum[];
}

/** The latest of each kind of sample, for the next step. */
export function latestSamples(all: readonly Samples[], step: number, size: number): History {
  const lasts = all.map(({ nodes }) => nodes.lastIndexOf(Math.max(...nodes)));
  return {
    vectors: all.map(({ level, rates }, k) => evaluated(times(step ** -level, rates[lasts[k]]), size)),
    ages: all.map(({ nodes }, k) => (1 - nodes[lasts[k]]) * step),
  };
}

/** The error in each level of the solution, from the samples of its derivative and those that the step before has left. */
export function stageError(scheme: RungeKuttaScheme, all: readonly Samples[], interval: Interval): ErrorEstimate {
  const { history, step, isUnchanged, values } = interval;
  const hasEarlier = isUnchanged && history.ages.length === all.length;
  const errors = values.map((): Sum => ZERO);
  let power = Infinity;
  for (const [k, { level, nodes, rates }] of all.entries()) {
    const own = errorWeights(scheme, hasEarlier ? [...nodes, -history.ages[k] / step] : nodes);
    const samples = hasEarlier ? [...rates, term(history.vectors[k], step ** level)] : rates;
    errors[level - 1] = plus(errors[level - 1], own.weights, samples);
    power = Math.min(power, own.power);
  }
  return { vectors: errors.map((sum) => evaluated(sum, values[0].length)), power };
}

/**
 * The difference from the scheme's embedded weights, or else from those of a quadrature rule of lower order, which is a
 * divided difference of the rates. It goes with a power of the step.
 */
function errorWeights(
  { b, embedded, order }: RungeKuttaScheme,
  nodes: readonly number[],
): { weights: number[]; power: number } {
  if (embedded) return { weights: b.map((weight, j) => weight - embedded[j]), power: order };
  const distinct = [...nodes.keys()].filter((j) => nodes.findIndex((node) => isClose([node], [nodes[j]])) === j);
  const used = distinct.slice(-(order + 1));
  const raw = nodes.map((node, j) =>
    used.includes(j) ? used.reduce((weight, m) => (m === j ? weight : weight / (node - nodes[m])), 1) : 0,
  );
  const total = raw.reduce((sum, weight) => sum + Math.abs(weight), 0);
  return { weights: raw.map((weight) => weight / total), power: used.length };
}
