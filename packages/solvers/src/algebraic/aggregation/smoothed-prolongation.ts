import type { SparseMatrix } from "@weakform/linalg";
import type { SolverContext } from "../api.js";
import { type BlockCsr, blocksOf } from "../blocks/block-csr.js";
import { blockDiagonalMatrix, inverseDiagonalBlocks } from "../blocks/diagonal-blocks.js";
import { blockProduct } from "../blocks/products.js";
import { estimateSpectrum } from "../krylov/spectrum.js";
import { inPages } from "../support/pages.js";
import type { Aggregates } from "./aggregates.js";
import type { Couplings } from "./strength.js";

/** The Jacobi step is this over the spectral radius, which for filtered matrices is a little under 2. */
const DAMPING = 4 / 3;
const FILTERED_DAMPING = 0.75;
const LANCZOS_STEPS = 8;

interface FilterSource {
  readonly matrix: BlockCsr;
  readonly mode: Float64Array;
  readonly shares: Float32Array;
  readonly threshold: number;
  readonly owners: Int32Array;
  /** The length of the mode on each aggregate. */
  readonly lengths: Float64Array;
}

/**
 * One Jacobi step on the tentative prolongation of a scalar problem with one mode. Weak couplings are moved to the
 * diagonal, which keeps the mode, keeps coarse matrices sparse on stretched cells, and bounds the spectrum by 2.
 */
export function smoothFiltered(
  matrix: SparseMatrix,
  mode: Float64Array,
  { shares }: Couplings,
  threshold: number,
  { count, owners }: Aggregates,
  lengths: Float64Array,
): BlockCsr {
  const source = { matrix: blocksOf(matrix), mode, shares, threshold, owners, lengths };
  // Only the part that is written takes memory.
  const room = matrix.columns.length + matrix.rowCount;
  const [rowStarts, columns, values] = [
    new Int32Array(matrix.rowCount + 1),
    new Int32Array(room),
    new Float64Array(room),
  ];
  const target = { height: 1, width: 1, blockColumnCount: count, rowStarts, columns, values };
  const places = new Int32Array(count).fill(-1);
  inPages(matrix.rowCount, (first, end) => smoothRows(source, target, places, first, end));
  const used = rowStarts[matrix.rowCount];
  return { ...target, columns: columns.subarray(0, used), values: values.subarray(0, used) };
}

/** @param places For each aggregate, where it last stood in the target. */
function smoothRows(
  source: FilterSource,
  target: BlockCsr,
  places: Int32Array,
  firstRow: number,
  endRow: number,
): void {
  const { mode, shares, threshold, owners, lengths } = source;
  const { rowStarts: starts, columns: neighbours, values: entries } = source.matrix;
  const { rowStarts, columns, values } = target;
  for (let row = firstRow, next = rowStarts[firstRow]; row < endRow; rowStarts[++row] = next) {
    if (owners[row] < 0) continue;
    const first = next++;
    const own = mode[row];
    columns[first] = owners[row];
    values[first] = 0;
    places[owners[row]] = first;
    let excess = 0;
    let pull = 0;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      const term = own * entries[entry] * mode[neighbours[entry]];
      excess += term;
      if (shares[entry] < threshold) continue;
      pull -= term;
      const owner = owners[neighbours[entry]];
      if (owner < 0) continue;
      if (places[owner] < first) {
        places[owner] = next;
        values[next] = 0;
        columns[next++] = owner;
      }
      values[places[owner]] -= term;
    }
    const diagonal = pull + 0.5 * (excess + Math.abs(excess));
    values[first] += diagonal * (1 / FILTERED_DAMPING - 1);
    const step = (FILTERED_DAMPING * own) / diagonal;
    for (let place = first; place < next; place++) values[place] *= step / lengths[columns[place]];
  }
}

/** (I − ω D⁻¹ A) T with the diagonal blocks D, for any block size and number of modes. */
export function smoothByBlocks(matrix: SparseMatrix, { symmetric }: SolverContext, tentative: BlockCsr): BlockCsr {
  const { height, width } = tentative;
  const inverses = inverseDiagonalBlocks("Algebraic multigrid", matrix, height);
  const jacobi = blockDiagonalMatrix(inverses, height);
  const { largest } = estimateSpectrum({ matrix, preconditioner: jacobi, context: { symmetric } }, LANCZOS_STEPS);
  const damping = DAMPING / largest;
  const product = blockProduct(matrix, tentative);
  const { rowStarts, columns, values } = product;
  const area = height * width;
  const image = new Float64Array(area);
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    const own = tentative.rowStarts[row];
    const owner = own < tentative.rowStarts[row + 1] ? tentative.columns[own] : -1;
    for (let block = rowStarts[row]; block < rowStarts[row + 1]; block++) {
      const start = block * area;
      for (let at = 0; at < area; at++) image[at] = values[start + at];
      for (let i = 0; i < height; i++) {
        const inverse = (row * height + i) * height;
        for (let j = 0; j < width; j++) {
          let sum = 0;
          for (let m = 0; m < height; m++) sum += inverses[inverse + m] * image[m * width + j];
          values[start + i * width + j] = -damping * sum;
        }
      }
      if (columns[block] !== owner) continue;
      for (let at = 0; at < area; at++) values[start + at] += tentative.values[own * area + at];
    }
  }
  return product;
}
