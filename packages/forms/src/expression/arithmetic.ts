import { FormError } from "../errors.js";
import * as scalar from "../scalar/build.js";
import type { Scalar } from "../scalar/scalar.js";
import { withoutTestFunction } from "../scalar/terms.js";
import { type Expression, mergeOrigins, type Operand } from "./expression.js";
import { pairIndices, tabulate } from "./indexing.js";
import {
  checkFolded,
  describe,
  isAlike,
  isPlainZero,
  toExpression,
  toScalar,
  withComponents,
  zeroLike,
} from "./operands.js";
import { dot, inner } from "./products.js";

/** The reason given for a term that lacks the test function beside terms that have it. */
export const lacksTestFunction =
  "This term lacks the test function. Every term of an equation must be multiplied by it, as in f*v*dx.";

/** Applies `operation` to matching components of two alike operands. `action` completes "Cannot ...". */
export function pairwise(
  left: Operand,
  right: Operand,
  action: string,
  operation: (left: Scalar, right: Scalar) => Scalar,
): Expression {
  let [first, second] = [toExpression(left), toExpression(right)];
  if (isPlainZero(first)) first = zeroLike(second, first);
  if (isPlainZero(second)) second = zeroLike(first, second);
  if (!isAlike(first, second)) throw new FormError(`Cannot ${action} ${describe(first)} and ${describe(second)}.`);
  const components = first.components.map((node, flat) => operation(node, second.components[flat]));
  return withComponents(first, components, second);
}

/** Refuses a node in which only some terms have the test function: no later operation could mend that. */
export function checkTested(node: Scalar): Scalar {
  if (node.terms & withoutTestFunction && node.terms & ~withoutTestFunction) throw new FormError(lacksTestFunction);
  return node;
}

/** The sum of two expressions. */
export function addExpressions(left: Operand, right: Operand): Expression {
  return pairwise(left, right, "add", (a, b) => checkFolded(checkTested(scalar.add(a, b))));
}

/** The difference of two expressions. */
export function subtractExpressions(left: Operand, right: Operand): Expression {
  return pairwise(left, right, "subtract", (a, b) => checkFolded(checkTested(scalar.subtract(a, b))));
}

/** UFL's `*`: scaling, summation over repeated indices, or a matrix times a vector or a matrix. */
export function multiplyExpressions(left: Operand, right: Operand): Expression {
  const [first, second] = [toExpression(left), toExpression(right)];
  if (first.shape.length > 0 && second.shape.length > 0) {
    if (first.shape.length === 2 && second.shape.length <= 2 && first.shape[1] === second.shape[0]) {
      return dot(first, second);
    }
    throw new FormError(`Cannot multiply ${describe(first)} by ${describe(second)} with *. Use inner, dot or outer.`);
  }
  const shape = [...first.shape, ...second.shape];
  const paired = pairIndices([...first.freeIndices, ...second.freeIndices]);
  return tabulate({ shape, ...paired, origins: mergeOrigins([first, second]) }, (read, position) => {
    const factor = (operand: Expression): Scalar =>
      operand.shape.length > 0 ? read(operand, ...position) : read(operand);
    return checkFolded(scalar.multiply(factor(first), factor(second)));
  });
}

/** An expression divided by a scalar. */
export function divideExpressions(left: Operand, right: Operand): Expression {
  const numerator = toExpression(left);
  const denominator = toScalar(right, "A denominator", " Use inv, or elem_div to divide entry by entry.");
  if (scalar.is(denominator.components[0], 0)) throw new FormError("This divides by zero.");
  const quotients = numerator.components.map((node) => checkFolded(scalar.divide(node, denominator.components[0])));
  return withComponents(numerator, quotients, denominator);
}

/** A scalar to a power. As in UFL, a tensor to the power 2 is its inner product with itself. */
export function power(base: Operand, exponent: Operand): Expression {
  const [tensor, order] = [toExpression(base), toScalar(exponent, "An exponent")];
  if (tensor.shape.length > 0 && scalar.is(order.components[0], 2)) return inner(tensor, tensor);
  toScalar(tensor, "The base of a power", " Write out the product, or use elem_pow.");
  return withComponents(tensor, [checkFolded(scalar.power(tensor.components[0], order.components[0]))], order);
}

/** The product of two tensors, entry by entry. */
export function elemMult(left: Operand, right: Operand): Expression {
  return entrywise(left, right, scalar.multiply);
}

/** The quotient of two tensors, entry by entry. */
export function elemDiv(left: Operand, right: Operand): Expression {
  return entrywise(left, right, scalar.divide);
}

/** The entries of one tensor to the powers in another. */
export function elemPow(left: Operand, right: Operand): Expression {
  return entrywise(left, right, scalar.power);
}

function entrywise(left: Operand, right: Operand, operation: (left: Scalar, right: Scalar) => Scalar): Expression {
  const [{ index } = { index: undefined }] = toExpression(left).freeIndices;
  if (index !== undefined) throw new FormError(`An operation entry by entry cannot have the free index ${index}.`);
  return pairwise(left, right, "pair the entries of", (a, b) => checkFolded(operation(a, b)));
}
