import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { checkVector, magnitude, projectOut, scale, scatter } from "@weakform/linalg/internal";
import type { LinearSolution, LinearSolveOptions, PreparedSolver, SolverContext } from "../api.js";
import { checkBetween, checkOperands, checkSolveOptions, checkUpdate } from "../support/checks.js";
import { Component } from "../support/component.js";
import { type FieldFactors, fieldFactors } from "../support/field-factors.js";
import { looksSymmetric } from "../support/inspection.js";
import { NullSpace } from "../support/null-space.js";
import { type Survey, survey } from "../support/survey.js";
import { type Attempt, iterateToTolerance, solveEachGroup, trueResidual } from "./confirmation.js";
import { EarlierSolves } from "./earlier-solves.js";
import { ConvergenceError, History } from "./history.js";
import type { Iteration, IterativeOptions, KrylovMethod, KrylovSystem } from "./method.js";
import { RowGroups } from "./row-groups.js";
import { lanczosSpectrum } from "./spectrum.js";
import { Workspace } from "./workspace.js";

const DEFAULT_TOLERANCE = 1e-8;
const DEFAULT_LIMIT = 10_000;

/** Everything that iterative methods share: scaling, null spaces, guesses and the test for convergence. */
export class PreparedIteration implements PreparedSolver {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly vectors: Workspace;
  private readonly nullSpace: NullSpace;
  private readonly preconditioner: Component | undefined;
  private readonly earlier: EarlierSolves;
  private state: {
    system: KrylovSystem;
    iterate: Iteration;
    isolated: Int32Array;
    groups: RowGroups | undefined;
    factors: FieldFactors | undefined;
    isVerified: boolean;
  };

  constructor(
    private readonly description: string,
    private readonly method: KrylovMethod,
    private readonly options: IterativeOptions,
    matrix: LinearOperator,
    private readonly context: SolverContext,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    const found = this.inspect(matrix);
    this.vectors = new Workspace(matrix.rowCount);
    this.nullSpace = new NullSpace(context);
    this.earlier = new EarlierSolves(options.earlierSolves ?? 0);
    // A spread would work out all that the context gives on demand.
    const symmetric = { ...Object.getOwnPropertyDescriptors(context), symmetric: { value: true, enumerable: true } };
    const known = method.needsSymmetry ? Object.defineProperties({}, symmetric) : context;
    this.preconditioner = options.preconditioner && new Component(options.preconditioner, matrix, known);
    this.state = this.prepare(matrix, found);
  }

  get isVariable(): boolean {
    const isLinear = this.method.isStationary && this.options.iterations && !this.options.earlierSolves;
    return !isLinear || this.state.system.preconditioner.isVariable;
  }

  /** What frees the system of its fields' units, if it has several. */
  get factors(): FieldFactors | undefined {
    return this.state.factors;
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    checkVector("the right-hand side", rightHandSide, this.rowCount);
    checkSolveOptions(options, this.rowCount);
    if (!this.state.isVerified) this.nullSpace.verify(this.state.system.matrix);
    this.state.isVerified = true;
    const solution = new Float64Array(this.rowCount);
    const { history, limitedByRounding } = this.run(rightHandSide, solution, options, false);
    const { iterations, residuals, lanczos } = history;
    const spectrum = lanczos.steps.length > 0 ? { spectrum: lanczosSpectrum(lanczos) } : {};
    return { solution, iterations, residual: residuals[iterations], residuals, limitedByRounding, ...spectrum };
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    this.run(x, y, { project: true }, true);
  }

  update(matrix: LinearOperator = this.state.system.matrix): void {
    checkUpdate(matrix, this.rowCount);
    const found = this.inspect(matrix);
    this.preconditioner?.update(matrix);
    this.earlier.update(matrix);
    this.state = this.prepare(matrix, found);
  }

  dispose(): void {
    this.vectors.dispose();
    this.preconditioner?.dispose();
  }

  /** Refuses a matrix that the method cannot take, and surveys one that has entries. */
  private inspect(matrix: LinearOperator): Survey | undefined {
    const found = matrix instanceof SparseMatrix && !this.options.iterations ? survey(matrix) : undefined;
    this.checkSymmetry(matrix, found?.diagonal);
    return found;
  }

  private checkSymmetry(matrix: LinearOperator, diagonal?: Float64Array): void {
    if (!this.method.needsSymmetry) return;
    if (this.context.symmetric ?? (!(matrix instanceof SparseMatrix) || looksSymmetric(matrix, diagonal))) return;
    const message = `${this.method.name} needs a symmetric matrix, and this one is not. Use gmres() or bicgstab().`;
    throw new ConvergenceError(message, "nonsymmetric", []);
  }

  private prepare(matrix: LinearOperator, found: Survey | undefined): typeof this.state {
    const { rowCount, columnCount, context, vectors, preconditioner: inner, nullSpace } = this;
    const apply = (x: Float64Array, y: Float64Array): void => {
      if (inner) inner.apply(x, y);
      else y.set(x);
      projectOut(nullSpace.right, y);
    };
    const preconditioner = { rowCount, columnCount, isVariable: inner?.isVariable ?? false, apply };
    const factors = fieldFactors(matrix, context);
    const weights = factors?.equations;
    vectors.weigh(weights);
    const system = { matrix, preconditioner, context, vectors, weights, leftNullSpace: nullSpace.left };
    const isolated = found?.isolated ?? new Int32Array(0);
    const groups = this.options.iterations
      ? undefined
      : RowGroups.of(matrix, context, found?.diagonal ?? formDiagonal(matrix, context));
    return { system, iterate: this.method.prepare(system), isolated, groups, factors, isVerified: false };
  }

  private run(
    rightHandSide: Float64Array,
    solution: Float64Array,
    options: LinearSolveOptions,
    isInner: boolean,
  ): { history: History; limitedByRounding: boolean } {
    const { vectors, description } = this;
    const { system, iterate, isolated } = this.state;
    const { iterations: fixed, maxIterations: limit = DEFAULT_LIMIT, monitor, tolerance: usual } = this.options;
    const tolerance = options.tolerance ?? (typeof usual === "function" ? usual() : (usual ?? DEFAULT_TOLERANCE));
    checkBetween("tolerance", tolerance, 0, 1);
    const [b, x, r] = ["b", "x", "r"].map((name) => vectors.vector(name));
    try {
      b.view.set(rightHandSide);
      x.arena.clear(x);
      const known = this.eliminateIsolated(b.view, x.view, r.view);
      this.nullSpace.makeCompatible(b.view, options.project ? undefined : tolerance, system.weights);
      const unit = magnitude(b.view);
      vectors.scale(b, 1 / unit, b);
      const reference = vectors.norm(b);
      if (!Number.isFinite(reference)) {
        const message = `${description} cannot start: the right-hand side or the matrix holds a NaN or an infinity.`;
        throw new ConvergenceError(message, "nan", []);
      }
      const history = new History(description, reference || 1, fixed ?? limit, isInner && fixed !== undefined, monitor);
      const attempt = { system, b, x, r, history };
      const hasGuess = reference > 0 && this.start(attempt, options.guess, unit);
      if (!hasGuess) vectors.scale(r, 1, b);
      history.record(hasGuess ? trueResidual(attempt) : reference);

      let limitedByRounding = false;
      if (fixed) this.iterateFixed(attempt, fixed, isInner);
      else limitedByRounding = iterateToTolerance(attempt, iterate, tolerance, limit) > tolerance;
      const groups = isInner || limitedByRounding ? undefined : this.state.groups;
      if (groups) limitedByRounding = solveEachGroup(attempt, groups, iterate, tolerance, limit) > tolerance;
      projectOut(this.nullSpace.right, x.view);
      if (history.iterations > 0 && history.isObserved) this.earlier.remember(system.matrix, x.view);
      vectors.scale(x, unit, x);
      solution.set(x.view);
      scatter(known, isolated, solution);
      return { history, limitedByRounding };
    } catch (error) {
      vectors.clear();
      throw error;
    }
  }

  /**
   * Solves the rows that hold only a diagonal, and takes them out of `b`. Their scale is arbitrary,
   * so they must not count in the norm against which the other rows are judged.
   */
  private eliminateIsolated(b: Float64Array, zeros: Float64Array, scratch: Float64Array): Float64Array {
    const { system, isolated } = this.state;
    const { matrix } = system;
    const known = new Float64Array(isolated.length);
    if (!(matrix instanceof SparseMatrix) || isolated.every((row) => b[row] === 0)) return known;
    for (const [position, row] of isolated.entries()) known[position] = b[row] / matrix.get(row, row);
    scatter(known, isolated, zeros);
    matrix.apply(zeros, scratch);
    for (let row = 0; row < b.length; row++) b[row] -= scratch[row];
    for (const row of isolated) {
      // Multiplying keeps a NaN in sight.
      b[row] *= 0;
      zeros[row] = 0;
    }
    return known;
  }

  private start({ b, x }: Attempt, guess: Float64Array | undefined, unit: number): boolean {
    if (!guess) return this.earlier.guess(b.view, x.view);
    x.view.set(guess);
    scale(x.view, 1 / unit);
    for (const row of this.state.isolated) x.view[row] = 0;
    return true;
  }

  private iterateFixed(attempt: Attempt, count: number, isInner: boolean): void {
    const { x, r, history } = attempt;
    history.target = Number.EPSILON;
    while (history.iterations < count && history.residuals[history.iterations] > history.target) {
      const before = history.iterations;
      this.state.iterate(x, r, history);
      if (isInner && history.iterations >= count) return;
      history.residuals[history.iterations] = trueResidual(attempt) / history.reference;
      if (history.iterations === before) return;
    }
  }
}

/** That of a form is cheap to ask for, which is not known of other operators. */
function formDiagonal(operator: LinearOperator, { space }: SolverContext): Float64Array | undefined {
  return space === undefined ? undefined : operator.diagonal?.();
}
