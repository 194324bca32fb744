import { InputError } from "../errors.js";
import { INSTRUCTIONS, type Operation, type ValueType } from "./instructions.js";
import type { Term } from "./syntax.js";

/** A value, or a number that stands for a constant of the same type. */
export type Operand<T extends ValueType> = Value<T> | number;

/** The result of a comparison: 0 or 1 for scalars, a mask of bits for each lane of a vector. */
export type Truth<T extends ValueType> = T extends "f64x2" | "f32x4" ? Value<T> : Value<"i32">;

/** The term of an operand, which must have the given type. */
export function termOf<T extends ValueType>(type: T, operand: Operand<T>): Term {
  if (typeof operand === "number") {
    if (type === "i32" && !Number.isInteger(operand)) {
      throw new InputError(`Expected a whole number for an i32, but got ${operand}.`);
    }
    return { kind: "constant", type, value: operand };
  }
  if (operand.type !== type) throw new InputError(`Expected a value of type ${type}, but got one of ${operand.type}.`);
  return operand.term;
}

/** Applies an operation, which must exist for the type of its first operand. */
export function operate<T extends ValueType>(
  type: T,
  operation: Operation,
  operands: readonly Term[],
  lanes?: readonly number[],
): Value<T> {
  if (INSTRUCTIONS[operation][operands[0].type] === undefined) {
    throw new InputError(`There is no operation "${operation}" on values of type ${operands[0].type}.`);
  }
  return new Value<T>({ kind: "operation", type, operation, operands, lanes });
}

/**
 * A typed expression in a kernel. It is a recipe, evaluated wherever it is used: `k.let` evaluates it once.
 * Integers compare as signed, except in `below`. Bitwise operations and shifts see a vector as two 64-bit words.
 */
export class Value<T extends ValueType> {
  /** The type of the value. */
  readonly type: T;

  /** @internal */
  constructor(/** @internal */ readonly term: Term) {
    this.type = term.type as T;
  }

  /** The sum with another value. */
  add(other: Operand<T>): Value<T> {
    return other === 0 && this.type === "i32" ? this : this.binary("add", other);
  }
  /** This value minus another. */
  sub(other: Operand<T>): Value<T> {
    return this.binary("sub", other);
  }
  /** The product with another value. */
  mul(other: Operand<T>): Value<T> {
    return other === 1 ? this : this.binary("mul", other);
  }
  /** The quotient by another value. That of integers is a whole number. */
  div(other: Operand<T>): Value<T> {
    return this.binary("div", other);
  }
  /** The remainder of a division of integers. */
  rem(other: Operand<T>): Value<T> {
    return this.binary("rem", other);
  }
  /** The smaller of this value and another. */
  min(other: Operand<T>): Value<T> {
    return this.binary("min", other);
  }
  /** The larger of this value and another. */
  max(other: Operand<T>): Value<T> {
    return this.binary("max", other);
  }
  /** The bitwise "and", which also joins truth values. */
  and(other: Operand<T>): Value<T> {
    return this.binary("and", other);
  }
  /** The bitwise "or", which also joins truth values. */
  or(other: Operand<T>): Value<T> {
    return this.binary("or", other);
  }
  /** The bitwise "exclusive or". */
  xor(other: Operand<T>): Value<T> {
    return this.binary("xor", other);
  }
  /** The bits, moved towards the high end. */
  shiftLeft(bits: Operand<"i32">): Value<T> {
    return operate(this.type, "shiftLeft", [this.term, termOf("i32", bits)]);
  }
  /** The bits, moved towards the low end. */
  shiftRight(bits: Operand<"i32">): Value<T> {
    return operate(this.type, "shiftRight", [this.term, termOf("i32", bits)]);
  }

  /** The negative. */
  neg(): Value<T> {
    return this.unary("neg");
  }
  /** The absolute value. */
  abs(): Value<T> {
    return this.unary("abs");
  }
  /** The square root. */
  sqrt(): Value<T> {
    return this.unary("sqrt");
  }
  /** The largest whole number that is not above it. */
  floor(): Value<T> {
    return this.unary("floor");
  }
  /** The nearest whole number. A tie goes to the even one. */
  nearest(): Value<T> {
    return this.unary("nearest");
  }
  /** The opposite of a truth value. */
  not(): Value<T> {
    return this.unary("not");
  }

  /** Whether it equals another value. */
  eq(other: Operand<T>): Truth<T> {
    return this.compare("eq", other);
  }
  /** Whether it differs from another value. */
  ne(other: Operand<T>): Truth<T> {
    return this.compare("ne", other);
  }
  /** Whether it is less than another value. */
  lt(other: Operand<T>): Truth<T> {
    return this.compare("lt", other);
  }
  /** Whether it is at most another value. */
  le(other: Operand<T>): Truth<T> {
    return this.compare("le", other);
  }
  /** Whether it is greater than another value. */
  gt(other: Operand<T>): Truth<T> {
    return this.compare("gt", other);
  }
  /** Whether it is at least another value. */
  ge(other: Operand<T>): Truth<T> {
    return this.compare("ge", other);
  }
  /** Unsigned "less than": the comparison for addresses, which may lie above 2 GiB. */
  below(other: Operand<T>): Truth<T> {
    return this.compare("below", other);
  }

  /** One of a vector's two doubles. */
  lane(this: Value<"f64x2">, lane: 0 | 1): Value<"f64"> {
    return operate("f64", "lane", [this.term], [lane]);
  }
  /** Whether a mask is set in any lane. */
  anyLane(this: Value<"f64x2"> | Value<"f32x4">): Value<"i32"> {
    return operate("i32", "anyLane", [this.term]);
  }
  /** A vector with this double in both lanes. */
  splat(this: Value<"f64">): Value<"f64x2"> {
    return operate("f64x2", "splat", [this.term]);
  }
  /** These two doubles rounded to floats, in the first two of four lanes. The others are zero. */
  toFloats(this: Value<"f64x2">): Value<"f32x4"> {
    return operate("f32x4", "demote", [this.term]);
  }
  /** The first two of four floats, as doubles. */
  toDoubles(this: Value<"f32x4">): Value<"f64x2"> {
    return operate("f64x2", "promote", [this.term]);
  }
  /** This integer as a double. */
  toDouble(this: Value<"i32">): Value<"f64"> {
    return operate("f64", "toDouble", [this.term]);
  }

  private unary(operation: Operation): Value<T> {
    return operate(this.type, operation, [this.term]);
  }
  private binary(operation: Operation, other: Operand<T>): Value<T> {
    return operate(this.type, operation, [this.term, termOf(this.type, other)]);
  }
  private compare(operation: Operation, other: Operand<T>): Truth<T> {
    const type = this.type === "f64x2" || this.type === "f32x4" ? this.type : "i32";
    return operate(type, operation, [this.term, termOf(this.type, other)]) as Truth<T>;
  }
}
