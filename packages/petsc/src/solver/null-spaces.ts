import type { SparseMatrix } from "@weakform/linalg";
import { addScaled } from "@weakform/linalg/internal";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import type { Handle } from "../binding/signatures.js";
import type { Layout } from "./layout.js";
import type { Shift } from "./matrix.js";

/** PETSc's null space of some vectors, given by their owned entries. */
export function nullSpaceOf(
  library: Library,
  layout: Layout,
  holding: Holding,
  vectors: readonly Float64Array[],
  blockSize: number,
): Handle {
  const handles = layout.orthonormal(vectors).map((entries) => {
    const vector = layout.vector(holding, entries.length, blockSize);
    vector.entries.set(entries);
    return BigInt(vector.handle);
  });
  const space = library.handle(
    "MatNullSpaceCreate",
    layout.communicator,
    0,
    handles.length,
    BigUint64Array.from(handles),
  );
  holding.push(["MatNullSpaceDestroy", space]);
  return space;
}

/**
 * Springs on one unknown for each null vector. They make the matrix regular, which suits every method, and bear no load
 * if the right-hand side is balanced. The unknowns are the pivots of an elimination among the vectors.
 */
export function springsFor(layout: Layout, share: SparseMatrix, basis: readonly Float64Array[]): Shift[] {
  const vectors = basis.map((vector) => vector.slice());
  const springs: Shift[] = [];
  for (const [index, vector] of vectors.entries()) {
    const peak = layout.max(vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0));
    const own = vector.findIndex((entry) => Math.abs(entry) === peak);
    const candidate = own < 0 ? -1 : layout.numbers[layout.owned[own]];
    const row = layout.max(candidate);
    const entryOf = (entries: Float64Array): number => layout.sum(candidate === row ? entries[own] : 0);
    for (const later of vectors.slice(index + 1)) addScaled(later, -entryOf(later) / entryOf(vector), vector);
    const unit = vector.map((_, k) => (k === own && candidate === row ? 1 : 0));
    const column = layout.product(share, unit);
    const stiffness = entryOf(column) || layout.norm(column) || 1;
    if (candidate === row) springs.push([row, stiffness]);
  }
  return springs;
}
