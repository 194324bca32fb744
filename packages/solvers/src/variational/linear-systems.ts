import type { Field, FunctionSpace } from "@weakform/assembly";
import type { LinearSolveOptions, LinearSolver, PreparedSolver, SolverContext } from "@weakform/iterative";
import { ConvergenceError, gmres } from "@weakform/iterative";
import { checkRecipe, fieldScaling } from "@weakform/iterative/internal";
import { type LinearOperator, SingularMatrixError } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";
import { automatic, PreparedChoice } from "../automatic/automatic.js";
import { checkSolver } from "../condensation/condensed.js";
import { atTime } from "../preconditioners/from-form.js";
import { extended, solverContext } from "../spaces/context.js";
import type { VariationalSolverOptions } from "./api.js";
import { distributedSolver } from "./distributed.js";
import { DeclaredNullSpace } from "./null-space.js";
import { findNullVector, singularAlong } from "./null-vectors.js";
import { explainSingular } from "./singular.js";
import { searchByIteration } from "./uniqueness.js";

/** The linear systems of one problem, one after another, with their failures told in the problem's terms. */
export class LinearSystems {
  iterations = 0;
  readonly nullSpace: DeclaredNullSpace | undefined;
  /** The matrix of the present system. */
  operator: LinearOperator | undefined;
  private readonly recipe: LinearSolver;
  private readonly context: SolverContext;
  private readonly name: string;
  private readonly isOwnChoice: boolean;
  private readonly geometry: number | undefined;
  private prepared: PreparedSolver | undefined;
  /** Whether the usual null vectors have been looked for in vain, and whether any other has. */
  private isSearched = false;
  private isIterated = false;

  constructor(
    private readonly unknown: Field,
    { solver, nullSpace, matrixFree }: VariationalSolverOptions,
    private readonly isLinear: boolean,
  ) {
    this.name = unknown.name ?? "the unknown";
    const { mesh } = unknown.space;
    this.recipe = mesh.distribution
      ? distributedSolver(mesh, solver)
      : (solver ?? (matrixFree ? plainGmres(unknown.space) : automatic()));
    this.isOwnChoice = solver === undefined;
    this.geometry = nullSpace === undefined ? undefined : unknown.space.mesh.geometryVersion();
    checkRecipe("solver", this.recipe);
    this.nullSpace = nullSpace === undefined ? undefined : new DeclaredNullSpace(nullSpace, unknown.space, this.name);
    this.context = extended(solverContext(unknown.space), { nullSpace: this.nullSpace?.vectors });
  }

  /** Whether the mesh has moved from under the declared null space. */
  get isStale(): boolean {
    return this.geometry !== undefined && this.geometry !== this.unknown.space.mesh.geometryVersion();
  }

  get description(): string {
    return (this.prepared instanceof PreparedChoice ? this.prepared : this.recipe).description;
  }

  prepare(operator: LinearOperator, time: number | undefined): void {
    const whole = this.unknown.space.sharing?.whole(operator) ?? operator;
    this.nullSpace?.verify(whole);
    this.operator = whole;
    this.guarded(() =>
      atTime(time, () => {
        if (this.prepared) return this.prepared.update(operator);
        const prepared = this.recipe.setUp(operator, this.context);
        checkSolver(prepared, this.recipe);
        this.prepared = prepared;
      }),
    );
  }

  /** Solves for the part of a right-hand side that has a solution. What is left is judged at the end. */
  solve(rightSide: Float64Array, options: LinearSolveOptions): Float64Array {
    return this.guarded(() => {
      const prepared = this.prepared as PreparedSolver;
      const { solution, iterations } = prepared.solve(rightSide, { ...options, project: true, measure: false });
      this.iterations += iterations;
      if (prepared.isVariable && !this.isSearched && !(prepared instanceof PreparedChoice)) {
        const found = this.nullVector();
        if (found) throw singularAlong(found);
        this.isSearched = true;
      }
      return solution;
    });
  }

  /** Throws if the present system is singular, which an iteration does not notice under a balanced load. Done once. */
  checkUnique(): void {
    this.guarded(() => {
      const found = this.iteratedNullVector();
      if (found) throw singularAlong(found);
    });
  }

  /** Lets go of the solver. The next system gets a new one. */
  dispose(): void {
    this.prepared?.dispose();
    this.prepared = undefined;
  }

  private nullVector(): Float64Array | undefined {
    if (this.unknown.space.sharing) return undefined;
    return this.operator && findNullVector(this.operator, this.context, this.unknown.space);
  }

  private iteratedNullVector(): Float64Array | undefined {
    const { operator, prepared, context } = this;
    const { space } = this.unknown;
    if (this.isIterated || !operator || !prepared?.isVariable) return undefined;
    if (prepared instanceof PreparedChoice || space.sharing) return undefined;
    const found = searchByIteration(operator, prepared, context, space);
    this.isIterated = found === undefined;
    return found;
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SolveError) || !this.operator) throw error;
      const { space } = this.unknown;
      const singular = error instanceof SingularMatrixError ? error : undefined;
      const usual = singular?.nullVector?.length === space.dofCount ? undefined : this.nullVector();
      const found = usual ?? (hasRun(error) ? this.iteratedNullVector() : undefined);
      const cause = found ? singularAlong(found) : singular;
      // A singular part of a preconditioner, such as a coarse level, says nothing about the problem's unknowns.
      const isWhole = cause?.nullVector ? cause.nullVector.length === space.dofCount : this.isOwnChoice;
      if (!cause && !space.sharing) this.nullSpace?.checkTransposed(this.operator, error);
      if (!cause || !isWhole) throw error;
      throw explainSingular(cause, this.operator, space, this.name, this.isLinear);
    }
  }
}

function plainGmres({ leaves }: FunctionSpace): LinearSolver {
  return gmres(leaves.length > 1 ? { preconditioner: fieldScaling() } : {});
}

/** Whether an iteration failed as it does under an unbalanced load, and not in its set-up or for lack of patience. */
function hasRun(error: SolveError): boolean {
  return error instanceof ConvergenceError && error.residuals.length > 0 && error.reason !== "iterations";
}
