import type { SparseMatrix } from "@weakform/linalg";
import { scale } from "@weakform/linalg/internal";
import type { Arena } from "@weakform/runtime";
import { type ArenaArray, Scratch } from "@weakform/runtime/internal";
import { placeInverses } from "../blocks/diagonal-blocks.js";
import type { BlockLayout, PackedRows, Precision } from "../blocks/packed-rows.js";
import { placeScales } from "../support/scales.js";
import type { Placed, Workbench } from "../support/workbench.js";
import { type Range, sweepOrder } from "./ordering.js";
import { type PackingSource, packLower, packUpper } from "./packing.js";
import { isDescending, type Sweep, sweepLoop } from "./sweep-kernel.js";

/** The engine swaps in optimised code only between calls. */
const UNKNOWNS_PER_CALL = 4096;

/** Single precision holds the entries only if the square roots of the diagonal lie within this ratio. */
const WIDEST_RANGE = 1e24;

/** How a matrix is split into triangles. */
export interface TriangleOptions {
  /** The method's name, for messages. */
  readonly owner: string;
  readonly isSymmetric: boolean;
  /** Single precision is only a wish: it is overruled where its range is too narrow. */
  readonly precision: Precision;
  /** The diagonal is divided by this. */
  readonly relaxation?: number;
  /** The matrix's diagonal, if it is at hand. */
  readonly diagonal?: Float64Array;
}

/** A sweep's vectors. For a matrix of single entries they may hold several copies, interleaved. */
export type SweepVectors = Record<"b" | "x" | "r", Placed> & { readonly copies: number };

/**
 * A compact copy of a matrix as L + D + U, for Gauss-Seidel sweeps and triangular solves. Zeros are dropped.
 * In an arena with threads, the rows of a symmetric matrix are reordered so that the threads can share each sweep.
 */
export class Triangles {
  private readonly layout: BlockLayout;
  private readonly unit: number;
  private readonly lower: PackedRows;
  private readonly upper: PackedRows;
  private readonly inverses: ArenaArray<Float64Array>;
  private order: ArenaArray<Int32Array> | undefined;
  /** Groups of ranges of positions, in forward order. The ranges of a group can be swept at once. */
  private phases: (readonly Range[])[];

  constructor(
    private readonly arena: Arena,
    bench: Workbench,
    matrix: SparseMatrix,
    { owner, isSymmetric, precision, relaxation = 1, diagonal = matrix.diagonal() }: TriangleOptions,
  ) {
    const size = matrix.blockSize;
    this.phases = [[{ first: 0, end: matrix.rowCount / size }]];
    const scratch = new Scratch(bench.arena);
    try {
      this.inverses = arena.copy(Float64Array, placeInverses(owner, bench, scratch, matrix, size, diagonal).view);
      if (relaxation !== 1) scale(this.inverses.view, relaxation);
      scratch.release();
      const { scales, least, most } = placeScales(scratch, matrix, diagonal);
      this.unit = scales.length > 0 ? 2 ** Math.round(Math.log2(least * most)) : 1;
      this.layout = { height: size, width: size, precision: most / least < WIDEST_RANGE ? precision : "f64" };
      const source = { matrix, scales, factor: 1 / this.unit, layout: this.layout };
      const isReordered = isSymmetric && arena.threads > 1;
      this.lower = isReordered ? this.packForThreads(bench, scratch, source) : packLower(arena, bench, source);
      this.upper = isSymmetric ? this.lower : packUpper(arena, source);
    } finally {
      scratch.release();
    }
  }

  /** See `Sweep` for what each kind does. */
  sweep(sweep: Sweep, { b, x, r, copies }: SweepVectors, source = b, keep = 1): void {
    const { arena, layout, lower, upper, order, inverses, unit } = this;
    const loop = sweepLoop(sweep, layout.height, layout.precision, order !== undefined, copies);
    const operands = {
      ...{ lowerStarts: lower.rowStarts, lowerOffsets: lower.offsets, lowerValues: lower.values },
      ...{ upperStarts: upper.rowStarts, upperOffsets: upper.offsets, upperValues: upper.values },
      ...{ order: order ?? lower.rowStarts, inverses, unit, b, source, x, r, keep },
    };
    const step = Math.ceil(UNKNOWNS_PER_CALL / layout.height);
    for (const ranges of isDescending(sweep) ? [...this.phases].reverse() : this.phases) {
      const parts = ranges.map((range) => ({ ...operands, ...range }));
      loop.runParts(arena, parts, isDescending(sweep) ? -step : step);
    }
  }

  private packForThreads(bench: Workbench, scratch: Scratch, source: PackingSource): PackedRows {
    const { arena } = this;
    const order = sweepOrder(bench, scratch, source.matrix, arena.threads);
    const { rows, parts } = order;
    this.order = arena.copy(Int32Array, rows.view);
    this.phases = [parts, [{ first: parts[parts.length - 1].end, end: rows.length }]];
    return packLower(arena, bench, source, order);
  }
}
