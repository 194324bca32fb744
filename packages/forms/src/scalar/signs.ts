import type { Scalar } from "./scalar.js";
import { isSameSource } from "./sources.js";
import { operandsOf } from "./traverse.js";

/** Graphs are compared as trees, so the search must stop somewhere. */
const DEEPEST_COMPARISON = 8;

/** Whether two nodes are the same formula. Deep ones may be the same without being found so. */
export function areAlike(first: Scalar, second: Scalar, depth = DEEPEST_COMPARISON): boolean {
  if (first === second) return true;
  if (first.kind === "number" && second.kind === "number") return first.value === second.value;
  if (first.kind === "terminal" && second.kind === "terminal") {
    const isSamePart = first.component === second.component && first.side === second.side;
    const isSameRate = first.timeDerivative === second.timeDerivative;
    const isSameSlope = first.derivatives.join() === second.derivatives.join();
    return isSameSource(first.source, second.source) && isSamePart && isSameRate && isSameSlope;
  }
  const isSameOperation =
    first.kind === "call" && second.kind === "call"
      ? first.name === second.name
      : first.kind === second.kind && ["add", "multiply", "divide", "power"].includes(first.kind);
  if (!isSameOperation || depth === 0) return false;
  const others = operandsOf(second);
  return operandsOf(first).every((operand, position) => areAlike(operand, others[position], depth - 1));
}

/** Of some nodes in post-order, those that are positive by their structure alone, such as 1 + inner(w, w). */
export function positiveNodes(nodes: readonly Scalar[]): Set<Scalar> {
  const positive = new Set<Scalar>();
  const nonNegative = new Set<Scalar>();
  for (const node of nodes) {
    if (!isNonNegative(node, nonNegative)) continue;
    nonNegative.add(node);
    if (isNonZero(node, positive)) positive.add(node);
  }
  return positive;
}

function isNonNegative(node: Scalar, known: ReadonlySet<Scalar>): boolean {
  switch (node.kind) {
    case "number":
      return node.value >= 0;
    case "multiply":
      return node.operands.every((operand) => known.has(operand)) || areAlike(...node.operands);
    case "add":
    case "divide":
    case "variable":
      return node.operands.every((operand) => known.has(operand));
    case "power": {
      const [base, exponent] = node.operands;
      return known.has(base) || (exponent.kind === "number" && exponent.value % 2 === 0);
    }
    case "call":
      return ["sqrt", "abs", "exp", "cosh"].includes(node.name);
    default:
      return false;
  }
}

/** For a node that is not negative. */
function isNonZero(node: Scalar, positive: ReadonlySet<Scalar>): boolean {
  if (node.kind === "number") return node.value > 0;
  const isPositive = operandsOf(node).map((operand) => positive.has(operand));
  if (node.kind === "add") return isPositive.includes(true);
  if (node.kind === "power") return isPositive[0];
  return (node.kind === "call" && node.name === "cosh") || !isPositive.includes(false);
}
