import type { FunctionSpace } from "@weakform/assembly";
import {
  ConvergenceError,
  gmres,
  type LinearSolveOptions,
  type LinearSolver,
  type PreparedSolver,
  type SolverContext,
} from "@weakform/iterative";
import { checkRecipe, fieldFactors, fieldScaling } from "@weakform/iterative/internal";
import { type LinearOperator, SingularMatrixError, SparseMatrix } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";
import { automatic, PreparedChoice } from "../automatic/automatic.js";
import { BlockInverse } from "../condensation/block-inverse.js";
import { checkSolver } from "../condensation/condensed.js";
import { extended, solverContext } from "../spaces/context.js";
import { type Making, Origin } from "../spaces/origin.js";
import { Regularity } from "../spaces/regularity.js";
import { distributedSolver } from "./distributed.js";
import type { DeclaredNullSpace } from "./null-space.js";
import { explainSingular } from "./singular.js";

/** What is settled about a system before its first solve. */
export interface SystemSettings {
  /** The space of all its unknowns. For coupled stages that is a mixed space of copies. */
  readonly space: FunctionSpace;
  /** The unknown, for messages. */
  readonly name: string;
  /** Whether one linear solve is enough. */
  readonly isLinear: boolean;
  readonly solver?: LinearSolver;
  readonly matrixFree?: boolean;
  readonly nullSpace?: DeclaredNullSpace;
  /** Whether to look for small blocks to invert, as a mass matrix may have, before calling on the solver. */
  readonly mayBeBlockDiagonal?: boolean;
}

/** A constrained matrix with its solver. */
interface Present extends Making {
  readonly share: LinearOperator;
  readonly whole: LinearOperator;
}

/** The solver that was given, once it is found fit for the space, or else the default. */
export function solverFor({
  space,
  solver,
  matrixFree,
}: Pick<SystemSettings, "space" | "solver" | "matrixFree">): LinearSolver {
  const plain = (): LinearSolver => gmres(space.leaves.length > 1 ? { preconditioner: fieldScaling() } : {});
  const recipe = space.mesh.distribution
    ? distributedSolver(space.mesh, solver)
    : (solver ?? (matrixFree ? plain() : automatic()));
  checkRecipe("solver", recipe);
  return recipe;
}

/** The linear solves of one system, each checked, with their failures told in the problem's terms. */
export class LinearSystem {
  iterations = 0;
  private readonly recipe: LinearSolver;
  private readonly context: SolverContext;
  private present: Present | undefined;
  private prepared: PreparedSolver | undefined;
  private inverse: BlockInverse | undefined;
  private mayHaveBlocks: boolean;
  /** The parts of the test of regularity that the system has passed. */
  private readonly passed = { usualVectors: false, randomSolve: false };

  constructor(private readonly settings: SystemSettings) {
    const { space, nullSpace, mayBeBlockDiagonal = false } = settings;
    this.recipe = solverFor(settings);
    const origin = new Origin(() => this.present as Making);
    this.context = extended(solverContext(space), { nullSpace: nullSpace?.vectors, origin });
    this.mayHaveBlocks = mayBeBlockDiagonal && !space.sharing && !nullSpace;
  }

  /** The present matrix: this rank's share of it, and the whole. */
  get matrix(): Pick<Present, "share" | "whole"> | undefined {
    return this.present;
  }

  get description(): string {
    if (this.inverse) return "the inverse of a block-diagonal mass matrix";
    return (this.prepared instanceof PreparedChoice ? this.prepared : this.recipe).description;
  }

  prepare(share: LinearOperator, making: Making): void {
    const whole = making.constraints.ownership.whole(share);
    this.settings.nullSpace?.verify(whole);
    this.present = { ...making, share, whole };
    if (this.mayHaveBlocks && share instanceof SparseMatrix) {
      if (!this.inverse?.update(share)) this.inverse = BlockInverse.of(share, this.settings.space, making.held);
      this.mayHaveBlocks = this.inverse !== undefined;
      if (this.inverse) return;
    }
    this.guarded(() => {
      if (this.prepared) return this.prepared.update(share);
      const prepared = this.recipe.setUp(share, this.context);
      checkSolver(prepared, this.recipe);
      this.prepared = prepared;
    });
  }

  /** Solves for the part of a right-hand side that has a solution. What is left is judged at the end. */
  solve(rightSide: Float64Array, options: LinearSolveOptions): Float64Array {
    if (this.inverse) return this.inverse.solve(rightSide);
    return this.guarded(() => {
      const prepared = this.prepared as PreparedSolver;
      const { solution, iterations } = prepared.solve(rightSide, { ...options, project: true, measure: false });
      this.iterations += iterations;
      if (this.needsTest && !this.passed.usualVectors) this.regularity().checkUsualVectors();
      this.passed.usualVectors = true;
      return solution;
    });
  }

  /** Throws if the present matrix is singular in any other way than the usual ones. That is tested once. */
  checkUnique(): void {
    this.guarded(() => this.checkByRandomSolve());
  }

  /** Lets go of the solver. The next matrix gets a new one. */
  dispose(): void {
    this.prepared?.dispose();
    this.prepared = undefined;
  }

  /** A factorisation notices a singular matrix by itself, and the automatic choice tests its own iterations. */
  private get needsTest(): boolean {
    return this.prepared?.isVariable === true && !(this.prepared instanceof PreparedChoice);
  }

  private regularity(): Regularity {
    return new Regularity((this.present as Present).whole, this.context, this.settings.space);
  }

  private checkByRandomSolve(): void {
    const { present, prepared, context } = this;
    if (this.passed.randomSolve || !this.needsTest || !present || !prepared) return;
    const regularity = this.regularity();
    try {
      if (regularity.needsRandomSolve) {
        regularity.checkByRandomSolve(prepared, fieldFactors(present.share, context, present.constraints.ownership));
      }
    } catch (error) {
      // A solver may be fit for the user's data and not for random ones.
      if (!(error instanceof SolveError) || this.isProof(error)) throw error;
    }
    this.passed.randomSolve = true;
  }

  /** A singular part of a preconditioner, such as a coarse level, says nothing about the problem's unknowns. */
  private isProof(error: unknown): error is SingularMatrixError {
    return error instanceof SingularMatrixError && error.nullVector?.length === this.settings.space.dofCount;
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SolveError) || !this.present) throw error;
      const { whole } = this.present;
      const cause = this.singularityBehind(error);
      if (cause) throw explainSingular(cause, whole, this.settings);
      if (!(error instanceof SingularMatrixError)) this.settings.nullSpace?.checkTransposed(whole, error);
      throw error;
    }
  }

  private singularityBehind(error: SolveError): SingularMatrixError | undefined {
    try {
      if (this.isProof(error)) throw error;
      this.regularity().checkUsualVectors();
      if (hasRun(error)) this.checkByRandomSolve();
    } catch (found) {
      if (this.isProof(found)) return found;
      throw found;
    }
    return error instanceof SingularMatrixError && !error.nullVector && !this.settings.solver ? error : undefined;
  }
}

/** Whether an iteration failed as it does under an unbalanced load, and not in its set-up or for lack of patience. */
function hasRun(error: SolveError): boolean {
  return error instanceof ConvergenceError && error.residuals.length > 0 && error.reason !== "iterations";
}
