import type { FunctionSpace } from "@weakform/assembly";
import type { SparseMatrix } from "@weakform/linalg";
import { auxiliaryTransfers } from "@weakform/solvers/internal";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import { type Handle, PETSC } from "../binding/signatures.js";
import { Layout } from "./layout.js";

/** Gives hypre's AMS the discrete gradient of an H(curl) space, and the interpolation of nodal vectors along each axis. */
export function prepareMaxwell(library: Library, holding: Holding, preconditioner: Handle, space: FunctionSpace): void {
  const layoutOf = (own: FunctionSpace): Layout => new Layout(library, own.dofCount, { space: own });
  const { potentials, gradient, nodal, interpolations } = auxiliaryTransfers(space);
  const [rows, ofPotentials, ofNodes] = [space, potentials, nodal].map(layoutOf);
  library.call(
    "PCHYPRESetDiscreteGradient",
    preconditioner,
    transferOf(library, holding, gradient, rows, ofPotentials),
  );
  const byAxis = interpolations.map((matrix) => BigInt(transferOf(library, holding, matrix, rows, ofNodes)));
  library.call("PCHYPRESetInterpolations", preconditioner, byAxis.length, 0, null, 0, BigUint64Array.from(byAxis));
}

/** PETSc's matrix for a map between two spaces. Each rank has its own rows in full, so nothing is added up. */
function transferOf(library: Library, holding: Holding, matrix: SparseMatrix, rows: Layout, columns: Layout): Handle {
  const { rowStarts, columns: indices, values } = matrix.toCsr();
  const { owned } = rows;
  const handle = library.handle("MatCreate", rows.communicator);
  holding.push(["MatDestroy", handle]);
  library.call("MatSetSizes", handle, owned.length, columns.owned.length, rows.totalCount, columns.totalCount);
  library.call("MatSetType", handle, "aij");
  const [near, far] = [columns.owned.length, columns.totalCount - columns.owned.length].map((most) =>
    owned.map((row) => Math.min(most, rowStarts[row + 1] - rowStarts[row])),
  );
  library.call("MatSeqAIJSetPreallocation", handle, 0, near);
  library.call("MatMPIAIJSetPreallocation", handle, 0, near, 0, far);
  const longest = owned.reduce((most, row) => Math.max(most, rowStarts[row + 1] - rowStarts[row]), 1);
  const [place, numbers, entries] = [new Int32Array(1), new Int32Array(longest), new Float64Array(longest)];
  const [rowAt, numbersAt, entriesAt] = [place, numbers, entries].map((array) => library.address(array));
  for (const row of owned) {
    const [start, count] = [rowStarts[row], rowStarts[row + 1] - rowStarts[row]];
    place[0] = rows.numbers[row];
    for (let k = 0; k < count; k++) {
      numbers[k] = columns.numbers[indices[start + k]];
      entries[k] = values[start + k];
    }
    library.call("MatSetValues", handle, 1, rowAt, count, numbersAt, entriesAt, PETSC.addValues);
  }
  library.call("MatAssemblyBegin", handle, PETSC.finalAssembly);
  library.call("MatAssemblyEnd", handle, PETSC.finalAssembly);
  return handle;
}
