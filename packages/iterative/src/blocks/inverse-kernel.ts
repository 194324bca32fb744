import { ParallelLoop, type Value } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { MATRIX_OPERANDS } from "../support/workbench.js";

type Integer = Value<"i32">;

/** Copies the diagonal blocks of a matrix into zeros. */
export const diagonalBlockLoop = memoize(
  () =>
    new ParallelLoop("diagonalBlocks", { ...MATRIX_OPERANDS, area: "integer", blocks: "f64" }, (k, given) => {
      const { first, end, rowStarts, columns, values, area, blocks } = given;
      k.for("node", first, end, (node) => {
        k.for("block", rowStarts.get(node), rowStarts.get(node, 1), (block) => {
          k.if(columns.get(block).eq(node), () => {
            k.for("at", 0, area, (at) => blocks.set(node.mul(area).add(at), values.get(block.mul(area).add(at))));
          });
        });
      });
    }),
);

/** Replaces numbers by their reciprocals. Returns the first place where there is none, or -1. */
export const reciprocalLoop = memoize(
  () =>
    new ParallelLoop("reciprocals", { blocks: "f64" }, (k, { first, end, blocks }) => {
      const faulty = k.let("faulty", k.constant("i32", -1));
      k.for(
        "row",
        end.sub(1),
        first.sub(1),
        (row) => {
          const inverse = k.let("inverse", k.constant("f64", 1).div(blocks.get(row)));
          blocks.set(row, inverse);
          k.if(inverse.ne(0).and(inverse.abs().lt(Infinity)).not(), () => k.set(faulty, row));
        },
        -1,
      );
      return faulty;
    }),
);

/**
 * Gauss-Jordan elimination in place, with rows weighted by their diagonal for pivoting.
 * Returns the first block that is singular, or -1.
 */
export const inverseLoop = memoize(
  () =>
    new ParallelLoop(
      "invertBlocks",
      { size: "integer", blocks: "f64", pivotRows: "i32", weights: "f64" },
      (k, given) => {
        const { first, end, size, blocks, pivotRows, weights } = given;
        const faulty = k.let("faulty", k.constant("i32", -1));
        k.for("node", first, end, (node) => {
          const start = k.let("start", node.mul(size).mul(size));
          const at = (i: Integer, j: Integer): Integer => start.add(i.mul(size)).add(j);
          const swap = (one: Integer, other: Integer): void => {
            const kept = k.let("kept", blocks.get(one));
            blocks.set(one, blocks.get(other));
            blocks.set(other, kept);
          };
          k.for("i", 0, size, (i) => {
            const root = k.let("root", blocks.get(at(i, i)).abs().sqrt());
            weights.set(i, k.select<"f64">(root.gt(0), k.constant("f64", 1).div(root), 1));
          });
          k.for("step", 0, size, (step) => {
            const [best, largest] = [k.let("best", step), k.let("largest", k.constant("f64", 0))];
            k.for("i", step, size, (i) => {
              const candidate = k.let("candidate", blocks.get(at(i, step)).abs().mul(weights.get(i)));
              k.if(candidate.gt(largest), () => k.set(best, i));
              k.set(largest, largest.max(candidate));
            });
            k.if(largest.gt(0).and(largest.lt(Infinity)).not().and(faulty.lt(0)), () => k.set(faulty, node));
            pivotRows.set(step, best);
            weights.set(best, weights.get(step));
            k.for("j", 0, size, (j) => swap(at(step, j), at(best, j)));
            const reciprocal = k.let("reciprocal", k.constant("f64", 1).div(blocks.get(at(step, step))));
            blocks.set(at(step, step), 1);
            k.for("j", 0, size, (j) => blocks.set(at(step, j), blocks.get(at(step, j)).mul(reciprocal)));
            const eliminate = (i: Integer): void => {
              const factor = k.let("factor", blocks.get(at(i, step)).neg());
              blocks.set(at(i, step), 0);
              k.for("j", 0, size, (j) => blocks.increment(at(i, j), factor.mul(blocks.get(at(step, j)))));
            };
            k.for("i", 0, size, (i) => k.if(i.ne(step), () => eliminate(i)));
          });
          const swapColumns = (step: Integer): void =>
            k.for("i", 0, size, (i) => swap(at(i, step), at(i, pivotRows.get(step))));
          k.for("step", size.sub(1), -1, swapColumns, -1);
        });
        return faulty;
      },
    ),
);
