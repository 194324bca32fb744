import { decimalToDouble } from "../bytes/decimal.js";
import type { Scanner } from "../bytes/scanner.js";

// Each of these loops reads up to `count` nodes into `out`, and stops before the first that the general reader must take
// or refuse. They tell how many they have read.

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;
const EXACT_HEAD = 1e14;
/** No plain line of three numbers is longer. */
const LONGEST_LINE = 128;
const LONGEST_MANTISSA = 30;

/** Reads points in little-endian doubles. */
export function readBinaryPoints(scanner: Scanner, out: Float64Array, start: number, count: number): number {
  const { view, position } = scanner;
  const available = 3 * Math.min(count, Math.floor(scanner.remaining / 24));
  let k = 0;
  for (; k < available; k++) {
    const value = view.getFloat64(position + 8 * k, true);
    if (!Number.isFinite(value)) break;
    out[start + k] = value;
  }
  const done = Math.floor(k / 3);
  scanner.position += 24 * done;
  return done;
}

/** Reads a number as C prints it into `out[index]`. Returns the position after it, or -1 if it is of another form. */
function readPlainNumber(bytes: Uint8Array, start: number, out: Float64Array, index: number): number {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  let position = first;
  let point = -1;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (; position < first + LONGEST_MANTISSA; position++) {
    const digit = bytes[position] - ZERO;
    if (digit < 0 || digit > 9) {
      if (digit !== POINT - ZERO || point >= 0 || position === first) break;
      point = position;
    } else if (head < EXACT_HEAD) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  if (position === first) return -1;
  let exponent = point < 0 ? 0 : point + 1 - position;
  if (bytes[position] === LOWER_E) {
    const sign = bytes[position + 1];
    const tens = bytes[position + 2] - ZERO;
    const units = bytes[position + 3] - ZERO;
    if ((sign !== PLUS && sign !== MINUS) || tens >>> 0 > 9 || units >>> 0 > 9) return -1;
    exponent += sign === MINUS ? 0 - (10 * tens + units) : 10 * tens + units;
    position += 4;
  }
  const value = decimalToDouble(head, tail, tailDigits, exponent);
  if (bytes[position] > SPACE) return -1;
  // Rounding noise, such as 6.1e-17 for a zero, has a far exponent.
  const exact = Number.isNaN(value) ? Number(String.fromCharCode(...bytes.subarray(first, position))) : value;
  out[index] = isNegative ? -exact : exact;
  return position;
}

/** Reads points that each fill a line with three numbers apart by single spaces. */
export function readTextPoints(scanner: Scanner, out: Float64Array, start: number, count: number): number {
  const { bytes } = scanner;
  for (let node = 0; node < count; node++) {
    let position = scanner.position;
    if (position > bytes.length - LONGEST_LINE) return node;
    if (bytes[position] === CARRIAGE_RETURN) position++;
    for (let axis = 0; axis < 3; axis++) {
      if (bytes[position] !== (axis === 0 ? LINE_FEED : SPACE)) return node;
      position = readPlainNumber(bytes, position + 1, out, start + 3 * node + axis);
      if (position < 0) return node;
    }
    if (bytes[position] !== LINE_FEED && bytes[position] !== CARRIAGE_RETURN) return node;
    scanner.position = position;
  }
  return count;
}
