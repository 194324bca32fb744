import type { SparseMatrix } from "@weakform/linalg";
import { accumulateCounts } from "@weakform/linalg/internal";
import { Arena, SolveError } from "@weakform/runtime";
import type { ArenaArray } from "@weakform/runtime/internal";
import { factorKernel, rowStride, solveKernel } from "./dense-kernels.js";

/** The engine swaps in optimised code only between calls. */
const ENTRIES_PER_CALL = 2 ** 16;

/** A set of unknowns, with its place in the user's list. */
export interface Patch {
  readonly number: number;
  readonly indices: Int32Array;
}

/** The doubles that the factors of a patch take. */
export function entryCount({ indices }: Patch): number {
  return indices.length * rowStride(indices.length);
}

/** The dense factors of as many patches as share one arena. */
export class PatchBatch {
  private readonly arena = new Arena("the factors of the patches");
  private readonly starts: ArenaArray<Int32Array>;
  /** The unknowns of all patches, one after another. */
  private readonly unknowns: Int32Array;
  /** The same, in the order into which pivoting brought the equations. */
  private readonly equations: ArenaArray<Int32Array>;
  private readonly factors: ArenaArray<Float64Array>;
  private readonly vectors: ArenaArray<Float64Array>;
  /** Where each call of the kernel starts. */
  private readonly calls: { patch: number; entry: number }[] = [];

  /** @param weights Rows and columns are multiplied by these, which frees the entries of their units. */
  constructor(
    matrix: SparseMatrix,
    patches: readonly Patch[],
    private readonly weights: Float64Array,
  ) {
    const { arena } = this;
    const starts = Int32Array.from([0, ...patches.map(({ indices }) => indices.length)]);
    accumulateCounts(starts);
    this.unknowns = new Int32Array(starts[patches.length]);
    for (const [patch, { indices }] of patches.entries()) this.unknowns.set(indices, starts[patch]);
    this.starts = arena.copy(Int32Array, starts);
    this.equations = arena.copy(Int32Array, this.unknowns);
    this.vectors = arena.allocate(Float64Array, this.unknowns.length);
    this.factors = arena.allocate(
      Float64Array,
      patches.reduce((sum, patch) => sum + entryCount(patch), 0),
    );

    const factor = arena.link(factorKernel());
    const positions = new Int32Array(matrix.rowCount).fill(-1);
    let entry = 0;
    for (const [patch, { number, indices }] of patches.entries()) {
      if (patch === 0 || entry - this.calls[this.calls.length - 1].entry > ENTRIES_PER_CALL)
        this.calls.push({ patch, entry });
      this.extract(matrix, indices, positions, entry);
      if (factor(indices.length, this.factors.address + 8 * entry, this.equations.address + 4 * starts[patch])) {
        throw new SolveError(
          `The matrix is singular on patch ${number}, of ${indices.length} unknowns. A patch of a saddle point ` +
            "needs enough of the unknowns that its constraints act on, and must not hold a whole null vector.",
        );
      }
      entry += entryCount(patches[patch]);
    }
  }

  /** Adds `damping` times the solutions on all patches to `y`. */
  addSolutions(x: Float64Array, damping: number, y: Float64Array): void {
    const { unknowns, weights, calls, starts, factors } = this;
    const [equations, vectors] = [this.equations.view, this.vectors.view];
    const solve = this.arena.link(solveKernel());
    for (let at = 0; at < vectors.length; at++) vectors[at] = x[equations[at]] * weights[equations[at]];
    for (const [call, { patch, entry }] of calls.entries()) {
      const end = calls[call + 1]?.patch ?? starts.length - 1;
      solve(patch, end, starts.address, factors.address + 8 * entry, this.vectors.address);
    }
    for (let at = 0; at < vectors.length; at++) y[unknowns[at]] += damping * weights[unknowns[at]] * vectors[at];
  }

  dispose(): void {
    this.arena.dispose();
  }

  private extract(matrix: SparseMatrix, indices: Int32Array, positions: Int32Array, start: number): void {
    const { blockSize: size, rowStarts, columns, values } = matrix;
    const { weights } = this;
    const dense = this.factors.view;
    const stride = rowStride(indices.length);
    for (let local = 0; local < indices.length; local++) positions[indices[local]] = local;
    for (let local = 0; local < indices.length; local++) {
      const row = indices[local];
      const blockRow = Math.floor(row / size);
      for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1]; block++) {
        for (let j = 0, column = columns[block] * size; j < size; j++, column++) {
          if (positions[column] < 0) continue;
          const value = values[(block * size + (row % size)) * size + j];
          dense[start + local * stride + positions[column]] = weights[row] * value * weights[column];
        }
      }
    }
    for (let local = 0; local < indices.length; local++) positions[indices[local]] = -1;
  }
}
