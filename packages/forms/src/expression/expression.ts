import type { Domain } from "../domain.js";
import { FormError } from "../errors.js";
import { inspect, printScalar } from "../scalar/print.js";
import type { ArgumentSource, Scalar } from "../scalar/scalar.js";
import { argumentName } from "../scalar/terms.js";

let indicesMade = 0;

/** An index of index notation. Repeated in a product or a subscript, it is summed over. */
export class Index {
  /** Orders the free indices of an expression. */
  readonly id = indicesMade++;

  /** What messages call it. */
  readonly name?: string | undefined;

  constructor(name?: string) {
    this.name = name;
  }

  /** Its name in printed forms. */
  toString(): string {
    return this.name ?? `i${this.id}`;
  }
}

/** An index that is not yet summed over, with the number of values that it takes. */
export interface FreeIndex {
  /** The index that is not yet summed over. */
  readonly index: Index;
  /** How many values it runs through. */
  readonly extent: number;
}

/** The arguments and meshes that something was built from. They outlast the folding of its components to zero. */
export interface Origins {
  /** In order of number. */
  readonly arguments: readonly ArgumentSource[];
  /** The meshes that it lies on. */
  readonly domains: readonly Domain[];
}

/** What the builders take for an expression: numbers, and nested arrays for tensors, too. */
export type Operand = Expression | number | readonly Operand[];

/** An immutable tensor, expanded into scalars. */
export class Expression implements Origins {
  /** The extent of each axis of its value. A scalar has none. */
  readonly shape: readonly number[];
  /** In order of id. */
  readonly freeIndices: readonly FreeIndex[];
  /** Row-major over the shape and then the free indices. */
  readonly components: readonly Scalar[];
  /** The test and trial functions that it holds, in order of number. */
  readonly arguments: readonly ArgumentSource[];
  /** The meshes that it lies on. */
  readonly domains: readonly Domain[];

  constructor(
    shape: readonly number[],
    freeIndices: readonly FreeIndex[],
    components: readonly Scalar[],
    origins: Origins,
  ) {
    this.shape = shape;
    this.freeIndices = freeIndices;
    this.components = components;
    this.arguments = origins.arguments;
    this.domains = origins.domains;
  }

  /** The expression as text. */
  toString(): string {
    const extents = [...this.shape, ...this.freeIndices.map(({ extent }) => extent)];
    const entries = this.components.slice(0, 10).map((node) => printScalar(node, 40 / this.components.length));
    if (this.components.length > 9) return `tensor(${extents.join("×")}: ${entries.slice(0, 3).join(", ")}, …)`;
    const nest = (axis: number, flat: number): string => {
      if (axis === extents.length) return entries[flat];
      const rows = Array.from({ length: extents[axis] }, (_, row) => nest(axis + 1, flat * extents[axis] + row));
      return `[${rows.join(", ")}]`;
    };
    const subscript = [...this.shape.map(() => ":"), ...this.freeIndices.map(({ index }) => index)];
    return this.freeIndices.length === 0 ? nest(0, 0) : `${nest(0, 0)}[${subscript.join(", ")}]`;
  }

  /** How `console.log` shows it in Node. */
  [inspect](): string {
    return `${this.constructor.name} ${this.toString()}`;
  }
}

/** A comparison, or a logical combination of them: the first operand of `conditional`. */
export class Condition extends Expression {}

/** The origins of something built from `parts`, which must agree on the space of each argument. */
export function mergeOrigins(parts: readonly Origins[]): Origins {
  const byNumber = new Map<number, ArgumentSource>();
  const domains = new Set<Domain>();
  for (const part of parts) {
    for (const domain of part.domains) domains.add(domain);
    for (const argument of part.arguments) {
      if ((byNumber.get(argument.number) ?? argument).space !== argument.space) {
        throw new FormError(
          `Two different spaces supply ${argumentName(argument.number)}. For several fields, make one mixed space ` +
            "and take its testFunctions and trialFunctions.",
        );
      }
      byNumber.set(argument.number, argument);
    }
  }
  return { arguments: [...byNumber.values()].sort((a, b) => a.number - b.number), domains: [...domains] };
}
