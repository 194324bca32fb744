import { Coefficient, type Expression, split as splitExpression } from "@weakform/forms";
import { checkVector } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { cached, checkOptions, sizeOf, withinMemory } from "@weakform/runtime/internal";
import { checkSpace, type FunctionSpace } from "./function-space.js";

/** How to make a field. */
export interface FieldOptions {
  /** Shown in messages. */
  readonly name?: string;
  /** The array to keep the unknowns in. It is used as it is, not copied. */
  readonly values?: Float64Array;
}

/** A function in a space, given by its unknowns. It is an expression too, so forms can use it. */
export class Field extends Coefficient {
  /** The space that it lies in. */
  declare readonly space: FunctionSpace;
  readonly #values: Float64Array;
  readonly #parts = new Map<number, Field>();

  /** @internal */
  constructor(space: FunctionSpace, values: Float64Array, name?: string) {
    super(space, name);
    this.#values = values;
  }

  /** The unknowns. Change them in place, or assign an array to copy it in: assembly always reads the present values. */
  get values(): Float64Array {
    return this.#values;
  }

  set values(values: Float64Array) {
    checkVector("the field's values", values, this.#values.length);
    this.#values.set(values);
  }

  /** One field of a mixed one, by position or name. It shares its values, and in forms it is that part of the whole. */
  sub(part: number | string): Field {
    const { space, firstComponent, components } = this.space.sub(part);
    if (!space)
      throw new InputError("Only a field in a mixed space has fields as parts. Take a component by its index: u[0].");
    return cached(this.#parts, firstComponent, () => {
      const { offset } = this.space.leaves[components[0].leaf];
      const name = typeof part === "string" ? part : this.space.names[part];
      const view = new Field(space, this.values.subarray(offset, offset + space.dofCount), name);
      return Object.assign(view, {
        components: this.components.slice(firstComponent, firstComponent + sizeOf(space.shape)),
      });
    });
  }

  /** A field with the same values, and an array of its own. */
  clone(): Field {
    return new Field(this.space, this.values.slice(), this.name);
  }
}

/**
 * A new field, zero unless it is given values.
 *
 * @example
 * ```ts
 * import { evaluate, field, functionSpace, unitSquare } from "weakform";
 *
 * const u = field(functionSpace(unitSquare(4), "Lagrange", 1));
 * u.values.fill(20);
 * console.log(evaluate(u, [0.3, 0.7])[0].toFixed(1)); // → 20.0
 * ```
 */
export function field(space: FunctionSpace, options: FieldOptions = {}): Field {
  checkSpace(space);
  checkOptions("field", options, ["name", "values"]);
  const values =
    options.values ?? withinMemory(`a field of ${space.dofCount} unknowns`, () => new Float64Array(space.dofCount));
  checkVector("the field's values", values, space.dofCount);
  return new Field(space, values, options.name);
}

/** The fields of a field in a mixed space, which share its values. Any other field is its only part. */
export function split(whole: Field): Field[];
/** The parts of a test or trial function in a mixed space. */
export function split(whole: Expression): Expression[];
export function split(whole: Expression): Expression[] {
  if (!(whole instanceof Field) || whole.space.subspaces.length === 0) return splitExpression(whole);
  return whole.space.subspaces.map((_, index) => whole.sub(index));
}
