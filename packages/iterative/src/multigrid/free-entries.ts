import type { Csr } from "@weakform/linalg";
import { accumulateCounts } from "@weakform/linalg/internal";
import { ParallelLoop } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import type { BlockCsr } from "../support/block-csr.js";
import { MATRIX_OPERANDS, type Workbench } from "../support/workbench.js";

const SIGNATURE = {
  ...MATRIX_OPERANDS,
  isFixedRow: "u8",
  isFixedColumn: "u8",
  outStarts: "i32",
  outColumns: "i32",
  outValues: "f64",
} as const;

/** Copies the free entries of each row, or writes their count to `outStarts[row + 1]`. */
const freeLoop = memoize(
  (isCopying: boolean) =>
    new ParallelLoop("freeEntries", SIGNATURE, (k, given) => {
      const { first, end, rowStarts, columns, values, isFixedRow, isFixedColumn, outStarts, outColumns, outValues } =
        given;
      k.for("row", first, end, (row) => {
        const place = k.let("place", isCopying ? outStarts.get(row) : k.constant("i32", 0));
        k.for("entry", rowStarts.get(row), rowStarts.get(row, 1), (entry) => {
          const isFixed = isFixedRow.get(row).or(isFixedColumn.get(columns.get(entry)));
          k.if(isFixed.not().and(values.get(entry).ne(0)), () => {
            if (isCopying) outColumns.set(place, columns.get(entry));
            if (isCopying) outValues.set(place, values.get(entry));
            k.increment(place, 1);
          });
        });
        if (!isCopying) outStarts.set(row, place, 1);
      });
    }),
);

/** The nonzero entries in free rows and columns. The result lasts as long as the bench. */
export function freeEntries(bench: Workbench, csr: Csr, isFixedRow: Uint8Array, isFixedColumn: Uint8Array): BlockCsr {
  const outStarts = bench.scratch.allocate(Int32Array, csr.rowCount + 1);
  const outColumns = bench.scratch.reserve(Int32Array, csr.columns.length);
  const outValues = bench.scratch.reserve(Float64Array, csr.columns.length);
  bench.borrow((scratch) => {
    const masks = {
      isFixedRow: scratch.copy(Uint8Array, isFixedRow),
      isFixedColumn: scratch.copy(Uint8Array, isFixedColumn),
    };
    const operands = { ...bench.placeBlocks(csr, scratch), ...masks, outStarts, outColumns, outValues };
    freeLoop(false).run(bench.arena, csr.rowCount, operands);
    accumulateCounts(outStarts.view);
    freeLoop(true).run(bench.arena, csr.rowCount, operands);
  });
  const rowStarts = bench.read(outStarts);
  const count = rowStarts[csr.rowCount];
  const entries = {
    columns: bench.read(outColumns).subarray(0, count),
    values: bench.read(outValues).subarray(0, count),
  };
  return { height: 1, width: 1, blockColumnCount: csr.columnCount, rowStarts, ...entries };
}

/** The same by blocks. The columns of a row come in no particular order. */
export function freeBlocks(
  csr: Csr,
  height: number,
  width: number,
  isFixedRow: Uint8Array,
  isFixedColumn: Uint8Array,
): BlockCsr {
  const blockColumnCount = csr.columnCount / width;
  const rowStarts = new Int32Array(csr.rowCount / height + 1);
  const columns = new Int32Array(csr.columns.length);
  const places = new Int32Array(blockColumnCount).fill(-1);
  const targets = new Int32Array(csr.columns.length).fill(-1);
  let count = 0;
  for (let row = 0; row < csr.rowCount; row++) {
    const blockRow = Math.floor(row / height);
    for (let entry = csr.rowStarts[row]; entry < csr.rowStarts[row + 1] && !isFixedRow[row]; entry++) {
      const column = csr.columns[entry];
      if (csr.values[entry] === 0 || isFixedColumn[column]) continue;
      const blockColumn = Math.floor(column / width);
      if (places[blockColumn] < rowStarts[blockRow]) {
        places[blockColumn] = count;
        columns[count++] = blockColumn;
      }
      targets[entry] = (places[blockColumn] * height + (row % height)) * width + (column % width);
    }
    rowStarts[blockRow + 1] = count;
  }
  const values = new Float64Array(count * height * width);
  for (let entry = 0; entry < targets.length; entry++)
    if (targets[entry] >= 0) values[targets[entry]] = csr.values[entry];
  return { height, width, blockColumnCount, rowStarts, columns: columns.subarray(0, count), values };
}
