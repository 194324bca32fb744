import {
  add,
  and,
  call,
  compare,
  conditional,
  divide,
  finiteSlope,
  is,
  mean,
  multiply,
  negate,
  number,
  one,
  power,
  rate,
  subtract,
  zero,
} from "./build.js";
import { asPower, checkedSlope, hasInfiniteSlope, type Orders, ordersOf, ordersOfVariable } from "./orders.js";
import { printScalar } from "./print.js";
import type { Scalar, Terminal } from "./scalar.js";
import { positiveNodes } from "./signs.js";
import { withSmoothSquares } from "./squares.js";
import { type Support, supportOf } from "./support.js";
import { reduceGraph } from "./traverse.js";

type Pair = readonly [Scalar, Scalar];
type Guard = (power: Scalar) => Scalar;
type Call = Extract<Scalar, { kind: "call" }>;

/** What a derivative is taken by, where that is more than the terminals tell. */
export interface Direction {
  /** The variable with this label has derivative 1. All other variables are transparent. */
  readonly label?: symbol;
  /** Its axis, if it lies in space, where means are constant. */
  readonly axis?: number;
}

/** What the chain rule knows of a node. */
interface Result extends Support {
  readonly slope: Scalar;
  readonly operandSlopes: readonly Scalar[];
  /** Only where some root may have an infinite slope. */
  readonly orders: Orders | undefined;
}

const NODES_SHOWN = 30;

/** The derivatives of some scalars, given those of the terminals. They are NaN where they do not exist. */
export function differentiate(
  given: readonly Scalar[],
  slopeOfTerminal: (terminal: Terminal) => Scalar,
  { label, axis }: Direction = {},
): Scalar[] {
  const { roots, nodes } = withSmoothSquares(given);
  const steep = steepPowers(nodes);
  const needsOrders = steep.size > 0 || nodes.some((node) => node.kind === "conditional" && node.slopeOfRoot);
  const isVariable = (node: Scalar): boolean => node.kind === "variable" && node.label === label;

  function slopeOf(node: Scalar, operands: readonly Result[]): Scalar {
    if (node.kind === "terminal") return slopeOfTerminal(node);
    if (isVariable(node)) return one;
    if (node.kind === "mean") return axis === undefined ? mean(checked(operands[0]), node.entity) : zero;
    if (node.kind === "variable" && node.rate && axis !== undefined) {
      return rate(operands[0].slope, { ...node.rate, directions: [...node.rate.directions, axis] });
    }
    const slopes = operands.map(({ slope }) => slope);
    if (slopes.every((slope) => is(slope, 0))) return zero;
    if (steep.has(node)) return slopeOfPower(node, slopes, guardOf(node));
    if (node.kind !== "conditional" || !node.slopeOfRoot) return slopeOfOperation(node, slopes);
    // The guard stays on the power alone, so that the compiler can still see a second derivative to be symmetric.
    const { slopeOfRoot } = node;
    const [isInfinite, , lowered] = node.operands;
    if (lowered.kind !== "power") return finiteSlope(isInfinite, slopes[2], slopeOfRoot);
    const guard: Guard = (value) => finiteSlope(isInfinite, guardOf(lowered)(value), slopeOfRoot);
    return conditional(operands[2].ofSlope, slopeOfPower(lowered, operands[2].operandSlopes, guard), zero);
  }

  function ordersFor(node: Scalar, operands: readonly Result[], hasSlope: boolean): Orders {
    if (hasSlope && (node.kind === "terminal" || isVariable(node))) return ordersOfVariable(node);
    const known = operands.map(({ orders }) => orders as Orders);
    return ordersOf(node, known, steep.has(node));
  }

  function resultOf(node: Scalar, operands: readonly Result[]): Result {
    const slope = slopeOf(node, operands);
    const support = supportOf(node, operands, !is(slope, 0));
    return {
      ...support,
      operandSlopes: operands.map((operand) => operand.slope),
      slope: mayBeSingular(node) ? conditional(support.ofSlope, slope, zero) : slope,
      orders: needsOrders ? ordersFor(node, operands, !is(slope, 0)) : undefined,
    };
  }

  return reduceGraph(roots, resultOf, nodes).map(checked);
}

function checked({ slope, orders }: Result): Scalar {
  return orders ? checkedSlope(slope, orders) : slope;
}

/** The roots and powers that may have an infinite slope at a finite value. */
function steepPowers(nodes: readonly Scalar[]): Set<Scalar> {
  const candidates = nodes.flatMap((node) => {
    const parts = asPower(node);
    return parts && !is(hasInfiniteSlope(...parts), 0) ? { node, base: parts[0] } : [];
  });
  const positive = positiveNodes(candidates.length > 0 ? nodes : []);
  return new Set(candidates.filter(({ base }) => !positive.has(base)).map(({ node }) => node));
}

/** Puts zero in the place of a power where the slope of the root `node` is infinite. */
function guardOf(node: Scalar): Guard {
  const [base, exponent] = asPower(node) as Pair;
  return (lowered) => finiteSlope(hasInfiniteSlope(base, exponent), lowered, printScalar(node, NODES_SHOWN));
}

function mayBeSingular(node: Scalar): boolean {
  if (node.kind === "call") return node.name !== "min" && node.name !== "max";
  return node.kind === "divide" || node.kind === "power";
}

function slopeOfOperation(node: Scalar, slopes: readonly Scalar[]): Scalar {
  const [first, second, third] = slopes;
  switch (node.kind) {
    case "add":
      return add(first, second);
    case "multiply":
      return add(multiply(node.operands[1], first), multiply(node.operands[0], second));
    case "divide":
      return divide(subtract(first, multiply(node, second)), node.operands[1]);
    case "power":
      return slopeOfPower(node, slopes);
    case "call":
      return slopeOfCall(node, first, second);
    case "conditional":
      return conditional(node.operands[0], second, third);
    case "variable":
      return first;
    default:
      return zero;
  }
}

/** Never divides by the base, and takes its logarithm only if the exponent varies: x**2 must be right for x ≤ 0. */
function slopeOfPower(node: Scalar, [ofBase, ofExponent = zero]: readonly Scalar[], guard?: Guard): Scalar {
  const [base, exponent] = asPower(node) as Pair;
  const lowered = power(base, subtract(exponent, one));
  const byBase = multiply(exponent, guard?.(lowered) ?? lowered);
  const byExponent = is(ofExponent, 0) ? zero : multiply(node, call("ln", base));
  // Both terms can be 0 × ∞ at a zero base, where their limit is 0.
  const isBaseZero = compare("eq", base, zero);
  const areBothZero = and(isBaseZero, compare("eq", exponent, zero));
  return add(
    multiply(conditional(areBothZero, zero, byBase), ofBase),
    multiply(conditional(isBaseZero, zero, byExponent), ofExponent),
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
    case "bessel_J":
    case "bessel_Y":
    case "bessel_I":
    case "bessel_K":
      return multiply(slopeOfBessel(node), second);
    case "min":
      return conditional(compare("lt", x, y), first, second);
    case "max":
      return conditional(compare("gt", x, y), first, second);
  }
}

/** From the neighbouring orders, which unlike the other recurrences needs no division by x. */
function slopeOfBessel({ name, operands: [order, x] }: Call): Scalar {
  const [below, above] = [-1, 1].map((step) => call(name, add(order, number(step)), x));
  const isModified = name === "bessel_I" || name === "bessel_K";
  return multiply(number(name === "bessel_K" ? -0.5 : 0.5), isModified ? add(below, above) : subtract(below, above));
}
