import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import { addScaled } from "@weakform/linalg/internal";
import { piecesOf } from "../vectors.js";

/** The Kronecker product of an operator with the matrix that has the entries `mixing[i] × slopes[j]`. */
export interface StageTerm {
  readonly operator: OperatorWithDiagonal;
  readonly mixing: readonly number[];
  readonly slopes: readonly number[];
}

/** A sum of such terms over `count` stages of `size` unknowns, at the price of one product for each term. */
export function stageOperator(terms: readonly StageTerm[], count: number, size: number): OperatorWithDiagonal {
  const [operand, image] = [new Float64Array(size), new Float64Array(size)];
  return {
    rowCount: count * size,
    columnCount: count * size,
    apply(x, y) {
      const [inputs, outputs] = [piecesOf(x, size), piecesOf(y.fill(0), size)];
      for (const { operator, mixing, slopes } of terms) {
        operand.fill(0);
        for (let j = 0; j < count; j++) addScaled(operand, slopes[j], inputs[j]);
        operator.apply(operand, image);
        for (let i = 0; i < count; i++) addScaled(outputs[i], mixing[i], image);
      }
    },
    diagonal() {
      const diagonal = new Float64Array(count * size);
      for (const { operator, mixing, slopes } of terms) {
        const own = operator.diagonal();
        for (const [i, piece] of piecesOf(diagonal, size).entries()) addScaled(piece, mixing[i] * slopes[i], own);
      }
      return diagonal;
    },
  };
}
