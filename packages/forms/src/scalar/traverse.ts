import { FormError } from "../errors.js";
import { limits, spend } from "../limits.js";
import { rate, rebuild } from "./build.js";
import type { Scalar, Terminal } from "./scalar.js";

/** The operands of a node. Numbers and terminals have none. */
export function operandsOf(node: Scalar): readonly Scalar[] {
  return node.kind === "number" || node.kind === "terminal" ? [] : node.operands;
}

/** Every node under `roots` once, each after its operands. It needs no stack, however deep the graph. */
export function postOrder(roots: readonly Scalar[]): Scalar[] {
  const done = new Set<Scalar>();
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const height = pending.length;
    const node = pending[height - 1];
    const operands = operandsOf(node);
    for (let position = operands.length - 1; position >= 0; position--) {
      if (!done.has(operands[position])) pending.push(operands[position]);
    }
    if (pending.length > height) continue;
    pending.pop();
    done.add(node);
    if (done.size > limits.operations) {
      throw new FormError(`The expression grows too large: it has more than ${limits.operations} operations.`);
    }
  }
  spend(done.size);
  return [...done];
}

/**
 * Computes a result for each node from those of its operands, and returns the results of `roots`.
 * @param nodes Their `postOrder`, if it is at hand.
 */
export function reduceGraph<Result>(
  roots: readonly Scalar[],
  resultOf: (node: Scalar, operands: Result[]) => Result,
  nodes = postOrder(roots),
): Result[] {
  const results = new Map<Scalar, Result>();
  const known = (node: Scalar): Result => results.get(node) as Result;
  for (const node of nodes) results.set(node, resultOf(node, operandsOf(node).map(known)));
  return roots.map(known);
}

/** The terminals under `roots`. */
export function terminalsOf(roots: readonly Scalar[]): Terminal[] {
  return postOrder(roots).filter((node) => node.kind === "terminal");
}

/**
 * Puts `replacementOf(terminal)` in the place of each terminal, keeping all that is shared. A rate forgets its quantity
 * if it holds a terminal whose replacement `breaksRates`.
 */
export function substitute(
  roots: readonly Scalar[],
  replacementOf: (terminal: Terminal) => Scalar,
  breaksRates?: (terminal: Terminal) => boolean,
): Scalar[] {
  return reduceGraph<Scalar>(roots, (node, operands) => {
    if (node.kind === "terminal") return replacementOf(node);
    if (node.kind !== "variable" || !node.rate) return rebuild(node, operands);
    if (breaksRates && terminalsOf([node, node.rate.quantity]).some(breaksRates)) return operands[0];
    const [quantity] = substitute([node.rate.quantity], replacementOf, breaksRates);
    return rate(operands[0], { ...node.rate, quantity });
  });
}
