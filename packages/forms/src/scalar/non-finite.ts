import { evaluateNodes } from "./evaluate.js";
import { remainderCheckedBy } from "./orders.js";
import { printScalar } from "./print.js";
import type { Scalar, Terminal } from "./scalar.js";
import { operandsOf, postOrder } from "./traverse.js";

const NODES_SHOWN = 30;

/**
 * Says which term makes a scalar NaN or infinite at one point, given the values of the terminals there.
 * Returns nothing if the scalar is finite.
 * @param whole What to call the scalar if it is a derivative: "the Jacobian".
 */
export function explainNonFinite(
  root: Scalar,
  valueOfTerminal: (terminal: Terminal) => number,
  whole: string,
): string | undefined {
  const values = evaluateNodes([root], valueOfTerminal);
  const value = (node: Scalar): number => values.get(node) as number;
  const isFaulty = (node: Scalar): boolean => !Number.isFinite(value(node));
  const operandsInUse = (node: Scalar): readonly Scalar[] =>
    node.kind === "conditional" ? [node.operands[value(node.operands[0]) === 0 ? 2 : 1]] : operandsOf(node);
  if (!isFaulty(root)) return undefined;

  let culprit = root;
  for (let next: Scalar | undefined = root; next; next = operandsInUse(culprit).find(isFaulty)) {
    culprit = next;
    const remainder = remainderCheckedBy(culprit);
    if (remainder === undefined) continue;
    const terms = postOrder([root]).flatMap((node) =>
      node.kind === "conditional" && node.slopeOfRoot && value(node.operands[0]) !== 0 ? node.slopeOfRoot : [],
    );
    if (terms.length > 0) return explainRoots([...new Set(terms)], value(remainder), whole);
  }
  if (culprit.kind === "terminal" || culprit.kind === "number") return undefined;
  const outcome = Number.isNaN(value(culprit)) ? "is NaN" : "is infinite";
  const operands = operandsOf(culprit).map((operand) => Number(value(operand).toPrecision(6)));
  return `The term ${printScalar(culprit, NODES_SHOWN)} ${outcome} there, ${circumstances(culprit, operands)}.`;
}

function explainRoots(terms: readonly string[], remainder: number, whole: string): string {
  const finding =
    remainder < 1
      ? `has an infinite slope where its base is 0, so ${whole} is infinite`
      : `has a kink where its base is 0, so ${whole} does not exist`;
  const remedy = "Start from a guess at which the base is positive, or add a small constant to the base.";
  return `The term ${terms.join(" or ")} ${finding} there. ${remedy}`;
}

function circumstances(node: Scalar, [first, second]: readonly number[]): string {
  if (node.kind === "divide" && second === 0) return "by a division by zero";
  if (node.kind === "power") return `where its base is ${first} and its exponent is ${second}`;
  if (node.kind !== "call") return "by an overflow";
  return second === undefined ? `where its operand is ${first}` : `where its operands are ${first} and ${second}`;
}
