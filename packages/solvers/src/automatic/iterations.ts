import type { FunctionSpace } from "@weakform/assembly";
import { builtFrom, type LinearSolution, type LinearSolveOptions, type SolverContext } from "@weakform/iterative";
import { looksSymmetric } from "@weakform/iterative/internal";
import { SingularMatrixError, type SparseMatrix } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";
import { during } from "@weakform/runtime/internal";
import { withShiftedDiagonal } from "../preconditioners/shift.js";
import { extended } from "../spaces/context.js";
import { fieldStartsOf } from "../spaces/parts.js";
import { Regularity } from "../spaces/regularity.js";
import { type Candidate, CheckedIteration } from "./checked-iteration.js";
import { isProvenRegular } from "./coercivity.js";
import { FactorCost } from "./cost.js";
import { Planner } from "./planner.js";
import { Signs } from "./signs.js";
import type { Method } from "./table.js";

/** The set-up and the checks make a solve take about this many times the iterations of its main part. */
const WITH_CHECKS = 2;
/** After so many solves with one matrix, more are expected. Newton's method takes fewer. */
const SEQUENCE = 8;
/** In a long sequence of matrices, the method is chosen anew after so many. */
const REVIEW = 16;

/** The iterations that suit a large system, tried in turn. */
export class Iterations {
  present: CheckedIteration | undefined;
  /** What the method was chosen for, or why there is none. */
  reason = "";
  /** The solves with the present matrix, and their iterations. */
  private spent = { solves: 0, iterations: 0 };
  private work = 1;
  private updates = 0;
  /** Uniqueness is tested once for a sequence of matrices, whatever the methods. */
  private isShownRegular = false;
  private readonly cost: FactorCost;
  private readonly signs: Signs;
  private readonly planner: Planner;
  private readonly context: SolverContext;
  private candidates: Candidate[] = [];
  private planned: string | undefined;
  private matrix: SparseMatrix;

  constructor(
    given: SparseMatrix,
    known: SolverContext,
    private readonly space: FunctionSpace,
  ) {
    const { nullSpace, leftNullSpace = nullSpace } = known;
    this.signs = new Signs(given.diagonal(), fieldStartsOf(space));
    this.matrix = given;
    this.planner = new Planner(space, known, this.signs);
    this.context = extended(this.planner.context, {
      leftNullSpace: leftNullSpace?.map((vector) => this.signs.equations(vector)),
    });
    new Regularity(given, this.context, space).checkUsualVectors();
    this.cost = new FactorCost(space, given, () => looksSymmetric(this.matrix));
    this.adopt(this.planner.plan(given));
  }

  /** Sets up the next candidate, and says whether there was one. */
  startNext(): boolean {
    const candidate = this.candidates.shift();
    if (candidate) this.signs.during(this.matrix, () => this.start(candidate));
    return candidate !== undefined;
  }

  private start(candidate: Candidate): void {
    const start = (choice: Candidate): CheckedIteration =>
      new CheckedIteration(choice, this.matrix, this.context, fieldStartsOf(this.space), (iterations) =>
        this.cost.exceeds(iterations, this.work),
      );
    try {
      this.present = start(candidate);
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      // A singular coarse level says nothing of the cause. With a shift the iteration can go on to find it.
      const preconditioner = builtFrom((matrix) => withShiftedDiagonal(matrix, 1e-6), candidate.preconditioner);
      this.present = start({ ...candidate, preconditioner });
    }
    const { matrix, context, space, present } = this;
    during("checks", () => present.checkRegular(this.isShownRegular || isProvenRegular(matrix, context, space)));
    this.isShownRegular = true;
  }

  /** After a slow iteration none is tried, since the others have the same preconditioner. */
  drop(wasSlow: boolean): void {
    if (wasSlow) this.candidates.length = 0;
    this.present?.dispose();
    this.present = undefined;
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions): LinearSolution {
    const { signs, present } = this;
    if (!present) throw new SolveError("No iteration is set up.");
    const result = signs.during(this.matrix, () => present.solve(signs.equations(rightHandSide), options));
    this.spent.solves++;
    this.spent.iterations += result.iterations;
    return result;
  }

  /** Whether an iteration is set up, and the present matrix is not the first. */
  get hasServed(): boolean {
    return this.present !== undefined && this.updates > 0;
  }

  /** Whether factors would have paid for themselves by now, in a sequence of solves with one matrix. */
  get isOutlasted(): boolean {
    const { solves, iterations } = this.spent;
    return solves >= SEQUENCE && this.cost.isRepaidBy(solves, iterations, this.work);
  }

  /** Takes in a new matrix. If that needs another method, as when convection sets in, none is left set up. */
  update(given: SparseMatrix): void {
    new Regularity(given, this.context, this.space).checkUsualVectors();
    this.matrix = given;
    this.spent = { solves: 0, iterations: 0 };
    this.planner.forget();
    // Reading the form costs about as much as assembling it, and an equation's kind changes early or slowly.
    const isDue = Number.isInteger(Math.log2(++this.updates)) || this.updates % REVIEW === 0;
    const method = isDue ? this.planner.plan(given) : undefined;
    if (method === undefined || keyOf(method) === this.planned) {
      this.signs.during(given, () => this.present?.update(given));
      return;
    }
    this.drop(true);
    this.adopt(method);
  }

  dispose(): void {
    this.drop(true);
    this.planner.dispose();
  }

  private adopt(method: Method | string): void {
    this.planned = keyOf(method);
    if (typeof method === "string") {
      this.reason = method;
      return;
    }
    const { preconditioner, iterations, work, reason, fields } = method;
    this.work = work;
    if (!this.cost.exceeds(WITH_CHECKS * iterations, work)) {
      this.reason = `${reason}, with factors that cost less than iterating`;
      return;
    }
    this.reason = reason;
    const mayUseCg = fields.length === 1 && looksSymmetric(this.matrix);
    this.candidates = (mayUseCg ? (["cg", "gmres"] as const) : (["gmres"] as const)).map((krylov) => ({
      method: krylov,
      preconditioner,
    }));
  }
}

function keyOf(method: Method | string): string {
  return typeof method === "string" ? method : method.preconditioner.description + method.reason;
}
