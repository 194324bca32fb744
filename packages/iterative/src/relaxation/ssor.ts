import type { SparseMatrix } from "@weakform/linalg";
import { gather, scale, scatter } from "@weakform/linalg/internal";
import { Arena } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner, PreparedPreconditioner } from "../api.js";
import { checkBetween, checkOperands, entriesOf } from "../support/checks.js";
import { looksSymmetric } from "../support/inspection.js";
import { withWorkbench } from "../support/workbench.js";
import { type TriangleOptions, Triangles } from "./triangles.js";

/** Symmetric successive over-relaxation, by the matrix's blocks. The default, 1, is symmetric Gauss-Seidel. */
export function ssor(options: { readonly relaxation?: number } = {}): Preconditioner {
  checkOptions("ssor", options, ["relaxation"]);
  const { relaxation = 1 } = options;
  checkBetween("relaxation", relaxation, 0, 2);
  return {
    description: relaxation === 1 ? "symmetric Gauss-Seidel" : `SSOR (ω = ${relaxation})`,
    setUp(operator, context) {
      const matrix = entriesOf("ssor", operator, context);
      const isSymmetric = context?.symmetric ?? looksSymmetric(matrix);
      return triangularSolves(matrix, { owner: "SSOR", isSymmetric, precision: "f64", relaxation });
    },
  };
}

/**
 * (2 − ω) (D/ω + U)⁻¹ (D/ω) (D/ω + L)⁻¹ for the parts of a matrix. Incomplete factors have this form too.
 * @param order The unknown that each row of the matrix stands for, if they were reordered.
 */
export function triangularSolves(
  matrix: SparseMatrix,
  options: TriangleOptions,
  order?: Int32Array,
): PreparedPreconditioner {
  const { rowCount, columnCount } = matrix;
  const { owner, relaxation = 1 } = options;
  const arena = new Arena(`the triangles of ${owner}`);
  const triangles = withWorkbench(matrix, (bench) => new Triangles(arena, bench, matrix, options));
  const [solution, work] = [arena.allocate(Float64Array, rowCount), arena.allocate(Float64Array, rowCount)];
  const vectors = { b: work, x: solution, r: work };
  const apply = (x: Float64Array, y: Float64Array): void => {
    checkOperands(x, y, rowCount);
    if (order) gather(x, order, work.view);
    else work.view.set(x);
    triangles.sweep("lower", vectors);
    triangles.sweep("upper", vectors);
    if (order) scatter(solution.view, order, y);
    else y.set(solution.view);
    if (relaxation !== 1) scale(y, 2 - relaxation);
  };
  return { rowCount, columnCount, apply, dispose: () => arena.dispose() };
}
