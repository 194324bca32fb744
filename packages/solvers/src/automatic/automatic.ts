import type { FunctionSpace } from "@weakform/assembly";
import type {
  LinearSolution,
  LinearSolveOptions,
  LinearSolver,
  PreparedSolver,
  SolverContext,
} from "@weakform/iterative";
import { builtFrom, ConvergenceError, direct } from "@weakform/iterative";
import { entriesOf } from "@weakform/iterative/internal";
import { type LinearOperator, SingularMatrixError, type SparseMatrix } from "@weakform/linalg";
import { reportProgress, SolveError } from "@weakform/runtime";
import { extended, unknownsOf } from "../spaces/context.js";
import { fieldStartsOf } from "../spaces/parts.js";
import { Regularity, singularAlong } from "../spaces/regularity.js";
import { Balance } from "./balance.js";
import { CheckedIteration } from "./checked-iteration.js";
import { type Candidate, candidatesFor, isSmall } from "./choice.js";

/**
 * The solver that `solve` uses unless it is given one: a factorisation for small systems, and for large ones an iteration
 * that suits the element, with its answer checked. If that stalls, it goes on to the next, and at last to a factorisation.
 */
export function automatic(): LinearSolver {
  return {
    description: "a solver chosen automatically",
    setUp(matrix, context = {}) {
      const { space, kept } = unknownsOf("automatic", matrix, context);
      const entries = entriesOf("automatic", matrix);
      return new PreparedChoice(entries, context, kept || isSmall(space) ? undefined : space);
    },
  };
}

/** A solver that can say which method it has come to. */
export class PreparedChoice implements PreparedSolver {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly failures: string[] = [];
  private iterative: Iterations | undefined;
  private factors: PreparedSolver | undefined;

  /** @param space Given if iterations are to be tried. */
  constructor(
    private matrix: SparseMatrix,
    private readonly context: SolverContext,
    space: FunctionSpace | undefined,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.iterative = space && new Iterations(matrix, context, space);
    this.advance();
  }

  /** The present method in words, with those that were given up. */
  get description(): string {
    const method = this.iterative?.present?.description ?? direct().description;
    return this.failures.length > 0 ? `${method}, after giving up ${this.failures.join(" and ")}` : method;
  }

  get isVariable(): boolean {
    return this.iterative !== undefined;
  }

  apply(x: Float64Array, y: Float64Array): void {
    y.set(this.solve(x, { project: true }).solution);
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    while (this.iterative) {
      try {
        return this.iterative.solve(rightHandSide, options);
      } catch (error) {
        this.giveUp(error);
        this.advance();
      }
    }
    this.factors ??= direct().setUp(this.matrix, this.context);
    return this.factors.solve(rightHandSide, options);
  }

  update(matrix: LinearOperator = this.matrix): void {
    this.matrix = entriesOf("automatic", matrix);
    try {
      if (this.iterative) this.iterative.update(this.matrix);
      else this.factors?.update(matrix);
    } catch (error) {
      if (!this.iterative) throw error;
      this.giveUp(error);
      this.advance();
    }
  }

  dispose(): void {
    this.iterative?.present?.dispose();
    this.factors?.dispose();
  }

  private giveUp(error: unknown): void {
    const isProof = error instanceof SingularMatrixError && error.nullVector?.length === this.rowCount;
    if (isProof || !(error instanceof SolveError) || !this.iterative) throw error;
    const method = this.iterative.present?.description ?? "an iteration that could not be set up";
    this.failures.push(method);
    reportProgress({ task: "Solving", detail: `giving up ${method}` });
    this.iterative.drop(error instanceof ConvergenceError && error.reason === "iterations");
  }

  private advance(): void {
    while (this.iterative) {
      try {
        if (this.iterative.startNext()) return;
        this.iterative = undefined;
      } catch (error) {
        this.giveUp(error);
      }
    }
    this.factors = direct().setUp(this.matrix, this.context);
  }
}

/** The candidates for a large system, tried in turn on its balanced form. */
class Iterations {
  present: CheckedIteration | undefined;
  private readonly balance: Balance;
  private readonly context: SolverContext;
  private readonly candidates: Candidate[];
  private readonly refuseSingular: (matrix: SparseMatrix) => void;
  private matrix: SparseMatrix;

  constructor(
    given: SparseMatrix,
    context: SolverContext,
    private readonly space: FunctionSpace,
  ) {
    const { nullSpace, leftNullSpace = nullSpace } = context;
    this.refuseSingular = (matrix) => new Regularity(matrix, context, space).checkUsualVectors();
    this.refuseSingular(given);
    this.balance = new Balance(given, fieldStartsOf(space));
    this.matrix = this.balance.matrix(given);
    this.candidates = candidatesFor(this.matrix, space);
    this.context = extended(context, {
      nullSpace: nullSpace?.map((vector) => this.balance.unknowns(vector, -1)),
      leftNullSpace: leftNullSpace?.map((vector) => this.balance.equations(vector, -1)),
    });
  }

  /** Sets up the next candidate, and says whether there was one. */
  startNext(): boolean {
    const candidate = this.candidates.shift();
    if (!candidate) return false;
    const start = (choice: Candidate): CheckedIteration =>
      new CheckedIteration(choice, this.matrix, this.context, fieldStartsOf(this.space));
    try {
      this.present = start(candidate);
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      // A singular coarse level says nothing of the cause. With a shift the iteration can go on to find it.
      this.present = start({ ...candidate, preconditioner: builtFrom(shifted, candidate.preconditioner) });
    }
    try {
      this.present.checkRegular();
    } catch (error) {
      if (!(error instanceof SingularMatrixError && error.nullVector)) throw error;
      throw singularAlong(this.balance.unknowns(error.nullVector));
    }
    return true;
  }

  /** After a slow iteration none is tried, since the others have the same preconditioner. */
  drop(wasSlow: boolean): void {
    if (wasSlow) this.candidates.length = 0;
    this.present?.dispose();
    this.present = undefined;
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions): LinearSolution {
    const { balance, present } = this;
    if (!present) throw new SolveError("No iteration is set up.");
    const guess = options.guess && balance.unknowns(options.guess, -1);
    const result = present.solve(balance.equations(rightHandSide), { ...options, guess });
    return { ...result, solution: balance.unknowns(result.solution) };
  }

  update(given: SparseMatrix): void {
    this.refuseSingular(given);
    this.matrix = this.balance.matrix(given);
    this.present?.update(this.matrix);
  }
}

function shifted(operator: LinearOperator): SparseMatrix {
  const matrix = entriesOf("automatic", operator).clone();
  const { values } = matrix;
  for (let row = 0; row < matrix.rowCount; row++) values[matrix.indexOf(row, row)] *= 1 + 1e-6;
  return matrix;
}
