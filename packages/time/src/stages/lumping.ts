import type { FunctionSpace } from "@weakform/assembly";
import type { SparseMatrix } from "@weakform/linalg";
import type { Ownership } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";

/** A row that sums to less than this share of its diagonal has no mass to speak of. */
const MASSLESS = 1e-8;

/** Moves the sum of each row onto the diagonal. The rows that `frozen` marks have no mass. */
export function lump(matrix: SparseMatrix, ownership: Ownership, frozen?: Uint8Array): void {
  const sums = matrix.multiply(new Float64Array(matrix.rowCount).fill(1));
  const diagonal = matrix.diagonal();
  const wholeSums = sums.slice();
  for (const share of [wholeSums, diagonal]) ownership.accumulate(share);
  if (!wholeSums.every((sum, row) => frozen?.[row] || sum / diagonal[row] > MASSLESS)) {
    throw new InputError(
      "The mass matrix cannot be lumped: a row sums to zero or less. Use elements of degree 1, Bernstein elements, " +
        "or quadrilaterals and hexahedra.",
    );
  }
  matrix.values.fill(0);
  for (let row = 0; row < sums.length; row++) matrix.values[matrix.indexOf(row, row)] = sums[row];
}

/** Refuses elements whose basis does not sum to 1, for which the sums of rows mean nothing. */
export function checkLumpable(leaves: FunctionSpace["leaves"]): void {
  const elements = leaves.flatMap(({ dofMap }) => dofMap.elements);
  const stranger = elements.find(
    ({ family, variant }) =>
      !["Lagrange", "DG", "Bernstein", "CR", "Real"].includes(family) || variant === "orthonormal",
  );
  if (!stranger) return;
  throw new InputError(`Lumping needs Lagrange, Bernstein, CR or nodal DG elements, but got ${stranger.family}.`);
}
