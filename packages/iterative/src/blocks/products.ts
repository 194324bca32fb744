import { SparseMatrix } from "@weakform/linalg";
import { accumulateCounts } from "@weakform/linalg/internal";
import { Arena } from "@weakform/runtime";
import { type ArenaArray, copyArrays, evenRanges, type Scratch } from "@weakform/runtime/internal";
import type { BlockCsr } from "../support/block-csr.js";
import type { Placed, Workbench } from "../support/workbench.js";
import { productLoop } from "./product-kernel.js";
import { transposePattern } from "./transposition.js";

/** About so many entries of A go into one task. */
const ENTRIES_PER_TASK = 2 ** 16;
/** Rows that have found too little room get this many times as much. */
const ROOM_GROWTH = 3;
/** Below a level that threads share they are running already, so much less work repays them. */
const WORK_PER_ENTRY = 32;

/** Some rows of a product, on the bench. */
interface Piece {
  readonly first: number;
  readonly end: number;
  readonly outColumns: ArenaArray<Int32Array>;
  readonly outValues: ArenaArray<Float64Array>;
}

/** A product whose blocks are still in pieces, so that they are copied only once, to their final place. */
interface Product {
  readonly rowStarts: Int32Array;
  readonly pieces: readonly Piece[];
}

/** A P, where A is the matrix of the bench. The result lasts as long as the bench. */
export function blockProduct(
  bench: Workbench,
  matrix: SparseMatrix,
  prolongation: BlockCsr,
): Record<"rowStarts" | "columns", ArenaArray<Int32Array>> & { values: ArenaArray<Float64Array> } {
  return bench.borrow((scratch) => {
    const product = multiply(bench, scratch, matrix, prolongation, false);
    const rowStarts = bench.scratch.copy(Int32Array, product.rowStarts);
    const columns = bench.scratch.reserve(Int32Array, product.rowStarts[rowStarts.length - 1]);
    const values = bench.scratch.reserve(Float64Array, columns.length * prolongation.height * prolongation.width);
    join(product, columns.view, values.view);
    return { rowStarts, columns, values };
  });
}

/** Pᵀ A P. A coarse unknown that P does not use gets a row with only a diagonal, as a Dirichlet unknown has. */
export function coarseMatrix(bench: Workbench, matrix: SparseMatrix, prolongation: BlockCsr): SparseMatrix {
  const { width: blockSize, blockColumnCount } = prolongation;
  const rowCount = blockColumnCount * blockSize;
  const coarse = bench.borrow((scratch) => {
    const product = multiply(bench, scratch, matrix, prolongation, true);
    const count = product.rowStarts[blockColumnCount];
    const arena = new Arena("a coarse matrix", bench.arena.isShared ? WORK_PER_ENTRY * count * blockSize ** 2 : 0);
    const [rowStarts, columns] = [arena.copy(Int32Array, product.rowStarts), arena.allocate(Int32Array, count)];
    const made = new SparseMatrix({ rowCount, columnCount: rowCount, blockSize, rowStarts, columns }, arena);
    arena.seal();
    join(product, made.columns, made.values);
    return made;
  });
  const diagonal = coarse.diagonal();
  const typical = diagonal.find((entry) => entry > 0) ?? 1;
  for (let row = diagonal.indexOf(0); row >= 0; row = diagonal.indexOf(0, row + 1)) {
    if (isEmptyRow(coarse, row)) coarse.values[coarse.indexOf(row, row)] = typical;
  }
  return coarse;
}

function multiply(bench: Workbench, scratch: Scratch, matrix: SparseMatrix, p: BlockCsr, isGalerkin: boolean): Product {
  const { arena } = bench;
  const fineCount = matrix.rowCount / matrix.blockSize;
  const rowCount = isGalerkin ? p.blockColumnCount : fineCount;
  const area = (isGalerkin ? p.width : p.height) * p.width;
  const [a, placed] = [bench.entries(matrix), bench.placeBlocks(p, scratch)];
  const outStarts = scratch.allocate(Int32Array, rowCount + 1);
  const transpose = isGalerkin
    ? transposePattern(scratch, p, placed)
    : { transposeStarts: outStarts, transposeRows: outStarts, transposeBlocks: outStarts };
  const sums = [
    [isGalerkin ? fineCount : 0, p.height * p.width],
    [p.blockColumnCount, area],
  ];
  const bytesPerThread = sums.reduce((bytes, [count, entries]) => bytes + 8 * count * (entries + 1), 0);
  // Near the limit of the memory there is room for the sums of one thread only.
  const threads = arena.threads * bytesPerThread < arena.room / 2 ? arena.threads : 1;
  const [fine, coarse] = sums.map(([count, entries]) => rowSums(scratch, count, entries, threads));
  const operands = {
    ...transpose,
    ...{ aStarts: a.rowStarts, aColumns: a.columns, aValues: a.values },
    ...{ pStarts: placed.rowStarts, pColumns: placed.columns, pValues: placed.values },
    ...{ fineSlots: fine.slots, fineColumns: fine.columns, fineValues: fine.values },
    ...{ coarseSlots: coarse.slots, coarseColumns: coarse.columns, coarseValues: coarse.values },
    outStarts,
  };

  const loop = productLoop(p.height, p.width, isGalerkin);
  const pieces: Piece[] = [];
  let ranges = evenRanges(rowCount, Math.min(rowCount, Math.ceil(matrix.values.length / ENTRIES_PER_TASK) || 1));
  let rowLength = Math.ceil(matrix.columns.length / fineCount) + (isGalerkin ? 4 : 0) || 1;
  for (; ranges.length > 0; rowLength *= ROOM_GROWTH) {
    const parts = ranges.map(({ first, end }) => {
      const room = (end - first) * rowLength;
      const [outColumns, outValues] = [scratch.reserve(Int32Array, room), scratch.reserve(Float64Array, room * area)];
      return { ...operands, first, end, room, outColumns, outValues };
    });
    const reached = (threads > 1 ? [parts] : parts.map((part) => [part])).flatMap((some) =>
      loop.runParts(arena, some, Infinity),
    );
    for (const [index, part] of parts.entries()) pieces.push({ ...part, end: reached[index] });
    ranges = ranges.map(({ end }, index) => ({ first: reached[index], end })).filter(({ first, end }) => first < end);
  }
  const rowStarts = outStarts.view.slice();
  accumulateCounts(rowStarts);
  return { rowStarts, pieces };
}

/** For each thread, room to sum the densest row. That costs little, as untouched pages take no memory. */
function rowSums(
  scratch: Scratch,
  count: number,
  area: number,
  threads: number,
): Record<"slots" | "columns" | "values", Placed> {
  return {
    slots: scratch.perThread(Int32Array, count, threads),
    values: scratch.perThread(Float64Array, count * area, threads),
    columns: scratch.perThread(Int32Array, count + 1, threads),
  };
}

function join({ rowStarts, pieces }: Product, columns: Int32Array, values: Float64Array): void {
  const area = values.length / columns.length || 0;
  copyArrays(
    pieces.flatMap(({ first, end, outColumns, outValues }) => {
      const [from, to] = [rowStarts[first], rowStarts[end]];
      return [
        [columns.subarray(from, to), outColumns.view.subarray(0, to - from)],
        [values.subarray(from * area, to * area), outValues.view.subarray(0, (to - from) * area)],
      ] as const;
    }),
  );
}

function isEmptyRow({ blockSize: size, rowStarts, values }: SparseMatrix, row: number): boolean {
  const blockRow = Math.floor(row / size);
  for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
    for (let j = 0; j < size; j++) if (values[(block * size + (row % size)) * size + j] !== 0) return false;
  }
  return true;
}
