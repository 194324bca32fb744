import type { KernelBuilder } from "../kernel/builder.js";
import { type Kernel, kernel } from "../kernel/kernel.js";
import type { Value } from "../kernel/value.js";
import { memoize } from "../memo.js";

/** Two doubles. */
export type Vector = Value<"f64x2">;

/** An unevaluated sum that carries about twice the digits of a double. */
export interface Extended {
  readonly high: Vector;
  readonly low: Vector;
}

/** A function of one vector, as a kernel that is built when first needed. */
export function unary(name: string, body: (k: KernelBuilder, x: Vector) => Vector): () => Kernel {
  return memoize(() => kernel(name, { x: "f64x2" }, (k, { x }) => body(k, x)));
}

/** n! */
export function factorial(n: number): number {
  return n <= 1 ? 1 : n * factorial(n - 1);
}

/** The sum of `coefficient(n) * x**n` over the first `terms` powers, by Horner's rule. */
export function series(k: KernelBuilder, x: Vector, terms: number, coefficient: (n: number) => number): Vector {
  const sum = k.let("sum", k.constant("f64x2", coefficient(terms - 1)));
  for (let n = terms - 2; n >= 0; n--) k.set(sum, k.multiplyAdd(sum, x, coefficient(n)));
  return sum;
}

/** `magnitude`, which is not negative, with the sign of `x`. */
export function withSignOf(magnitude: Vector, x: Vector): Vector {
  return magnitude.or(x.and(-0));
}

/** Multiplying by this and cancelling splits a double in two halves of 26 bits (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

/** Two halves whose products with other 26-bit numbers are exact. */
export function halves(value: number): [number, number] {
  const scaled = SPLITTER * value;
  const high = scaled - (scaled - value);
  return [high, value - high];
}

function split(k: KernelBuilder, value: Vector): Extended {
  const scaled = k.let("scaled", value.mul(SPLITTER));
  const high = k.let("upper", scaled.sub(scaled.sub(value)));
  return { high, low: k.let("lower", value.sub(high)) };
}

/** A product with its rounding error (Dekker). */
export function exactProduct(k: KernelBuilder, a: Vector, b: Vector): Extended {
  const [x, y] = [split(k, a), split(k, b)];
  const high = k.let("product", a.mul(b));
  const error = x.high.mul(y.high).sub(high).add(x.high.mul(y.low)).add(x.low.mul(y.high)).add(x.low.mul(y.low));
  return { high, low: k.let("error", error) };
}

/** A sum with its rounding error (Knuth). */
export function exactSum(k: KernelBuilder, a: Vector, b: Vector): Extended {
  const high = k.let("total", a.add(b));
  const share = k.let("share", high.sub(a));
  return { high, low: k.let("error", a.sub(high.sub(share)).add(b.sub(share))) };
}

/**
 * `usual` in the lanes where `isUsual` holds, and JavaScript's own function in the others.
 * A lane's result thus never depends on its neighbour.
 */
export function orFromHost(
  k: KernelBuilder,
  isUsual: Vector,
  usual: Vector,
  name: "sin" | "cos" | "pow" | "atan2",
  ...operands: Vector[]
): Vector {
  const host = { name: `Math.${name}`, arity: operands.length, call: Math[name] };
  const result = k.let("result", usual);
  const mask = k.let("isUsual", isUsual);
  k.if(mask.not().anyLane(), () => k.set(result, k.select(mask, result, k.callHost(host, ...operands))));
  return result;
}
