import { Condition, Expression, expression, Form, FormError, zeroTensor } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { kindOf, terminalsOf, type Value } from "./inspect.js";

/** A value as a function of position, which may use the fields. */
export function asPointwise(value: Value, mesh: Mesh): Expression {
  if (typeof value === "number") return asPointwise(expression("value", { value }), mesh);
  if (!(value instanceof Expression) || value instanceof Condition) {
    const kind = value instanceof Condition ? "a condition" : kindOf(value);
    throw new InputError(`Expected an expression with a value at each point, but got ${kind}.`);
  }
  if (value.arguments.length > 0) throw new InputError("A test function has no value, and cannot stand here.");
  if (value.freeIndices.length > 0) throw new InputError(`The index ${value.freeIndices[0].index} is not summed over.`);
  if (value.domains.length > 0) return value;
  return new Expression(value.shape, [], value.components, { arguments: [], domains: [mesh] });
}

/** A value as a function of a given shape that is known before the solve. A plain 0 fits any shape. */
export function asKnown(value: Value, shape: readonly number[], mesh: Mesh): Expression {
  const known = asPointwise(value === 0 && shape.length > 0 ? zeroTensor(shape) : value, mesh);
  if (terminalsOf(known).some(({ source }) => source.role === "coefficient")) {
    throw new InputError("This value must be known before the solve, so it cannot use the fields.");
  }
  if (known.shape.join() === shape.join()) return known;
  const shapeText = (extents: readonly number[]): string =>
    extents.length === 0 ? "a scalar" : `a value of shape [${extents.join(", ")}]`;
  throw new InputError(`Expected ${shapeText(shape)}, but got ${shapeText(known.shape)}.`);
}

/** A value as a sum of integrals. `example` shows one. */
export function asForm(value: Value, example: string): Form {
  if (value instanceof Form) return value;
  throw new FormError(`Expected integrals, but got ${kindOf(value)}. Each term needs a measure, as in ${example}.`);
}
