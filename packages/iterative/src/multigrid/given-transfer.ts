import { type Csr, type LinearOperator, SparseMatrix, sparseProduct, sparseTranspose } from "@weakform/linalg";
import { gather, norm, subtractFrom } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { flagsAt, memoize } from "@weakform/runtime/internal";
import { cg } from "../krylov/cg.js";
import { isolatedRows } from "../support/inspection.js";
import { freeBlocks, freeEntries } from "./free-entries.js";
import type { Coarsening, Stage } from "./hierarchy.js";

/** A coarse function that reaches this share of its peak on a Dirichlet unknown is one itself. */
const BOUNDARY_SHARE = 0.499;

/**
 * The step to a coarse space that the user supplies. The prolongation may ignore Dirichlet conditions:
 * the fine Dirichlet unknowns, and the coarse functions that belong to them, are taken out here.
 */
export function givenCoarsening(
  { bench, matrix, context, isolated }: Stage,
  prolongation: SparseMatrix,
  operator?: LinearOperator,
): Coarsening {
  checkProlongation(matrix, prolongation, operator);
  const csr = prolongation.toCsr();
  const isFixed = flagsAt(isolated, matrix.rowCount);
  const height = matrix instanceof SparseMatrix ? matrix.blockSize : 1;
  const fitting = csr.columnCount % height === 0 ? height : 1;
  const width = operator instanceof SparseMatrix ? operator.blockSize : fitting;
  const isFixedColumn = fixedColumns(csr, isFixed, operator);
  const blocks =
    height * width === 1
      ? freeEntries(bench, csr, isFixed, isFixedColumn)
      : freeBlocks(csr, height, width, isFixed, isFixedColumn);

  const coarsen = coarseRepresentation(prolongation, csr);
  const nullSpace = context.nullSpace?.flatMap((vector) => {
    const coarse = coarsen(vector);
    const defect = prolongation.multiply(coarse);
    subtractFrom(vector, defect);
    return norm(defect) <= 1e-8 * norm(vector) ? [coarse] : [];
  });
  return { prolongation: blocks, operator, context: { nullSpace, nearNullSpace: context.nearNullSpace?.map(coarsen) } };
}

function checkProlongation(matrix: LinearOperator, prolongation: SparseMatrix, operator?: LinearOperator): void {
  if (!(prolongation instanceof SparseMatrix)) {
    throw new InputError("Expected a SparseMatrix as a prolongation. Make one with sparseMatrix.");
  }
  const { rowCount, columnCount } = prolongation;
  if (rowCount !== matrix.rowCount) {
    throw new InputError(
      `Expected a prolongation with ${matrix.rowCount} rows, but got ${rowCount} × ${columnCount}. ` +
        "Prolongations map coarse to fine, and are listed finest first.",
    );
  }
  if (operator && (operator.rowCount !== columnCount || operator.columnCount !== columnCount)) {
    throw new InputError(
      `Expected a ${columnCount} × ${columnCount} coarse operator, but got ${operator.rowCount} × ${operator.columnCount}.`,
    );
  }
}

function fixedColumns(csr: Csr, isFixed: Uint8Array, operator?: LinearOperator): Uint8Array {
  const { rowCount, columnCount, rowStarts, columns, values } = csr;
  const [peaks, fixedPeaks] = [new Float64Array(columnCount), new Float64Array(columnCount)];
  for (let row = 0; row < rowCount; row++) {
    const largest = isFixed[row] ? fixedPeaks : peaks;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      largest[columns[entry]] = Math.max(largest[columns[entry]], Math.abs(values[entry]));
    }
  }
  // An assembled coarse operator shows its Dirichlet unknowns itself.
  if (operator instanceof SparseMatrix) {
    return flagsAt(isolatedRows(operator), columnCount).map((isIsolated, at) => (fixedPeaks[at] > 0 ? isIsolated : 0));
  }
  return new Uint8Array(columnCount).map((_, at) => (fixedPeaks[at] >= BOUNDARY_SHARE * peaks[at] ? 1 : 0));
}

/** A function that finds the coarse vector whose prolongation is, or is nearest to, a fine vector. */
function coarseRepresentation(prolongation: SparseMatrix, csr: Csr): (fine: Float64Array) => Float64Array {
  const copies = memoize(() => copyingRows(csr));
  const leastSquares = memoize(() => {
    const transpose = sparseTranspose(prolongation);
    return { transpose, solver: cg({ iterations: 200 }).setUp(sparseProduct(transpose, prolongation)) };
  });
  return (fine) => {
    const rows = copies();
    if (!rows.includes(-1)) return gather(fine, rows);
    const { transpose, solver } = leastSquares();
    return solver.solve(transpose.multiply(fine)).solution;
  };
}

/** For each coarse unknown, a fine one that is a plain copy of it, as in nested nodal spaces, or else -1. */
function copyingRows({ rowCount, columnCount, rowStarts, columns, values }: Csr): Int32Array {
  const rows = new Int32Array(columnCount).fill(-1);
  for (let row = 0; row < rowCount; row++) {
    let sum = 0;
    let column = -1;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      sum += Math.abs(values[entry]);
      if (Math.abs(values[entry] - 1) < 1e-12) column = columns[entry];
    }
    if (column >= 0 && sum < 1 + 1e-11) rows[column] = row;
  }
  return rows;
}
