import { type Arena, ParallelLoop } from "@weakform/runtime";
import { type ArenaArray, copyArrays, evenRanges, memoize, range } from "@weakform/runtime/internal";
import { allocateRows, type BlockLayout, type PackedRows, type Precision, RowEmitter } from "../blocks/packed-rows.js";
import type { BlockCsr } from "../support/block-csr.js";
import type { Workbench } from "../support/workbench.js";

type Vector = ArenaArray<Float64Array>;

const ENTRIES_PER_CALL = 2 ** 15;
const SIGNATURE = { rowStarts: "i32", offsets: "i32", values: "u8", fine: "f64", coarse: "f64" } as const;

/** fine += P coarse, or coarse += Pᵀ fine, on a range of block rows of P. */
const transferLoop = memoize(
  (isRestriction: boolean, height: number, width: number, precision: Precision, copies: number) =>
    new ParallelLoop(isRestriction ? "restrict" : "prolong", SIGNATURE, (k, { first, end, fine, coarse, ...rows }) => {
      const emitter = new RowEmitter(k, { height, width, precision, copies }, rows);
      k.for("row", first, end, (row) => {
        const entries = k.let("entries", fine.at(row.mul(height * copies)));
        if (isRestriction) {
          const factors = range(height * copies).map((i) => k.load("f64", entries, 8 * i));
          emitter.scatter(row, factors, coarse.address);
        } else {
          for (const [i, sum] of emitter.gather(row, coarse.address).entries()) k.accumulate(entries, sum, 8 * i);
        }
      });
    }),
);

/** Moves the sum of the threads' shares, which lie `length` apart, to `total`. */
const collectLoop = memoize(
  () =>
    new ParallelLoop("collect", { shares: "f64", length: "integer", parts: "integer", total: "f64" }, (k, given) => {
      const { first, end, shares, length, parts, total } = given;
      k.for("row", first, end, (row) => total.set(row, 0));
      k.for("part", 0, parts, (part) => {
        const start = k.let("start", part.mul(length));
        k.for("row", first, end, (row) => {
          total.increment(row, shares.get(start.add(row)));
          shares.set(start.add(row), 0);
        });
      });
    }),
);

/** Turns columns into offsets and values into single precision, and returns the largest size of a value. */
const narrowLoop = memoize(
  () =>
    new ParallelLoop(
      "narrow",
      { columns: "i32", values: "f64", area: "integer", bytes: "integer", offsets: "i32", singles: "f32" },
      (k, { first, end, columns, values, area, bytes, offsets, singles }) => {
        const largest = k.let("largest", k.constant("f64", 0));
        k.for("block", first, end, (block) => offsets.set(block, columns.get(block).mul(bytes)));
        k.for("entry", first.mul(area), end.mul(area), (entry) => {
          const value = k.let("value", values.get(entry));
          singles.set(entry, value);
          k.if(value.abs().gt(largest), () => k.set(largest, value.abs()));
        });
        return largest;
      },
    ),
);

/** A prolongation P in the fine level's arena, in single precision if its entries allow. Restriction is by Pᵀ. */
export class Transfer {
  private readonly layout: BlockLayout;
  private readonly blockColumnCount: number;
  private readonly rows: PackedRows;
  /**
   * For a number of copies. The coarse level has an arena of its own, so its vectors pass through `local`. Each thread
   * restricts into one of the `shares`, which are zero between uses.
   */
  private readonly coarseVectors = memoize((copies: number) => {
    const local = this.arena.allocate(Float64Array, copies * this.blockColumnCount * this.layout.width);
    return { local, shares: this.arena.allocate(Float64Array, this.arena.threads * local.length) };
  });

  constructor(
    private readonly arena: Arena,
    bench: Workbench,
    prolongation: BlockCsr,
  ) {
    const { height, width, blockColumnCount, rowStarts, columns, values } = prolongation;
    this.blockColumnCount = blockColumnCount;
    [this.layout, this.rows] = bench.borrow((scratch) => {
      const [offsets, singles] = [
        scratch.reserve(Int32Array, columns.length),
        scratch.reserve(Float32Array, values.length),
      ];
      const operands = {
        ...bench.placeBlocks(prolongation, scratch),
        area: height * width,
        bytes: 8 * width,
        offsets,
        singles,
      };
      const sizes = narrowLoop().run(bench.arena, columns.length, operands, ENTRIES_PER_CALL);
      const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
      // Most prolongations hold pure numbers near 1. One whose entries have units stays in double precision.
      const layout: BlockLayout = { height, width, precision: largest > 1e-6 && largest < 1e6 ? "f32" : "f64" };
      const rows = allocateRows(arena, rowStarts, layout);
      rows.offsets.write(offsets.view);
      rows.values.write(layout.precision === "f32" ? singles.view : values);
      return [layout, rows] as const;
    });
  }

  /** coarse = Pᵀ fine. */
  restrict(fine: Vector, coarse: Vector, copies: number): void {
    const { arena, layout, rows } = this;
    const { local, shares } = this.coarseVectors(copies);
    const { length } = local;
    const parts = evenRanges(rows.rowStarts.length - 1, arena.threads).map((range, part) => ({
      ...range,
      ...rows,
      fine,
      coarse: { address: shares.address + 8 * length * part },
    }));
    transferLoop(true, layout.height, layout.width, layout.precision, copies).runParts(arena, parts);
    collectLoop().run(arena, length, { shares, length, parts: parts.length, total: local });
    copyArrays([[coarse.view, local.view]]);
  }

  /** fine += P coarse. */
  prolong(coarse: Vector, fine: Vector, copies: number): void {
    const { arena, layout, rows } = this;
    const { local } = this.coarseVectors(copies);
    copyArrays([[local.view, coarse.view]]);
    const loop = transferLoop(false, layout.height, layout.width, layout.precision, copies);
    loop.run(arena, rows.rowStarts.length - 1, { ...rows, fine, coarse: local });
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
}
