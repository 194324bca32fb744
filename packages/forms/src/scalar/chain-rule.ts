import {
  add,
  and,
  call,
  compare,
  conditional,
  divide,
  is,
  multiply,
  negate,
  number,
  one,
  power,
  subtract,
  zero,
} from "./build.js";
import type { Scalar, Terminal } from "./scalar.js";
import { reduceGraph } from "./traverse.js";

type Call = Extract<Scalar, { kind: "call" }>;

/**
 * The derivatives of `roots`, given those of the terminals. The variable with the label `by`, if there is one, has
 * derivative 1; all other variables are transparent.
 */
export function differentiate(
  roots: readonly Scalar[],
  slopeOfTerminal: (terminal: Terminal) => Scalar,
  by?: symbol,
): Scalar[] {
  return reduceGraph<Scalar>(roots, (node, slopes) => {
    if (node.kind === "terminal") return slopeOfTerminal(node);
    if (node.kind === "variable") return node.label === by ? one : slopes[0];
    if (slopes.every((slope) => is(slope, 0))) return zero;
    const [first, second, third] = slopes;
    switch (node.kind) {
      case "add":
        return add(first, second);
      case "multiply":
        return add(scaled(first, node.operands[1]), scaled(second, node.operands[0]));
      case "divide":
        return whereNonzero(subtract(first, scaled(second, node)), (slope) => divide(slope, node.operands[1]));
      case "power":
        return slopeOfPower(node, node.operands, first, second);
      case "call":
        if (node.operands.length === 2) return slopeOfCall(node, first, second);
        return whereNonzero(first, (slope) => slopeOfCall(node, slope, zero));
      case "conditional":
        return conditional(node.operands[0], second, third);
      default:
        return zero;
    }
  });
}

/**
 * Applies a linear map to a slope, inside the slope's conditional if one branch is zero. So the derivative of
 * sqrt(max(u, 0)) is 0 for negative u, and not 0/0.
 */
function whereNonzero(slope: Scalar, map: (slope: Scalar) => Scalar): Scalar {
  if (slope.kind !== "conditional") return map(slope);
  const [condition, ifTrue, ifFalse] = slope.operands;
  if (is(ifFalse, 0)) return conditional(condition, map(ifTrue), zero);
  return is(ifTrue, 0) ? conditional(condition, zero, map(ifFalse)) : map(slope);
}

function scaled(slope: Scalar, factor: Scalar): Scalar {
  return whereNonzero(slope, (value) => multiply(factor, value));
}

/** Never divides by the base, and takes its logarithm only if the exponent varies: x**2 must be right for x ≤ 0. */
function slopeOfPower(node: Scalar, [base, exponent]: readonly Scalar[], ofBase: Scalar, ofExponent: Scalar): Scalar {
  const byBase = multiply(exponent, power(base, subtract(exponent, one)));
  const byExponent = is(ofExponent, 0) ? zero : multiply(node, call("ln", base));
  // Both terms can be 0 × ∞ at a zero base, where their limit is 0.
  const isBaseZero = compare("eq", base, zero);
  const areBothZero = and(isBaseZero, compare("eq", exponent, zero));
  return add(
    scaled(ofBase, conditional(areBothZero, zero, byBase)),
    scaled(ofExponent, conditional(isBaseZero, zero, byExponent)),
  );
}

function slopeOfCall(node: Call, first: Scalar, second: Scalar): Scalar {
  const [x, y] = node.operands;
  const square = (value: Scalar): Scalar => multiply(value, value);
  switch (node.name) {
    case "sqrt":
      return divide(first, multiply(number(2), node));
    case "abs":
      return multiply(call("sign", x), first);
    case "sign":
      return zero;
    case "exp":
      return multiply(node, first);
    case "ln":
      return divide(first, x);
    case "sin":
      return multiply(call("cos", x), first);
    case "cos":
      return multiply(negate(call("sin", x)), first);
    case "tan":
      return multiply(add(one, square(node)), first);
    case "asin":
      return divide(first, call("sqrt", subtract(one, square(x))));
    case "acos":
      return divide(negate(first), call("sqrt", subtract(one, square(x))));
    case "atan":
      return divide(first, add(one, square(x)));
    case "atan2":
      return divide(subtract(multiply(y, first), multiply(x, second)), add(square(x), square(y)));
    case "sinh":
      return multiply(call("cosh", x), first);
    case "cosh":
      return multiply(call("sinh", x), first);
    case "tanh":
      return multiply(subtract(one, square(node)), first);
    case "erf":
      return multiply(multiply(number(2 / Math.sqrt(Math.PI)), call("exp", negate(square(x)))), first);
    case "min":
      return conditional(compare("lt", x, y), first, second);
    case "max":
      return conditional(compare("gt", x, y), first, second);
  }
}
