import { FormError } from "../errors.js";
import { spend } from "../limits.js";
import { multiply, negate, subtract, sum } from "../scalar/build.js";
import type { Scalar } from "../scalar/scalar.js";
import { unflatten } from "../scalar/sources.js";
import type { Expression, Operand } from "./expression.js";
import { tensorFrom } from "./indexing.js";
import { checkedSize, describe, isSameShape, toExpression } from "./operands.js";

/** The sum of `term(position)` over the positions below `count`. */
export function sumOver(count: number, term: (position: number) => Scalar): Scalar {
  spend(count);
  return sum(Array.from({ length: count }, (_, position) => term(position)));
}

/** Contracts the last `count` axes of one tensor with the first of another. */
function contract(first: Expression, second: Expression, count: number): Expression {
  const kept = first.shape.length - count;
  const shared = second.shape.slice(0, count);
  const shape = [...first.shape.slice(0, kept), ...second.shape.slice(count)];
  checkedSize([...shape, ...shared]);
  const positions = Array.from({ length: checkedSize(shared) }, (_, flat) => unflatten(flat, shared));
  return tensorFrom([first, second], shape, (read, position) =>
    sumOver(positions.length, (flat) => {
      const left = read(first, ...position.slice(0, kept), ...positions[flat]);
      return multiply(left, read(second, ...positions[flat], ...position.slice(kept)));
    }),
  );
}

/** The sum of the products of matching entries of two tensors of one shape. */
export function inner(left: Operand, right: Operand): Expression {
  const [first, second] = [toExpression(left), toExpression(right)];
  if (!isSameShape(first.shape, second.shape)) {
    throw new FormError(`inner expects operands of one shape, but got ${describe(first)} and ${describe(second)}.`);
  }
  return contract(first, second, first.shape.length);
}

/** Contracts the last axis of one tensor with the first of another. Two scalars are multiplied. */
export function dot(left: Operand, right: Operand): Expression {
  const [first, second] = [toExpression(left), toExpression(right)];
  if (first.shape.at(-1) !== second.shape.at(0)) {
    const mend = first.shape.length === 0 || second.shape.length === 0 ? " Multiply by a scalar with *." : "";
    throw new FormError(
      "dot contracts the last axis of one operand with the first of the other, " +
        `but got ${describe(first)} and ${describe(second)}.${mend}`,
    );
  }
  return contract(first, second, Math.min(1, first.shape.length));
}

/** The tensor product, whose axes are those of the factors in turn. */
export function outer(first: Operand, ...others: Operand[]): Expression {
  return others.reduce<Expression>(
    (product, factor) => contract(product, toExpression(factor), 0),
    toExpression(first),
  );
}

/** The cross product of two vectors of length 3. */
export function cross(left: Operand, right: Operand): Expression {
  const [first, second] = [toExpression(left), toExpression(right)];
  if (!isSameShape(first.shape, [3]) || !isSameShape(second.shape, [3])) {
    throw new FormError(
      `cross expects two vectors of length 3, but got ${describe(first)} and ${describe(second)}. ` +
        "In the plane, write dot(perp(a), b).",
    );
  }
  return tensorFrom([first, second], [3], (read, [axis]) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return subtract(multiply(read(first, next), read(second, last)), multiply(read(first, last), read(second, next)));
  });
}

/** A vector of the plane, turned a quarter turn anticlockwise. */
export function perp(operand: Operand): Expression {
  const vector = toExpression(operand);
  if (!isSameShape(vector.shape, [2])) {
    throw new FormError(`perp expects a vector of length 2, but got ${describe(vector)}.`);
  }
  return tensorFrom([vector], [2], (read, [axis]) => (axis === 0 ? negate(read(vector, 1)) : read(vector, 0)));
}
