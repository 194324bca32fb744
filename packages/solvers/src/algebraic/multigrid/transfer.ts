import { type Arena, type ArenaArray, type Kernel, kernel, memoize } from "@weakform/runtime";
import type { BlockCsr } from "../blocks/block-csr.js";
import {
  addressesOf,
  allocateRows,
  type BlockLayout,
  type PackedRows,
  type Precision,
  RowEmitter,
  range,
} from "../blocks/packed-rows.js";

import { largestEntry } from "../support/vectors.js";

type Vector = ArenaArray<Float64Array>;

/** The engine swaps in optimised code only between calls. */
const ROWS_PER_CALL = 4096;

const PARAMETERS = {
  firstRow: "i32",
  endRow: "i32",
  rowStarts: "i32",
  offsets: "i32",
  values: "i32",
  fine: "i32",
  coarse: "i32",
} as const;

/** fine += P coarse, or coarse += Pᵀ fine, on a range of block rows of P. */
const transferKernel: (isRestriction: boolean, height: number, width: number, precision: Precision) => Kernel = memoize(
  (isRestriction: boolean, height: number, width: number, precision: Precision) =>
    kernel(isRestriction ? "restrict" : "prolong", PARAMETERS, (k, { firstRow, endRow, fine, coarse, ...rows }) => {
      const emitter = new RowEmitter(k, { height, width, precision }, rows);
      k.for("row", firstRow, endRow, (row) => {
        const entries = k.let("entries", fine.add(row.mul(8 * height)));
        if (isRestriction) {
          const factors = range(height).map((i) => k.load("f64", entries, 8 * i));
          emitter.scatter(row, factors, coarse);
        } else {
          for (const [i, sum] of emitter.gather(row, coarse).entries()) k.accumulate(entries, sum, 8 * i);
        }
      });
    }),
);

/** A prolongation P in the fine level's arena, in single precision if its entries allow. Restriction is by Pᵀ. */
export class Transfer {
  private readonly layout: BlockLayout;
  private readonly blockColumnCount: number;
  private readonly rows: PackedRows;
  /** The coarse level has an arena of its own, so its vectors pass through here. */
  private readonly coarse: Vector;

  constructor(
    private readonly arena: Arena,
    { height, width, blockColumnCount, rowStarts, columns, values }: BlockCsr,
  ) {
    this.layout = { height, width, precision: fitsSinglePrecision(values) ? "f32" : "f64" };
    this.blockColumnCount = blockColumnCount;
    this.coarse = arena.allocate(Float64Array, blockColumnCount * width);
    this.rows = allocateRows(arena, rowStarts, this.layout);
    this.rows.values.view.set(values);
    toOffsets(columns, 8 * width, this.rows.offsets.view);
  }

  /** coarse = Pᵀ fine. */
  restrict(fine: Vector, coarse: Vector): void {
    this.coarse.view.fill(0);
    this.run(true, fine);
    coarse.view.set(this.coarse.view);
  }

  /** fine += P coarse. */
  prolong(coarse: Vector, fine: Vector): void {
    this.coarse.view.set(coarse.view);
    this.run(false, fine);
  }

  /** A copy of P as it is stored. */
  toBlocks(): BlockCsr {
    const { layout, blockColumnCount, rows } = this;
    const { height, width } = layout;
    const columns = rows.offsets.view.slice();
    for (let block = 0; block < columns.length; block++) columns[block] /= 8 * width;
    const rowStarts = rows.rowStarts.view.slice();
    return { height, width, blockColumnCount, rowStarts, columns, values: new Float64Array(rows.values.view) };
  }

  private run(isRestriction: boolean, fine: Vector): void {
    const { height, width, precision } = this.layout;
    const run = this.arena.link(transferKernel(isRestriction, height, width, precision));
    const [addresses, count] = [addressesOf(this.rows), this.rows.rowStarts.length - 1];
    for (let row = 0; row < count; row += ROWS_PER_CALL) {
      run(row, Math.min(count, row + ROWS_PER_CALL), ...addresses, fine.address, this.coarse.address);
    }
  }
}

function toOffsets(columns: Int32Array, bytes: number, offsets: Int32Array): void {
  for (let block = 0; block < columns.length; block++) offsets[block] = bytes * columns[block];
}

/** Most prolongations hold pure numbers near 1. One whose entries have units stays in double precision. */
function fitsSinglePrecision(values: Float64Array): boolean {
  const largest = largestEntry(values);
  return largest > 1e-6 && largest < 1e6;
}
