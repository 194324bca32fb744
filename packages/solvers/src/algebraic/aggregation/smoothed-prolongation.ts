import type { SparseMatrix } from "@weakform/linalg";
import type { SolverContext } from "../api.js";
import { accumulateCounts, type BlockCsr } from "../blocks/block-csr.js";
import { blockDiagonalMatrix, inverseDiagonalBlocks } from "../blocks/diagonal-blocks.js";
import { blockProduct } from "../blocks/products.js";
import { estimateSpectrum } from "../krylov/spectrum.js";
import type { Workbench } from "../support/workbench.js";
import type { Aggregates } from "./aggregates.js";
import { reachLoop, smoothingLoop } from "./scalar-kernels.js";
import type { Couplings } from "./strength.js";

/** The Jacobi step is this over the spectral radius. */
const DAMPING = 4 / 3;
const LANCZOS_STEPS = 8;

/**
 * One Jacobi step on the tentative prolongation of a scalar problem with one mode. Weak couplings are moved to the
 * diagonal, which keeps the mode, keeps coarse matrices sparse on stretched cells, and bounds the spectrum by 2.
 * The result lasts as long as the bench.
 */
export function smoothFiltered(
  bench: Workbench,
  matrix: SparseMatrix,
  mode: Float64Array,
  { shares }: Couplings,
  threshold: number,
  { count, owners }: Aggregates,
  lengths: Float64Array,
): BlockCsr {
  const { arena } = bench;
  const { rowCount } = matrix;
  return bench.borrow((scratch) => {
    const outStarts = bench.scratch.allocate(Int32Array, rowCount + 1);
    const filter = {
      ...bench.entries(matrix),
      shares: bench.place(shares, scratch),
      threshold,
      owners: bench.place(owners, scratch),
      marks: scratch.perThread(Int32Array, count),
      outStarts,
    };
    reachLoop().run(arena, rowCount, filter);
    accumulateCounts(outStarts.view);
    const outColumns = bench.scratch.reserve(Int32Array, outStarts.view[rowCount]);
    const outValues = bench.scratch.reserve(Float64Array, outColumns.length);
    const modes = { mode: bench.place(mode, scratch), lengths: bench.place(lengths, scratch) };
    smoothingLoop().run(arena, rowCount, { ...filter, ...modes, outColumns, outValues });
    const arrays = { rowStarts: bench.read(outStarts), columns: bench.read(outColumns), values: bench.read(outValues) };
    return { height: 1, width: 1, blockColumnCount: count, ...arrays };
  });
}

/** (I − ω D⁻¹ A) T with the diagonal blocks D, for any block size and number of modes. */
export function smoothByBlocks(
  bench: Workbench,
  matrix: SparseMatrix,
  { symmetric }: SolverContext,
  tentative: BlockCsr,
): BlockCsr {
  const { height, width } = tentative;
  const inverses = inverseDiagonalBlocks("Algebraic multigrid", matrix, height);
  const jacobi = blockDiagonalMatrix(inverses, height);
  const { largest } = estimateSpectrum({ matrix, preconditioner: jacobi, context: { symmetric } }, LANCZOS_STEPS);
  const damping = DAMPING / largest;
  const product = blockProduct(bench, matrix, tentative);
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
