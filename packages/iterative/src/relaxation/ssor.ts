import type { SparseMatrix } from "@weakform/linalg";
import { gather, scale, scatter } from "@weakform/linalg/internal";
import { Arena } from "@weakform/runtime";
import { checkOptions, memoize } from "@weakform/runtime/internal";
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
  const vectorsFor = memoize((copies: number) => {
    const [x, b] = [0, 1].map(() => arena.allocate(Float64Array, copies * rowCount));
    // With copies, the order is that of their nodes.
    const places =
      order && new Int32Array(x.length).map((_, k) => order[Math.floor(k / copies)] * copies + (k % copies));
    return { b, x, r: b, copies, places };
  });
  const solve = (copies: number, x: Float64Array, y: Float64Array): void => {
    checkOperands(x, y, copies * rowCount);
    const vectors = vectorsFor(copies);
    if (vectors.places) gather(x, vectors.places, vectors.b.view);
    else vectors.b.view.set(x);
    triangles.sweep("lower", vectors);
    triangles.sweep("upper", vectors);
    if (vectors.places) scatter(vectors.x.view, vectors.places, y);
    else y.set(vectors.x.view);
    if (relaxation !== 1) scale(y, 2 - relaxation);
  };
  const applyToCopies = matrix.blockSize === 1 ? solve : undefined;
  return { rowCount, columnCount, apply: (x, y) => solve(1, x, y), applyToCopies, dispose: () => arena.dispose() };
}
