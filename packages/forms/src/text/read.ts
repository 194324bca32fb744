import type { Domain } from "../domain.js";
import { FormError, type TextPlace } from "../errors.js";
import { Expression, type Operand } from "../expression/expression.js";
import { describe, toExpression } from "../expression/operands.js";
import { Form } from "../form/form.js";
import { isMeasure, type Measure, MeasureSum } from "../form/measure.js";
import { withAllowance } from "../limits.js";
import { postOrder } from "../scalar/traverse.js";
import { Environment, type Scope } from "./environment.js";
import { Interpreter } from "./interpreter.js";
import { at } from "./operations.js";
import { parse } from "./parser.js";

function read(text: string, scope: Scope, domain: Domain | undefined): [unknown, TextPlace] {
  const { syntax, names } = parse(text);
  const interpreter = new Interpreter(new Environment(scope, names, domain));
  const value = withAllowance(() => interpreter.evaluate(syntax));
  // A chain of definitions is refused at the link that grows too large, not at its use.
  if (value instanceof Expression) at(syntax.place, () => postOrder(value.components));
  return [value, syntax.place];
}

/**
 * Reads a form in UFL's syntax. An equation `a == L` stands for a − L.
 *
 * @example
 * ```ts
 * import { field, form, functionSpace, testFunction, unitSquare } from "weakform";
 *
 * const V = functionSpace(unitSquare(4), "Lagrange", 1);
 * const scope = { u: field(V), v: testFunction(V), k: 0.8 };
 * const F = form('k*inner(grad(u), grad(v))*dx - v*ds("left")', scope);
 * console.log(F.rank); // → 1
 * ```
 */
export function form(text: string, scope: Scope = {}, domain?: Domain): Form {
  const [value, place] = read(text, scope, domain);
  if (value instanceof Form) return value;
  throw new FormError(`Expected a form, but got ${describe(value)}. Each term needs a measure, as in f*v*dx.`, place);
}

/**
 * Reads an expression in UFL's syntax. `domain` is the mesh of `x`, `n` and `h`, if the scope does not tell.
 *
 * @example
 * ```ts
 * import { evaluate, expression, functionSpace, interpolate, unitSquare } from "weakform";
 *
 * const u = interpolate(functionSpace(unitSquare(4), "Lagrange", 1), "2*x[0]");
 * const flux = expression("-k*grad(u)", { u, k: 3 });
 * console.log(evaluate(flux, [0.5, 0.5])[0].toFixed(1)); // → -6.0
 * ```
 */
export function expression(text: string, scope: Scope = {}, domain?: Domain): Expression {
  const [value, place] = read(text, scope, domain);
  return value instanceof Expression ? value : at(place, () => toExpression(value as Operand));
}

/** Reads text, and returns whichever it is: a number, an expression, a form or a measure. */
export function evaluateText(
  text: string,
  scope: Scope = {},
  domain?: Domain,
): number | Expression | Form | Measure | MeasureSum {
  const [value, place] = read(text, scope, domain);
  if (typeof value === "number" || value instanceof Expression || value instanceof Form) return value;
  return isMeasure(value) || value instanceof MeasureSum ? value : at(place, () => toExpression(value as Operand));
}
