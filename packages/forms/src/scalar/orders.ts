// A root has an infinite slope where its base is zero, yet an expression that holds one may be differentiable there, as
// |u| u is at u = 0. So the chain rule takes the root's slope as zero at such a point, and this file finds out whether
// that is right. If the terminals move by ε, what the slope then leaves out is O(ε^r), and the slope is the true
// derivative if r > 1. Orders such as r depend on which factors vanish, so they are computed with the values, as nodes.
import { add, and, call, compare, conditional, divide, multiply, negate, number, one, zero } from "./build.js";
import type { Scalar } from "./scalar.js";
import { branchCondition } from "./support.js";
import { argumentFree } from "./terms.js";

/** The order of what does not change at all. It is finite, so that a negative order can be added to it. */
const CONSTANT = number(1e6);
/** The order of a remainder that is not there. */
const NONE = number(Number.POSITIVE_INFINITY);
/** A smaller number counts as zero, since its square may underflow. */
const TINY = number(2 ** -500);
/** An order of 1 must not pass for more by rounding. */
const ABOVE_ONE = number(1 + 1e-9);

/** The orders in ε of a node near a point. */
export interface Orders {
  /** Of its value: positive if it vanishes at the point, and negative if it is unbounded. */
  readonly size: Scalar;
  /** Of its change. Nothing if it is constant. */
  readonly change?: Scalar;
  /** Of the part of its change that the slopes of roots leave out. Nothing if it holds no such root. */
  readonly remainder?: Scalar;
}

type Order = Scalar | undefined;
type Changes = Omit<Orders, "size">;

/** The base and the exponent of a power or a square root. */
export function asPower(node: Scalar): readonly [Scalar, Scalar] | undefined {
  if (node.kind === "call" && node.name === "sqrt") return [node.operands[0], number(0.5)];
  return node.kind === "power" ? node.operands : undefined;
}

/** The condition under which a power is finite and has an infinite slope. */
export function hasInfiniteSlope(base: Scalar, exponent: Scalar): Scalar {
  return and(and(compare("gt", exponent, zero), compare("lt", exponent, one)), compare("eq", base, zero));
}

/** The slope of a node where it is the true derivative, and NaN elsewhere. */
export function checkedSlope(slope: Scalar, { remainder }: Changes): Scalar {
  if (remainder === undefined) return slope;
  return multiply(conditional(compare("gt", remainder, ABOVE_ONE), one, number(Number.NaN)), slope);
}

/** The order of the remainder, if a node is the factor that `checkedSlope` adds. */
export function remainderCheckedBy(node: Scalar): Scalar | undefined {
  if (node.kind !== "conditional") return undefined;
  const [condition] = node.operands;
  return condition.kind === "compare" && condition.operands[1] === ABOVE_ONE ? condition.operands[0] : undefined;
}

/**
 * The orders of a node, from those of its operands.
 * @param isRoot Whether it is a power whose slope is taken as zero where it is infinite.
 */
export function ordersOf(node: Scalar, operands: readonly Orders[], isRoot: boolean): Orders {
  const changes = changesOf(node, operands, isRoot);
  return { ...changes, size: sizeOf(node, operands, changes.change) };
}

/** The orders of a terminal or a variable that the derivative is taken by. */
export function ordersOfVariable(node: Scalar): Orders {
  return { change: one, size: sizeOf(node, [], one) };
}

function vanishes(node: Scalar): Scalar {
  return compare("lt", call("abs", node), TINY);
}

function least(...orders: Order[]): Order {
  const known = orders.filter((order) => order !== undefined);
  if (known.length === 0) return undefined;
  return known.reduce((lowest, order) => (lowest === order ? order : call("min", lowest, order)));
}

function raised(order: Order, by: Scalar): Order {
  return order && add(order, by);
}

function either(condition: Scalar, ifTrue: Order, ifFalse: Order, absent: Scalar): Order {
  return (ifTrue ?? ifFalse) && conditional(condition, ifTrue ?? absent, ifFalse ?? absent);
}

function sizeOf(node: Scalar, operands: readonly Orders[], change: Order): Scalar {
  const sizes = operands.map(({ size }) => size);
  if (node.kind === "multiply") return add(sizes[0], sizes[1]);
  if ((node.terms & ~argumentFree) === 0) {
    return conditional(vanishes(node), change ?? CONSTANT, least(zero, change) as Scalar);
  }
  // A test or trial function has no value, so what holds one is judged by its coefficients.
  if (node.kind === "conditional") return conditional(node.operands[0], sizes[1], sizes[2]);
  return (node.kind === "add" ? least(...sizes) : sizes[0]) ?? zero;
}

function changesOf(node: Scalar, operands: readonly Orders[], isRoot: boolean): Changes {
  const [first, second] = operands;
  if (["compare", "and", "or", "not"].includes(node.kind) || operands.every(({ change }) => !change)) return {};
  if (node.kind === "multiply") return changesOfProduct(first, second);
  if (node.kind === "divide") {
    const reciprocal = divide(one, node.operands[1]);
    const changes = changesOfPower([node.operands[1], number(-1)], second, {}, false);
    return changesOfProduct(first, { ...changes, size: sizeOf(reciprocal, [], changes.change) });
  }
  const power = asPower(node);
  if (power) return changesOfPower(power, first, second ?? {}, isRoot);
  if (node.kind === "call" && node.name === "sign") {
    return { change: conditional(vanishes(node.operands[0]), zero, CONSTANT) };
  }
  // A mean's slope is checked point by point, before the mean is taken.
  if (node.kind === "mean") return { change: first.change };
  const isFirst = branchCondition(node);
  if (isFirst === undefined) {
    return {
      change: least(...operands.map(({ change }) => change)),
      remainder: least(...operands.map(({ remainder }) => remainder)),
    };
  }
  const [ifTrue, ifFalse] = operands.slice(-2);
  if (node.kind === "conditional" && node.slopeOfRoot !== undefined) {
    // The zero stands for this one point only, and all around it the other branch holds.
    return { change: ifFalse.change, remainder: either(isFirst, ifFalse.change, ifFalse.remainder, NONE) };
  }
  return {
    change: either(isFirst, ifTrue.change, ifFalse.change, CONSTANT),
    remainder: either(isFirst, ifTrue.remainder, ifFalse.remainder, NONE),
  };
}

function changesOfProduct(left: Orders, right: Orders): Changes {
  return {
    change: least(raised(left.change, right.size), raised(right.change, left.size)),
    remainder: least(raised(left.remainder, right.size), raised(right.remainder, left.size)),
  };
}

function changesOfPower(
  [base, exponent]: readonly [Scalar, Scalar],
  ofBase: Orders,
  ofExponent: Changes,
  isRoot: boolean,
): Changes {
  if (ofBase.change === undefined) return { change: ofExponent.change, remainder: ofExponent.remainder };
  // Where the base is O(ε^k), the power is O(ε^(pk)) and its slope by the base is O(ε^(pk − k)).
  const ofPower = conditional(compare("eq", exponent, zero), CONSTANT, multiply(exponent, ofBase.size));
  const gain = add(ofPower, negate(ofBase.size));
  const own = isRoot ? conditional(hasInfiniteSlope(base, exponent), ofPower, NONE) : undefined;
  return {
    change: least(add(ofBase.change, gain), ofExponent.change),
    remainder: least(own, raised(ofBase.remainder, gain), ofExponent.remainder),
  };
}
