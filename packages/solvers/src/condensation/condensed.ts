import type {
  LinearSolution,
  LinearSolveOptions,
  LinearSolver,
  PreparedSolver,
  SolverContext,
} from "@weakform/iterative";
import { direct } from "@weakform/iterative";
import { checkRecipe, checkSolveOptions, entriesOf } from "@weakform/iterative/internal";
import { type LinearOperator, SingularMatrixError } from "@weakform/linalg";
import { gather, norm, orthonormalBasis, projectOut, scale, subtractFrom } from "@weakform/linalg/internal";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { restrictedContext, unknownsOf } from "../spaces/context.js";
import type { CondenseOptions } from "./condense.js";
import { Elimination } from "./elimination.js";
import { interiorCells } from "./interiors.js";

/** The options of `condensed`. */
export interface CondensedOptions extends CondenseOptions {
  /** The solver of the condensed system, by default `direct()`. Its tolerance applies to that system. */
  readonly solver?: LinearSolver;
}

/** A solver that eliminates the unknowns inside each cell, hands the rest to another, and then recovers them. */
export function condensed(options: CondensedOptions = {}): LinearSolver {
  checkOptions("condensed", options, ["solver", "fields"]);
  const { solver = direct(), fields } = options;
  checkRecipe("solver", solver);
  return {
    description: `static condensation, then ${solver.description}`,
    setUp: (matrix, context = {}) => new PreparedCondensation(matrix, context, solver, { fields }),
  };
}

class PreparedCondensation implements PreparedSolver {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly nullSpace: Float64Array[];
  private condensation: Elimination;
  /** Missing if every unknown is interior. */
  private readonly inner: PreparedSolver | undefined;

  constructor(
    private matrix: LinearOperator,
    context: SolverContext,
    solver: LinearSolver,
    { fields }: CondenseOptions,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    const { space } = unknownsOf("condensed", matrix, context);
    checkMesh("condense", space.mesh);
    this.nullSpace = orthonormalBasis(context.nullSpace ?? []);
    this.condensation = new Elimination(entriesOf("condensed", matrix, context), space, interiorCells(space, fields));
    const { matrix: reduced, kept } = this.condensation;
    const known = restrictedContext(context, kept, this.rowCount);
    this.inner = kept.length > 0 ? this.inWholeTerms(() => solver.setUp(reduced, known)) : undefined;
    if (this.inner) checkSolver(this.inner, solver);
  }

  get isVariable(): boolean {
    return this.inner?.isVariable ?? false;
  }

  apply(x: Float64Array, y: Float64Array): void {
    const reduced = this.condensation.reduce(x);
    const solution = new Float64Array(reduced.length);
    this.inner?.apply(reduced, solution);
    y.set(this.condensation.expand(solution, x));
    projectOut(this.nullSpace, y);
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    checkSolveOptions(options, this.rowCount);
    const { condensation } = this;
    const reduced = condensation.reduce(rightHandSide);
    const guess = options.guess && gather(options.guess, condensation.kept);
    const trivial = { solution: reduced, iterations: 0, residuals: [0], limitedByRounding: false };
    const result = this.inner?.solve(reduced, { ...options, guess }) ?? trivial;
    const solution = condensation.expand(result.solution, rightHandSide);
    projectOut(this.nullSpace, solution);
    const defect = new Float64Array(this.rowCount);
    this.matrix.apply(solution, defect);
    subtractFrom(rightHandSide, defect);
    return { ...result, solution, residual: norm(defect) / (norm(rightHandSide) || 1) };
  }

  update(matrix: LinearOperator = this.matrix): void {
    this.matrix = matrix;
    this.condensation = this.condensation.updated(entriesOf("condensed", matrix));
    this.inWholeTerms(() => this.inner?.update(this.condensation.matrix));
  }

  dispose(): void {
    this.inner?.dispose();
  }

  /** Tells of a singular condensed matrix by the unknowns of the whole. */
  private inWholeTerms<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const { kept } = this.condensation;
      if (!(error instanceof SingularMatrixError) || error.nullVector?.length !== kept.length) throw error;
      const vector = this.condensation.expand(error.nullVector, new Float64Array(this.rowCount));
      scale(vector, 1 / vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
      throw new SingularMatrixError(error.message, kept[error.row], vector);
    }
  }
}

/** Refuses a preconditioner in the place of a solver. */
export function checkSolver(prepared: PreparedSolver, { description }: LinearSolver): void {
  if (typeof prepared?.solve === "function") return;
  throw new InputError(
    `Expected a solver, but ${description} is only a preconditioner. Put it into one: cg({ preconditioner }) or gmres({ preconditioner }).`,
  );
}
