import type { SparseMatrix } from "@weakform/linalg";
import type { Arena, ArenaArray } from "@weakform/runtime";

import { inverseDiagonalBlocks } from "../blocks/diagonal-blocks.js";
import { addressesOf, type BlockLayout, type PackedRows, type Precision } from "../blocks/packed-rows.js";
import { unknownScales } from "../support/inspection.js";
import { largestEntry, scale, smallestEntry } from "../support/vectors.js";
import { packLower, packUpper } from "./packing.js";
import { isDescending, type Sweep, sweepKernel } from "./sweep-kernel.js";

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

/** The addresses of a sweep's vectors. */
export interface SweepVectors {
  readonly b: number;
  readonly x: number;
  readonly r: number;
}

/** A compact copy of a matrix as L + D + U, for Gauss-Seidel sweeps and triangular solves. Zeros are dropped. */
export class Triangles {
  private readonly layout: BlockLayout;
  private readonly unit: number;
  private readonly lower: PackedRows;
  private readonly upper: PackedRows;
  private readonly inverses: ArenaArray<Float64Array>;

  constructor(
    private readonly arena: Arena,
    matrix: SparseMatrix,
    { owner, isSymmetric, precision, relaxation = 1, diagonal = matrix.diagonal() }: TriangleOptions,
  ) {
    const size = matrix.blockSize;
    const inverses = inverseDiagonalBlocks(owner, matrix, size, diagonal);
    if (relaxation !== 1) scale(inverses, relaxation);
    this.inverses = arena.copy(Float64Array, inverses);
    const scales = unknownScales(matrix, diagonal);
    const [least, most] = [smallestEntry(scales), largestEntry(scales)];
    this.unit = scales.length > 0 ? 2 ** Math.round(Math.log2(least * most)) : 1;
    this.layout = { height: size, width: size, precision: most / least < WIDEST_RANGE ? precision : "f64" };
    const source = { matrix, scales, factor: 1 / this.unit, layout: this.layout };
    this.lower = packLower(arena, source);
    this.upper = isSymmetric ? this.lower : packUpper(arena, source);
  }

  /** See `Sweep` for what each kind does. */
  sweep(sweep: Sweep, { b, x, r }: SweepVectors, source = b, keep = 1): void {
    const { height: size, precision } = this.layout;
    const run = this.arena.link(sweepKernel(sweep, size, precision));
    const rows = this.lower.rowStarts.length - 1;
    const stride = Math.ceil(UNKNOWNS_PER_CALL / size);
    const matrix = [...addressesOf(this.lower), ...addressesOf(this.upper), this.inverses.address, this.unit];
    for (let done = 0; done < rows; done += stride) {
      const count = Math.min(stride, rows - done);
      const first = isDescending(sweep) ? rows - done - count : done;
      run(first, first + count, ...matrix, b, source, x, r, keep);
    }
  }
}
