import { FormError } from "../errors.js";
import * as scalar from "../scalar/build.js";
import type { Comparison, Scalar } from "../scalar/scalar.js";
import { checkTested, pairwise } from "./arithmetic.js";
import { Condition, type Expression, mergeOrigins, type Operand } from "./expression.js";
import { describe, toScalar, withComponents } from "./operands.js";

function conditionOf(node: Scalar, parts: readonly Expression[]): Condition {
  return new Condition([], [], [node], mergeOrigins(parts));
}

function truthOf(condition: Condition | boolean): Expression {
  if (typeof condition === "boolean") return conditionOf(scalar.number(Number(condition)), []);
  if (condition instanceof Condition) return condition;
  throw new FormError(`Expected a condition, such as lt(a, b) or a < b, but got ${describe(condition)}.`);
}

/** The condition that compares two scalars by `operator`. */
export function compare(operator: Comparison, left: Operand, right: Operand): Condition {
  const [first, second] = [left, right].map((operand) => toScalar(operand, "Each side of a comparison"));
  return conditionOf(scalar.compare(operator, first.components[0], second.components[0]), [first, second]);
}

/** The condition left < right. */
export function lt(left: Operand, right: Operand): Condition {
  return compare("lt", left, right);
}

/** The condition left ≤ right. */
export function le(left: Operand, right: Operand): Condition {
  return compare("le", left, right);
}

/** The condition left > right. */
export function gt(left: Operand, right: Operand): Condition {
  return compare("gt", left, right);
}

/** The condition left ≥ right. */
export function ge(left: Operand, right: Operand): Condition {
  return compare("ge", left, right);
}

/** The condition left = right. */
export function eq(left: Operand, right: Operand): Condition {
  return compare("eq", left, right);
}

/** The condition left ≠ right. */
export function ne(left: Operand, right: Operand): Condition {
  return compare("ne", left, right);
}

/** The condition that both hold. */
export function and(left: Condition | boolean, right: Condition | boolean): Condition {
  const [first, second] = [truthOf(left), truthOf(right)];
  return conditionOf(scalar.and(first.components[0], second.components[0]), [first, second]);
}

/** The condition that either holds. */
export function or(left: Condition | boolean, right: Condition | boolean): Condition {
  const [first, second] = [truthOf(left), truthOf(right)];
  return conditionOf(scalar.or(first.components[0], second.components[0]), [first, second]);
}

/** The opposite of a condition. */
export function not(condition: Condition | boolean): Condition {
  const truth = truthOf(condition);
  return conditionOf(scalar.not(truth.components[0]), [truth]);
}

/** `ifTrue` where the condition holds and `ifFalse` elsewhere. The two must have one shape. */
export function conditional(condition: Condition | boolean, ifTrue: Operand, ifFalse: Operand): Expression {
  const truth = truthOf(condition);
  const choose = (first: Scalar, second: Scalar): Scalar =>
    checkTested(scalar.conditional(truth.components[0], first, second));
  const choice = pairwise(ifTrue, ifFalse, "choose between", choose);
  return withComponents(choice, choice.components, truth);
}
