import type { SparseMatrix } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";
import type { LinearSolution, LinearSolveOptions, PreparedSolver, SolverContext } from "../algebraic/api.js";
import { cg } from "../algebraic/krylov/cg.js";
import { gmres } from "../algebraic/krylov/gmres.js";
import {
  addScaled,
  norm,
  orthonormalBasis,
  projectOut,
  randomVector,
  subtractFrom,
} from "../algebraic/support/vectors.js";
import { couplingSizes, errorScales, fieldSizes, relativeSize } from "../nonlinear/scales.js";
import { isNullVector, singularAlong } from "../variational/null-vectors.js";
import type { Candidate } from "./choice.js";

const FIRST_TOLERANCE = 1e-9;
/** The relative error that is aimed at, and the most that is accepted where round-off allows no better. */
const GOAL = 1e-9;
const ACCEPTABLE = 1e-6;
const MOST_ROUNDS = 8;

/** A small residual proves neither that the error is small nor that the solution is unique. This checks both. */
export class CheckedIteration {
  readonly description: string;
  private readonly solver: PreparedSolver;

  constructor(
    { method, preconditioner, maxIterations }: Candidate,
    private matrix: SparseMatrix,
    private readonly context: SolverContext,
    private readonly fieldStarts: readonly number[],
  ) {
    const options = { preconditioner, maxIterations };
    const recipe = method === "cg" ? cg(options) : gmres({ ...options, restart: 60 });
    this.description = recipe.description;
    this.solver = recipe.setUp(matrix, context);
  }

  /**
   * Throws if the matrix has a null vector that was not declared. Solving for a known random vector recovers all of
   * it but its part in the kernel, which is about 1/√n of it.
   */
  checkRegular(): void {
    const { matrix, solver } = this;
    const declared = orthonormalBasis(this.context.nullSpace ?? []);
    const missing = randomVector(matrix.rowCount, 7);
    const limit = (0.01 * norm(missing)) / Math.sqrt(missing.length);
    let tolerance = 0.002 / Math.sqrt(missing.length);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      addScaled(missing, -1, solver.solve(matrix.multiply(missing), { tolerance, project: true }).solution);
      projectOut(declared, missing);
      if (norm(missing) < limit) return;
      if (isNullVector(matrix, missing)) throw singularAlong(missing);
      tolerance = 1e-3;
    }
    throw new SolveError("it could not show that the solution is unique.");
  }

  /** Solves to the tolerance if one is given, and otherwise until a further correction would be negligible. */
  solve(rightHandSide: Float64Array, options: LinearSolveOptions): LinearSolution {
    if (options.tolerance !== undefined) return this.solver.solve(rightHandSide, options);
    const { matrix, fieldStarts, solver } = this;
    const first = solver.solve(rightHandSide, { ...options, tolerance: FIRST_TOLERANCE });
    const { solution } = first;
    const couplings = fieldStarts.length > 2 ? couplingSizes(matrix, fieldStarts) : [[1]];
    let { iterations } = first;
    let error = Infinity;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const defect = matrix.multiply(solution);
      subtractFrom(rightHandSide, defect);
      const correction = solver.solve(defect, { tolerance: 1e-2, project: true });
      addScaled(solution, 1, correction.solution);
      iterations += correction.iterations;
      const before = error;
      error = relativeSize(correction.solution, fieldStarts, errorScales(fieldSizes(solution, fieldStarts), couplings));
      const hasStalled = error > before / 4;
      if (error <= (hasStalled ? ACCEPTABLE : GOAL)) return { ...first, iterations };
      if (hasStalled) break;
    }
    throw new SolveError(`its relative error stays at about ${error.toExponential(0)}.`);
  }

  update(matrix: SparseMatrix): void {
    this.matrix = matrix;
    this.solver.update(matrix);
  }

  dispose(): void {
    this.solver.dispose();
  }
}
