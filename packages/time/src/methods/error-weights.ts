import type { RungeKuttaScheme } from "../schemes/api.js";
import { isClose } from "../schemes/rows.js";

/** An estimate of a step's error, as weights on the stages' rates and on the last rate of the step before. */
export interface ErrorWeights {
  readonly weights: readonly number[];
  readonly earlierWeight: number;
  /** The power of the step that the estimate goes with. */
  readonly power: number;
}

/**
 * The difference from the scheme's embedded weights, or else from those of a quadrature rule of lower order, which is a
 * divided difference of the rates. `earlier` is the node, at or before 0, of a rate that the step before has left.
 */
export function errorWeights({ b, c, embedded, order }: RungeKuttaScheme, earlier: number | undefined): ErrorWeights {
  if (embedded) return { weights: b.map((weight, j) => weight - embedded[j]), earlierWeight: 0, power: order };
  const all = earlier === undefined ? c : [...c, earlier];
  const distinct = [...all.keys()].filter((j) => all.findIndex((node) => isClose([node], [all[j]])) === j);
  const used = distinct.slice(-(order + 1));
  const raw = all.map((node, j) =>
    used.includes(j) ? used.reduce((weight, m) => (m === j ? weight : weight / (node - all[m])), 1) : 0,
  );
  const total = raw.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const weights = raw.map((weight) => weight / total);
  return { weights: weights.slice(0, c.length), earlierWeight: weights[c.length] ?? 0, power: used.length };
}
