import { range, sizeOf } from "@weakform/runtime/internal";
import type { Plan } from "../plan.js";
import { ROW_BYTES, VECTOR_OFFSETS } from "./frame.js";

/** The workspace rows of a tensor, row-major, and which axes of a larger one it has, ascending. */
export interface TensorFactor {
  readonly axes: readonly number[];
  readonly rows: Int32Array;
}

/** Adds up outer products, in each of which the factors share out the axes of `extents`, and returns the sum's rows. */
export function planOuterProducts(
  plan: Plan,
  extents: readonly number[],
  products: readonly (readonly TensorFactor[])[],
): Int32Array {
  if (products.length === 1 && products[0].length === 1) return products[0][0].rows;
  const sizeFrom = (axis: number): number => sizeOf(extents.slice(axis));
  const strides = extents.map((_, axis) => sizeFrom(axis + 1));
  const entries = Int32Array.from(range(sizeFrom(0)));
  const first = plan.workspace.allocate(entries.length);
  const indexIn = (axes: readonly number[], entry: number): number =>
    axes.reduce((index, axis) => index * extents[axis] + (Math.floor(entry / strides[axis]) % extents[axis]), 0);

  for (const [position, factors] of products.entries()) {
    const lists = factors.map(({ axes, rows }) =>
      plan.tables.addIntegers(entries.map((entry) => rows[indexIn(axes, entry)] * ROW_BYTES)),
    );
    plan.finishWith(({ k, work, tables, precision: { vector } }) =>
      k.for("entry", 0, entries.length, (entry) => {
        const sources = lists.map((list) => k.let("from", work.add(k.load("i32", tables.add(entry.mul(4)), list))));
        const target = k.let("to", work.add(entry.mul(ROW_BYTES)));
        for (const offset of VECTOR_OFFSETS) {
          const product = sources.map((source) => k.load(vector, source, offset)).reduce((a, b) => a.mul(b));
          if (position === 0) k.store(vector, target, product, first * ROW_BYTES + offset);
          else k.accumulate(target, product, first * ROW_BYTES + offset);
        }
      }),
    );
  }
  return entries.map((entry) => first + entry);
}
