import { compare, conditional, divide, is, multiply, number, power, rebuild } from "./build.js";
import type { Scalar } from "./scalar.js";
import { areAlike } from "./signs.js";
import { postOrder, reduceGraph } from "./traverse.js";

/** How many factors deep a norm is looked for, as in (c*norm/d)**2. */
const DEEPEST_FACTOR = 4;

/**
 * The same values, with each square of a root or of `abs` written without it. The square of a norm is smooth at zero,
 * but the chain rule, going through the norm, would not find its second derivative there.
 * `nodes` is the post-order of the result.
 */
export function withSmoothSquares(given: readonly Scalar[]): { roots: Scalar[]; nodes: Scalar[] } {
  const nodes = postOrder(given);
  const roots = reduceGraph<Scalar>(given, (node, operands) => smoothed(rebuild(node, operands)), nodes);
  return { roots, nodes: roots.every((root, position) => root === given[position]) ? nodes : postOrder(roots) };
}

function smoothed(node: Scalar): Scalar {
  if (node.kind === "multiply" && areAlike(...node.operands)) return smoothSquare(node.operands[0]) ?? node;
  if (node.kind !== "power") return node;
  const [base, exponent] = node.operands;
  const square = smoothSquare(base);
  if (square === undefined) return node;
  if (exponent.kind === "number") return is(exponent, 2) ? square : node;
  if (base.kind === "call" && base.name === "sqrt") return power(square, multiply(number(0.5), exponent));
  return conditional(compare("eq", exponent, number(2)), square, node);
}

/** The square of a node, if that has a root or `abs` as a factor. */
function smoothSquare(node: Scalar, depth = DEEPEST_FACTOR): Scalar | undefined {
  if (node.kind === "call" && node.name === "sqrt") return node.operands[0];
  if (node.kind === "call" && node.name === "abs") return multiply(node.operands[0], node.operands[0]);
  if (node.kind === "power" && is(node.operands[1], 0.5)) return node.operands[0];
  if (depth === 0 || (node.kind !== "multiply" && node.kind !== "divide")) return undefined;
  const squares = node.operands.map((operand) => smoothSquare(operand, depth - 1));
  if (squares.every((square) => square === undefined)) return undefined;
  const [first, second] = node.operands.map((operand, position) => squares[position] ?? multiply(operand, operand));
  return node.kind === "multiply" ? multiply(first, second) : divide(first, second);
}
