import type { SparseMatrix } from "@weakform/linalg";
import type { Arena, ArenaArray } from "@weakform/runtime";
import { accumulateCounts, type BlockCsr, blocksOf } from "../blocks/block-csr.js";
import { inverseDiagonalBlocks } from "../blocks/diagonal-blocks.js";
import { addressesOf, allocateRows, type BlockLayout, type PackedRows, type Precision } from "../blocks/packed-rows.js";
import { unknownScales } from "../support/inspection.js";
import { scale } from "../support/vectors.js";
import { isDescending, type Sweep, sweepKernel } from "./sweep-kernel.js";

/** The engine swaps in optimised code only between calls. */
const UNKNOWNS_PER_CALL = 4096;
/** Beside the diagonal, an entry this small is a zero that rounding has blurred. */
const NEGLIGIBLE = 1e-13;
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
    { owner, isSymmetric, precision, relaxation = 1 }: TriangleOptions,
  ) {
    const size = matrix.blockSize;
    const inverses = inverseDiagonalBlocks(owner, matrix, size);
    if (relaxation !== 1) scale(inverses, relaxation);
    this.inverses = arena.copy(Float64Array, inverses);
    const scales = unknownScales(matrix);
    const { least, most } = extremes(scales);
    this.unit = scales.length > 0 ? 2 ** Math.round(Math.log2(least * most)) : 1;
    this.layout = { height: size, width: size, precision: most / least < WIDEST_RANGE ? precision : "f64" };
    this.lower = this.pack(blocksOf(matrix), scales, false);
    this.upper = isSymmetric ? this.lower : this.pack(blocksOf(matrix), scales, true);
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

  /** The rows of L, or the rows of Uᵀ. */
  private pack(matrix: BlockCsr, scales: Float64Array, isUpper: boolean): PackedRows {
    const { height: size, rowStarts, columns, values } = matrix;
    const { isKept, starts } = selectTriangle(matrix, scales, isUpper);
    const packed = allocateRows(this.arena, starts, this.layout);
    const [offsets, entries] = [packed.offsets.view, packed.values.view];
    const factor = 1 / this.unit;
    const [rowStride, columnStride] = isUpper ? [1, size] : [size, 1];
    for (let row = 0; row + 1 < rowStarts.length; row++) {
      for (let block = rowStarts[row], end = rowStarts[row + 1]; block < end; block++) {
        if (!isKept[block]) continue;
        const place = starts[isUpper ? columns[block] : row]++;
        offsets[place] = 8 * size * (isUpper ? row : columns[block]);
        if (size === 1) {
          entries[place] = factor * values[block];
          continue;
        }
        for (let i = 0, from = block * size * size, to = place * size * size; i < size; i++) {
          for (let j = 0; j < size; j++) entries[to + i * rowStride + j * columnStride] = factor * values[from++];
        }
      }
    }
    return packed;
  }
}

function selectTriangle(
  { height: size, rowStarts, columns, values }: BlockCsr,
  scales: Float64Array,
  isUpper: boolean,
): { isKept: Uint8Array; starts: Int32Array } {
  const isKept = new Uint8Array(columns.length);
  const starts = new Int32Array(rowStarts.length);
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    for (let block = rowStarts[row], end = rowStarts[row + 1]; block < end; block++) {
      const column = columns[block];
      if (column >= row && !isUpper) break;
      if (column <= row && isUpper) continue;
      let isZero = true;
      for (let i = 0, at = block * size * size; i < size && isZero; i++) {
        const bound = NEGLIGIBLE * scales[row * size + i];
        for (let j = 0; j < size && isZero; j++) isZero = Math.abs(values[at++]) <= bound * scales[column * size + j];
      }
      if (isZero) continue;
      isKept[block] = 1;
      starts[(isUpper ? column : row) + 1]++;
    }
  }
  accumulateCounts(starts);
  return { isKept, starts };
}

function extremes(values: Float64Array): { least: number; most: number } {
  let least = Number.POSITIVE_INFINITY;
  let most = 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] < least) least = values[index];
    if (values[index] > most) most = values[index];
  }
  return { least, most };
}
