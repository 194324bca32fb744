import type { KernelBuilder } from "./builder.js";
import type { Operand, Value } from "./value.js";

/** How the elements of an array are stored. */
export type Element = "u8" | "u16" | "i32" | "f32" | "f64";

/** The type of the value that reading an array's entry gives. */
type Loaded<E extends Element> = E extends "f32" | "f64" ? "f64" : "i32";

const SHIFTS = { u8: 0, u16: 1, i32: 2, f32: 2, f64: 3 };

/** An array as a kernel sees it. `next` is a fixed number of elements to add to an index. */
export class KernelArray<E extends Element> {
  constructor(
    private readonly k: KernelBuilder,
    private readonly element: E,
    /** Where the array starts, in bytes. */
    readonly address: Value<"i32">,
  ) {}

  /** The address of an element. */
  at(index: Value<"i32">): Value<"i32"> {
    return this.address.add(index.shiftLeft(SHIFTS[this.element]));
  }

  /** The entry at `index`, or `next` places after it. */
  get(index: Value<"i32">, next = 0): Value<Loaded<E>> {
    return this.k.load<Element>(this.element, this.at(index), next << SHIFTS[this.element]) as Value<Loaded<E>>;
  }

  /** Writes the entry at `index`, or `next` places after it. */
  set(index: Value<"i32">, value: Operand<Loaded<E>>, next = 0): void {
    this.k.store<Element>(this.element, this.at(index), value as Operand<"i32" | "f64">, next << SHIFTS[this.element]);
  }

  /** Adds to an element. */
  increment(index: Value<"i32">, amount: Operand<Loaded<E>>, next = 0): void {
    this.set(index, this.get(index, next).add(amount), next);
  }
}
