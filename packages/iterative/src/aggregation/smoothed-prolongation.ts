import type { SparseMatrix } from "@weakform/linalg";
import { accumulateCounts } from "@weakform/linalg/internal";
import { ParallelLoop, type Value } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import type { SolverContext } from "../api.js";
import { blockDiagonalMatrix, inverseDiagonalBlocks } from "../blocks/diagonal-blocks.js";
import { sumOf } from "../blocks/packed-rows.js";
import { blockProduct } from "../blocks/products.js";
import { estimateSpectrum } from "../krylov/spectrum.js";
import type { BlockCsr } from "../support/block-csr.js";
import { MATRIX_OPERANDS, type Workbench } from "../support/workbench.js";
import type { Aggregates } from "./aggregates.js";
import { reachLoop, smoothingLoop } from "./scalar-kernels.js";
import type { Couplings } from "./strength.js";

/** The Jacobi step is this over the spectral radius. */
const DAMPING = 4 / 3;
const LANCZOS_STEPS = 8;
const NODES_PER_CALL = 128;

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

const JACOBI_OPERANDS = {
  ...MATRIX_OPERANDS,
  inverses: "f64",
  damping: "real",
  ownStarts: "i32",
  ownColumns: "i32",
  ownValues: "f64",
} as const;

/** Turns the rows of A T into those of T − ω D⁻¹ A T. T has at most one block in each row. */
const jacobiLoop = memoize(
  (height: number, width: number) =>
    new ParallelLoop("jacobiStep", JACOBI_OPERANDS, (k, given) => {
      const { first, end, rowStarts, columns, values, inverses, damping, ownStarts, ownColumns, ownValues } = given;
      const area = height * width;
      const smoothBlock = (row: Value<"i32">, block: Value<"i32">): void => {
        const start = k.let("start", block.mul(area));
        k.for("j", 0, width, (j) => {
          const image = range(height).map((m) => k.let("image", values.get(start.add(j), m * width)));
          k.for("i", 0, height, (i) => {
            const line = k.let("line", row.mul(height).add(i).mul(height));
            const sum = sumOf(image.map((entry, m) => inverses.get(line, m).mul(entry)));
            values.set(start.add(i.mul(width)).add(j), damping.neg().mul(sum));
          });
        });
        k.for("own", ownStarts.get(row), ownStarts.get(row, 1), (own) => {
          k.if(ownColumns.get(own).eq(columns.get(block)), () => {
            k.for("at", 0, area, (at) => values.increment(start.add(at), ownValues.get(own.mul(area).add(at))));
          });
        });
      };
      k.for("row", first, end, (row) => {
        k.for("block", rowStarts.get(row), rowStarts.get(row, 1), (block) => smoothBlock(row, block));
      });
    }),
);

/** (I − ω D⁻¹ A) T with the diagonal blocks D, for any block size and number of modes. It lasts as long as the bench. */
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
  jacobi.dispose();
  const own = bench.adopt(tentative);
  const product = blockProduct(bench, matrix, own);
  bench.borrow((scratch) => {
    const { rowStarts: ownStarts, columns: ownColumns, values: ownValues } = bench.placeBlocks(own, scratch);
    const operands = {
      ...product,
      inverses: bench.place(inverses, scratch),
      damping: DAMPING / largest,
      ownStarts,
      ownColumns,
      ownValues,
    };
    jacobiLoop(height, width).run(bench.arena, matrix.rowCount / height, operands, NODES_PER_CALL);
  });
  const { rowStarts, columns, values } = product;
  return { ...tentative, rowStarts: bench.read(rowStarts), columns: bench.read(columns), values: bench.read(values) };
}
