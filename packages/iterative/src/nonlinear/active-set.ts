import { InputError } from "@weakform/runtime";
import type { BoxBounds, NonlinearSystem } from "./api.js";

/** Refuses bounds that no state can meet. */
export function checkBounds({ lower, upper }: BoxBounds, size: number): void {
  if (lower?.length !== size || upper?.length !== size) {
    throw new InputError(`Expected ${size} lower and upper bounds, but got ${lower?.length} and ${upper?.length}.`);
  }
  const stray = lower.findIndex((least, k) => !(least <= upper[k] && least < Infinity && upper[k] > -Infinity));
  if (stray >= 0) {
    throw new InputError(
      `A lower bound must not exceed its upper bound, but unknown ${stray} has ${lower[stray]} and ${upper[stray]}.`,
    );
  }
}

/** Moves the state into its bounds, and says whether it had to. */
export function clamp({ state, bounds, ranks }: NonlinearSystem): boolean {
  let isClipped = false;
  for (let k = 0; bounds && k < state.length; k++) {
    const value = Math.min(bounds.upper[k], Math.max(bounds.lower[k], state[k]));
    isClipped ||= value !== state[k];
    state[k] = value;
  }
  return bounds && ranks ? ranks.some(isClipped) : isClipped;
}

/** Marks the unknowns that the residual presses against a bound. */
export function activeSet(
  { state, bounds, fieldStarts }: NonlinearSystem,
  residual: Float64Array,
): Uint8Array | undefined {
  if (!bounds) return undefined;
  const { lower, upper, isReversed = [] } = bounds;
  const held = new Uint8Array(state.length);
  for (let field = 0; field + 1 < fieldStarts.length; field++) {
    for (let k = fieldStarts[field]; k < fieldStarts[field + 1]; k++) {
      const force = isReversed[field] ? residual[k] : -residual[k];
      const isPressed = force < 0 ? state[k] === lower[k] : force > 0 && state[k] === upper[k];
      if (isPressed || lower[k] === upper[k]) held[k] = 1;
    }
  }
  return held;
}

/** The vector without its held entries. */
export function reduced(vector: Float64Array, held: Uint8Array | undefined): Float64Array {
  return held ? vector.map((value, k) => (held[k] ? 0 : value)) : vector;
}

/** Whether two active sets are the same. */
export function isSameSet(first: Uint8Array | undefined, second: Uint8Array | undefined): boolean {
  return first && second ? first.every((flag, k) => flag === second[k]) : first === second;
}
