import type { KernelBuilder, Value } from "@weakform/runtime";

/** A count or an address in a kernel. */
export type Integer = Value<"i32">;

/** The most pivots in one panel. */
export const WIDEST_PANEL = 128;

/** The same for small fronts, since the work within a panel is the slower part. */
export const NARROW_PANEL = 32;

/** The address of an entry in an array of doubles. */
export function doubleAt(array: Integer, index: Integer): Integer {
  return array.add(index.shiftLeft(3));
}

/** An entry of an array of integers. */
export function integerAt(k: KernelBuilder, array: Integer, index: Integer, shift = 0): Integer {
  return k.load("i32", array.add(index.shiftLeft(2)), 4 * shift);
}

/** Parameters that are all counts or addresses. */
export function integers<const Name extends string>(...names: Name[]): Record<Name, "i32"> {
  return Object.fromEntries(names.map((name) => [name, "i32"])) as Record<Name, "i32">;
}

/**
 * The factor is a sequence of records, one for each panel. A record has this header; then for each pivot the diagonal
 * and subdiagonal entry of D⁻¹, as doubles; then one side for L and, if unsymmetric, one for Uᵀ. A side has the unknowns
 * of its rows, then the strict triangle of its pivot rows by rows, then its other rows in tiles.
 */
export const HEADER = { pivots: 0, tiles: 4, triangleOffset: 8, tilesOffset: 12, sideBytes: 16, bytes: 20, end: 32 };

/** The last bytes of a record repeat its length, for walking backwards. */
export const FOOTER_BYTES = 16;

/** About how many numbers one side of a front's records takes. */
export function sideEntries(pivots: number, size: number): number {
  return (pivots + 1) * (size + 12 - pivots / 2);
}
