import { FormError } from "../errors.js";
import { comparisons, functions } from "./functions.js";
import { withoutOverflow } from "./overflow.js";
import type { Scalar, Terminal } from "./scalar.js";
import { operandsOf, postOrder } from "./traverse.js";

/** The values of `roots`, slowly and plainly, given those of the terminals. A condition gives 1 or 0. */
export function evaluateScalars(roots: readonly Scalar[], valueOfTerminal: (terminal: Terminal) => number): number[] {
  const stable = withoutOverflow(roots);
  const values = evaluateNodes(stable, valueOfTerminal);
  return stable.map((root) => values.get(root) as number);
}

/** The value of every node under `roots`. */
export function evaluateNodes(
  roots: readonly Scalar[],
  valueOfTerminal: (terminal: Terminal) => number,
): Map<Scalar, number> {
  const values = new Map<Scalar, number>();
  for (const node of postOrder(roots)) {
    const operands = operandsOf(node).map((operand) => values.get(operand) as number);
    values.set(node, node.kind === "terminal" ? valueOfTerminal(node) : valueOfOperation(node, operands));
  }
  return values;
}

function valueOfOperation(node: Scalar, operands: readonly number[]): number {
  const [first, second, third] = operands;
  switch (node.kind) {
    case "number":
      return node.value;
    case "add":
      return first + second;
    case "multiply":
      return first * second;
    case "divide":
      return first / second;
    case "power":
      return first ** second;
    case "call":
      return functions[node.name](...operands);
    case "compare":
      return Number(comparisons[node.operator](first, second));
    case "and":
      return Number(first !== 0 && second !== 0);
    case "or":
      return Number(first !== 0 || second !== 0);
    case "not":
      return Number(first === 0);
    case "conditional":
      return first !== 0 ? second : third;
    case "mean":
      throw new FormError(`${node.entity}_avg has a value only in an integral.`);
    default:
      return first;
  }
}
