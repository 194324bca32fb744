import type { FiniteElement } from "@weakform/elements";
import { cached } from "@weakform/runtime/internal";

/** One reference derivative of one axis of an element's basis, at the points of one side. */
export interface BasisTable {
  readonly key: string;
  readonly element: FiniteElement;
  readonly side: number;
  readonly axis: number;
  /** How often it is differentiated in each reference direction. */
  readonly derivative: readonly number[];
}

/** Names a table. */
export function basisTable(
  element: FiniteElement,
  side: number,
  axis: number,
  derivative: readonly number[],
): BasisTable {
  return { key: `${element.key}/${side}/${axis}/${derivative}`, element, side, axis, derivative };
}

/** The table differentiated once more. */
export function differentiated({ element, side, axis, derivative }: BasisTable, direction: number): BasisTable {
  return basisTable(element, side, axis, derivative.with(direction, derivative[direction] + 1));
}

/** The polynomial degree that is left in a table; negative if it vanishes. */
export function remainingDegree({ element, derivative }: BasisTable): number {
  const { cell, polynomialDegree } = element;
  if (cell.isSimplex) return polynomialDegree - derivative.reduce((total, order) => total + order, 0);
  return derivative.some((order) => order > polynomialDegree) ? -1 : polynomialDegree;
}

/** The points of a kernel as one side sees them. */
export interface SidePoints {
  readonly points: Float64Array;
  readonly normal?: readonly number[];
}

/** Facets that lie alike on one side share that side's tables. */
const tablesAt = new WeakMap<SidePoints, Map<string, Float64Array>>();

/** Tabulates bases at one set of points. */
export class Tabulator {
  constructor(
    readonly weights: Float64Array,
    readonly sides: readonly SidePoints[],
  ) {}

  /** The values, by basis function and then by point. */
  values({ key, element, side, axis, derivative }: BasisTable): Float64Array {
    const known = cached(tablesAt, this.sides[side], () => new Map());
    return cached(known, key, () => {
      const { basisCount, valueSize } = element;
      const pointCount = this.weights.length;
      const byPoint = element.tabulate(this.sides[side].points, [...derivative]);
      const values = new Float64Array(basisCount * pointCount);
      for (let point = 0; point < pointCount; point++) {
        for (let i = 0; i < basisCount; i++) {
          values[i * pointCount + point] = byPoint[(point * basisCount + i) * valueSize + axis];
        }
      }
      return values;
    });
  }
}

/** Lays out the constant data of a kernel. The offsets are fixed; the contents depend on where the points lie. */
export class TableSet {
  private readonly entries = new Map<string, { offset: number; make: (tabulator: Tabulator) => ArrayLike<number> }>();
  private readonly integerLists = new Set<ArrayLike<number>>();
  private length = 0;

  /** @param isSingle Whether each number is rounded to a float, which then lies at the start of its eight bytes. */
  constructor(private readonly isSingle = false) {}

  /** The byte offset of a table of `length` doubles. Tables with one key are stored once. */
  add(key: string, length: number, make: (tabulator: Tabulator) => ArrayLike<number>): number {
    const entry = cached(this.entries, key, () => {
      const offset = this.length;
      this.length += length;
      return { offset, make };
    });
    return 8 * entry.offset;
  }

  /** The byte offset of a list of 32-bit integers. */
  addIntegers(integers: ArrayLike<number>): number {
    const doubles = new Float64Array(Math.ceil(integers.length / 2));
    new Int32Array(doubles.buffer).set(integers);
    this.integerLists.add(doubles);
    return this.add(`integers ${this.entries.size}`, doubles.length, () => doubles);
  }

  build(tabulator: Tabulator): Float64Array {
    const data = new Float64Array(this.length);
    const floats = new Float32Array(data.buffer);
    for (const { offset, make } of this.entries.values()) {
      const values = make(tabulator);
      if (!this.isSingle || this.integerLists.has(values)) data.set(values, offset);
      else for (let entry = 0; entry < values.length; entry++) floats[2 * (offset + entry)] = values[entry];
    }
    return data;
  }
}

const ROUND_OFF = 1e-14;

/** Rids a small table of round-off: what should vanish does, and what should be equal or whole is. */
export function cleaned(values: Float64Array): Float64Array {
  const sizes = values.map(Math.abs).sort();
  const tolerance = ROUND_OFF * (sizes.at(-1) ?? 0);
  const replacements = new Map<number, number>();
  let latest = 0;
  for (const size of sizes) {
    if (size - latest > tolerance) latest = Math.abs(size - Math.round(size)) <= tolerance ? Math.round(size) : size;
    replacements.set(size, latest);
  }
  return values.map((value) => Math.sign(value) * (replacements.get(Math.abs(value)) as number));
}
