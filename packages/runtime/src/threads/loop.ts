import type { Arena } from "../arena.js";
import { type Element, KernelArray } from "../kernel/array.js";
import type { KernelBuilder, Variable } from "../kernel/builder.js";
import type { ValueType } from "../kernel/instructions.js";
import { type Kernel, kernel } from "../kernel/kernel.js";
import type { Job } from "./pool.js";

/** The engine swaps in optimised code only between calls, so no call should be long. */
const USUAL_STEP = 4096;

/** A loop's operands by name: arrays, by the kind of their elements, and numbers. */
type Signature = Record<string, Element | "integer" | "real">;

/** The operands of a loop, and the ends of its range, as its body sees them. */
type Inside<S extends Signature> = Record<"first" | "end", Variable<"i32">> & {
  [Name in keyof S]: S[Name] extends Element ? KernelArray<S[Name]> : Variable<S[Name] extends "real" ? "f64" : "i32">;
};

/** An array in the arena. With a stride, each thread has its own. */
interface Located {
  /** Where it starts, in bytes. */
  readonly address: number;
  /** The bytes from one thread's array to the next one's. */
  readonly threadStride?: number;
}

/** The operands of a loop as its caller gives them: arrays in the arena, and numbers. */
type Operands<S extends Signature> = { readonly [Name in keyof S]: S[Name] extends Element ? Located : number };

/** A range of indices that one thread goes through, with its operands. */
type Part<S extends Signature> = Operands<S> & { readonly first: number; readonly end: number };

/** A kernel that works on the indices from `first` up to `end`, and the ways to spread it over an arena's threads. */
export class ParallelLoop<const S extends Signature> {
  private readonly kernel: Kernel;
  private readonly names: string[];

  /** @param body Records the statements. A value that it returns is the result of a call. */
  constructor(name: string, signature: S, body: (k: KernelBuilder, operands: Inside<S>) => unknown) {
    this.names = Object.keys(signature);
    const types: Record<string, ValueType> = { first: "i32", end: "i32" };
    for (const key of this.names) types[key] = signature[key] === "real" ? "f64" : "i32";
    this.kernel = kernel(name, types, (k, variables) => {
      const operands: Record<string, unknown> = { ...variables };
      for (const [key, kind] of Object.entries(signature)) {
        if (kind !== "integer" && kind !== "real")
          operands[key] = new KernelArray(k, kind, variables[key] as Variable<"i32">);
      }
      return body(k, operands as Inside<S>);
    });
  }

  /** Goes through the indices below `count` in ranges of `step`, in any order, and returns each range's result. */
  run(arena: Arena, count: number, operands: Operands<S>, step = USUAL_STEP): number[] {
    const tasks = this.calls(0, count, operands, step).map((call) => [call]);
    return arena.results(this.job(tasks, operands));
  }

  /** Runs the parts at once, each in order, and returns the largest result in each. A negative step goes backwards. */
  runParts(arena: Arena, parts: readonly Part<S>[], step = USUAL_STEP): number[] {
    const tasks = parts.map((part) => this.calls(part.first, part.end, part, step));
    return parts.length > 0 ? arena.results(this.job(tasks, parts[0])) : [];
  }

  private calls(first: number, end: number, operands: Operands<S>, step: number): number[][] {
    const numbers = this.names.map((name) => {
      const operand: Located | number = operands[name];
      return typeof operand === "number" ? operand : operand.address;
    });
    const calls: number[][] = [];
    const length = Math.abs(step);
    for (let from = first; from < end; from += length) calls.push([from, Math.min(end, from + length), ...numbers]);
    return step < 0 ? calls.reverse() : calls;
  }

  private job(tasks: Job["tasks"], operands: Operands<S>): Job {
    const strides = this.names.map((name) => (operands[name] as Located).threadStride ?? 0);
    return { kernel: this.kernel, tasks, threadStrides: [0, 0, ...strides] };
  }
}

/** Cuts the indices below `count` into so many ranges of about one length. */
export function evenRanges(count: number, parts: number): { first: number; end: number }[] {
  const cut = (part: number): number => Math.floor((count * part) / parts);
  return Array.from({ length: parts }, (_, part) => ({ first: cut(part), end: cut(part + 1) }));
}
