import type { SparseMatrix } from "@weakform/linalg";
import { rootOf } from "@weakform/runtime/internal";

/** The parent of a block row that is coupled to no other, as a Dirichlet row is. */
const ALONE = -1;

const ROWS_PER_CALL = 4096;

/** Plain copies of a matrix's views, which are slow to ask for in a loop. */
type Entries = Pick<SparseMatrix, "rowStarts" | "columns" | "values"> & { readonly area: number };

/** Whether nonzero entries join all block rows into one piece, but for those that are coupled to none. */
export function isConnected({ rowStarts, columns, values, blockSize }: SparseMatrix): boolean {
  const entries = { rowStarts, columns, values, area: blockSize ** 2 };
  const parents = new Int32Array(rowStarts.length - 1);
  const roots: number[] = [];
  for (let first = 0; first < parents.length; first += ROWS_PER_CALL) hang(entries, first, parents, roots);
  let pieces = roots.length;
  // Rows are numbered for locality, so joining the roots to their neighbours nearly always ends the work.
  for (const row of roots) pieces -= joinNeighbours(entries, parents, row);
  for (let row = 0; row < parents.length && pieces > 1; row++) pieces -= joinNeighbours(entries, parents, row);
  return pieces <= 1;
}

function isNonzero(values: Float64Array, block: number, area: number): boolean {
  for (let entry = block * area; entry < (block + 1) * area; entry++) if (values[entry] !== 0) return true;
  return false;
}

/** Hangs each of some block rows from the tree of its lowest neighbour, or makes it a root. */
function hang(
  { rowStarts, columns, values, area }: Entries,
  first: number,
  parents: Int32Array,
  roots: number[],
): void {
  const end = Math.min(parents.length, first + ROWS_PER_CALL);
  for (let row = first; row < end; row++) {
    const stop = rowStarts[row + 1];
    let block = rowStarts[row];
    while (block < stop && (!isNonzero(values, block, area) || columns[block] === row)) block++;
    if (block === stop) parents[row] = ALONE;
    else if (columns[block] < row && parents[columns[block]] !== ALONE) parents[row] = parents[columns[block]];
    else {
      parents[row] = row;
      roots.push(row);
    }
  }
}

/** Returns by how many the pieces have become fewer. */
function joinNeighbours({ rowStarts, columns, values, area }: Entries, parents: Int32Array, row: number): number {
  let joined = 0;
  for (let block = rowStarts[row]; block < rowStarts[row + 1] && parents[row] !== ALONE; block++) {
    if (parents[columns[block]] === ALONE || !isNonzero(values, block, area)) continue;
    const own = rootOf(parents, row);
    const other = rootOf(parents, columns[block]);
    if (own === other) continue;
    parents[Math.max(own, other)] = Math.min(own, other);
    joined++;
  }
  return joined;
}
