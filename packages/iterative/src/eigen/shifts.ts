import { SolveError, warn } from "@weakform/runtime";
import { FAR, type Pencil, ROUND_OFF_REMEDY, type Shift } from "./pencil.js";
import type { Eigenpair } from "./verification.js";

/** The search above a bound starts with the eigenvalues within this multiple of the largest scale. */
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
/** The factor between the shifts that look for an end of the spectrum. */
const STRIDE = 1000;

/**
 * A shift with the same eigenvalues above it as `bound`, and a fair share of the way to the first, so that those just
 * below the bound do not drown them. An eigenvalue within its own rounding error of the bound counts as below it.
 */
export function shiftAbove(pencil: Pencil, bound: number, count: number): Shift {
  const { least, largest } = pencil.scales;
  let high = 2 * Math.abs(bound) + FAR_END * largest;
  checkFarTarget(pencil, bound);
  let top = pencil.moveTo(bound + high, 1);
  const { margin, negatives } = countAtBound(pencil, bound);
  if (top.negatives - negatives < count) {
    top = endOfSpectrum(pencil, top);
    high = top.shift - bound;
  }
  const total = top.negatives;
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

/** Warns if a target lies so far out that the eigenvalues there may be lost in the round-off of the mass matrix. */
export function checkFarTarget(pencil: Pencil, target: number): void {
  const side = Math.sign(target);
  if (pencil.isFar(target)) endOfSpectrum(pencil, pencil.moveTo(side * FAR * pencil.scales.largest, side));
}

/**
 * A shift beyond all finite eigenvalues, on the side of a far one. A mode whose mass nearly cancels, as the elastic
 * energy of a slender column does, may lie past any gap. If round-off hides such modes, it warns and stays at the start.
 */
function endOfSpectrum(pencil: Pencil, start: Shift): Shift {
  const side = Math.sign(start.shift);
  const atInfinity = pencil.countAtInfinity(start.shift) ?? start.negatives;
  const isBeyond = (negatives?: number): boolean => negatives !== undefined && side * (negatives - atInfinity) >= 0;
  if (isBeyond(start.negatives)) return start;
  const limit = (FAR * pencil.scales.largest) / Number.EPSILON;
  for (let shift = STRIDE * start.shift; Math.abs(shift) < limit; shift *= STRIDE) {
    if (isBeyond(pencil.countBelow(shift, -side * MARGINS.narrow))) return pencil.moveTo(shift, side);
  }
  warn(
    "The eigenvalues of greatest size were passed over, so those that were found may not be the ones you want. " +
      "The mass matrix, which in buckling is the elastic stiffness, is zero on their modes but for round-off. " +
      `Either a support is missing and they are infinite, or they are lost in round-off. ${ROUND_OFF_REMEDY}`,
  );
  return start;
}

/** Warns if eigenvalues are lost in round-off, rather than being the exact zeros of a null space. Telling that may take factors. */
export function warnOfRoundOff(pencil: Pencil, pairs: readonly Eigenpair[], mayCount: boolean): void {
  if (pairs.some(({ massUncertainty }) => DOUBTFUL * massUncertainty > 1)) {
    warn(
      "The mass matrix, which in buckling is the elastic stiffness, is little larger than round-off on some modes, " +
        `so their eigenvalues may have few correct digits or none. ${ROUND_OFF_REMEDY}`,
    );
    return;
  }
  const sizes = pairs.map(({ value, uncertainty }) => Math.abs(value) / uncertainty || 0);
  const clear = sizes.filter((size) => size > MARGINS.wide);
  const hasZeros = clear.length < sizes.length;
  const gap = CLEAR_GAP * MARGINS.wide;
  const isDoubtful =
    clear.length > 0
      ? Math.min(...clear) < (hasZeros ? gap : DOUBTFUL)
      : mayCount && pencil.countBelow(0, gap) !== pencil.countBelow(0, MARGINS.wide);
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
    // Far out, the margin of a mode whose mass nearly cancels can be as wide as the bound itself.
    const nearby = bound + Math.abs(bound) / DOUBTFUL;
    if (pencil.isFar(bound) && (pencil.countBelow(nearby, 0) ?? 0) < negatives) continue;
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
  let low = pencil.moveTo(-FAR * pencil.scales.largest);
  for (let tries = 0; tries < 3 && low.negatives > 0; tries++) {
    const shift = STRIDE * low.shift;
    const negatives = pencil.countBelow(shift, MARGINS.narrow);
    if (negatives === undefined || negatives >= low.negatives) break;
    low = { shift, negatives };
  }
  if (low.negatives > 0) low = endOfSpectrum(pencil, low);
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
