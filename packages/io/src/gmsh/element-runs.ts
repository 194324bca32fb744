import type { Scanner } from "../bytes/scanner.js";

// These loops take most of the time of a large file. Each reads up to `count` elements of `width` nodes into `out`,
// as rows by way of `rowTable`, and stops before the first that the general reader must take or refuse.

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const ZERO = 48;
const MOST_DIGITS = 9;

/** Reads elements in little-endian numbers of 64 bits, and tells how many. */
export function readBinaryRun(
  scanner: Scanner,
  rowTable: Int32Array,
  out: Int32Array,
  start: number,
  width: number,
  count: number,
): number {
  const { view } = scanner;
  const stride = 8 * (width + 1);
  const available = Math.min(count, Math.floor(scanner.remaining / stride));
  for (let element = 0; element < available; element++) {
    for (let k = 0, at = scanner.position + 8; k < width; k++, at += 8) {
      const tag = view.getInt32(at, true);
      if (view.getInt32(at + 4, true) !== 0 || tag < 0 || tag >= rowTable.length || rowTable[tag] === 0) return element;
      out[start + element * width + k] = rowTable[tag] - 1;
    }
    scanner.position += stride;
  }
  return available;
}

/** Reads elements that each fill a line with numbers apart by single spaces, and tells how many. */
export function readTextRun(
  scanner: Scanner,
  rowTable: Int32Array,
  out: Int32Array,
  start: number,
  width: number,
  count: number,
): number {
  const { bytes } = scanner;
  const lastStart = bytes.length - (MOST_DIGITS + 2) * (width + 2);
  for (let element = 0; element < count; element++) {
    let position = scanner.position;
    if (position > lastStart) return element;
    if (bytes[position] === CARRIAGE_RETURN) position++;
    if (bytes[position++] !== LINE_FEED) return element;
    // The element's own tag comes first.
    for (let k = -1; k < width; k++) {
      const first = position;
      let tag = 0;
      for (let digit = bytes[position] - ZERO; digit >>> 0 < 10; digit = bytes[++position] - ZERO) {
        tag = (Math.imul(tag, 10) + digit) | 0;
      }
      if (position === first || position > first + MOST_DIGITS) return element;
      if (bytes[position] === SPACE) position++;
      if (k < 0) continue;
      if (tag >= rowTable.length || rowTable[tag] === 0) return element;
      out[start + element * width + k] = rowTable[tag] - 1;
    }
    if (bytes[position] !== LINE_FEED && bytes[position] !== CARRIAGE_RETURN) return element;
    scanner.position = position;
  }
  return count;
}
