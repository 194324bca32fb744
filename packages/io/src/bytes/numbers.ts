import type { Scanner } from "./scanner.js";

/** How a binary number is stored. */
export interface NumberType {
  readonly size: number;
  readonly isInteger: boolean;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

function integer(size: number, get: NumberType["get"]): NumberType {
  return { size, isInteger: true, get };
}

const low = (view: DataView, at: number, little: boolean): number => view.getUint32(little ? at : at + 4, little);

/** The types of binary number, by the names that VTK gives them. Integers past 2⁵³ are rounded. */
export const NUMBER_TYPES: ReadonlyMap<string, NumberType> = new Map([
  ["Int8", integer(1, (view, at) => view.getInt8(at))],
  ["UInt8", integer(1, (view, at) => view.getUint8(at))],
  ["Int16", integer(2, (view, at, little) => view.getInt16(at, little))],
  ["UInt16", integer(2, (view, at, little) => view.getUint16(at, little))],
  ["Int32", integer(4, (view, at, little) => view.getInt32(at, little))],
  ["UInt32", integer(4, (view, at, little) => view.getUint32(at, little))],
  [
    "Int64",
    integer(8, (view, at, little) => view.getInt32(little ? at + 4 : at, little) * 2 ** 32 + low(view, at, little)),
  ],
  [
    "UInt64",
    integer(8, (view, at, little) => view.getUint32(little ? at + 4 : at, little) * 2 ** 32 + low(view, at, little)),
  ],
  ["Float32", { size: 4, isInteger: false, get: (view, at, little) => view.getFloat32(at, little) }],
  ["Float64", { size: 8, isInteger: false, get: (view, at, little) => view.getFloat64(at, little) }],
]);

/** The numbers that some bytes hold. */
export function binaryNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(Math.floor(bytes.length / type.size));
  for (let k = 0; k < values.length; k++) values[k] = type.get(view, k * type.size, littleEndian);
  return values;
}

/** The next `count` numbers in text. */
export function textNumbers(scanner: Scanner, count: number, isInteger: boolean): Float64Array {
  const values = new Float64Array(scanner.checked(count, "numbers", 2));
  for (let k = 0; k < count; k++) values[k] = isInteger ? scanner.integer() : scanner.real();
  return values;
}

/** The most that DEFLATE can shrink data by, with some to spare. */
const MOST_EXPANSION = 1100;
const MOST_BYTES = 2 ** 31 - 1;

/** Keeps all that is unpacked from a file in proportion to the file's size. */
export class Allowance {
  private left: number;

  constructor(fileSize: number) {
    this.left = Math.min(MOST_EXPANSION * fileSize, MOST_BYTES);
  }

  /** Takes some bytes from it, and tells whether there were as many. */
  spend(bytes: number): boolean {
    this.left -= bytes;
    return bytes >= 0 && this.left >= 0;
  }
}

/** What to say of data that an `Allowance` does not cover. */
export function tooLarge(bytes: number): string {
  return `${bytes} bytes of data are announced, but a file unpacks to at most ${MOST_EXPANSION} times its size, and 2 GiB.`;
}
