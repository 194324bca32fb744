import { InputError } from "@weakform/runtime";

/** Indicators this close are a tie, which the cells' numbers settle, so that rounding and units do not. */
const TIE = 1e-7;
/** Rounding may leave a square this far below zero, as a share of the largest. */
const ROUNDING = 1e-10;

/** Refuses a share of the estimate that cannot be marked. */
export function checkFraction(fraction: number): void {
  if (typeof fraction === "number" && fraction > 0 && fraction <= 1) return;
  throw new InputError(`The fraction to mark must be above 0 and at most 1, but got ${fraction}.`);
}

/** The sum of some squared indicators, which are checked to be such. */
export function totalOf(indicators: ArrayLike<number>): number {
  if (typeof indicators !== "object" || typeof indicators?.length !== "number") {
    throw new InputError("Expected one squared indicator for each cell, as assemblePerCell gives them.");
  }
  let [total, largest] = [0, 0];
  for (let cell = 0; cell < indicators.length; cell++) if (indicators[cell] > largest) largest = indicators[cell];
  for (let cell = 0; cell < indicators.length; cell++) {
    if (!(Number.isFinite(indicators[cell]) && indicators[cell] >= -ROUNDING * largest)) {
      throw new InputError(
        `An indicator is a square, so it is finite and not negative, but that of cell ${cell} is ${indicators[cell]}.`,
      );
    }
    total += indicators[cell];
  }
  return total;
}

/** Dörfler's marking: the fewest cells whose squared indicators make up a fraction of the sum of all, ascending. */
export function markDoerfler(indicators: ArrayLike<number>, fraction = 0.5): Int32Array {
  checkFraction(fraction);
  const total = totalOf(indicators);
  if (total === 0) return new Int32Array(0);
  const sorted = Float64Array.from(indicators).sort();
  // Summing what is left out, from the smallest up, loses no small indicator to rounding.
  const allowance = (1 - fraction) * total * (1 + TIE);
  let first = 0;
  for (let left = sorted[0]; first < sorted.length - 1 && left <= allowance; left += sorted[first]) first++;
  const [low, high] = [sorted[first] * (1 - TIE), sorted[first] * (1 + TIE)];
  let ties = sorted.subarray(first).filter((value) => value <= high).length;
  const marked = new Int32Array(sorted.length - first);
  for (let cell = 0, count = 0; count < marked.length; cell++) {
    if (indicators[cell] > high || (indicators[cell] >= low && ties-- > 0)) marked[count++] = cell;
  }
  return marked;
}
