import type { SparseMatrix } from "./sparse-matrix.js";

/**
 * Whether A equals Aᵀ up to rounding. The difference of two mirrored entries is measured against their own size and
 * against √|aᵢᵢ aⱼⱼ|, so the units of the unknowns do not matter. An entry that is not stored counts as zero.
 */
export function isSymmetric(matrix: SparseMatrix, tolerance = 1e-12): boolean {
  if (matrix.rowCount !== matrix.columnCount) return false;
  const { blockSize: size, rowStarts, columns, values } = matrix;
  const scales = rowScales(matrix);
  const agrees = (row: number, column: number, block: number, mirror: number): boolean => {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const value = values[(block * size + i) * size + j];
        const other = mirror < 0 ? 0 : values[(mirror * size + j) * size + i];
        const scale = Math.max(Math.abs(value), scales[row * size + i] * scales[column * size + j]);
        if (!(Math.abs(value - other) <= tolerance * scale)) return false;
      }
    }
    return true;
  };
  // Rows are visited in order, so the mirrors in each later row are met in order too.
  const unmatched = rowStarts.slice();
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    for (let block = unmatched[row]; block < rowStarts[row + 1]; block++) {
      const column = columns[block];
      let mirror = column === row ? block : -1;
      while (column > row && unmatched[column] < rowStarts[column + 1] && columns[unmatched[column]] <= row) {
        const candidate = unmatched[column]++;
        if (columns[candidate] === row) mirror = candidate;
        else if (!agrees(column, columns[candidate], candidate, -1)) return false;
      }
      if (!agrees(row, column, block, mirror)) return false;
    }
  }
  return true;
}

/** √|aᵢᵢ|. A constraint's row has no diagonal, and takes its scale from the unknowns that it constrains. */
function rowScales(matrix: SparseMatrix): Float64Array {
  const { blockSize: size, rowStarts, columns, values } = matrix;
  const roots = matrix.diagonal();
  for (let row = 0; row < roots.length; row++) roots[row] = Math.sqrt(Math.abs(roots[row]));
  const scales = roots.slice();
  for (let row = 0; row < roots.length; row++) {
    if (roots[row] > 0) continue;
    const blockRow = Math.floor(row / size);
    for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
      for (let j = 0; j < size; j++) {
        const root = roots[columns[block] * size + j];
        const value = values[(block * size + (row % size)) * size + j];
        if (root > 0) scales[row] = Math.max(scales[row], Math.abs(value) / root);
      }
    }
  }
  return scales;
}
