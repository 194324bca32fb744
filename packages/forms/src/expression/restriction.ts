import { FormError } from "../errors.js";
import { restriction } from "../scalar/calculus.js";
import type { Side } from "../scalar/scalar.js";
import { addExpressions, multiplyExpressions, subtractExpressions } from "./arithmetic.js";
import { Condition, type Expression, type Operand } from "./expression.js";
import { describe, toExpression, withComponents } from "./operands.js";
import { dot } from "./products.js";

/** The value on one side of an interior facet: the text's `u('+')`. */
export function restrict(operand: Operand, side: Side): Expression {
  if (side !== "+" && side !== "-") throw new FormError(`A side is '+' or '-', but got ${describe(side)}.`);
  if (operand instanceof Condition) return new Condition([], [], restriction(operand.components, side), operand);
  const tensor = toExpression(operand);
  return withComponents(tensor, restriction(tensor.components, side));
}

/** The mean of the two sides of an interior facet. */
export function avg(operand: Operand): Expression {
  return multiplyExpressions(0.5, addExpressions(restrict(operand, "+"), restrict(operand, "-")));
}

/** The jump v⁺ − v⁻ or, given a normal, v⁺n⁺ + v⁻n⁻, where the product is `dot` unless v is a scalar. */
export function jump(operand: Operand, normal?: Operand): Expression {
  const [plus, minus] = [restrict(operand, "+"), restrict(operand, "-")];
  if (normal === undefined) return subtractExpressions(plus, minus);
  const product = plus.shape.length === 0 ? multiplyExpressions : dot;
  return addExpressions(product(plus, restrict(normal, "+")), product(minus, restrict(normal, "-")));
}
