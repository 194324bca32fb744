import { smallestEntry } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import type { BoxBounds, NonlinearSystem } from "./api.js";

/** A computed null vector is accurate to about this share of its largest entry. */
const NEGLIGIBLE = 1e-8;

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

/**
 * Moves the state along a null vector of the Jacobian, as the load drives it, until a bound stops it. That is how a body
 * that only contact holds comes to rest. Returns the set with the unknowns that have stopped it, unless none can.
 */
export function dropOntoBounds(
  system: NonlinearSystem,
  residual: Float64Array,
  held: Uint8Array,
  nullVector: Float64Array,
): Uint8Array | undefined {
  const { state, fieldStarts, ranks } = system;
  const { lower, upper, isReversed = [] } = system.bounds as BoxBounds;
  const own = [0, 0];
  for (let field = 0; field + 1 < fieldStarts.length; field++) {
    for (let k = fieldStarts[field]; k < fieldStarts[field + 1]; k++) {
      const work = held[k] ? 0 : (isReversed[field] ? 1 : -1) * residual[k] * nullVector[k];
      own[0] += work;
      own[1] += Math.abs(work);
    }
  }
  const [net, gross] = ranks?.sum(own) ?? own;
  const stopped = held.slice();
  const largest = (own: number): number => ranks?.max([own])[0] ?? own;
  if (!(Math.abs(net) > NEGLIGIBLE * gross)) {
    // No load drives this motion. A prop holds it for one step, in which another motion may bring the body to rest.
    const heights = nullVector.map(Math.abs);
    const height = largest(heights.reduce((most, own) => Math.max(most, own), 0));
    for (let k = 0; k < state.length; k++) if (heights[k] === height) stopped[k] = 1;
    return stopped;
  }
  const sense = Math.sign(net);
  const distances = nullVector.map((entry, k) => {
    if (held[k] || !(Math.abs(entry) > NEGLIGIBLE)) return Infinity;
    return ((sense * entry > 0 ? upper[k] : lower[k]) - state[k]) / (sense * entry);
  });
  const distance = -largest(-smallestEntry(distances));
  if (distance === Infinity) return undefined;
  for (let k = 0; k < state.length; k++) {
    if (distances[k] <= (1 + NEGLIGIBLE) * distance) {
      stopped[k] = 1;
      state[k] = sense * nullVector[k] > 0 ? upper[k] : lower[k];
    } else if (!held[k]) state[k] += sense * distance * nullVector[k];
  }
  clamp(system);
  return stopped;
}

/** The vector without its held entries. */
export function reduced(vector: Float64Array, held: Uint8Array | undefined): Float64Array {
  return held ? vector.map((value, k) => (held[k] ? 0 : value)) : vector;
}

/** Whether two active sets are the same. */
export function isSameSet(first: Uint8Array | undefined, second: Uint8Array | undefined): boolean {
  return first && second ? first.every((flag, k) => flag === second[k]) : first === second;
}
