import type {
  LinearSolution,
  LinearSolveOptions,
  LinearSolver,
  Preconditioner,
  PreparedSolver,
  SolverContext,
} from "@weakform/iterative";
import { gmres } from "@weakform/iterative";
import {
  checkOperands,
  checkRecipe,
  checkSolveOptions,
  checkSystem,
  checkUpdate,
  NullSpace,
} from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { gather, norm, projectOut, subtractFrom } from "@weakform/linalg/internal";
import { checkOptions } from "@weakform/runtime/internal";
import { checkSolver } from "../condensation/condensed.js";
import { neumannNeumann } from "./neumann-neumann.js";
import { SchurOperator } from "./schur-operator.js";

/** The options of `substructuring`. */
export interface SubstructuringOptions {
  /** The solver of the Schur complement, to which its tolerance applies. By default GMRES with `neumannNeumann()`. */
  readonly solver?: LinearSolver;
  /** Solves inside the macro cells, and must be accurate. By default a Krylov method, or for a matrix `direct()`. */
  readonly interiorSolver?: Preconditioner;
}

/**
 * A solver for a block mesh, with the macro cells as subdomains. It eliminates the unknowns inside them, hands the
 * Schur complement on their sides to another solver without forming it, and then recovers the rest.
 */
export function substructuring(options: SubstructuringOptions = {}): LinearSolver {
  checkOptions("substructuring", options, ["solver", "interiorSolver"]);
  const { solver = gmres({ preconditioner: neumannNeumann() }), interiorSolver } = options;
  checkRecipe("solver", solver);
  if (interiorSolver !== undefined) checkRecipe("interiorSolver", interiorSolver);
  return {
    description: `the Schur complement of the macro cells, by ${solver.description}`,
    setUp(matrix, context = {}) {
      checkSystem("substructuring", matrix, context);
      return new PreparedSubstructuring(matrix, context, solver, interiorSolver);
    },
  };
}

class PreparedSubstructuring implements PreparedSolver {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly isVariable = true;
  private readonly nullSpace: NullSpace;
  private schur: SchurOperator;
  /** Missing if every unknown is interior. */
  private readonly inner: PreparedSolver | undefined;

  constructor(
    matrix: LinearOperator,
    context: SolverContext,
    solver: LinearSolver,
    private readonly interiorSolver: Preconditioner | undefined,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.nullSpace = new NullSpace(context);
    this.schur = new SchurOperator(matrix, context, interiorSolver);
    const { skeleton } = this.schur;
    if (skeleton.length === 0) return;
    const [nullSpace, leftNullSpace] = [context.nullSpace, context.leftNullSpace].map((vectors) =>
      vectors?.map((vector) => gather(vector, skeleton)),
    );
    this.inner = solver.setUp(this.schur, { nullSpace, leftNullSpace, symmetric: context.symmetric });
    checkSolver(this.inner, solver);
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    const load = x.slice();
    this.nullSpace.makeCompatible(load);
    const onSides = new Float64Array(this.schur.rowCount);
    this.inner?.apply(this.schur.reduce(load), onSides);
    projectOut(this.nullSpace.right, this.schur.extend(onSides, load, y));
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    checkOperands(rightHandSide, rightHandSide, this.rowCount);
    checkSolveOptions(options, this.rowCount);
    const { schur } = this;
    const load = rightHandSide.slice();
    if (options.project) this.nullSpace.makeCompatible(load);
    const guess = options.guess && gather(options.guess, schur.skeleton);
    const trivial = { solution: new Float64Array(), iterations: 0, residuals: [0], limitedByRounding: false };
    const result = this.inner?.solve(schur.reduce(load), { ...options, guess }) ?? trivial;
    const solution = schur.extend(result.solution, load, new Float64Array(this.rowCount));
    projectOut(this.nullSpace.right, solution);
    const defect = new Float64Array(this.rowCount);
    schur.whole.apply(solution, defect);
    subtractFrom(load, defect);
    return { ...result, solution, residual: norm(defect) / (norm(load) || 1) };
  }

  update(matrix: LinearOperator = this.schur.whole): void {
    checkUpdate(matrix, this.rowCount);
    const stale = this.schur;
    this.schur = new SchurOperator(matrix, stale.context, this.interiorSolver);
    this.inner?.update(this.schur);
    stale.dispose();
  }

  dispose(): void {
    this.inner?.dispose();
    this.schur.dispose();
  }
}
