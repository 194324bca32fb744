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
import { during, isBrowserBundle, timeStepsAreInUse } from "@weakform/runtime/internal";
import { automatic, PreparedChoice } from "../automatic/automatic.js";
import { isProvenRegular } from "../automatic/coercivity.js";
import { BlockInverse } from "../condensation/block-inverse.js";
import { checkSolver } from "../condensation/condensed.js";
import { PreparedMatrixFree } from "../matrix-free/matrix-free-solver.js";
import { extended, solverContext } from "../spaces/context.js";
import { type Making, Origin } from "../spaces/origin.js";
import { Regularity } from "../spaces/regularity.js";
import { Bordering } from "./bordering.js";
import { distributedSolver } from "./distributed.js";
import { checkLooseWalls } from "./loose-walls.js";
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
  /** Given if a declared motion is free only to within the mesh's errors. The solver then has its matrix. */
  readonly bordering?: Bordering;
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
  private context: SolverContext;
  private present: Present | undefined;
  private prepared: PreparedSolver | undefined;
  private inverse: BlockInverse | undefined;
  private mayHaveBlocks: boolean;
  /** The parts of the test of regularity that the system has passed. */
  private readonly passed = { usualVectors: false, randomSolve: false, walls: false };

  constructor(private readonly settings: SystemSettings) {
    const { space, nullSpace, mayBeBlockDiagonal = false } = settings;
    this.recipe = solverFor(settings);
    const origin = new Origin(() => this.present as Making);
    this.context = extended(solverContext(space), { origin });
    this.mayHaveBlocks = mayBeBlockDiagonal && !space.sharing && !nullSpace;
  }

  /** The present matrix: this rank's share of it, and the whole. */
  get matrix(): Pick<Present, "share" | "whole"> | undefined {
    return this.present;
  }

  get description(): string {
    if (this.inverse) return "the inverse of a block-diagonal mass matrix";
    return (this.choice ?? this.recipe).description;
  }

  get reason(): string | undefined {
    return this.choice?.reason;
  }

  /** Whether the automatic choice has come to an iteration. */
  get isIterating(): boolean {
    return this.prepared instanceof PreparedChoice && this.prepared.isVariable;
  }

  /** Whether further solves with the present matrix are cheap. */
  get isFactorised(): boolean {
    return this.prepared !== undefined && !this.prepared.isVariable;
  }

  prepare(share: LinearOperator, making: Making): void {
    const whole = making.constraints.ownership.whole(share);
    const { nullSpace, space } = this.settings;
    if (nullSpace && !this.prepared) {
      nullSpace.fit(whole, making.constraints);
      const { exact } = nullSpace;
      this.context = extended(this.context, { nullSpace: exact.length > 0 ? exact : undefined });
    }
    nullSpace?.verify(whole);
    const loose = nullSpace?.nearlyNull(making.constraints) ?? [];
    const bordering = loose.length > 0 ? new Bordering(share, loose, space.ownership) : undefined;
    this.present = { ...making, share, whole, bordering };
    if (timeStepsAreInUse && this.mayHaveBlocks && share instanceof SparseMatrix) {
      if (!this.inverse?.update(share)) this.inverse = BlockInverse.of(share, this.settings.space, making.held);
      this.mayHaveBlocks = this.inverse !== undefined;
      if (this.inverse) return;
    }
    this.guarded(() => {
      const matrix = bordering?.share ?? share;
      if (this.prepared) return this.prepared.update(matrix);
      const prepared = this.recipe.setUp(matrix, this.context);
      checkSolver(prepared, this.recipe);
      this.prepared = prepared;
    });
  }

  /** Solves for the part of a right-hand side that has a solution. What is left is judged at the end. */
  solve(rightSide: Float64Array, options: LinearSolveOptions): Float64Array {
    if (this.inverse) return this.inverse.solve(rightSide);
    return this.guarded(() => {
      const prepared = this.prepared as PreparedSolver;
      const solveFor = (load: Float64Array, given: LinearSolveOptions = {}): Float64Array => {
        const { solution, iterations } = prepared.solve(load, { ...given, project: true, measure: false });
        this.iterations += iterations;
        return solution;
      };
      const solution = solveFor(rightSide, options);
      this.present?.bordering?.correct(solution, solveFor);
      if (this.needsTest && !this.passed.usualVectors) during("checks", () => this.regularity().checkUsualVectors());
      this.passed.usualVectors = true;
      return solution;
    });
  }

  /** Throws if the present matrix is singular in any other way than the usual ones. That is tested once. */
  checkUnique(): void {
    this.checkWalls();
    this.guarded(() => this.checkByRandomSolve());
  }

  /** Lets go of the solver. The next matrix gets a new one. */
  dispose(): void {
    this.prepared?.dispose();
    this.prepared = undefined;
  }

  /** The solver, if it was chosen automatically. */
  private get choice(): PreparedChoice | PreparedMatrixFree | undefined {
    const { prepared } = this;
    if (prepared instanceof PreparedChoice) return prepared;
    return !isBrowserBundle && prepared instanceof PreparedMatrixFree ? prepared : undefined;
  }

  /** A factorisation notices a singular matrix by itself, and the automatic choice tests its own iterations. */
  private get needsTest(): boolean {
    return this.prepared?.isVariable === true && !this.choice;
  }

  /** Unknowns are held by bounds, or else for the solves with a mass matrix that start a time step. */
  private get hasBounds(): boolean {
    const { isLinear, mayBeBlockDiagonal } = this.settings;
    return this.present?.held !== undefined && !isLinear && !mayBeBlockDiagonal;
  }

  private regularity(): Regularity {
    const { whole, bordering, constraints } = this.present as Present;
    const operator = bordering ? constraints.ownership.whole(bordering.share) : whole;
    return new Regularity(operator, this.context, this.settings.space);
  }

  private checkWalls(): void {
    if (this.passed.walls || !this.present || this.inverse) return;
    checkLooseWalls(this.present.whole, this.present, this.settings);
    this.passed.walls = true;
  }

  private checkByRandomSolve(): void {
    const { present, prepared, context } = this;
    if (this.passed.randomSolve || !this.needsTest || !present || !prepared) return;
    const { space } = this.settings;
    const regularity = this.regularity();
    try {
      const isProven = (): boolean => !space.sharing && isProvenRegular(present.whole, context, space);
      if (regularity.needsRandomSolve && (present.whole instanceof SparseMatrix || !isProven())) {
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
      if (cause) throw explainSingular(cause, whole, { ...this.settings, hasBounds: this.hasBounds });
      if (this.settings.isLinear) this.checkWalls();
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
