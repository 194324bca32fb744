import { InputError } from "@weakform/runtime";
import { arenaFor, type Csr, SparseMatrix } from "./sparse-matrix.js";

/** Turns the counts in `starts[1..]` into the positions at which each group starts. */
export function accumulateCounts(starts: Int32Array): void {
  for (let index = 1; index < starts.length; index++) starts[index] += starts[index - 1];
}

/** Up to this length, sorting by insertion is quicker than making a view for the engine's sort. */
const SHORT_ROW = 48;

/** Sorts a stretch of an array in place. */
export function sortRange(array: Int32Array, start: number, end: number): void {
  let next = start + 1;
  while (next < end && array[next - 1] <= array[next]) next++;
  if (end - next > SHORT_ROW) {
    array.subarray(start, end).sort();
    return;
  }
  for (; next < end; next++) {
    const value = array[next];
    let hole = next;
    for (; hole > start && array[hole - 1] > value; hole--) array[hole] = array[hole - 1];
    array[hole] = value;
  }
}

/**
 * A matrix of zeros whose columns are still to be written.
 * @param lengths From the second element on, the blocks in each row. They are turned into the rows' starts.
 */
export function matrixWithRows(lengths: Int32Array, columnCount: number, blockSize: number): SparseMatrix {
  const count = lengths.reduce((sum, length) => sum + length, 0);
  const entries = count * blockSize ** 2;
  if (8 * entries + 4 * count >= 2 ** 32) {
    throw new InputError(`The result would have ${entries} entries, and one sparse matrix holds at most 4 GiB.`);
  }
  accumulateCounts(lengths);
  const arena = arenaFor(entries);
  const pattern = { rowStarts: arena.copy(Int32Array, lengths), columns: arena.allocate(Int32Array, count) };
  const matrix = new SparseMatrix(
    { rowCount: (lengths.length - 1) * blockSize, columnCount, blockSize, ...pattern },
    arena,
  );
  arena.seal();
  return matrix;
}

/** Groups trusted entries by row, keeping their order. */
export function csrOfTriplets(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  entryColumns: ArrayLike<number>,
  entryValues: ArrayLike<number>,
): Csr {
  const rowStarts = new Int32Array(rowCount + 1);
  for (let entry = 0; entry < rows.length; entry++) rowStarts[rows[entry] + 1]++;
  accumulateCounts(rowStarts);
  const next = rowStarts.slice();
  const columns = new Int32Array(rows.length);
  const values = new Float64Array(rows.length);
  for (let entry = 0; entry < rows.length; entry++) {
    const place = next[rows[entry]]++;
    columns[place] = entryColumns[entry];
    values[place] = entryValues[entry];
  }
  return { rowCount, columnCount, rowStarts, columns, values };
}

/** The transpose, whose columns come out in ascending order. */
export function transposeCsr({ rowCount, columnCount, rowStarts, columns, values }: Csr): Csr {
  const rows = new Int32Array(columns.length);
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) rows[entry] = row;
  }
  return csrOfTriplets(columnCount, rowCount, columns, rows, values);
}

/** The same matrix with strictly ascending columns in each row. The argument itself if it has them already. */
export function canonicalCsr(csr: Csr): Csr {
  if (isCanonical(csr)) return csr;
  const { rowCount, columnCount, rowStarts, columns, values } = transposeCsr(transposeCsr(csr));
  let count = 0;
  let entry = 0;
  for (let row = 0; row < rowCount; row++) {
    for (; entry < rowStarts[row + 1]; entry++) {
      if (count > rowStarts[row] && columns[count - 1] === columns[entry]) {
        values[count - 1] += values[entry];
      } else {
        columns[count] = columns[entry];
        values[count++] = values[entry];
      }
    }
    rowStarts[row + 1] = count;
  }
  return { rowCount, columnCount, rowStarts, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

function isCanonical({ rowCount, rowStarts, columns }: Csr): boolean {
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row] + 1; entry < rowStarts[row + 1]; entry++) {
      if (columns[entry] <= columns[entry - 1]) return false;
    }
  }
  return true;
}

/** Stores a trusted, canonical matrix by blocks of the given size. */
export function matrixOfCsr(csr: Csr, blockSize = 1): SparseMatrix {
  if (blockSize === 1) {
    const matrix = new SparseMatrix({ ...csr, blockSize });
    matrix.values.set(csr.values);
    return matrix;
  }
  const matrix = new SparseMatrix({ ...csr, blockSize, ...blockPattern(csr, blockSize) });
  const { rowStarts, columns, values } = matrix;
  for (let row = 0; row < csr.rowCount; row++) {
    let block = rowStarts[Math.floor(row / blockSize)];
    for (let entry = csr.rowStarts[row]; entry < csr.rowStarts[row + 1]; entry++) {
      const column = csr.columns[entry];
      while ((columns[block] + 1) * blockSize <= column) block++;
      values[(block * blockSize + (row % blockSize)) * blockSize + (column % blockSize)] = csr.values[entry];
    }
  }
  return matrix;
}

function blockPattern(csr: Csr, size: number): { rowStarts: Int32Array; columns: Int32Array } {
  const rowStarts = new Int32Array(csr.rowCount / size + 1);
  const columns = new Int32Array(csr.columns.length);
  const lastRow = new Int32Array(csr.columnCount / size).fill(-1);
  let count = 0;
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    for (let entry = csr.rowStarts[row * size]; entry < csr.rowStarts[(row + 1) * size]; entry++) {
      const column = Math.floor(csr.columns[entry] / size);
      if (lastRow[column] !== row) columns[count++] = column;
      lastRow[column] = row;
    }
    columns.subarray(rowStarts[row], count).sort();
    rowStarts[row + 1] = count;
  }
  return { rowStarts, columns: columns.subarray(0, count) };
}

type Pattern = { readonly rowStarts: Int32Array; readonly columns: Int32Array };

/** Whether two matrices store their entries at the same positions. */
export function haveSamePattern(first: Pattern, second: Pattern): boolean {
  return areEqual(first.rowStarts, second.rowStarts) && areEqual(first.columns, second.columns);
}

function areEqual(first: Int32Array, second: Int32Array): boolean {
  if (first.length !== second.length) return false;
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return true;
}
