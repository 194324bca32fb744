import { Condition, Expression, expression, type Operand, postOrder, type Scope } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { pointArgument, shown, sizeOf, warnOfSeparateCoordinates } from "@weakform/runtime/internal";

/** Gives a function's value at a point and a time: a number, or the entries of a vector or tensor. `x` is reused. */
export type PointFunction = (
  x: Float64Array,
  time: number,
) => number | ArrayLike<number> | readonly ArrayLike<number>[];

/** Text in the form language, an expression or a number, or a list of these for a vector or tensor. */
export type Formula = string | Operand | readonly Formula[];

/** A function, given as a formula or as JavaScript. */
export type Data = Formula | PointFunction;

const SIGNATURE = "A function is given the point and the time, as in ([x, y], t) => x*y*t.";

function shapeText(shape: readonly number[]): string {
  return shape.length === 0 ? "a scalar" : `of shape [${shape.join(", ")}]`;
}

function withTextsRead(formula: Formula, mesh: Mesh | undefined, scope: Scope): Operand {
  if (typeof formula === "string") return withTextsRead(expression(formula, scope, mesh), mesh, scope);
  if (Array.isArray(formula)) return formula.map((entry) => withTextsRead(entry, mesh, scope));
  if (formula instanceof Condition || typeof formula === "boolean") {
    throw new InputError(
      'A condition has no value of its own. Choose two numbers by it, as in "1 if x[0] > 0.5 else 0".',
    );
  }
  if (formula instanceof Expression || typeof formula === "number" || formula instanceof Float64Array)
    return formula as Operand;
  throw new InputError(
    `Expected text, an expression, a number or a list of these as a value, but got ${shown(formula)}.`,
  );
}

/** A formula as an expression with no free indices. */
export function asExpression(formula: Formula, mesh: Mesh | undefined, scope: Scope = {}): Expression {
  const value = withTextsRead(formula, mesh, scope);
  const result = value instanceof Expression ? value : expression("value", { value });
  if (result.freeIndices.length > 0 || result.arguments.length > 0) {
    const flaw = result.arguments.length > 0 ? "holds a test or trial function" : "has a free index";
    throw new InputError(`The expression ${result} ${flaw}, and so has no value of its own.`);
  }
  return result;
}

/** Data as an expression of the given shape, or as the function that it is. A plain 0 fits any shape. */
export function shapedData(
  data: Data,
  shape: readonly number[],
  mesh: Mesh,
  scope?: Scope,
): Expression | PointFunction {
  if (typeof data === "function") {
    if (data.length > 2) throw new InputError(`This function takes ${data.length} arguments. ${SIGNATURE}`);
    warnOfSeparateCoordinates(data);
    return data;
  }
  const given = asExpression(data, mesh, scope);
  const [first] = given.components;
  if (given.shape.length === 0 && first.kind === "number" && first.value === 0) {
    return new Expression(shape, [], new Array(sizeOf(shape)).fill(first), given);
  }
  if (given.shape.join() !== shape.join()) {
    throw new InputError(
      `The space's values are ${shapeText(shape)}, but the value given, ${given}, is ${shapeText(given.shape)}.`,
    );
  }
  return given;
}

/** Refuses an expression that has a value only on facets. With `hasNormal`, the facet's normal is at hand. */
export function checkPointwise({ components }: Expression, hasNormal: boolean): void {
  for (const node of postOrder(components)) {
    if (node.kind !== "terminal") continue;
    const quantity = node.source.role === "geometry" ? node.source.quantity : "";
    if (node.side !== undefined || (!hasNormal && /facet/i.test(quantity))) {
      throw new InputError(
        `${node.side ? "A restriction to a side" : `The ${quantity}`} has a value only in integrals over facets.`,
      );
    }
  }
}

/** Calls a user's function and writes its `size` numbers, which it checks, into `out` from `start` on. */
export function callInto(
  fn: PointFunction,
  x: Float64Array,
  time: number,
  out: Float64Array,
  start: number,
  size: number,
): void {
  const result = fn(pointArgument(x), time);
  if (fn.length === 2 && Number.isNaN(time) && [result].flat(4).some(Number.isNaN)) {
    throw new InputError(`The function gave NaN, and there is no time for its second argument. ${SIGNATURE}`);
  }
  if (typeof result === "number" && size === 1) {
    out[start] = result;
    return;
  }
  const isList = typeof result === "object" && result !== null;
  const entries = isList ? Array.from(result as ArrayLike<unknown>).flat(4) : [result];
  if (entries.length !== size || !entries.every((entry) => typeof entry === "number")) {
    const expected = size === 1 ? "a number" : `${size} numbers in an array`;
    throw new InputError(
      `The function must return ${expected}, but at (${x.join(", ")}) it returned ${JSON.stringify(result)}.`,
    );
  }
  out.set(entries, start);
}
