import { scale } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner } from "../api.js";
import { blockDiagonalMatrix, inverseDiagonalBlocks, reciprocals } from "../blocks/diagonal-blocks.js";
import { checkBetween, checkCount, checkOperands, checkSystem, entriesOf } from "../support/checks.js";

/** Larger blocks would make very long kernels. */
const LARGEST_BLOCK = 64;

/** The inverse of the diagonal, times `damping`. A matrix-free operator needs a method `diagonal()` for it. */
export function jacobi(options: { readonly damping?: number } = {}): Preconditioner {
  checkOptions("jacobi", options, ["damping"]);
  const { damping = 1 } = options;
  checkBetween("damping", damping, 0, Number.POSITIVE_INFINITY);
  return {
    description: "Jacobi",
    setUp(matrix, context) {
      checkSystem("jacobi", matrix, context);
      const { rowCount, columnCount } = matrix;
      const diagonal: Float64Array =
        "diagonal" in matrix && typeof matrix.diagonal === "function"
          ? matrix.diagonal()
          : entriesOf("jacobi", matrix).diagonal();
      checkOperands(diagonal, diagonal, rowCount);
      const factors = reciprocals("Jacobi", diagonal);
      scale(factors, damping);
      const apply = (x: Float64Array, y: Float64Array): void => {
        checkOperands(x, y, rowCount);
        for (let row = 0; row < rowCount; row++) y[row] = factors[row] * x[row];
      };
      return { rowCount, columnCount, apply };
    },
  };
}

/** The inverses of the diagonal blocks, times `damping`. By default the blocks are those of the matrix. */
export function blockJacobi(options: { readonly blockSize?: number; readonly damping?: number } = {}): Preconditioner {
  checkOptions("blockJacobi", options, ["blockSize", "damping"]);
  const { blockSize, damping = 1 } = options;
  if (blockSize !== undefined) checkCount("blockSize", blockSize);
  checkBetween("damping", damping, 0, Number.POSITIVE_INFINITY);
  return {
    description: "block Jacobi",
    setUp(operator, context) {
      const matrix = entriesOf("blockJacobi", operator, context);
      const size = blockSize ?? matrix.blockSize;
      if (matrix.rowCount % size !== 0 || size > LARGEST_BLOCK) {
        throw new InputError(
          `Expected a blockSize up to ${LARGEST_BLOCK} that divides ${matrix.rowCount}, but got ${size}. ` +
            "For large or unequal blocks use additiveSchwarz.",
        );
      }
      const blocks = inverseDiagonalBlocks("Block Jacobi", matrix, size);
      scale(blocks, damping);
      return blockDiagonalMatrix(blocks, size);
    },
  };
}
