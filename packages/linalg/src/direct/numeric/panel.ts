import { FOOTER_BYTES, HEADER, NARROW_PANEL, WIDEST_PANEL } from "../kernels/layout.js";
import { LARGEST_FRONT } from "../kernels/subtree.js";
import type { FactorStore } from "./factor-store.js";
import { updateFront } from "./update.js";
import type { Workspace } from "./workspace.js";

/** From this size on, a front lies outside the cache, and each panel costs a pass through memory. */
const LARGE_FRONT = 1500;

/**
 * What is left of a dense front, and the panel of pivots that is being taken from its leading columns.
 * The front is not updated until the panel is closed, so a pivot can be tried and refused. Addresses count bytes.
 */
export class Panel {
  /** The rows that are left, and how many of the first of them are fully summed and so may be pivots. */
  size = 0;
  candidates = 0;
  /** The front's triangles, which are one and the same if it is symmetric. */
  lower = 0;
  upper = 0;
  /** The lists of the equations of the rows and of the unknowns of the columns, likewise. */
  rows = 0;
  columns = 0;
  /** The pivots taken, and how many there is room for. */
  pivots = 0;
  width = 0;
  /** The panel's columns of L and of (DU)ᵀ, `stride` apart. */
  multipliers = 0;
  products = 0;
  stride = 0;
  /** The panel's D⁻¹, in place in its record. */
  inverses = 0;
  /** Where the buffers end. */
  end = 0;
  /** Where the records go, if they are kept. */
  store: FactorStore | undefined;
  private tiles = 0;
  private record = 0;

  constructor(
    readonly space: Workspace,
    private readonly spareUnknown: number,
  ) {}

  /** Starts on a front, and lays out the panel's buffers from the address `from` on. */
  open(size: number, candidates: number, from: number): void {
    const free = 64 * Math.ceil(from / 64);
    this.size = size;
    this.candidates = candidates;
    this.pivots = 0;
    this.width = Math.min(
      candidates,
      size <= LARGEST_FRONT ? NARROW_PANEL : size < LARGE_FRONT ? WIDEST_PANEL / 2 : WIDEST_PANEL,
    );
    this.stride = this.space.precision.panelStride(size);
    const bufferBytes = this.stride * (this.width + 1);
    this.multipliers = free;
    this.products = free + bufferBytes;
    this.tiles = free + 2 * bufferBytes;
    this.record = free + 3 * bufferBytes;
    this.inverses = this.record + HEADER.end;
    this.end = this.inverses + 16 * (this.width + 1) + 2 * (bufferBytes + this.stride) + FOOTER_BYTES;
    this.space.reserve(this.end);
  }

  /** The index, among the workspace's numbers, of an entry in one of the two buffers. */
  at(buffer: number, row: number, column: number): number {
    return ((buffer + column * this.stride) >>> this.space.precision.shift) + row;
  }

  /** Takes pivots down the diagonal while their multipliers are within `bound`. */
  takeDiagonalPivots(bound: number, end: number): void {
    const { lower, upper, size, multipliers, products, stride, inverses, pivots } = this;
    const { takeDiagonalPivots } = this.space.kernels;
    this.pivots = takeDiagonalPivots(lower, upper, size, multipliers, products, stride, inverses, pivots, end, bound);
  }

  /** Brings a column of the front, from its diagonal down, up to date in `products`. */
  computeColumn(column: number): void {
    this.computeLine(this.lower, column, this.multipliers, this.products);
  }

  /** The same for a row of an unsymmetric front. */
  computeRow(row: number): void {
    this.computeLine(this.upper, row, this.products, this.multipliers);
  }

  /** Exchanges two rows together with their columns, in the front and the first `depth` columns of the buffers. */
  swapSymmetric(first: number, second: number, depth: number): void {
    if (first === second) return;
    this.swapInBuffer(this.multipliers, first, second, depth);
    this.swapInBuffer(this.products, first, second, depth);
    this.swapInList(this.rows, first, second);
    if (this.upper !== this.lower) {
      this.swapInList(this.columns, first, second);
      this.swapInFront(first, second, true);
      this.swapInFront(first, second, false);
      return;
    }
    const { lower } = this;
    for (let i = this.pivots; i < second; i++) {
      if (i < first) this.swap(this.entry(lower, first, i), this.entry(lower, second, i));
      else if (i > first) this.swap(this.entry(lower, i, first), this.entry(lower, second, i));
    }
    this.swap(this.entry(lower, first, first), this.entry(lower, second, second));
    this.swapTails(lower, first, second);
  }

  /** Exchanges two rows of an unsymmetric front. */
  swapRows(first: number, second: number): void {
    if (first === second) return;
    this.swapInBuffer(this.multipliers, first, second, this.pivots);
    this.swapInList(this.rows, first, second);
    this.swapInFront(first, second, true);
  }

  /** Stores the panel, updates the rest of the front with it, and starts the next. */
  close(): void {
    const { space, pivots, size, stride, record, multipliers, products, tiles, spareUnknown } = this;
    if (pivots === 0) return;
    const sides = this.upper === this.lower ? 1 : 2;
    // biome-ignore format: one line for the panel and one for the front
    const left = space.kernels.writeRecord(
      record, multipliers, products, tiles, stride, pivots,
      size, this.rows, this.columns, sides, spareUnknown,
    );
    this.store?.append(space, record);

    const rest = size - pivots;
    const eliminatedBytes = space.precision.triangleBytes(size) - space.precision.triangleBytes(rest);
    this.lower += eliminatedBytes;
    this.upper += eliminatedBytes;
    this.rows += 4 * pivots;
    this.columns += 4 * pivots;
    this.size = rest;
    this.candidates -= pivots;
    this.pivots = 0;
    updateFront(space, this, left, tiles, pivots);
  }

  private computeLine(triangle: number, line: number, columns: number, factors: number): void {
    const { stride } = this;
    const { bytes } = this.space.precision;
    const source = bytes * this.entry(triangle, line, line);
    const target = bytes * this.at(this.products, line, line);
    const { updateColumn } = this.space.kernels;
    updateColumn(source, target, this.size - line, columns + bytes * line, factors + bytes * line, stride, this.pivots);
  }

  private entry(triangle: number, row: number, column: number): number {
    const { precision } = this.space;
    const diagonal = triangle + precision.triangleBytes(this.size) - precision.triangleBytes(this.size - column);
    return (diagonal >>> precision.shift) + row - column;
  }

  private unsymmetricEntry(row: number, column: number): number {
    return row >= column ? this.entry(this.lower, row, column) : this.entry(this.upper, column, row);
  }

  private swapInFront(first: number, second: number, areRows: boolean): void {
    for (let i = this.pivots; i <= second; i++) {
      if (areRows) this.swap(this.unsymmetricEntry(first, i), this.unsymmetricEntry(second, i));
      else this.swap(this.unsymmetricEntry(i, first), this.unsymmetricEntry(i, second));
    }
    this.swapTails(areRows ? this.upper : this.lower, first, second);
  }

  /** Exchanges two columns of a triangle below the diagonal of the second. */
  private swapTails(triangle: number, first: number, second: number): void {
    const firstTail = this.entry(triangle, second, first);
    const secondTail = this.entry(triangle, second, second);
    for (let i = 1; i < this.size - second; i++) this.swap(firstTail + i, secondTail + i);
  }

  private swapInBuffer(buffer: number, first: number, second: number, depth: number): void {
    for (let j = 0; j < depth; j++) this.swap(this.at(buffer, first, j), this.at(buffer, second, j));
  }

  private swapInList(list: number, first: number, second: number): void {
    const { integers } = this.space;
    const start = list >>> 2;
    const kept = integers[start + first];
    integers[start + first] = integers[start + second];
    integers[start + second] = kept;
  }

  private swap(first: number, second: number): void {
    const { numbers } = this.space;
    const kept = numbers[first];
    numbers[first] = numbers[second];
    numbers[second] = kept;
  }
}
