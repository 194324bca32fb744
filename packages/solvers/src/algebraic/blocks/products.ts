import { SparseMatrix } from "@weakform/linalg";
import { Arena, type ArenaArray } from "@weakform/runtime";
import { inPages } from "../support/pages.js";
import { accumulateCounts, type BlockCsr, blocksOf } from "./block-csr.js";
import { PRODUCT_ARRAYS, productKernel } from "./product-kernel.js";
import { RowWindow } from "./row-window.js";

/** The doubles of the result that one call of the kernel writes. */
const ENTRIES_PER_CALL = 2 ** 14;

type Transpose = Record<"transposeStarts" | "transposeRows" | "transposeBlocks", ArenaArray<Int32Array>>;

/** A product whose values are still in pieces, so that they are copied only once, to their final place. */
interface Product {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly pieces: readonly Float64Array[];
}

/** A P. */
export function blockProduct(matrix: SparseMatrix, prolongation: BlockCsr): BlockCsr {
  const { rowStarts, columns, pieces } = multiply(blocksOf(matrix), prolongation, false);
  const values = new Float64Array(columns.length * prolongation.height * prolongation.width);
  return { ...prolongation, rowStarts, columns, values: join(pieces, values) };
}

/** Pᵀ A P. A coarse unknown that P does not use gets a row with only a diagonal, as a Dirichlet unknown has. */
export function coarseMatrix(matrix: SparseMatrix, prolongation: BlockCsr): SparseMatrix {
  const { rowStarts, columns, pieces } = multiply(blocksOf(matrix), prolongation, true);
  const { width: blockSize, blockColumnCount } = prolongation;
  const rowCount = blockColumnCount * blockSize;
  const coarse = new SparseMatrix({ rowCount, columnCount: rowCount, blockSize, rowStarts, columns });
  const values = join(pieces, coarse.values);
  const diagonal = coarse.diagonal();
  const typical = diagonal.find((entry) => entry > 0) ?? 1;
  for (let row = diagonal.indexOf(0); row >= 0; row = diagonal.indexOf(0, row + 1)) {
    if (isEmptyRow(coarse, row)) values[coarse.indexOf(row, row)] = typical;
  }
  return coarse;
}

function multiply(a: BlockCsr, p: BlockCsr, isGalerkin: boolean): Product {
  const arena = new Arena("a product of sparse matrices");
  const fineCount = a.blockColumnCount;
  const rowCount = isGalerkin ? p.blockColumnCount : fineCount;
  const area = (isGalerkin ? p.width : p.height) * p.width;
  const room = Math.ceil(ENTRIES_PER_CALL / area);
  const window = new RowWindow(arena, a);
  // Room for the densest row costs nothing, as untouched pages take no memory. Small arrays come first, because
  // the engine collects garbage each time that a large memory grows.
  const arrays = {
    coarseSlots: arena.allocate(Int32Array, p.blockColumnCount),
    outEnds: arena.allocate(Int32Array, rowCount),
    outColumns: arena.allocate(Int32Array, room + p.blockColumnCount + 1),
    coarseValues: arena.allocate(Float64Array, p.blockColumnCount * area),
    outValues: arena.allocate(Float64Array, (room + p.blockColumnCount) * area),
    fineSlots: arena.allocate(Int32Array, fineCount),
    fineColumns: arena.allocate(Int32Array, fineCount + 1),
    pStarts: arena.copy(Int32Array, p.rowStarts),
    fineValues: arena.allocate(Float64Array, isGalerkin ? fineCount * p.height * p.width : 0),
    ...transposePattern(arena, p, isGalerkin),
    pColumns: arena.copy(Int32Array, p.columns),
    pValues: arena.copy(Float64Array, p.values),
  };
  const run = arena.link(productKernel(p.height, p.width, isGalerkin));
  const rowStarts = new Int32Array(rowCount + 1);
  const columnPieces: Int32Array[] = [];
  const pieces: Float64Array[] = [];
  for (let row = 0; row < rowCount; ) {
    const end = isGalerkin
      ? window.loadGroups(row, arrays.transposeStarts, arrays.transposeRows)
      : window.loadFrom(row);
    const all = { ...arrays, ...window.arrays };
    const addresses = PRODUCT_ARRAYS.map((name) => all[name].address);
    while (row < end) {
      const reached = run(row, end, room, ...addresses);
      const [ends, before] = [arrays.outEnds.view, rowStarts[row]];
      for (; row < reached; row++) rowStarts[row + 1] = before + ends[row];
      columnPieces.push(arrays.outColumns.view.slice(0, ends[row - 1]));
      pieces.push(arrays.outValues.view.slice(0, ends[row - 1] * area));
    }
  }
  arena.dispose();
  return { rowStarts, columns: join(columnPieces, new Int32Array(rowStarts[rowCount])), pieces };
}

function transposePattern(arena: Arena, p: BlockCsr, isNeeded: boolean): Transpose {
  const { rowStarts, columns, blockColumnCount } = p;
  const [transposeStarts, transposeRows, transposeBlocks] = [blockColumnCount + 1, columns.length, columns.length].map(
    (length) => arena.allocate(Int32Array, isNeeded ? length : 0),
  );
  if (isNeeded) {
    const [starts, rows, blocks] = [transposeStarts.view, transposeRows.view, transposeBlocks.view];
    countColumns(columns, starts);
    accumulateCounts(starts);
    const next = starts.slice();
    inPages(rowStarts.length - 1, (first, end) => transposeRange(p, next, rows, blocks, first, end));
  }
  return { transposeStarts, transposeRows, transposeBlocks };
}

function countColumns(columns: Int32Array, counts: Int32Array): void {
  for (let block = 0; block < columns.length; block++) counts[columns[block] + 1]++;
}

function transposeRange(
  { rowStarts, columns }: BlockCsr,
  next: Int32Array,
  rows: Int32Array,
  blocks: Int32Array,
  first: number,
  end: number,
): void {
  for (let row = first; row < end; row++) {
    for (let block = rowStarts[row], stop = rowStarts[row + 1]; block < stop; block++) {
      const place = next[columns[block]]++;
      rows[place] = row;
      blocks[place] = block;
    }
  }
}

function join<Whole extends Int32Array | Float64Array>(pieces: readonly ArrayLike<number>[], whole: Whole): Whole {
  let start = 0;
  for (const piece of pieces) {
    whole.set(piece, start);
    start += piece.length;
  }
  return whole;
}

function isEmptyRow({ blockSize: size, rowStarts, values }: SparseMatrix, row: number): boolean {
  const blockRow = Math.floor(row / size);
  for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
    for (let j = 0; j < size; j++) if (values[(block * size + (row % size)) * size + j] !== 0) return false;
  }
  return true;
}
