import type { SparseMatrix } from "@weakform/linalg";
import { type BlockCsr, blocksOf } from "../blocks/block-csr.js";
import { inPages } from "./pages.js";

/** What one pass over a matrix tells, for the many steps of a set-up that ask. */
export interface Survey {
  readonly diagonal: Float64Array;
  /** The rows whose only nonzero entry is on the diagonal, as Dirichlet rows are. */
  readonly isolated: Int32Array;
}

/** The survey of a square matrix, as its values now stand. */
export function survey(matrix: SparseMatrix): Survey {
  const blocks = blocksOf(matrix);
  const diagonal = new Float64Array(matrix.rowCount);
  const isolated = new Int32Array(matrix.rowCount + 1);
  let count = 0;
  inPages(blocks.blockColumnCount, (first, end) => {
    count = surveyRows(blocks, first, end, diagonal, isolated, count);
  });
  return { diagonal, isolated: isolated.slice(0, count) };
}

function surveyRows(
  matrix: BlockCsr,
  first: number,
  end: number,
  diagonal: Float64Array,
  isolated: Int32Array,
  found: number,
): number {
  const { height: size, rowStarts, columns, values } = matrix;
  let count = found;
  for (let node = first; node < end; node++) {
    const start = rowStarts[node];
    const stop = rowStarts[node + 1];
    let own = start;
    while (own < stop && columns[own] < node) own++;
    if (own === stop || columns[own] !== node) continue;
    for (let i = 0; i < size; i++) {
      const entry = values[(own * size + i) * size + i];
      let nonzeros = 0;
      // The search starts where the cache is warm, and usually ends at the next entry.
      for (let step = 0, block = own; step < stop - start && nonzeros < 2; step++) {
        for (let j = 0; j < size; j++) nonzeros += values[(block * size + i) * size + j] === 0 ? 0 : 1;
        block = (block === start ? stop : block) - 1;
      }
      diagonal[node * size + i] = entry;
      isolated[count] = node * size + i;
      count += nonzeros === 1 && entry !== 0 ? 1 : 0;
    }
  }
  return count;
}
