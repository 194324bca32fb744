import type { SparseMatrix } from "@weakform/linalg";
import type { Arena } from "@weakform/runtime";
import { accumulateCounts, type BlockCsr, blocksOf } from "../blocks/block-csr.js";
import { allocateRows, type BlockLayout, type PackedRows } from "../blocks/packed-rows.js";
import { inPages } from "../support/pages.js";

/** Beside the diagonal, an entry this small is a zero that rounding has blurred. */
const NEGLIGIBLE = 1e-13;

/** A matrix whose triangles are to be packed. */
export interface PackingSource {
  readonly matrix: SparseMatrix;
  /** The sizes of the unknowns, against which entries are negligible. */
  readonly scales: Float64Array;
  /** The entries are stored times this. */
  readonly factor: number;
  readonly layout: BlockLayout;
}

interface Target {
  readonly starts: Int32Array;
  readonly offsets: Int32Array;
  readonly entries: Float32Array | Float64Array;
}

/** The rows of the strict lower triangle, without its zeros. */
export function packLower(arena: Arena, { matrix, scales, factor, layout }: PackingSource): PackedRows {
  const blocks = blocksOf(matrix);
  // Room for every block saves a pass to count them, and what stays untouched takes no memory.
  const packed = allocateRows(arena, blocks.rowStarts, layout);
  const target = { starts: packed.rowStarts.view, offsets: packed.offsets.view, entries: packed.values.view };
  const copyRows = layout.height === 1 ? copyLowerScalars : copyLowerBlocks;
  inPages(blocks.blockColumnCount, (first, end) => copyRows(blocks, scales, factor, target, first, end));
  return packed;
}

/** The columns of the strict upper triangle, without its zeros, as the rows of its transpose. */
export function packUpper(arena: Arena, { matrix, scales, factor, layout }: PackingSource): PackedRows {
  const blocks = blocksOf(matrix);
  const { height: size, rowStarts, columns, values } = blocks;
  const forEachBlock = (visit: (row: number, block: number) => void): void => {
    for (let row = 0; row < blocks.blockColumnCount; row++) {
      for (let block = rowStarts[row + 1] - 1; block >= rowStarts[row] && columns[block] > row; block--) {
        if (!isNegligible(blocks, scales, row, block)) visit(row, block);
      }
    }
  };
  const starts = new Int32Array(rowStarts.length);
  forEachBlock((_, block) => starts[columns[block] + 1]++);
  accumulateCounts(starts);
  const packed = allocateRows(arena, starts, layout);
  const [offsets, entries] = [packed.offsets.view, packed.values.view];
  forEachBlock((row, block) => {
    const place = starts[columns[block]]++;
    offsets[place] = 8 * size * row;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        entries[(place * size + j) * size + i] = factor * values[(block * size + i) * size + j];
    }
  });
  return packed;
}

function copyLowerScalars(
  matrix: BlockCsr,
  scales: Float64Array,
  factor: number,
  target: Target,
  first: number,
  end: number,
): void {
  const { rowStarts, columns, values } = matrix;
  const { starts, offsets, entries } = target;
  for (let row = first, place = starts[first]; row < end; starts[++row] = place) {
    const bound = NEGLIGIBLE * scales[row];
    for (let entry = rowStarts[row], stop = rowStarts[row + 1]; entry < stop && columns[entry] < row; entry++) {
      offsets[place] = 8 * columns[entry];
      entries[place] = factor * values[entry];
      place += Number(!(Math.abs(values[entry]) <= bound * scales[columns[entry]]));
    }
  }
}

function copyLowerBlocks(
  matrix: BlockCsr,
  scales: Float64Array,
  factor: number,
  target: Target,
  first: number,
  end: number,
): void {
  const { height: size, rowStarts, columns, values } = matrix;
  const { starts, offsets, entries } = target;
  const area = size * size;
  for (let row = first, place = starts[first]; row < end; starts[++row] = place) {
    for (let block = rowStarts[row]; block < rowStarts[row + 1] && columns[block] < row; block++) {
      if (isNegligible(matrix, scales, row, block)) continue;
      for (let at = 0; at < area; at++) entries[place * area + at] = factor * values[block * area + at];
      offsets[place++] = 8 * size * columns[block];
    }
  }
}

function isNegligible(
  { height: size, columns, values }: BlockCsr,
  scales: Float64Array,
  row: number,
  block: number,
): boolean {
  for (let i = 0, at = block * size * size; i < size; i++) {
    const bound = NEGLIGIBLE * scales[row * size + i];
    for (let j = 0; j < size; j++)
      if (!(Math.abs(values[at++]) <= bound * scales[columns[block] * size + j])) return false;
  }
  return true;
}
