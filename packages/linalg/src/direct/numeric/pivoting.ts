import type { Panel } from "./panel.js";

/** Stands in for the pivot of a column of zeros, so that the factors can still reveal a null vector. */
const ZERO_PIVOT = Number.EPSILON ** 2;

/**
 * Threshold pivoting for when the next diagonal entry will not do, after Duff and Reid. No multiplier exceeds `bound`.
 * Each method expects the refused column in the panel's `products`, and returns whether it took a pivot.
 */
export class PivotSearch {
  /** An unknown whose column turned out to be zero. */
  undetermined: number | undefined = undefined;
  private readonly negligible: number;

  constructor(
    private readonly panel: Panel,
    private readonly bound: number,
  ) {
    this.negligible = panel.space.precision.negligible;
  }

  /** Takes the diagonal entry if it is positive, however large its multipliers are. */
  takePositive(): boolean {
    const { panel } = this;
    return (
      panel.space.numbers[panel.at(panel.products, panel.pivots, panel.pivots)] > this.negligible && this.takeSingle()
    );
  }

  /** Takes the largest fully summed entry of the column. */
  takeUnsymmetric(): boolean {
    const { panel } = this;
    const { pivots: pivot } = panel;
    const { numbers } = panel.space;
    const column = panel.at(panel.products, 0, pivot);
    const largest = this.magnitude(column, pivot, panel.size);
    if (!(largest > this.negligible)) return this.takeZeroColumn();
    const row = this.largestRow(column, pivot, panel.candidates);
    const value = numbers[column + row];
    if (Math.abs(value) * this.bound < largest) return false;
    panel.swapRows(pivot, row);
    numbers[column + row] = numbers[column + pivot];
    numbers[column + pivot] = value;
    return this.takeSingle();
  }

  /** Pairs the column with that of its largest fully summed entry, or else takes the latter alone. */
  takeSymmetric(): boolean {
    const { panel, bound } = this;
    const { pivots: pivot, size } = panel;
    const { numbers } = panel.space;
    const first = panel.at(panel.products, 0, pivot);
    const second = panel.at(panel.products, 0, pivot + 1);
    if (!(this.magnitude(first, pivot, size) > this.negligible)) return this.takeZeroColumn();
    if (pivot + 1 === panel.candidates) return false;
    const partner = this.largestRow(first, pivot + 1, panel.candidates);
    if (Math.abs(numbers[first + partner]) <= this.negligible) return false;
    panel.swapSymmetric(pivot + 1, partner, pivot + 1);
    panel.computeColumn(pivot + 1);

    const a = numbers[first + pivot];
    const b = numbers[first + pivot + 1];
    const c = numbers[second + pivot + 1];
    const belowFirst = this.magnitude(first, pivot + 2, size);
    const belowSecond = this.magnitude(second, pivot + 2, size);
    const determinant = a * c - b * b;
    const growth = Math.max(
      Math.abs(c) * belowFirst + Math.abs(b) * belowSecond,
      Math.abs(b) * belowFirst + Math.abs(a) * belowSecond,
    );
    const isFreeOfCancellation = Math.abs(determinant) > (b * b) / 2;
    if (isFreeOfCancellation && growth <= bound * Math.abs(determinant)) {
      return this.takePair(c / determinant, -b / determinant, a / determinant);
    }
    if (Math.abs(c) * bound < Math.max(Math.abs(b), belowSecond)) {
      // The candidates go back in their order, so that each gets its turn.
      panel.swapSymmetric(pivot + 1, partner, pivot);
      return false;
    }
    panel.swapSymmetric(pivot, pivot + 1, pivot);
    panel.computeColumn(pivot);
    return this.takeSingle();
  }

  private takeZeroColumn(): boolean {
    const { panel } = this;
    const { numbers, integers } = panel.space;
    const diagonal = panel.at(panel.products, panel.pivots, panel.pivots);
    this.undetermined ??= integers[(panel.columns >>> 2) + panel.pivots];
    numbers.fill(0, diagonal, diagonal + panel.size - panel.pivots);
    numbers[diagonal] = ZERO_PIVOT;
    return this.takeSingle();
  }

  private takeSingle(): boolean {
    const { panel } = this;
    const { pivots: pivot } = panel;
    const { numbers, kernels } = panel.space;
    const diagonal = panel.at(panel.products, pivot, pivot);
    const inverse = 1 / numbers[diagonal];
    const { bytes } = panel.space.precision;
    kernels.scaleColumn(
      bytes * diagonal,
      bytes * panel.at(panel.multipliers, pivot, pivot),
      panel.size - pivot,
      inverse,
      0,
    );
    this.setInverse(pivot, inverse, 0);
    if (panel.upper !== panel.lower) panel.computeRow(pivot);
    panel.pivots++;
    return true;
  }

  /** Takes a 2 × 2 pivot, given the entries of its inverse. */
  private takePair(a: number, b: number, c: number): boolean {
    const { panel } = this;
    const { pivots: pivot } = panel;
    const { numbers } = panel.space;
    const products = panel.at(panel.products, 0, pivot);
    const multipliers = panel.at(panel.multipliers, 0, pivot);
    const next = panel.stride >>> panel.space.precision.shift;
    numbers[multipliers + pivot + 1] = 0;
    for (let row = pivot + 2; row < panel.size + panel.space.precision.padding; row++) {
      const first = numbers[products + row];
      const second = numbers[products + next + row];
      numbers[multipliers + row] = a * first + b * second;
      numbers[multipliers + next + row] = b * first + c * second;
    }
    this.setInverse(pivot, a, b);
    this.setInverse(pivot + 1, c, 0);
    panel.pivots += 2;
    return true;
  }

  private setInverse(pivot: number, diagonal: number, subdiagonal: number): void {
    const { space, inverses } = this.panel;
    space.doubles[(inverses >>> 3) + 2 * pivot] = diagonal;
    space.doubles[(inverses >>> 3) + 2 * pivot + 1] = subdiagonal;
  }

  private magnitude(column: number, start: number, end: number): number {
    return start < end ? Math.abs(this.panel.space.numbers[column + this.largestRow(column, start, end)]) : 0;
  }

  private largestRow(column: number, start: number, end: number): number {
    const { numbers } = this.panel.space;
    let best = start;
    let largest = 0;
    for (let row = start; row < end; row++) {
      const size = Math.abs(numbers[column + row]);
      if (size > largest) {
        largest = size;
        best = row;
      }
    }
    return best;
  }
}
