import type { Arena, KernelBuilder, Value } from "@weakform/runtime";
import type { ArenaArray } from "@weakform/runtime/internal";
import { range } from "@weakform/runtime/internal";

type Integer = Value<"i32">;
type Real = Value<"f64">;

/** How the entries of a matrix are stored. Arithmetic on them is in double precision either way. */
export type Precision = "f32" | "f64";

/** The blocks of packed rows, which kernels are specialised for. */
export interface BlockLayout {
  readonly height: number;
  readonly width: number;
  readonly precision: Precision;
  /** With single entries, the number of vectors that they act on at once, interleaved. By default 1. */
  readonly copies?: number;
}

/** Rows of blocks in an arena, laid out for sweeps and transfers. */
export interface PackedRows {
  readonly rowStarts: ArenaArray<Int32Array>;
  /** For each block, the distance in bytes from the start of a vector to the entries that the block multiplies. */
  readonly offsets: ArenaArray<Int32Array>;
  readonly values: ArenaArray<Float32Array | Float64Array>;
}

/** The addresses of packed rows, inside a kernel. */
export type PackedAddresses = Record<keyof PackedRows, { readonly address: Integer }>;

/** Room for rows that start as given. */
export function allocateRows(arena: Arena, rowStarts: Int32Array, layout: BlockLayout): PackedRows {
  const count = rowStarts[rowStarts.length - 1];
  const length = count * layout.height * layout.width;
  return {
    rowStarts: arena.copy(Int32Array, rowStarts),
    offsets: arena.allocate(Int32Array, count),
    values: layout.precision === "f32" ? arena.allocate(Float32Array, length) : arena.allocate(Float64Array, length),
  };
}

/** Writes the kernel code that multiplies by one packed row, or by its transpose. */
export class RowEmitter {
  private readonly bytes: number;
  private readonly copies: number;
  /** The columns of a block that start a SIMD pair. */
  private readonly pairs: number[];
  /** The column left over, if any. */
  private readonly singles: number[];

  constructor(
    private readonly k: KernelBuilder,
    private readonly layout: BlockLayout,
    private readonly rows: PackedAddresses,
    /** Rows that are visited last first are read backwards too, so that the processor can prefetch them. */
    private readonly isDescending = false,
  ) {
    this.copies = layout.copies ?? 1;
    this.bytes = layout.precision === "f32" ? 4 : 8;
    this.pairs = range(Math.floor(layout.width / 2)).map((pair) => 2 * pair);
    this.singles = layout.width % 2 === 1 ? [layout.width - 1] : [];
  }

  /** The product of a block row with the vector at address `x`: one sum for each of its rows. */
  gather(row: Integer, x: Integer): Real[] {
    const { k, pairs, singles } = this;
    if (this.copies > 1) return this.gatherCopies(row, x);
    const lines = range(this.layout.height);
    const wide = pairs.length > 0 ? lines.map(() => k.let("wide", k.constant("f64x2", 0))) : [];
    const narrow = lines.map(() => k.let("narrow", k.constant("f64", 0)));
    this.eachBlock(row, x, (block, source) => {
      for (const j of pairs) {
        const factors = k.let("factors", k.load("f64x2", source, 8 * j));
        for (const i of lines) k.set(wide[i], k.multiplyAdd(this.pair(block, i, j), factors, wide[i]));
      }
      for (const j of singles) {
        const factor = k.let("factor", k.load("f64", source, 8 * j));
        for (const i of lines) k.increment(narrow[i], this.single(block, i, j).mul(factor));
      }
    });
    return lines.map((i) => (pairs.length > 0 ? wide[i].lane(0).add(wide[i].lane(1)).add(narrow[i]) : narrow[i]));
  }

  /** Adds the transposed block row, times one factor for each of its rows, to the vector at address `y`. */
  scatter(row: Integer, factors: readonly Real[], y: Integer): void {
    const { k, pairs, singles } = this;
    const narrow = factors.map((factor) => k.let("factor", factor));
    if (this.copies > 1) {
      this.scatterCopies(row, narrow, y);
      return;
    }
    const wide = pairs.length > 0 ? narrow.map((factor) => k.let("factors", factor.splat())) : [];
    this.eachBlock(row, y, (block, target) => {
      for (const j of pairs) {
        const terms = wide.map((factor, i) => this.pair(block, i, j).mul(factor));
        k.accumulate(target, sumOf(terms), 8 * j);
      }
      for (const j of singles) {
        const terms = narrow.map((factor, i) => this.single(block, i, j).mul(factor));
        k.accumulate(target, sumOf(terms), 8 * j);
      }
    });
  }

  /** With an odd number of copies, the last pair reads one number too many, and its sum is dropped. */
  private gatherCopies(row: Integer, x: Integer): Real[] {
    const { k, copies } = this;
    const sums = range(Math.ceil(copies / 2)).map(() => k.let("sums", k.constant("f64x2", 0)));
    this.eachBlock(row, x, (block, source) => {
      const entry = k.let("entry", this.twice(block));
      for (const [pair, sum] of sums.entries())
        k.set(sum, k.multiplyAdd(entry, k.load("f64x2", source, 16 * pair), sum));
    });
    return range(copies).map((copy) => sums[copy >> 1].lane(copy % 2 === 0 ? 0 : 1));
  }

  private scatterCopies(row: Integer, factors: readonly Real[], y: Integer): void {
    const { k, copies } = this;
    const pairs = range(copies >> 1).map((pair) => k.let("factors", k.pair(factors[2 * pair], factors[2 * pair + 1])));
    this.eachBlock(row, y, (block, target) => {
      const entry = k.let("entry", this.twice(block));
      for (const [pair, both] of pairs.entries()) {
        k.store("f64x2", target, k.multiplyAdd(entry, both, k.load("f64x2", target, 16 * pair)), 16 * pair);
      }
      if (copies % 2 === 1) k.accumulate(target, entry.lane(0).mul(factors[copies - 1]), 8 * (copies - 1));
    });
  }

  /** A single entry, in both lanes. */
  private twice(block: Integer): Value<"f64x2"> {
    const { k } = this;
    return this.layout.precision === "f32" ? k.load("splatFloat", block).toDoubles() : k.load("splat", block);
  }

  private eachBlock(row: Integer, vector: Integer, body: (block: Integer, entries: Integer) => void): void {
    const { k, rows, layout } = this;
    const blockBytes = this.bytes * layout.height * layout.width;
    const starts = k.let("starts", rows.rowStarts.address.add(row.shiftLeft(2)));
    const [first, last] = [k.load("i32", starts), k.load("i32", starts, 4)];
    const from = k.let("from", this.isDescending ? last.sub(1) : first);
    const offset = k.let("offset", rows.offsets.address.add(from.shiftLeft(2)));
    const end = k.let("end", rows.offsets.address.add((this.isDescending ? first.sub(1) : last).shiftLeft(2)));
    const block = k.let("block", rows.values.address.add(from.mul(blockBytes)));
    const step = this.isDescending ? -1 : 1;
    k.while(offset.ne(end), () => {
      body(block, k.let("entries", vector.add(k.load("i32", offset).mul(this.copies))));
      k.increment(offset, 4 * step);
      k.increment(block, blockBytes * step);
    });
  }

  private pair(block: Integer, i: number, j: number): Value<"f64x2"> {
    const { precision, width } = this.layout;
    return this.k.load(precision === "f32" ? "f32x2" : "f64x2", block, this.bytes * (i * width + j));
  }

  private single(block: Integer, i: number, j: number): Real {
    const { precision, width } = this.layout;
    if (precision === "f64") return this.k.load("f64", block, this.bytes * (i * width + j));
    // On x86 the scalar conversion waits for its target register's last value, and the vector one does not.
    return this.pair(block, i, j).lane(0);
  }
}

/** The sum of one or more kernel values. */
export function sumOf<T extends "f64" | "f64x2">(terms: readonly Value<T>[]): Value<T> {
  return terms.reduce((sum, term) => sum.add(term));
}
