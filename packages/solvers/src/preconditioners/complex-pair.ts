import type { Preconditioner } from "@weakform/iterative";
import { Component, checkRecipe, entriesOf } from "@weakform/iterative/internal";
import { type LinearOperator, type SparseMatrix, sparseSum, submatrix } from "@weakform/linalg";
import { addScaled, gather, scale, scatter, subtractFrom } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { singleField } from "../spaces/context.js";

/** The options of `complexPair`. */
export interface ComplexPairOptions {
  /** The names of the real and the imaginary part. */
  readonly fields: readonly string[];
  /** The preconditioner of K + W, such as `auxiliarySpace()` for eddy currents. */
  readonly solver: Preconditioner;
}

/**
 * For the real form [K −W; W K] of a complex matrix K + iW, with both parts positive: the inverse of [K −W; W K + 2W], by
 * two solves with K + W. Its eigenvalues lie between 1/2 and 1. See Axelsson, Neytcheva and Ahmad, "A comparison of
 * iterative methods to solve complex valued linear algebraic systems".
 */
export function complexPair(options: ComplexPairOptions): Preconditioner {
  checkOptions("complexPair", options, ["fields", "solver"]);
  const { fields: names, solver } = options;
  checkRecipe("solver", solver);
  if (!Array.isArray(names) || names.length !== 2 || names[0] === names[1]) {
    throw new InputError(
      `complexPair expects the names of two fields, such as ["a", "b"], but got ${JSON.stringify(names)}.`,
    );
  }
  return {
    description: `${solver.description} on the sum of the real and imaginary parts`,
    setUp(operator, context = {}) {
      const own = names.map((name) => singleField("complexPair", context, name));
      if (own.some(({ indices }) => 2 * indices.length !== operator.rowCount)) {
        throw new InputError(
          `complexPair expects two fields of one size that make up the system, but they have ${own.map(({ indices }) => indices.length).join(" and ")} of its ${operator.rowCount} unknowns. Give it those two in a block of fieldSplit.`,
        );
      }
      const [real, imaginary] = own.map(({ indices }) => Int32Array.from(indices));
      const { indices: _, blockSize, ...known } = own[0];
      const split = (whole: LinearOperator): Parts =>
        partsOf(entriesOf("complexPair", whole), real, imaginary, blockSize);
      let parts = split(operator);
      const inner = new Component(solver, parts.sum, known);
      const [f, g, h, y] = Array.from({ length: 4 }, () => new Float64Array(real.length));
      return {
        rowCount: operator.rowCount,
        columnCount: operator.rowCount,
        isVariable: inner.isVariable,
        apply(load, solution) {
          scale(gather(load, imaginary, g), parts.rowFactor);
          addScaled(gather(load, real, f), 1, g);
          inner.apply(f, h);
          parts.w.apply(h, f);
          subtractFrom(g, f);
          inner.apply(f, y);
          addScaled(h, -1, y);
          scale(y, parts.columnFactor);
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

/** W and K + W, with the factors on the second field's equations and unknowns that give a system the form [K −W; W K]. */
interface Parts {
  readonly w: SparseMatrix;
  readonly sum: SparseMatrix;
  readonly rowFactor: number;
  readonly columnFactor: number;
}

function partsOf(matrix: SparseMatrix, real: Int32Array, imaginary: Int32Array, blockSize?: number): Parts {
  const [k, w] = [real, imaginary].map((rows) => submatrix(matrix, rows, real, { blockSize }));
  const [whole, couplings] = [matrix.diagonal(), w.diagonal()];
  // The blocks are compared on their diagonals, in the rows that are coupled. Dirichlet rows are not.
  let [first, second, lower, upper] = [0, 0, 0, 0];
  for (let row = 0; row < real.length; row++) {
    if (couplings[row] === 0) continue;
    first += whole[real[row]];
    second += whole[imaginary[row]];
    lower += couplings[row];
    upper += matrix.get(real[row], imaginary[row]);
  }
  const size = Math.sqrt(Math.abs((first * upper) / (second * lower)));
  const rowFactor = size > 0 && size < Infinity ? Math.sign(first * lower) * size : 1;
  scale(w.values, rowFactor);
  const sum = sparseSum(k, w);
  k.dispose();
  return { w, sum, rowFactor, columnFactor: first / (second * rowFactor) || 1 };
}
