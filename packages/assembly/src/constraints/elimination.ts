import type { SparseMatrix } from "@weakform/linalg";
import { ParallelLoop, type Value } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";

const ELIMINATION_OPERANDS = {
  rowStarts: "i32",
  columns: "i32",
  values: "f64",
  isFixed: "u8",
  largest: "f64",
} as const;

/** Clears the entries beside the diagonal in fixed rows and columns, and notes the largest in each fixed row. */
const eliminationLoop = memoize(
  (size: number) =>
    new ParallelLoop("eliminateFixed", ELIMINATION_OPERANDS, (k, given) => {
      const { first, end, rowStarts, columns, values, isFixed, largest } = given;
      const hasFixed = (node: Value<"i32">): Value<"i32"> =>
        Array.from({ length: size }, (_, i) => isFixed.get(node.mul(size), i)).reduce((any, flag) => any.or(flag));
      const clearBlock = (node: Value<"i32">, block: Value<"i32">): void =>
        k.for("flat", 0, size * size, (flat) => {
          const i = k.let("i", node.mul(size).add(flat.div(size)));
          const j = k.let("j", columns.get(block).mul(size).add(flat.rem(size)));
          const place = k.let("place", block.mul(size * size).add(flat));
          k.if(isFixed.get(i).or(isFixed.get(j)).and(i.ne(j)), () => {
            k.if(isFixed.get(i), () => largest.set(i, largest.get(i).max(values.get(place).abs())));
            values.set(place, 0);
          });
        });
      k.for("node", first, end, (node) => {
        const isRowFixed = k.let("isRowFixed", hasFixed(node));
        k.if(isRowFixed, () => k.for("i", 0, size, (i) => largest.set(node.mul(size).add(i), 0)));
        k.for("block", rowStarts.get(node), rowStarts.get(node, 1), (block) => {
          k.if(isRowFixed.or(hasFixed(k.let("column", columns.get(block)))), () => clearBlock(node, block));
        });
      });
    }),
);

/**
 * Clears the rows and columns of fixed unknowns. Each keeps its diagonal entry, so that the matrix keeps its scale;
 * where that is zero, the row's largest entry stands in. In a rank's share of a matrix, only the rows that `isOwned`
 * marks get a stand-in, since the others may be empty.
 */
export function eliminateFixed(matrix: SparseMatrix, isFixed: Uint8Array, isOwned?: Uint8Array): void {
  const { blockSize, storage, values } = matrix;
  // The matrix's room for a product takes the flags and the findings.
  const { arena, operand, result } = storage;
  new Uint8Array(arena.buffer, operand.address, isFixed.length).set(isFixed);
  eliminationLoop(blockSize).run(arena, isFixed.length / blockSize, { ...storage, isFixed: operand, largest: result });
  const largest = result.view;
  for (let row = isFixed.indexOf(1); row >= 0; row = isFixed.indexOf(1, row + 1)) {
    if (!isOwned || isOwned[row]) values[matrix.indexOf(row, row)] ||= largest[row] || 1;
  }
}
