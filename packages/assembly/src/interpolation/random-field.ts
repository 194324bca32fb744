import { InputError } from "@weakform/runtime";
import { checkOptions, randomStream } from "@weakform/runtime/internal";
import { Field, field } from "../spaces/field.js";
import type { FunctionSpace } from "../spaces/function-space.js";

/** The options of `randomField`. */
export interface RandomFieldOptions {
  /** A whole number, 0 by default. One seed gives the same unknowns in every run. */
  readonly seed?: number;
  /** The least and the largest value, by default −1 and 1. */
  readonly range?: readonly [number, number];
}

/** Sets each unknown of a field, or of a new one in a space, to an independent number that is uniform in a range. */
export function randomField(target: Field | FunctionSpace, options: RandomFieldOptions = {}): Field {
  checkOptions("randomField", options, ["seed", "range"]);
  const { seed = 0, range = [-1, 1] } = options;
  if (!(Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && range[0] <= range[1])) {
    throw new InputError(`The range of randomField is [least, largest], but got ${JSON.stringify(range)}.`);
  }
  const result = target instanceof Field ? target : field(target);
  const { values, space } = result;
  const seeds = randomStream(seed);
  // Each rank takes a stream of its own, or the parts of a mesh would repeat each other.
  for (let rank = 0; rank < space.mesh.ranks.rank; rank++) seeds();
  const next = randomStream(Math.floor(seeds() * 2 ** 32));
  for (let dof = 0; dof < values.length; dof++) values[dof] = range[0] + (range[1] - range[0]) * next();
  space.ownership.update(values);
  return result;
}
