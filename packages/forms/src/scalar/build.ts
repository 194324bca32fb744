// The constructors fold numbers, zeros and ones. A result that is not finite stays an operation, because it may sit
// in a branch of a conditional that is never taken.
import { comparisons, functions } from "./functions.js";
import type { Comparison, FunctionName, MeanEntity, Rate, Scalar, Source, Terminal } from "./scalar.js";
import { argumentFree, checkArgumentFree, termsOfProduct } from "./terms.js";

/** The number 0, and the condition that never holds. */
export const zero: Scalar = { kind: "number", value: 0, terms: 0 };

/** The number 1, and the condition that always holds. */
export const one: Scalar = { kind: "number", value: 1, terms: argumentFree };

/** A fixed number. */
export function number(value: number): Scalar {
  if (value === 0) return zero;
  return value === 1 ? one : { kind: "number", value, terms: argumentFree };
}

/** A component of a source, neither differentiated nor restricted. */
export function terminal(source: Source, component: number): Terminal {
  const terms = source.role === "argument" ? 1 << (1 << source.number) : argumentFree;
  return { kind: "terminal", source, component, derivatives: [], timeDerivative: 0, side: undefined, terms };
}

/** Whether a node is the fixed number `value`. */
export function is(node: Scalar, value: number): boolean {
  return node.kind === "number" && node.value === value;
}

function fold(operands: readonly Scalar[], operation: (...values: number[]) => number): Scalar | undefined {
  if (!operands.every((operand) => operand.kind === "number")) return undefined;
  const value = operation(...operands.map((operand) => operand.value));
  return Number.isFinite(value) ? number(value) : undefined;
}

/** left + right. */
export function add(left: Scalar, right: Scalar): Scalar {
  if (is(left, 0)) return right;
  if (is(right, 0)) return left;
  const operands = [left, right] as const;
  return fold(operands, (a, b) => a + b) ?? { kind: "add", operands, terms: left.terms | right.terms };
}

/** The sum of any number of nodes. */
export function sum(nodes: readonly Scalar[]): Scalar {
  return nodes.reduce((total, node) => add(total, node), zero);
}

/** left × right. A fixed number comes first. */
export function multiply(left: Scalar, right: Scalar): Scalar {
  if (is(left, 0) || is(right, 0)) return zero;
  if (is(left, 1)) return right;
  if (is(right, 1)) return left;
  if (is(left, -1) && right.kind === "multiply" && is(right.operands[0], -1)) return right.operands[1];
  const operands = right.kind === "number" ? ([right, left] as const) : ([left, right] as const);
  const terms = termsOfProduct(left.terms, right.terms);
  return fold(operands, (a, b) => a * b) ?? { kind: "multiply", operands, terms };
}

/** −node, as a product with −1. */
export function negate(node: Scalar): Scalar {
  return multiply(number(-1), node);
}

/** left − right. */
export function subtract(left: Scalar, right: Scalar): Scalar {
  return left === right ? zero : add(left, negate(right));
}

/** numerator / denominator. */
export function divide(numerator: Scalar, denominator: Scalar): Scalar {
  checkArgumentFree([denominator], "in a denominator");
  if (is(denominator, 1) || (is(numerator, 0) && !is(denominator, 0))) return numerator;
  const operands = [numerator, denominator] as const;
  return fold(operands, (a, b) => a / b) ?? { kind: "divide", operands, terms: numerator.terms || argumentFree };
}

/** base to the power of exponent. */
export function power(base: Scalar, exponent: Scalar): Scalar {
  if (is(exponent, 1)) return base;
  const operands = [base, exponent] as const;
  checkArgumentFree(operands, "in a power");
  if (is(exponent, 0)) return one;
  // An even power hides the kink of abs, which would otherwise spoil the second derivative at 0.
  const isEven = exponent.kind === "number" && exponent.value % 2 === 0;
  if (isEven && base.kind === "call" && base.name === "abs") return power(base.operands[0], exponent);
  return fold(operands, (a, b) => a ** b) ?? { kind: "power", operands, terms: argumentFree };
}

/** An elementary function of its operands. */
export function call(name: FunctionName, ...operands: Scalar[]): Scalar {
  checkArgumentFree(operands, `inside ${name}`);
  return fold(operands, functions[name]) ?? { kind: "call", name, operands, terms: argumentFree };
}

/** A comparison; that of two numbers folds to 1 or 0. */
export function compare(operator: Comparison, left: Scalar, right: Scalar): Scalar {
  const operands = [left, right] as const;
  checkArgumentFree(operands, "in a condition");
  const folded = fold(operands, (a, b) => Number(comparisons[operator](a, b)));
  return folded ?? { kind: "compare", operator, operands, terms: argumentFree };
}

/** Both conditions. */
export function and(left: Scalar, right: Scalar): Scalar {
  if (left === right) return left;
  if (left.kind === "number") return is(left, 0) ? zero : right;
  if (right.kind === "number") return is(right, 0) ? zero : left;
  return { kind: "and", operands: [left, right], terms: argumentFree };
}

/** Either condition. */
export function or(left: Scalar, right: Scalar): Scalar {
  if (left === right) return left;
  if (left.kind === "number") return is(left, 0) ? right : one;
  if (right.kind === "number") return is(right, 0) ? left : one;
  return { kind: "or", operands: [left, right], terms: argumentFree };
}

/** The opposite of a condition. */
export function not(condition: Scalar): Scalar {
  return fold([condition], (holds) => Number(!holds)) ?? { kind: "not", operands: [condition], terms: argumentFree };
}

/** One of two values, chosen by a condition. */
export function conditional(condition: Scalar, ifTrue: Scalar, ifFalse: Scalar): Scalar {
  if (condition.kind === "number") return is(condition, 0) ? ifFalse : ifTrue;
  if (ifTrue === ifFalse) return ifTrue;
  return { kind: "conditional", operands: [condition, ifTrue, ifFalse], terms: ifTrue.terms | ifFalse.terms };
}

/** A factor of the slope of the root whose text is `root`, or zero where it is infinite. See `orders.ts`. */
export function finiteSlope(isInfinite: Scalar, slope: Scalar, root: string): Scalar {
  // Even a condition that has folded is kept, since a plain zero would pass for a constant in the next derivative.
  if (is(isInfinite, 0) || is(slope, 0)) return slope;
  return { kind: "conditional", operands: [isInfinite, zero, slope], terms: slope.terms, slopeOfRoot: root };
}

/** The mean of a value over the cell or the facet. */
export function mean(value: Scalar, entity: MeanEntity): Scalar {
  return value.kind === "number" ? value : { kind: "mean", operands: [value], entity, terms: value.terms };
}

/** A value under a label that `diff` can differentiate by. It never folds. */
export function variable(value: Scalar, label: symbol): Scalar {
  return { kind: "variable", operands: [value], label, terms: value.terms || argumentFree };
}

/** A value that remembers which rate it is. Only time steppers look at that, and to all others it is a variable. */
export function rate(value: Scalar, of: Rate): Scalar {
  if (of.quantity.kind === "number") return value;
  return { kind: "variable", operands: [value], label: Symbol(), terms: value.terms || of.quantity.terms, rate: of };
}

/** The operation of `node` on other operands, or `node` itself if they are the same. */
export function rebuild(node: Scalar, operands: readonly Scalar[]): Scalar {
  if (node.kind === "number" || node.kind === "terminal") return node;
  if (node.operands.every((operand, position) => operand === operands[position])) return node;
  const [first, second, third] = operands;
  switch (node.kind) {
    case "call":
      return call(node.name, ...operands);
    case "compare":
      return compare(node.operator, first, second);
    case "not":
      return not(first);
    case "conditional":
      return node.slopeOfRoot ? finiteSlope(first, third, node.slopeOfRoot) : conditional(first, second, third);
    case "mean":
      return mean(first, node.entity);
    case "variable":
      return node.rate ? rate(first, node.rate) : variable(first, node.label);
    default:
      return binaryOperations[node.kind](first, second);
  }
}

const binaryOperations = { add, multiply, divide, power, and, or };
