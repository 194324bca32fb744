import type { FieldIndices, Preconditioner } from "@weakform/iterative";
import { Component, entriesOf } from "@weakform/iterative/internal";
import { type LinearOperator, type SparseMatrix, sparseSum, submatrix } from "@weakform/linalg";
import { addScaled, gather, scale, scatter, subtractFrom } from "@weakform/linalg/internal";

/**
 * For the real form [K −W; W K] of a complex matrix K + iW, with both parts positive: the inverse of [K −W; W K + 2W], by
 * two solves with K + W. Its eigenvalues lie between 1/2 and 1. See Axelsson, Neytcheva and Ahmad, "A comparison of
 * iterative methods to solve complex valued linear algebraic systems".
 */
export function complexPair(names: readonly string[], solver: Preconditioner): Preconditioner {
  return {
    description: `${solver.description} on the sum of the real and imaginary parts`,
    setUp(operator, context = {}) {
      const own = names.map((name) => context.fields?.[name] as FieldIndices);
      const [real, imaginary] = own.map(({ indices }) => Int32Array.from(indices));
      const { indices: _, blockSize, ...known } = own[0];
      /** W, made positive by the sign of the imaginary part, and K + W. */
      const split = (whole: LinearOperator): { w: SparseMatrix; sign: number; sum: SparseMatrix } => {
        const matrix = entriesOf("complexPair", whole);
        const [k, w] = [real, imaginary].map((rows) => submatrix(matrix, rows, real, { blockSize }));
        const sign = w.diagonal().reduce((sum, entry) => sum + entry, 0) < 0 ? -1 : 1;
        scale(w.values, sign);
        const sum = sparseSum(k, w);
        k.dispose();
        return { w, sign, sum };
      };
      let parts = split(operator);
      const inner = new Component(solver, parts.sum, known);
      const [f, g, h, y] = Array.from({ length: 4 }, () => new Float64Array(real.length));
      return {
        rowCount: operator.rowCount,
        columnCount: operator.rowCount,
        isVariable: inner.isVariable,
        apply(load, solution) {
          scale(gather(load, imaginary, g), parts.sign);
          addScaled(gather(load, real, f), 1, g);
          inner.apply(f, h);
          parts.w.apply(h, f);
          subtractFrom(g, f);
          inner.apply(f, y);
          addScaled(h, -1, y);
          scale(y, parts.sign);
          scatter(h, real, solution);
          scatter(y, imaginary, solution);
        },
        update(matrix) {
          parts = split(matrix);
          inner.update(parts.sum);
        },
        dispose: () => inner.dispose(),
      };
    },
  };
}
