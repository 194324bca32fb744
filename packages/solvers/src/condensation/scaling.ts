import { unknownScales } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";

/** Sizes r and c such that aᵢⱼ / (rᵢ cⱼ) has no units. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/**
 * Starts from the roots of the diagonal. Those leave the blocks between fields off by a factor where a field's equations
 * and its unknowns have unrelated units, so each field in turn is balanced against those before it.
 */
export function unitFreeScaling(matrix: SparseMatrix, starts: readonly number[]): Scaling {
  const diagonal = matrix.diagonal();
  const scales = unknownScales(matrix, diagonal);
  if (starts.length <= 2) return { rows: scales, columns: scales };
  const sizes = blockSizes(matrix, scales, starts);
  const isConstraint = sizes.map((_, field) => diagonal.subarray(starts[field], starts[field + 1]).includes(0));
  const waiting = [...sizes.keys()].sort((a, b) => Number(isConstraint[a]) - Number(isConstraint[b]));
  const done: { field: number; row: number; column: number }[] = [];
  const scaling = { rows: scales.slice(), columns: scales.slice() };
  while (waiting.length > 0) {
    const touches = (own: number): boolean => done.some(({ field }) => sizes[own][field] + sizes[field][own] > 0);
    const [own] = waiting.splice(Math.max(0, waiting.findIndex(touches)), 1);
    const inRows = Math.max(0, ...done.map(({ field, column }) => sizes[own][field] / column));
    const inColumns = Math.max(0, ...done.map(({ field, row }) => sizes[field][own] / row));
    const isTwoWay = inRows > 0 && inColumns > 0;
    const even = isTwoWay ? Math.sqrt(inRows / inColumns) : inRows || 1 / (inColumns || 1);
    const [row, column] = isTwoWay && isConstraint[own] ? [inRows, inColumns] : [even, 1 / even];
    done.push({ field: own, row, column });
    for (let dof = starts[own]; dof < starts[own + 1]; dof++) {
      scaling.rows[dof] *= row;
      scaling.columns[dof] *= column;
    }
  }
  return scaling;
}

/** The largest scaled entry in each block, by the field of the row and then of the column. */
function blockSizes(matrix: SparseMatrix, scales: Float64Array, starts: readonly number[]): Float64Array[] {
  const { rowStarts, columns, values } = matrix.toCsr();
  return starts.slice(1).map((end, own) => {
    const sizes = new Float64Array(starts.length - 1);
    for (let row = starts[own]; row < end; row++) {
      for (let entry = rowStarts[row], field = 0; entry < rowStarts[row + 1]; entry++) {
        while (columns[entry] >= starts[field + 1]) field++;
        sizes[field] = Math.max(sizes[field], Math.abs(values[entry]) / (scales[row] * scales[columns[entry]]));
      }
    }
    return sizes;
  });
}
