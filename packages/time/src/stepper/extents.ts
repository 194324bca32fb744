import { type FunctionSpace, interpolate } from "@weakform/assembly";

/** An unknown that a constant field of 1 gives less than this, such as a slope, does not feel an offset. */
const UNMOVED = 1e-6;

/** The least and the greatest value so far in each group of unknowns, as [−least, greatest, −least, ...]. */
export type Extent = readonly number[];

/**
 * Measures how much fields vary in space and time, which an added constant does not change. Each component of a field
 * makes a group. One more group per field holds the unknowns that are no values, such as slopes, bubbles and fluxes.
 */
export class Extents {
  /** The extent of no values at all. */
  readonly empty: Extent;
  /** The unknowns of the field that is 1 everywhere, and zero for those that are no values. */
  private readonly ones: Float64Array;
  private readonly groupOf: Int32Array;
  /** The first group of each field, and then the number of groups. */
  private readonly firstGroups = [0];

  constructor(
    private readonly space: FunctionSpace,
    private readonly fieldStarts: readonly number[],
  ) {
    this.ones = interpolate(space, () => space.components.map(() => 1)).values.slice();
    this.groupOf = new Int32Array(space.dofCount);
    for (const [field, { copies, dofMap }] of space.leaves.entries()) {
      const [first, start] = [this.firstGroups[field], fieldStarts[field]];
      const hasValues = dofMap.elements[0].pullback === "identity";
      for (let k = start; k < fieldStarts[field + 1]; k++) {
        if (!hasValues || Math.abs(this.ones[k]) < UNMOVED) this.ones[k] = 0;
        this.groupOf[k] = first + (this.ones[k] === 0 ? copies : (k - start) % copies);
      }
      this.firstGroups.push(first + copies + 1);
    }
    this.empty = new Array(2 * this.firstGroups[space.leaves.length]).fill(-Number.MAX_VALUE);
  }

  /** An extent that takes in the values of a solution too. */
  widened(extent: Extent, vector: Float64Array): Extent {
    const { ones, groupOf } = this;
    const ends = Float64Array.from(extent);
    for (let k = 0; k < vector.length; k++) {
      const at = 2 * groupOf[k];
      ends[at] = Math.max(ends[at], ones[k] === 0 ? 0 : -vector[k] / ones[k]);
      ends[at + 1] = Math.max(ends[at + 1], ones[k] === 0 ? Math.abs(vector[k]) : vector[k] / ones[k]);
    }
    return this.space.mesh.ranks.max([...ends]);
  }

  /** The extent of fields that have had any values up to these sizes. A size of 0 says nothing. */
  upTo(sizes: readonly number[]): Extent {
    const extent = [...this.empty];
    for (const [field, size] of sizes.entries()) {
      if (size > 0) extent.fill(size, 2 * this.firstGroups[field], 2 * this.firstGroups[field + 1]);
    }
    return extent;
  }

  /** For each field, the width of its widest group. */
  widths(extent: Extent): number[] {
    return this.firstGroups.slice(1).map((end, field) => {
      let widest = 0;
      for (let group = this.firstGroups[field]; group < end; group++) {
        widest = Math.max(widest, extent[2 * group] + extent[2 * group + 1]);
      }
      return widest;
    });
  }

  /** Makes a field of a vector uniform, at some height above the least value of each component. */
  level(vector: Float64Array, field: number, extent: Extent, height: number): void {
    for (let k = this.fieldStarts[field]; k < this.fieldStarts[field + 1]; k++) {
      vector[k] = this.ones[k] * (height - extent[2 * this.groupOf[k]]);
    }
  }
}
