/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const SPLITTER = 2 ** 27 + 1;
/** Far above the relative error of the correction term, and small enough that near ties are rare. */
const DOUBT = 2 ** -40;

/** The rounding error of `product` = a·b, exactly (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to (head · 10^tailDigits + tail) · 10^exponent, for a head of at most 15 digits and a tail of
 * at most 4. Gives NaN where that cannot be told cheaply: for a far exponent, or very near a tie.
 */
export function decimalToDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (head === 0) return 0;
  if (Math.abs(exponent) >= POWERS.length || tailDigits > 4) return Number.NaN;
  const power = POWERS[Math.abs(exponent)];
  if (tailDigits === 0) return exponent < 0 ? head / power : head * power;

  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits], high) + tail;
  let estimate: number;
  let correction: number;
  if (exponent < 0) {
    estimate = high / power;
    const back = estimate * power;
    correction = (high - back - productError(estimate, power, back) + low) / power;
  } else {
    estimate = high * power;
    correction = productError(high, power, estimate) + low * power;
  }
  const margin = Math.abs(correction) * DOUBT + estimate * DOUBT * Number.EPSILON;
  const result = estimate + (correction - margin);
  return result === estimate + (correction + margin) ? result : Number.NaN;
}
