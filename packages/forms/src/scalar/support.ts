// A branch that is zero or constant makes whole expressions so, and their slopes zero. The chain rule alone would
// give 0/0 there, as for sqrt(max(u, 0)) at a negative u. These conditions tell where that cannot happen.
import { and, compare, is, not, one, or, zero } from "./build.js";
import type { Scalar } from "./scalar.js";

/** The conditions outside which the branches taken make a node zero, and its slope zero. */
export interface Support {
  readonly ofValue: Scalar;
  readonly ofSlope: Scalar;
}

/** The support of a node, from those of its operands. `hasSlope` tells whether its slope is other than the number 0. */
export function supportOf(node: Scalar, operands: readonly Support[], hasSlope: boolean): Support {
  // The zero that stands in for a root's slope holds at one point only, and makes nothing constant.
  if (node.kind === "conditional" && node.slopeOfRoot) return operands[2];
  return { ofValue: valueSupport(node, operands), ofSlope: hasSlope ? slopeSupport(node, operands) : zero };
}

function valueSupport(node: Scalar, operands: readonly Support[]): Scalar {
  const values = operands.map(({ ofValue }) => ofValue);
  switch (node.kind) {
    case "number":
      return is(node, 0) ? zero : one;
    case "add":
      return or(values[0], values[1]);
    case "multiply":
      return and(values[0], values[1]);
    case "divide":
      return values[0];
    case "power":
      return node.operands[1].kind === "number" && node.operands[1].value > 0 ? values[0] : one;
    default:
      if (node.kind === "call" && (node.name === "sqrt" || node.name === "abs")) return values[0];
      return ofBranchTaken(node, values) ?? one;
  }
}

function slopeSupport(node: Scalar, operands: readonly Support[]): Scalar {
  const slopes = operands.map(({ ofSlope }) => ofSlope);
  switch (node.kind) {
    case "terminal":
    case "mean":
      return one;
    case "variable":
      // The variable that is differentiated by has a slope, though its operand has none.
      return is(slopes[0], 0) ? one : slopes[0];
    case "multiply":
      return or(and(slopes[0], operands[1].ofValue), and(slopes[1], operands[0].ofValue));
    case "divide":
      return or(slopes[0], and(slopes[1], operands[0].ofValue));
    default:
      return ofBranchTaken(node, slopes) ?? slopes.reduce(or);
  }
}

/** The condition under which a conditional, a minimum or a maximum takes its first branch. */
export function branchCondition(node: Scalar): Scalar | undefined {
  if (node.kind === "conditional") return node.operands[0];
  if (node.kind !== "call" || (node.name !== "min" && node.name !== "max")) return undefined;
  return compare(node.name === "min" ? "lt" : "gt", node.operands[0], node.operands[1]);
}

/** Of one condition for each operand, that of the branch which the node takes, if it has branches. */
function ofBranchTaken(node: Scalar, conditions: readonly Scalar[]): Scalar | undefined {
  const isFirst = branchCondition(node);
  if (isFirst === undefined) return undefined;
  const [first, second] = conditions.slice(-2);
  return first === second ? first : or(and(isFirst, first), and(not(isFirst), second));
}
