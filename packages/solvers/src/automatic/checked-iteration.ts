import type { LinearSolution, LinearSolveOptions, PreparedSolver, SolverContext } from "@weakform/iterative";
import { cg, gmres } from "@weakform/iterative";
import { couplingSizes, errorScales, fieldSizes, relativeSize } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import { addScaled, subtractFrom } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { Regularity } from "../spaces/regularity.js";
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

  /** Throws unless the matrix is shown to have no null vector beyond the declared ones. */
  checkRegular(): void {
    if (new Regularity(this.matrix, this.context).checkByRandomSolve(this.solver)) return;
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
