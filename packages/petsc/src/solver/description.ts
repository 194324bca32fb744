import type { FunctionSpace } from "@weakform/assembly";
import type { SparseMatrix } from "@weakform/linalg";
import type { Mesh } from "@weakform/mesh";
import { flaggedIndices } from "@weakform/mesh/internal";
import { range } from "@weakform/runtime/internal";
import { Coefficients, describeOperator, type Making, type OperatorDescription } from "@weakform/solvers/internal";
import type { Layout } from "./layout.js";

/** So many cells, from all ranks together, tell what an equation is like. */
const SAMPLES = 4000;
/** Multiples of the golden ratio spread evenly, and fall into step with no grid. */
const GOLDEN = 0.6180339887498949;

/** For each field, the sum of its diagonal entries over all ranks. */
export function tracesOf({ fieldStarts, ownership }: Layout, share: SparseMatrix): number[] {
  const diagonal = share.diagonal();
  const own = fieldStarts
    .slice(1)
    .map((end, field) => diagonal.subarray(fieldStarts[field], end).reduce((sum, entry) => sum + entry, 0));
  return ownership.ranks.sum(own);
}

/**
 * Does some work with the description of each stage of a system. All ranks read the same sample of the whole mesh, so
 * they come to the same method. They must ask the same questions of a description, in the same order.
 * @param signs For each field, the sign that makes its diagonal positive.
 */
export function withDescriptions<Result>(
  { equations, time }: Making,
  signs: readonly number[],
  work: (space: FunctionSpace, stages: OperatorDescription[]) => Result,
): Result {
  const terms = equations.terms();
  const space = terms[0].form.arguments[0].space as FunctionSpace;
  const coefficients = new Coefficients(space);
  const { sampled, cellCount } = samplerOf(space.mesh);
  const count = space.leaves.length;
  try {
    const volumes = sampled(coefficients.volumes());
    const stages = range(signs.length / count).map((stage) =>
      describeOperator(
        space,
        (test, trial, probes) => {
          const sign = signs[stage * count + test];
          const forms = terms.map(({ form, weights }) => ({ form, weight: sign * weights[stage][stage] }));
          const byCell = coefficients.byCell(forms, test, trial, probes, time);
          // A term on a small region may have no cell in the sample.
          return space.mesh.ranks.some(byCell !== undefined) ? sampled(byCell) : undefined;
        },
        volumes,
        cellCount,
      ),
    );
    return work(space, stages);
  } finally {
    coefficients.dispose();
  }
}

/** A function that gives all ranks the values in the same sample of cells, and the number of cells on all ranks. */
function samplerOf(mesh: Mesh): { sampled(byCell: Float64Array | undefined): Float64Array; cellCount: number } {
  const { ranks, distribution } = mesh;
  const isOwned = new Uint8Array(mesh.cellCount).map((_, cell) =>
    Number((distribution?.cellOwners[cell] ?? ranks.rank) === ranks.rank),
  );
  const owned = flaggedIndices(isOwned);
  const counts = ranks.sum(range(ranks.size).map((rank) => (rank === ranks.rank ? owned.length : 0)));
  const sumOf = (some: readonly number[]): number => some.reduce((sum, own) => sum + own, 0);
  const [first, cellCount] = [sumOf(counts.slice(0, ranks.rank)), sumOf(counts)];
  const places =
    cellCount <= SAMPLES ? range(cellCount) : range(SAMPLES).map((k) => Math.floor(((k * GOLDEN) % 1) * cellCount));
  const cells = places.map((place): number | undefined => owned[place - first]);
  const sampled = (byCell: Float64Array | undefined): Float64Array =>
    Float64Array.from(ranks.sum(cells.map((cell) => (byCell && cell !== undefined ? byCell[cell] : 0))));
  return { sampled, cellCount };
}
