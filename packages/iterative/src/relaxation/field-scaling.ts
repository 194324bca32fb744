import type { Preconditioner } from "../api.js";
import { fieldFactors } from "../support/field-factors.js";

/** Divides each field by the size of its entries. That speeds up nothing, but frees an iteration of the fields' units. */
export function fieldScaling(): Preconditioner {
  return {
    description: "each field scaled",
    setUp(matrix, context = {}) {
      const factors = fieldFactors(matrix, context);
      const inverse = factors?.equations.map((factor, row) => factor * factors.unknowns[row]);
      const apply = (x: Float64Array, y: Float64Array): void => {
        for (let row = 0; row < x.length; row++) y[row] = inverse ? x[row] * inverse[row] : x[row];
      };
      return { rowCount: matrix.rowCount, columnCount: matrix.rowCount, apply };
    },
  };
}
