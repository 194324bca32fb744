import type { FunctionSpace } from "@weakform/assembly";
import {
  ConvergenceError,
  direct,
  type LinearSolution,
  type LinearSolveOptions,
  type LinearSolver,
  type PreparedSolver,
  type SolverContext,
} from "@weakform/iterative";
import { entriesOf } from "@weakform/iterative/internal";
import { type LinearOperator, SingularMatrixError, type SparseMatrix } from "@weakform/linalg";
import { reportProgress, SolveError } from "@weakform/runtime";
import { during } from "@weakform/runtime/internal";
import { unknownsOf } from "../spaces/context.js";
import { originOf } from "../spaces/origin.js";
import { isSmall } from "./cost.js";
import { Iterations } from "./iterations.js";

/** Smaller matrices are factorised anew, which is quick, so that a resumed run equals an unbroken one to the last bit. */
const REUSE_FROM = 10_000;
const MANY_SOLVES = "many solves with one matrix";

/**
 * The solver that `solve` uses unless it is given one: a factorisation for small systems, and for large ones an iteration
 * that suits the equation, with its answer checked. It factorises wherever that is likely to cost less, or the iteration stalls.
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
  private reasonForFactors = "a small system";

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

  /** What the method was chosen for. */
  get reason(): string {
    return this.iterative?.reason ?? this.reasonForFactors;
  }

  get isVariable(): boolean {
    return this.iterative !== undefined;
  }

  apply(x: Float64Array, y: Float64Array): void {
    y.set(this.solve(x, { project: true }).solution);
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    if (this.iterative?.isOutlasted) this.stopIterating(MANY_SOLVES);
    while (this.iterative) {
      try {
        return this.iterative.solve(rightHandSide, options);
      } catch (error) {
        this.giveUp(error);
        during("setUp", () => this.advance());
      }
    }
    this.factors ??= during("setUp", () => this.factorise());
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
    }
    if (this.iterative && !this.iterative.present) this.advance();
  }

  dispose(): void {
    this.iterative?.dispose();
    this.factors?.dispose();
  }

  /** Floats make factors cheaper and each solve dearer, which does not pay over many time steps or solves. */
  private factorise(): PreparedSolver {
    const isSequence = this.context.origin?.time !== undefined || this.reasonForFactors === MANY_SOLVES;
    return direct({ precision: isSequence ? "double" : "auto", reuse: this.rowCount > REUSE_FROM }).setUp(
      this.matrix,
      this.context,
    );
  }

  private stopIterating(reason: string): void {
    this.reasonForFactors = reason;
    this.iterative?.dispose();
    this.iterative = undefined;
  }

  private giveUp(error: unknown): void {
    const isProof = error instanceof SingularMatrixError && error.nullVector?.length === this.rowCount;
    if (isProof || !(error instanceof SolveError) || !this.iterative) throw error;
    const isUnstable = !(error instanceof ConvergenceError) || error.reason === "indefinite";
    if (isUnstable && this.iterative.hasServed && originOf(this.context)?.making().mayRetreat) throw error;
    const method = this.iterative.present?.description ?? "an iteration that could not be set up";
    this.failures.push(method);
    reportProgress({ task: "Solving", detail: `giving up ${method}` });
    this.iterative.drop(error instanceof ConvergenceError && error.reason === "iterations");
  }

  private advance(): void {
    while (this.iterative) {
      try {
        if (this.iterative.startNext()) return;
        this.stopIterating(this.iterative.reason);
      } catch (error) {
        this.giveUp(error);
      }
    }
    this.factors = this.factorise();
  }
}
