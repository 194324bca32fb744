import { rebuild } from "./build.js";
import { partialDerivative } from "./calculus.js";
import type { Rate, Scalar } from "./scalar.js";
import { postOrder, reduceGraph } from "./traverse.js";

/** What a node is the time derivative of, if it is one. */
function asRate(node: Scalar): Rate | undefined {
  if (node.kind === "variable") return node.rate;
  if (node.kind !== "terminal" || node.timeDerivative === 0) return undefined;
  const quantity = { ...node, timeDerivative: node.timeDerivative - 1, derivatives: [] };
  return { quantity, directions: node.derivatives };
}

/** The quantities that stand under an outermost `Dt` in `roots`. */
export function quantitiesIn(roots: readonly Scalar[]): Scalar[] {
  return outermost(roots).map((node) => (asRate(node) as Rate).quantity);
}

/** Puts `rateOf(quantity)` in the place of each outermost `Dt(quantity)`, and carries its spatial derivatives over. */
export function replaceRates(roots: readonly Scalar[], rateOf: (quantity: Scalar) => Scalar): Scalar[] {
  const replaced = new Set(outermost(roots));
  return reduceGraph<Scalar>(roots, (node, operands) => {
    if (!replaced.has(node)) return rebuild(node, operands);
    const { quantity, directions } = asRate(node) as Rate;
    return directions.reduce((value, direction) => partialDerivative([value], direction)[0], rateOf(quantity));
  });
}

function outermost(roots: readonly Scalar[]): Scalar[] {
  const reached = new Set(roots);
  for (const node of postOrder(roots).reverse()) {
    if (!reached.has(node) || asRate(node) || !("operands" in node)) continue;
    for (const operand of node.operands) reached.add(operand);
  }
  return [...reached].filter(asRate);
}
