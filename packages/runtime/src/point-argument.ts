import { InputError } from "./errors.js";
import { warn } from "./warnings.js";

/** Text is still given, as for a log. In one dimension the array does convert to its one number. */
function toPrimitive(this: Float64Array, hint: string): string {
  if (hint !== "number" || this.length === 1) return this.join();
  throw new InputError(
    `A function of the position uses its first argument as a number, but that is the array of all ${this.length} ` +
      "coordinates. Write ([x, y]) => … in place of (x, y) => …, or use x[0] and x[1].",
  );
}

/**
 * Readies a point for a user's function, and returns it. Used as a number, as in `x > 0.5`, an array is NaN and every
 * comparison false. This one throws instead.
 */
export function pointArgument(x: Float64Array): Float64Array {
  return Symbol.toPrimitive in x ? x : Object.defineProperty(x, Symbol.toPrimitive, { value: toPrimitive });
}

const seen = new WeakSet<object>();

/** Warns once of a function of (x, y). If it uses only y, nothing but the names shows the slip. */
export function warnOfSeparateCoordinates(fn: (...values: never[]) => unknown): void {
  if (fn.length < 2 || seen.has(fn)) return;
  seen.add(fn);
  if (!/^[^(]*\(\s*(x|_x?)\s*,\s*y\s*[,)]/.test(String(fn))) return;
  warn(
    "A function of the position has the parameters (x, y), but it is given all coordinates as one array, so y is not " +
      "a coordinate. Write ([x, y]) => … instead.",
  );
}
