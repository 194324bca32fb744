import type { SparseMatrix } from "@weakform/linalg";
import { ParallelLoop } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { repeat } from "./repeat.js";
import { MATRIX_OPERANDS } from "./workbench.js";

/** What one pass over a matrix tells, for the many steps of a set-up that ask. */
export interface Survey {
  readonly diagonal: Float64Array;
  /** The rows whose only nonzero entry is on the diagonal, as Dirichlet rows are. */
  readonly isolated: Int32Array;
}

const surveyLoop = memoize(
  (size: number) =>
    new ParallelLoop("survey", { ...MATRIX_OPERANDS, diagonal: "f64", isIsolated: "u8" }, (k, given) => {
      const { first, end, rowStarts, columns, values, diagonal, isIsolated } = given;
      k.for("node", first, end, (node) => {
        const [start, stop] = [k.let("start", rowStarts.get(node)), k.let("stop", rowStarts.get(node, 1))];
        const own = k.let("own", start);
        k.while(own.lt(stop).and(columns.get(own).lt(node)), () => k.increment(own, 1));
        repeat(k, size, (i) => {
          const entry = k.let("entry", k.constant("f64", 0));
          const nonzeros = k.let("nonzeros", k.constant("i32", 0));
          k.if(own.lt(stop).and(columns.get(own).eq(node)), () => {
            k.set(entry, values.get(own.mul(size).add(i).mul(size).add(i)));
            // The search starts where the cache is warm, and usually ends at the next entry.
            const [block, left] = [k.let("block", own), k.let("left", stop.sub(start))];
            k.while(left.gt(0).and(nonzeros.lt(2)), () => {
              repeat(k, size, (j) => k.increment(nonzeros, values.get(block.mul(size).add(i).mul(size).add(j)).ne(0)));
              k.set(block, k.select<"i32">(block.eq(start), stop, block).sub(1));
              k.increment(left, -1);
            });
          });
          diagonal.set(node.mul(size).add(i), entry);
          isIsolated.set(node.mul(size).add(i), nonzeros.eq(1).and(entry.ne(0)));
        });
      });
    }),
);

/** The survey of a square matrix, as its values now stand. */
export function survey(matrix: SparseMatrix): Survey {
  const { storage, rowCount, blockSize } = matrix;
  // The matrix's room for a product takes the findings.
  const { arena, operand, result } = storage;
  surveyLoop(blockSize).run(arena, rowCount / blockSize, { ...storage, diagonal: result, isIsolated: operand });
  const flags = new Uint8Array(arena.buffer, operand.address, rowCount);
  const isolated: number[] = [];
  for (let row = flags.indexOf(1); row >= 0; row = flags.indexOf(1, row + 1)) isolated.push(row);
  return { diagonal: result.view.slice(), isolated: Int32Array.from(isolated) };
}
