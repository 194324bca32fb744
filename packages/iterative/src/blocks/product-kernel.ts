import { type KernelBuilder, ParallelLoop, type Value, type Variable } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { sumOf } from "./packed-rows.js";

type Integer = Value<"i32">;

const SIGNATURE = {
  transposeStarts: "i32",
  transposeRows: "i32",
  transposeBlocks: "i32",
  aStarts: "i32",
  aColumns: "i32",
  aValues: "f64",
  pStarts: "i32",
  pColumns: "i32",
  pValues: "f64",
  // One row of Pᵀ A, and one of the result, as they are summed.
  fineSlots: "i32",
  fineColumns: "i32",
  fineValues: "f64",
  coarseSlots: "i32",
  coarseColumns: "i32",
  coarseValues: "f64",
  /** The length of each row goes to the next element of this. */
  outStarts: "i32",
  outColumns: "i32",
  outValues: "f64",
  room: "integer",
} as const;

/**
 * Rows of A P, or of Pᵀ A P, by Gustavson's method, for A with square blocks of size `fine` and P with blocks of
 * `fine` × `coarse`. It writes at most `room` blocks, and returns the first row that it has not done.
 */
export const productLoop = memoize(
  (fine: number, coarse: number, isGalerkin: boolean) =>
    new ParallelLoop(isGalerkin ? "galerkinRows" : "productRows", SIGNATURE, (k, given) => {
      const { first: row, end, room, aStarts, aColumns, aValues, pStarts, pColumns, pValues, transposeStarts } = given;
      const height = isGalerkin ? coarse : fine;
      const written = k.let("written", k.constant("i32", 0));

      k.while(row.lt(end), () => {
        const result = new RowSum(
          k,
          height,
          coarse,
          given.coarseSlots.address,
          given.coarseColumns.address,
          given.coarseValues.address,
        );
        const addTimesP = (fineRow: Integer, block: Integer): void => {
          const factors = (i: number, j: number): Value<"f64"> => k.load("f64", block, 8 * (i * fine + j));
          const add = (): void =>
            result.add(factors, fine, pStarts.get(fineRow), pStarts.get(fineRow, 1), pColumns.address, pValues.address);
          if (height * fine === 1) k.if(factors(0, 0).ne(0), add);
          else add();
        };
        if (isGalerkin) {
          const restricted = new RowSum(
            k,
            coarse,
            fine,
            given.fineSlots.address,
            given.fineColumns.address,
            given.fineValues.address,
          );
          k.for("entry", transposeStarts.get(row), transposeStarts.get(row, 1), (entry) => {
            const fineRow = k.let("fineRow", given.transposeRows.get(entry));
            const block = k.let("block", pValues.at(given.transposeBlocks.get(entry).mul(fine * coarse)));
            const factors = (i: number, j: number): Value<"f64"> => k.load("f64", block, 8 * (j * coarse + i));
            restricted.add(
              factors,
              fine,
              aStarts.get(fineRow),
              aStarts.get(fineRow, 1),
              aColumns.address,
              aValues.address,
            );
          });
          restricted.drain(addTimesP);
          k.comment("the diagonal block is always stored");
          result.blockFor(row);
        } else {
          k.for("entry", aStarts.get(row), aStarts.get(row, 1), (entry) => {
            addTimesP(k.let("fineRow", aColumns.get(entry)), k.let("block", aValues.at(entry.mul(fine * fine))));
          });
        }
        const write = (): void => {
          given.outStarts.set(row, result.length, 1);
          result.sort();
          result.drain((column, block) => {
            const target = k.let("target", given.outValues.at(written.mul(height * coarse)));
            for (const entry of range(height * coarse))
              k.store("f64", target, k.load("f64", block, 8 * entry), 8 * entry);
            given.outColumns.set(written, column);
            k.increment(written, 1);
          });
          k.increment(row, 1);
        };
        k.if(written.add(result.length).le(room), write, () => {
          result.drain(() => {});
          k.set(end, row);
        });
      });
      return row;
    }),
);

/**
 * Writes the code that sums sparse rows of blocks. `slots` is 0 for the columns that the row lacks. For the others it
 * holds their block's address, except with single entries: those are summed in a dense row, which spares the look-up.
 */
class RowSum {
  private readonly nextColumn: Variable<"i32">;
  private readonly nextBlock: Variable<"i32">;

  constructor(
    private readonly k: KernelBuilder,
    private readonly height: number,
    private readonly width: number,
    private readonly slots: Integer,
    private readonly columns: Integer,
    private readonly values: Integer,
  ) {
    this.nextColumn = k.let("nextColumn", columns);
    this.nextBlock = k.let("nextBlock", values);
  }

  /** How many blocks the row has so far. */
  get length(): Integer {
    return this.nextColumn.sub(this.columns).shiftRight(2);
  }

  private get isDense(): boolean {
    return this.height * this.width === 1;
  }

  /** Adds a block of `factors`, with `inner` columns, times the row of blocks from `first` up to `end`. */
  add(
    factors: (i: number, j: number) => Value<"f64">,
    inner: number,
    first: Integer,
    end: Integer,
    columns: Integer,
    values: Integer,
  ): void {
    const { k, height, width } = this;
    const only = height * inner === 1 ? k.let("factor", factors(0, 0)) : undefined;
    k.for("entry", first, end, (entry) => {
      const target = this.blockFor(k.let("column", k.load("i32", columns.add(entry.shiftLeft(2)))));
      const source = k.let("source", values.add(entry.mul(8 * inner * width)));
      const addColumns = <T extends "f64" | "f64x2">(
        j: number,
        load: (offset: number) => Value<T>,
        widen: (factor: Value<"f64">) => Value<T>,
      ): void => {
        const right = range(inner).map((m) => k.let("right", load(8 * (m * width + j))));
        for (const i of range(height)) {
          const terms = right.map((value, m) => widen(only ?? factors(i, m)).mul(value));
          k.accumulate(target, sumOf(terms), 8 * (i * width + j));
        }
      };
      const loadPair = (offset: number): Value<"f64x2"> => k.load("f64x2", source, offset);
      const loadSingle = (offset: number): Value<"f64"> => k.load("f64", source, offset);
      for (let j = 0; j + 1 < width; j += 2) addColumns(j, loadPair, (factor) => factor.splat());
      if (width % 2 === 1) addColumns(width - 1, loadSingle, (factor) => factor);
    });
  }

  /** Shell's sort of the columns. */
  sort(): void {
    const { k, columns, nextColumn } = this;
    const gap = k.let("gap", k.constant("i32", 4));
    k.while(columns.add(gap.mul(16)).below(nextColumn), () => k.set(gap, gap.mul(3).add(4)));
    k.while(gap.gt(0), () => {
      const next = k.let("next", columns.add(gap));
      k.while(next.below(nextColumn), () => {
        const column = k.let("column", k.load("i32", next));
        const hole = k.let("hole", next);
        const isInside = hole.sub(columns).ge(gap);
        const earlier = k.load("i32", k.select<"i32">(isInside, hole.sub(gap), hole));
        k.while(isInside.and(earlier.gt(column)), () => {
          k.store("i32", hole, earlier);
          k.set(hole, hole.sub(gap));
        });
        k.store("i32", hole, column);
        k.increment(next, 4);
      });
      k.set(gap, gap.sub(4).div(3));
    });
  }

  /** Visits each block, and leaves the slots empty and the blocks zero for the next row. */
  drain(visit: (column: Integer, block: Integer) => void): void {
    const { k } = this;
    const next = k.let("next", this.columns);
    k.while(next.below(this.nextColumn), () => {
      const column = k.let("column", k.load("i32", next));
      const slot = k.let("slot", this.slots.add(column.shiftLeft(2)));
      const block = k.let("block", this.isDense ? this.values.add(column.shiftLeft(3)) : k.load("i32", slot));
      visit(column, block);
      k.store("i32", slot, 0);
      for (const entry of range(this.height * this.width)) k.store("f64", block, 0, 8 * entry);
      k.increment(next, 4);
    });
  }

  /** The address of a column's block, which is claimed if it is new. That is too random to be worth a branch. */
  blockFor(column: Integer): Integer {
    const { k, nextColumn, nextBlock } = this;
    const slot = k.let("slot", this.slots.add(column.shiftLeft(2)));
    if (this.isDense) {
      k.store("i32", nextColumn, column);
      k.set(nextColumn, nextColumn.add(4).sub(k.load("i32", slot)));
      k.store("i32", slot, 4);
      return k.let("block", this.values.add(column.shiftLeft(3)));
    }
    const block = k.let("block", k.load("i32", slot));
    const ifNew = k.let("ifNew", k.constant("i32", 0).sub(block.eq(0)));
    k.set(block, block.or(nextBlock.and(ifNew)));
    k.store("i32", slot, block);
    k.store("i32", nextColumn, column);
    k.increment(nextColumn, ifNew.and(4));
    k.increment(nextBlock, ifNew.and(8 * this.height * this.width));
    return block;
  }
}
