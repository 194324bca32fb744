import type { SparseMatrix } from "@weakform/linalg";
import type { SolverContext } from "../api.js";
import type { BlockCsr } from "../blocks/block-csr.js";
import { blockDiagonalMatrix, inverseDiagonalBlocks } from "../blocks/diagonal-blocks.js";
import { blockProduct } from "../blocks/products.js";
import { estimateSpectrum } from "../krylov/spectrum.js";
import type { Aggregates } from "./aggregates.js";
import type { Couplings } from "./strength.js";
import type { Tentative } from "./tentative.js";

/** The Jacobi step is this over the spectral radius, which for filtered matrices is a little under 2. */
const DAMPING = 4 / 3;
const FILTERED_DAMPING = 0.75;
const LANCZOS_STEPS = 8;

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
  tentative: Tentative,
): BlockCsr {
  const { rowCount, rowStarts: starts, columns: neighbours, values: entries } = matrix;
  const [lengths] = tentative.modes;

  const rowStarts = new Int32Array(rowCount + 1);
  // Only the part that is written takes memory.
  const columns = new Int32Array(neighbours.length + rowCount);
  const values = new Float64Array(columns.length);
  const places = new Int32Array(count).fill(-1);
  let next = 0;
  for (let row = 0; row < rowCount; rowStarts[++row] = next) {
    if (owners[row] < 0) continue;
    const first = next++;
    columns[first] = owners[row];
    places[owners[row]] = first;
    let excess = 0;
    let pull = 0;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      const term = mode[row] * entries[entry] * mode[neighbours[entry]];
      excess += term;
      if (shares[entry] < threshold) continue;
      pull -= term;
      const owner = owners[neighbours[entry]];
      if (owner < 0) continue;
      if (places[owner] < first) {
        places[owner] = next;
        columns[next++] = owner;
      }
      values[places[owner]] -= term;
    }
    const step = FILTERED_DAMPING / (pull + Math.max(excess, 0));
    for (let place = first; place < next; place++) {
      const weight = step * values[place] + (place === first ? 1 - FILTERED_DAMPING : 0);
      values[place] = (weight * mode[row]) / lengths[columns[place]];
    }
  }
  return { ...tentative.prolongation, rowStarts, columns: columns.subarray(0, next), values: values.subarray(0, next) };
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
