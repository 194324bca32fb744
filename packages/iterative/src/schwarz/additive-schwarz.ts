import type { SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkOptions, flagsAt } from "@weakform/runtime/internal";
import type { Preconditioner, SolverContext } from "../api.js";
import { checkBetween, checkIndices, checkOperands, entriesOf } from "../support/checks.js";
import { isolatedRows, unknownScales } from "../support/inspection.js";
import { entryCount, type Patch, PatchBatch } from "./patch-batch.js";

/** Lists of unknowns, which may overlap. */
type IndexSets = readonly ArrayLike<number>[];

/** The options of `additiveSchwarz`. */
export interface AdditiveSchwarzOptions {
  /** Sets of unknowns, which may overlap, or a function that finds them at set-up. */
  readonly patches: IndexSets | ((matrix: SparseMatrix, context: SolverContext) => IndexSets);
  /**
   * A factor on the sum, by default 1. A smoother needs less, or else Chebyshev around it.
   * "overlap" weighs each unknown by the number of patches that hold it, half before and half after the solves.
   */
  readonly damping?: number | "overlap";
}

const LARGEST_PATCH = 4096;
/** Patches are spread over arenas of about 1 GiB. */
const ENTRIES_PER_BATCH = 2 ** 27;

/**
 * The sum Σ Rᵢᵀ (Rᵢ A Rᵢᵀ)⁻¹ Rᵢ of exact solves on patches, which may be indefinite or nonsymmetric.
 * Dirichlet rows are taken out of the patches and solved alone.
 */
export function additiveSchwarz(options: AdditiveSchwarzOptions): Preconditioner {
  checkOptions("additiveSchwarz", options, ["patches", "damping"]);
  const { patches, damping = 1 } = options;
  if (damping !== "overlap") checkBetween("damping", damping, 0, Number.POSITIVE_INFINITY);
  return {
    description: "additive Schwarz",
    setUp(operator, context = {}) {
      const matrix = entriesOf("additiveSchwarz", operator, context);
      const { rowCount, columnCount } = matrix;
      const isolated = isolatedRows(matrix);
      const pivots = Float64Array.from(isolated, (row) => matrix.get(row, row));
      const sets = typeof patches === "function" ? patches(matrix, context) : patches;
      const free = freePatches(sets, flagsAt(isolated, rowCount));
      const weights = unknownScales(matrix).map((scale) => 1 / scale);
      const batches = inBatches(free).map((batch) => new PatchBatch(matrix, batch, weights));
      // Once the factors are made, the weights act on the vectors alone.
      if (damping === "overlap") divideByOverlap(weights, free);
      return {
        rowCount,
        columnCount,
        apply(x, y) {
          checkOperands(x, y, rowCount);
          y.fill(0);
          for (const batch of batches) batch.addSolutions(x, damping === "overlap" ? 1 : damping, y);
          for (let at = 0; at < isolated.length; at++) y[isolated[at]] = x[isolated[at]] / pivots[at];
        },
        dispose() {
          for (const batch of batches) batch.dispose();
        },
      };
    },
  };
}

/** The patches that are not empty once Dirichlet rows and repeats are taken out. */
function freePatches(sets: IndexSets, isIsolated: Uint8Array): Patch[] {
  if (!Array.isArray(sets)) throw new InputError("additiveSchwarz expects patches: a list of arrays of indices.");
  const patches = sets.map((set: ArrayLike<number>, number): Patch => {
    checkIndices(`patch ${number}`, set, isIsolated.length);
    const sorted = Int32Array.from(set).sort();
    const indices = sorted.filter((index, at) => !isIsolated[index] && (at === 0 || index !== sorted[at - 1]));
    if (indices.length > LARGEST_PATCH) {
      throw new InputError(
        `Patches are factorised as dense matrices of up to ${LARGEST_PATCH} unknowns, but patch ${number} has ` +
          `${indices.length}. For large subdomains use fieldSplit with direct().`,
      );
    }
    return { number, indices };
  });
  return patches.filter(({ indices }) => indices.length > 0);
}

function inBatches(patches: readonly Patch[]): Patch[][] {
  const batches: Patch[][] = [];
  let entries = Number.POSITIVE_INFINITY;
  for (const patch of patches) {
    if (entries > ENTRIES_PER_BATCH) {
      batches.push([]);
      entries = 0;
    }
    batches[batches.length - 1].push(patch);
    entries += entryCount(patch);
  }
  return batches;
}

function divideByOverlap(weights: Float64Array, patches: readonly Patch[]): void {
  const counts = new Int32Array(weights.length);
  for (const { indices } of patches) for (const index of indices) counts[index]++;
  for (let index = 0; index < weights.length; index++) weights[index] /= Math.sqrt(counts[index] || 1);
}
