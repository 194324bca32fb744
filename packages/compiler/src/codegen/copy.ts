import type { TableSet } from "../tables.js";
import { ROW_BYTES, type Stage, VECTOR_OFFSETS } from "./frame.js";

/** The stage that copies the given rows, in their order, to consecutive rows from `first`. */
export function copyStage(tableSet: TableSet, rows: Int32Array, first: number): Stage {
  const list = tableSet.addIntegers(rows.map((row) => row * ROW_BYTES));
  return ({ k, work, tables }) =>
    k.for("entry", 0, rows.length, (entry) => {
      const from = k.let("from", work.add(k.load("i32", tables.add(entry.mul(4)), list)));
      const to = k.let("to", work.add(entry.mul(ROW_BYTES)));
      for (const offset of VECTOR_OFFSETS)
        k.store("f64x2", to, k.load("f64x2", from, offset), first * ROW_BYTES + offset);
    });
}
