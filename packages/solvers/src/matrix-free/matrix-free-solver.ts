import type { FunctionSpace } from "@weakform/assembly";
import type { LinearSolution, LinearSolveOptions, PreparedSolver, SolverContext } from "@weakform/iterative";
import { type LinearOperator, SingularMatrixError } from "@weakform/linalg";
import { reportProgress, SolveError, WeakformError } from "@weakform/runtime";
import { during } from "@weakform/runtime/internal";
import { type Candidate, CheckedIteration } from "../automatic/checked-iteration.js";
import { isProvenRegular } from "../automatic/coercivity.js";
import { fieldStartsOf } from "../spaces/parts.js";
import { Regularity } from "../spaces/regularity.js";
import { InnerIteration } from "./inner-iteration.js";
import type { FreeMethod } from "./methods.js";

/** Matrix-free multigrid has failed, and there is another way. It is no `SolveError`, so Newton's method lets it pass. */
export class GivenUp extends WeakformError {
  /** @param method What was given up, in words. */
  constructor(readonly method: string) {
    super(`Giving up ${method}.`);
  }
}

/** What the automatic choice has settled on for a system without a matrix. */
export interface FreeChoice {
  readonly method: FreeMethod;
  readonly reason: string;
  /** Whether a failure leads on to another solver. */
  readonly hasFallBack: boolean;
  /** A solve is given up if it is going to take more cycles. */
  readonly mostCycles: number;
}

/** Longer recurrences would take as much memory as the matrix. */
const RESTART = 60;

/** The automatic choice's iteration for an operator without entries. It has the same checks as those for a matrix. */
export class PreparedMatrixFree implements PreparedSolver {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly isVariable = true;
  readonly reason: string;
  private readonly inner: InnerIteration | undefined;
  private readonly iteration: CheckedIteration;

  constructor(
    private readonly choice: FreeChoice,
    private operator: LinearOperator,
    private readonly context: SolverContext,
    private readonly space: FunctionSpace,
  ) {
    const { method, reason, mostCycles: most } = choice;
    const size = operator.rowCount;
    this.rowCount = size;
    this.columnCount = size;
    this.reason = reason;
    const isProven = during("checks", () => this.checkUsualUnlessProven());
    const { cycle, preconditioner } = method;
    const inner =
      cycle &&
      new InnerIteration(
        this.guarded(() => cycle.setUp(operator, context)),
        cycle.description,
        most,
      );
    // Around an inner solve, flexible CG serves even if the operator is not quite symmetric.
    const candidate: Candidate = inner
      ? { method: "cg", preconditioner: inner.recipe, monitor: inner.monitor.bind(inner) }
      : { method: "gmres", preconditioner, restart: RESTART };
    const positive = inner?.positive(operator) ?? operator;
    const isAffordable = (steps: number): boolean => steps <= most;
    this.inner = inner;
    this.iteration = this.guarded(
      () => new CheckedIteration(candidate, positive, context, fieldStartsOf(space), isAffordable),
    );
    try {
      during("checks", () => this.guarded(() => this.iteration.checkRegular(isProven)));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get description(): string {
    return this.iteration.description;
  }

  apply(x: Float64Array, y: Float64Array): void {
    y.set(this.solve(x, { project: true }).solution);
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    const { inner } = this;
    const before = inner?.cycles ?? 0;
    const load = inner && inner.multigrid.sign < 0 ? rightHandSide.map((entry) => -entry) : rightHandSide;
    const found = this.guarded(() => this.iteration.solve(load, options));
    return inner ? { ...found, iterations: inner.cycles - before } : found;
  }

  update(operator: LinearOperator = this.operator): void {
    this.operator = operator;
    during("checks", () => this.checkUsualUnlessProven());
    this.guarded(() => {
      this.inner?.multigrid.update(operator);
      this.iteration.update(this.inner?.positive(operator) ?? operator);
    });
  }

  dispose(): void {
    this.iteration.dispose();
    this.inner?.multigrid.dispose();
  }

  /** Whether the form itself rules out null vectors. If it does not, the usual ones are tried, and one that is found throws. */
  private checkUsualUnlessProven(): boolean {
    const { operator, context, space } = this;
    if (isProvenRegular(operator, context, space)) return true;
    new Regularity(operator, context, space).checkUsualVectors();
    return false;
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const isProof = error instanceof SingularMatrixError && error.nullVector?.length === this.rowCount;
      if (isProof || !(error instanceof WeakformError)) throw error;
      const { method, hasFallBack } = this.choice;
      const { description } = method.preconditioner;
      if (hasFallBack) {
        reportProgress({ task: "Solving", detail: `giving up ${description}` });
        throw new GivenUp(description);
      }
      if (!(error instanceof SolveError)) throw error;
      throw new SolveError(
        `The matrix of ${this.rowCount} unknowns is too large to be assembled, and ${description} has failed: ` +
          `${error.message} Check the boundary conditions on a coarser mesh, where a factorisation can name a fault.`,
        { cause: error },
      );
    }
  }
}
