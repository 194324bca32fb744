import { FormError } from "../errors.js";
import {
  addExpressions,
  divideExpressions,
  multiplyExpressions,
  subtractExpressions,
} from "../expression/arithmetic.js";
import { diffExpression } from "../expression/differential.js";
import { Expression, type Operand } from "../expression/expression.js";
import { describe, isPlainZero, toExpression, toScalar } from "../expression/operands.js";
import type { Scalar } from "../scalar/scalar.js";
import { Form, formOf, originsOf } from "./form.js";
import { checkIntegrand, integrate } from "./integrate.js";
import { isMeasure, type Measure, MeasureSum } from "./measure.js";

/** Whatever the arithmetic operators act on. */
export type Term = Operand | Form | Measure | MeasureSum;

/** The measures of a measure or of a sum of them; of anything else, none. */
export function measuresIn(value: unknown): readonly Measure[] {
  if (value instanceof MeasureSum) return value.measures;
  return isMeasure(value) ? [value] : [];
}

function mapIntegrands(form: Form, operation: (integrand: Expression) => Expression): Form {
  const map = (node: Scalar): Scalar => operation(new Expression([], [], [node], originsOf(form))).components[0];
  const integrals = form.integrals.map((integral) => ({ ...integral, integrand: map(integral.integrand) }));
  return new Form(integrals, form.arguments, form.domain);
}

function toFactor(factor: Term): Expression {
  const expression =
    factor instanceof Form || measuresIn(factor).length > 0 ? undefined : toExpression(factor as Operand);
  if (expression === undefined || expression.domains.length > 0) {
    throw new FormError(
      `A form can be scaled only by numbers and constants, but got ${describe(factor)}. ` +
        "What varies in space goes before the measure, as in f*v*dx. To apply a form to a field, write action(a, w).",
    );
  }
  return toScalar(expression, "The factor of a form");
}

/** The sum of two terms of any kind. */
export function addTerms(left: Term, right: Term): Expression | Form | MeasureSum {
  if (left instanceof Form && right instanceof Form) {
    return formOf([...left.integrals, ...right.integrals], [originsOf(left), originsOf(right)]);
  }
  if (left instanceof Form) return addToForm(left, right);
  if (right instanceof Form) return addToForm(right, left);
  const [first, second] = [measuresIn(left), measuresIn(right)];
  if (first.length > 0 && second.length > 0) return new MeasureSum([...first, ...second]);
  return addExpressions(left as Operand, right as Operand);
}

function addToForm(form: Form, other: Term): Form {
  if (other === 0 || (other instanceof Expression && isPlainZero(other))) return form;
  if (measuresIn(other).length > 0) throw new FormError("This measure has no integrand. Write 1*dx for the volume.");
  throw new FormError("This term has no measure. Multiply it by dx, ds or dS, and put a sum in brackets: (a + b)*dx.");
}

/** The difference of two terms of any kind. */
export function subtractTerms(left: Term, right: Term): Expression | Form | MeasureSum {
  if (left instanceof Form || right instanceof Form) return addTerms(left, multiplyTerms(-1, right));
  return subtractExpressions(left as Operand, right as Operand);
}

/** The product of two terms of any kind. */
export function multiplyTerms(left: Term, right: Term): Expression | Form {
  if (measuresIn(left).length > 0) throw new FormError("The measure comes last in a term, as in f*v*dx.");
  if (measuresIn(right).length > 0) {
    if (left instanceof Form) throw new FormError("This term already has a measure.");
    return integrate(left as Operand, right as Measure);
  }
  if (!(left instanceof Form) && right instanceof Form) return multiplyTerms(right, left);
  if (!(left instanceof Form)) return multiplyExpressions(left as Operand, right as Operand);
  const factor = toFactor(right);
  return mapIntegrands(left, (integrand) => multiplyExpressions(factor, integrand));
}

/** The sum of expressions, of forms or of measures. */
export function add(first: Operand, ...others: Operand[]): Expression;
/** The sum of forms. */
export function add(first: Form, ...others: Form[]): Form;
/** The sum of measures, over all of which one integrand is integrated. */
export function add(first: Measure | MeasureSum, ...others: (Measure | MeasureSum)[]): MeasureSum;
export function add(first: Term, ...others: Term[]): Term {
  const start = measuresIn(first).length > 0 ? new MeasureSum(measuresIn(first)) : addTerms(first, 0);
  return others.reduce((total, term) => addTerms(total, term), start);
}

/** The difference of two expressions or of two forms. */
export function subtract(left: Operand, right: Operand): Expression;
/** The difference of two forms. */
export function subtract(left: Form, right: Form): Form;
export function subtract(left: Term, right: Term): Term {
  return subtractTerms(left, right);
}

/** The negative of an expression or a form. */
export function negate(operand: Operand): Expression;
/** The negative of a form. */
export function negate(form: Form): Form;
export function negate(term: Term): Term {
  return multiplyTerms(-1, term);
}

/** The text's `*`: a product of expressions, or a form scaled by a number or a constant. */
export function multiply(first: Operand, ...others: Operand[]): Expression;
/** A form multiplied by a number or a constant on its left. */
export function multiply(factor: Operand, form: Form): Form;
/** A form multiplied by a number or a constant on its right. */
export function multiply(form: Form, factor: Operand): Form;
export function multiply(first: Term, ...others: Term[]): Term {
  return others.reduce((product, factor) => multiplyTerms(product, factor), multiplyTerms(1, first));
}

/** An expression divided by a scalar, or a form divided by a number or a constant. */
export function divide(numerator: Operand, denominator: Operand): Expression;
/** A form divided by a number or a constant. */
export function divide(form: Form, denominator: Operand): Form;
export function divide(numerator: Operand | Form, denominator: Operand): Term {
  if (!(numerator instanceof Form)) return divideExpressions(numerator, denominator);
  const divisor = toFactor(denominator);
  return mapIntegrands(numerator, (integrand) => divideExpressions(integrand, divisor));
}

/** The derivative with respect to a variable, a field, a constant, `t` or `x`, whose axes it appends. */
export function diff(operand: Operand, by: Operand): Expression;
/** The derivative of a form's integrands with respect to a variable, a field, a constant, `t` or `x`. */
export function diff(form: Form, by: Operand): Form;
export function diff(term: Operand | Form, by: Operand): Term {
  if (!(term instanceof Form)) return diffExpression(term, by);
  const target = toScalar(by, "What a form is differentiated by");
  const slope = mapIntegrands(term, (integrand) => diffExpression(integrand, target));
  // A derivative by x makes gradients, which need a side where the values did not.
  for (const { integrand, measure, place } of slope.integrals) checkIntegrand(integrand, measure, { place });
  return slope;
}
