import { SolveError, warn } from "@weakform/runtime";
import type { Pencil, Shift } from "./pencil.js";

/** No finite eigenvalue of a usable mass matrix lies past this multiple of the largest scale. */
const FAR_END = 1e6;
/**
 * Within so many times its uncertainty, an eigenvalue counts as lying at a bound. Assembly moves those of rigid
 * motions by up to 3 times, but mostly by far less, so the narrow margin serves where the wide one leaves a doubt.
 */
const MARGINS = { wide: 16, narrow: 1 };
/** Eigenvalues within a margin are trusted to lie exactly at the bound only if the next is this many margins away. */
const CLEAR_GAP = 60;
/** An eigenvalue of fewer uncertainties than this may have under two correct digits. */
const DOUBTFUL = 50;
const ROUND_OFF_REMEDY =
  "That happens for very thin structures, and for extreme gradings or contrasts. " +
  "Use a beam or plate model, a coarser mesh or a milder contrast.";

/**
 * A shift with the same eigenvalues above it as `bound`, and a fair share of the way to the first, so that those just
 * below the bound do not drown them. An eigenvalue within its own rounding error of the bound counts as below it.
 */
export function shiftAbove(pencil: Pencil, bound: number, count: number): Shift {
  const { least, largest } = pencil.scales;
  let high = 2 * Math.abs(bound) + FAR_END * largest;
  const total = pencil.moveTo(bound + high, 1).negatives;
  const { margin, negatives } = countAtBound(pencil, bound);
  if (total - negatives < count) {
    const available = total - negatives;
    throw new SolveError(`Expected ${count} eigenvalues above ${bound}, but there are ${available}. Lower the bound.`);
  }
  let low = Number.EPSILON * (least + Math.abs(bound));
  while (high > 4 * low) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (pencil.countBelow(bound + middle, margin) === negatives) low = middle;
    else high = middle;
  }
  const start = pencil.moveTo(bound + low);
  if (start.negatives !== negatives) throw unresolved(bound);
  return start;
}

/** Warns if eigenvalues are lost in round-off, rather than being the exact zeros of a null space. */
export function warnOfRoundOff(pencil: Pencil, pairs: readonly { value: number; vector: Float64Array }[]): void {
  const sizes = pairs.map(({ value, vector }) => Math.abs(value) / pencil.uncertainty(value, vector) || 0);
  const clear = sizes.filter((size) => size > MARGINS.wide);
  const hasZeros = clear.length < sizes.length;
  const gap = CLEAR_GAP * MARGINS.wide;
  const isDoubtful =
    clear.length > 0
      ? Math.min(...clear) < (hasZeros ? gap : DOUBTFUL)
      : pencil.countBelow(0, gap) !== pencil.countBelow(0, MARGINS.wide);
  if (!isDoubtful) return;
  warn(
    `The eigenvalues nearest to 0 are little larger than round-off, and may have few correct digits or none. ${ROUND_OFF_REMEDY}`,
  );
}

/**
 * The negative pivots at a bound, where eigenvalues within rounding of it count as below it. It refuses if those may
 * be true ones above it, as the first modes of a very thin structure are: then no gap parts them from the next.
 */
function countAtBound(pencil: Pencil, bound: number): { margin: number; negatives: number } {
  for (const margin of [MARGINS.wide, MARGINS.narrow]) {
    const negatives = pencil.countBelow(bound, margin);
    if (negatives === undefined) continue;
    const isSameAt = (other: number): boolean => pencil.countBelow(bound, other) === negatives;
    if (isSameAt(CLEAR_GAP * margin) || isSameAt(-margin)) return { margin, negatives };
  }
  throw unresolved(bound);
}

function unresolved(bound: number): SolveError {
  return new SolveError(
    `Round-off in the matrices is too large to tell which eigenvalues lie above ${bound}, and which lie at it. ${ROUND_OFF_REMEDY}`,
  );
}

/** A shift below all eigenvalues, and about as near to the lowest as the lowest `count` are to each other. */
export function shiftBelowSpectrum(pencil: Pencil, count: number): Shift {
  const zero = pencil.moveTo(0);
  if (zero.negatives === 0) return zero;
  // Constraints, whose eigenvalues are infinite, give negative pivots at any shift.
  let low = pencil.moveTo(-100 * pencil.scales.largest);
  for (let tries = 0; tries < 3 && low.negatives > 0; tries++) {
    const lower = pencil.moveTo(1000 * low.shift);
    if (lower.negatives === low.negatives) break;
    low = lower;
  }
  if (low.negatives === zero.negatives) return zero;

  let high = Math.min(zero.shift, -1e-12 * pencil.scales.least);
  let sparseUpTo = zero.negatives - low.negatives <= count ? high : low.shift;
  while (high - low.shift > Math.max(sparseUpTo - high, -1e-8 * low.shift)) {
    const middle = pencil.moveTo(-Math.sqrt(-low.shift) * Math.sqrt(-high));
    if (middle.shift <= low.shift) break;
    if (middle.negatives - low.negatives <= count) sparseUpTo = Math.max(sparseUpTo, middle.shift);
    if (middle.negatives === low.negatives) low = middle;
    else high = middle.shift;
  }
  return low;
}
