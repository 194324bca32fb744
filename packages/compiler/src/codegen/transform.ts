import { range } from "@weakform/runtime/internal";
import type { LocalLeaf } from "../api.js";
import { transformEntries } from "../lowering/inputs.js";
import type { Plan } from "../plan.js";
import { copyStage } from "./copy.js";
import { type Frame, ROW_BYTES, VECTOR_BYTES } from "./frame.js";

/** One axis of a block, with the first row of its cells' transforms if it has any. */
export interface TransformedAxis {
  readonly local: LocalLeaf;
  readonly matrixRow: number | undefined;
}

/** Takes a block from the reference basis to the physical one along each axis (A = M Ã Mᵀ), and returns its rows. */
export function planTransforms(plan: Plan, rows: Int32Array, axes: readonly TransformedAxis[]): Int32Array {
  if (axes.every(({ matrixRow }) => matrixRow === undefined)) return rows;
  const extents = axes.map(({ local }) => local.element.basisCount);
  const size = (some: readonly number[]): number => some.reduce((product, extent) => product * extent, 1);
  // Entries that are equal share a row, but a transform needs them all in order.
  let first = plan.workspace.allocate(rows.length);
  plan.finishWith(copyStage(plan.tables, rows, first));
  for (const [axis, { local, matrixRow }] of axes.entries()) {
    if (matrixRow === undefined) continue;
    const from = first;
    extents[axis] = local.element.dofCount;
    const to = plan.workspace.allocate(size(extents));
    const loops = { outer: size(extents.slice(0, axis)), inner: size(extents.slice(axis + 1)) };
    plan.finishWith((frame) => emitTransform(frame, local, { from, to, matrixRow, ...loops }));
    first = to;
  }
  return Int32Array.from(range(size(extents)), (entry) => first + entry);
}

function emitTransform(
  { k, work, precision: { vector } }: Frame,
  local: LocalLeaf,
  { from, to, matrixRow, outer, inner }: Record<"from" | "to" | "matrixRow" | "outer" | "inner", number>,
): void {
  const { basisCount, dofCount, family } = local.element;
  const entries = transformEntries(local).map((entry, index) => ({ ...entry, row: matrixRow + index }));
  const stride = inner * ROW_BYTES;
  k.comment(`From the reference basis of ${family} to the cell's own`);
  k.for("outer", 0, outer, (slice) => {
    const body = (offset: Frame["work"]): void => {
      const lanes = k.let("lanes", work.add(offset.and(ROW_BYTES - 1)));
      const source = k.let("source", work.add(offset).add(slice.mul(basisCount * stride)));
      const target = k.let("target", work.add(offset).add(slice.mul(dofCount * stride)));
      for (let dof = 0; dof < dofCount; dof++) {
        const products = entries
          .filter((entry) => entry.dof === dof)
          .map(({ basis, row }) =>
            k.load(vector, lanes, row * ROW_BYTES).mul(k.load(vector, source, from * ROW_BYTES + basis * stride)),
          );
        const sum = products.reduce((total, product) => total.add(product));
        k.store(vector, target, sum, to * ROW_BYTES + dof * stride);
      }
    };
    k.for("offset", 0, stride, body, VECTOR_BYTES);
  });
}
