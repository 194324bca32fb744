import { InputError, SolveError, warn } from "@weakform/runtime";
import { checkVector } from "../sparse/operator.js";
import { SparseMatrix } from "../sparse/sparse-matrix.js";
import type { Factorisation, FactorisationStatistics, FactoriseOptions, FactorPrecision } from "./api.js";
import { Elimination } from "./elimination.js";
import type { Format } from "./kernels/precision.js";
import { equilibrate, type Scaling } from "./numeric/equilibrate.js";
import { SEGMENT_BYTES } from "./numeric/factor-store.js";
import type { Method, Outcome } from "./numeric/multifrontal.js";
import type { Additions } from "./numeric/stored-matrix.js";
import { Preconditioned } from "./preconditioned.js";
import { solveAndRefine } from "./refinement.js";
import { Renewal } from "./renewal.js";
import { checkRegular, isClearlyDefinite } from "./singularity.js";

/** The largest multiplier: at first a loose one that delays few pivots, and a strict one if refinement fails. */
const BOUNDS = { loose: 100, strict: 3 };
const LARGEST_BACKWARD_ERROR = 1e-12;
const FORMATS: Record<FactorPrecision, Format> = {
  double: { working: "f64", stored: "f64" },
  mixed: { working: "f64", stored: "f32" },
  single: { working: "f32", stored: "f32" },
};
/** Rounded factors get at least so many iterations for a solve, however cheap it would be to replace them. */
const LEAST_ALLOWED = 24;
/** A solve by factors in doubles takes about as long as so many iterations with rounded ones. */
const EXACT_SOLVE = 2.5;
/** Factors in doubles that are larger than this are not made merely to speed up a long series of solves. */
const MOST_OPTIONAL_BYTES = 2 ** 31;

/** The options of `factorise`, and some that only Weakform's own solvers use. */
export interface FactorisationSettings extends FactoriseOptions {
  /** A matrix that is meant to be nearly singular, as in inverse iteration, then gives no warning. */
  readonly isQuiet?: boolean;
  /** Lets "auto" take LDLᵀ for a matrix that is symmetric once the signs of some rows are changed. */
  readonly mayChangeSigns?: boolean;
  /** What is added to the first matrix. */
  readonly additions?: Additions;
}

interface Factors {
  readonly method: Method;
  /** The scaling of the matrix from which they were made. */
  readonly scaling: Scaling;
  readonly statistics: FactorisationStatistics;
  /** Given if they are rounded or belong to an earlier matrix, and so only precondition an iteration. */
  readonly iteration?: Preconditioned;
}

/** Chooses the method and the precision, and checks the factors and the solutions. Doubles decide in any doubt. */
export class SparseFactorisation implements Factorisation {
  readonly rowCount: number;
  readonly columnCount: number;
  /** The iterations of all solves so far. */
  iterations = 0;
  private elimination: Elimination | undefined;
  private latest: Factors | undefined;
  private readonly renewal = new Renewal();
  private bound = BOUNDS.loose;
  private isMemoryFresh = true;
  private needsDoubles = false;
  private wasIndefinite = false;

  /** @param segmentBytes The most bytes of the factors that share an arena. */
  constructor(
    matrix: SparseMatrix,
    private readonly settings: FactorisationSettings,
    private readonly segmentBytes = SEGMENT_BYTES,
  ) {
    checkSquare(matrix);
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.plan(matrix, settings.additions ?? {}, true);
    this.renew(this.equilibrate());
  }

  get method(): Method {
    return this.factors.method;
  }

  get statistics(): FactorisationStatistics {
    return this.factors.statistics;
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkVector("the right-hand side", x, this.rowCount);
    checkVector("the solution", y, this.rowCount);
    this.applyToAll([x], [y]);
  }

  /** Like `apply`, for several vectors. One sweep through the factors serves four. */
  applyToAll(rightSides: readonly Float64Array[], solutions: readonly Float64Array[]): void {
    const { signedRows, columns } = this.factors.scaling;
    this.engine.store.solve(rightSides, signedRows, columns, solutions);
  }

  solve(rhs: Float64Array, out: Float64Array = new Float64Array(this.rowCount)): Float64Array {
    checkVector("the right-hand side", rhs, this.rowCount);
    checkVector("the solution", out, this.rowCount);
    this.solveAll([out.buffer === rhs.buffer ? rhs.slice() : rhs], [out]);
    return out;
  }

  /** Like `solve`, for several vectors. With a tolerance, an iteration stops once its residual has fallen by that. */
  solveAll(rightSides: readonly Float64Array[], solutions: readonly Float64Array[], tolerance?: number): void {
    while (this.factors.iteration) {
      const { iteration } = this.factors;
      for (const rhs of rightSides) checkFinite(rhs);
      if (rightSides.every((rhs, i) => this.iterate(iteration, rhs, solutions[i], tolerance))) return;
      const isStale = iteration.scaling !== this.factors.scaling;
      this.needsDoubles ||= !isStale;
      this.renew(iteration.scaling, isStale);
    }
    const { scaling, method } = this.factors;
    const error = solveAndRefine(this.engine.matrix, scaling, this.engine.store, rightSides, solutions);
    if (error <= LARGEST_BACKWARD_ERROR) return;

    for (const rhs of rightSides) checkFinite(rhs);
    if (this.bound === BOUNDS.loose) {
      this.bound = BOUNDS.strict;
      // What passed for round-off in the test of symmetry may be to blame as well.
      this.factoriseInDoubles(scaling, this.isAutomatic ? "lu" : method);
      this.solveAll(rightSides, solutions);
      return;
    }
    throw new SolveError(
      Number.isNaN(error)
        ? "The solution overflows. Rescale the problem, so that its numbers are nearer to 1."
        : `The direct solver left a backward error of ${error.toExponential(1)}, where ${LARGEST_BACKWARD_ERROR} ` +
            "or less was expected. Try another ordering, or rescale the problem.",
    );
  }

  fits(matrix: SparseMatrix): boolean {
    checkSquare(matrix);
    return this.engine.matrix.fits(matrix);
  }

  refactorise(matrix: SparseMatrix, additions: Additions = {}): void {
    this.take(matrix, additions);
    this.renew(this.equilibrate());
  }

  /** Like `refactorise`, but keeps the factors as a preconditioner if they show the new matrix to be regular at less cost. */
  follow(matrix: SparseMatrix, additions: Additions = {}): void {
    const { latest: old, engine } = this;
    this.take(matrix, additions);
    const scaling = this.equilibrate();
    const allowed = old && this.engine === engine ? this.renewal.next() : 0;
    if (old && allowed > 0) {
      const iteration = old.iteration ?? new Preconditioned(engine.matrix, engine.store, old.scaling, scaling);
      iteration.scaling = scaling;
      const before = iteration.spent;
      const isRegular = iteration.showsRegular(allowed);
      this.renewal.spend(iteration.spent - before);
      if (isRegular) this.latest = { ...old, iteration };
    }
    if (!this.latest) this.renew(scaling, allowed > 0);
  }

  /**
   * The number of negative eigenvalues of a symmetric matrix of the same pattern, however near to singular it is,
   * or nothing if a pivot is zero. No factors are left for solves.
   */
  countNegative(matrix: SparseMatrix, additions: Additions = {}): number | undefined {
    this.take(matrix, additions);
    const task = { method: "ldlt", scaling: this.equilibrate(), format: FORMATS.double, bound: this.bound } as const;
    const { breakdown, negativePivots } = this.engine.multifrontal.factorise({ ...task, isCounting: true });
    return breakdown === undefined ? negativePivots : undefined;
  }

  dispose(): void {
    this.latest = undefined;
    this.elimination?.dispose();
    this.elimination = undefined;
  }

  private get engine(): Elimination {
    if (!this.elimination) throw new InputError("The factorisation was disposed of. Call factorise again.");
    return this.elimination;
  }

  private get factors(): Factors {
    if (this.engine && this.latest) return this.latest;
    throw new SolveError("There are no factors, since the last refactorisation failed. Refactorise a regular matrix.");
  }

  private get isAutomatic(): boolean {
    return (this.settings.method ?? "auto") === "auto";
  }

  private plan(matrix: SparseMatrix, additions: Additions, mayIsolate: boolean): void {
    const { ordering = "auto" } = this.settings;
    this.dispose();
    this.elimination = new Elimination(matrix, additions, { ordering, segmentBytes: this.segmentBytes, mayIsolate });
    this.isMemoryFresh = true;
  }

  /** Copies new values, and leaves no factors. */
  private take(matrix: SparseMatrix, additions: Additions): void {
    checkSquare(matrix);
    if (!this.engine.matrix.update(matrix, additions)) this.plan(matrix, additions, false);
    this.latest = undefined;
  }

  private equilibrate(): Scaling {
    return equilibrate(this.engine.matrix, this.isAutomatic && this.settings.mayChangeSigns === true);
  }

  private methodFor({ isSymmetric }: Scaling): Method {
    const { method = "auto" } = this.settings;
    if (method === "auto") return isSymmetric ? "ldlt" : "lu";
    if (method === "lu" || isSymmetric) return method;
    throw new InputError(`The method "${method}" expects a symmetric matrix, but this one is not. Use "lu" or "auto".`);
  }

  /** Factorises the present matrix. `wasTried` says that the old factors have failed on it. */
  private renew(scaling: Scaling, wasTried = false): void {
    const { costs } = this.engine;
    const { precision: wanted = "double" } = this.settings;
    const method = this.methodFor(scaling);
    const precision = wanted === "auto" ? costs.quickestPrecision(sidesOf(method), this.isMemoryFresh) : wanted;
    if (precision !== "double" && !this.needsDoubles) this.needsDoubles = !this.tryFloats(scaling, method, precision);
    if (precision === "double" || this.needsDoubles) this.factoriseInDoubles(scaling, method);
    this.isMemoryFresh = false;
    const made = this.factors.statistics.precision;
    this.renewal.renew(costs.factorisation(made, sidesOf(method)) / costs.iteration(made), wasTried);
  }

  /** Returns whether rounded factors could be made, and showed that the matrix is regular. */
  private tryFloats(scaling: Scaling, method: Method, precision: FactorPrecision): boolean {
    const { matrix, store } = this.engine;
    let outcome: Outcome;
    try {
      outcome = this.eliminate(scaling, method, precision);
    } catch (error) {
      // Floats overflow long before doubles do.
      if (error instanceof SolveError) return false;
      throw error;
    }
    if (outcome.breakdown !== undefined) return false;
    const iteration = new Preconditioned(matrix, store, scaling, scaling);
    const isRegular =
      precision === "mixed" && outcome.isDefinite
        ? isClearlyDefinite(matrix, scaling, store)
        : iteration.showsRegular(this.allowedIterations(method, precision, "double"));
    if (isRegular) this.latest = { ...this.describe(scaling, method, precision, outcome), iteration };
    return isRegular;
  }

  private factoriseInDoubles(scaling: Scaling, method: Method): void {
    const outcome = this.eliminate(scaling, method, "double");
    if (method === "cholesky" && outcome.breakdown !== undefined) {
      // LDLᵀ also tells a singular matrix from an indefinite one.
      this.factoriseInDoubles(scaling, "ldlt");
      this.latest = undefined;
      throw new SolveError(
        'The method "cholesky" expects a positive definite matrix, but the pivot of row ' +
          `${outcome.breakdown} is not positive. Use "ldlt" or "auto".`,
      );
    }
    const doubt = checkRegular(this.engine.matrix, scaling, this.engine.store, outcome.breakdown);
    if (doubt && !this.settings.isQuiet) warn(doubt);
    this.latest = this.describe(scaling, method, "double", outcome);
  }

  private eliminate(scaling: Scaling, method: Method, precision: FactorPrecision): Outcome {
    this.latest = undefined;
    const mayBeDefinite =
      this.isAutomatic && scaling.hasPositiveDiagonal && !scaling.changesSigns && !this.wasIndefinite;
    const task = { method, scaling, format: FORMATS[precision], bound: this.bound, mayBeDefinite };
    return this.engine.multifrontal.factorise(task);
  }

  private describe(scaling: Scaling, method: Method, precision: FactorPrecision, outcome: Outcome): Factors {
    const { entries, flops, delayedPivots, negativePivots: negative, isDefinite } = outcome;
    const { ordering, store } = this.engine;
    const isCounted = method !== "lu" && precision !== "single" && !scaling.changesSigns;
    const inertia = isCounted ? { positive: this.rowCount - negative, negative } : undefined;
    this.wasIndefinite = negative > 0;
    return {
      method: this.isAutomatic && isDefinite ? "cholesky" : method,
      scaling,
      statistics: { ordering, precision, entries, flops, delayedPivots, bytes: store.bytes, inertia },
    };
  }

  /** The iterations with the present factors that cost as much as new ones in the precision `next`. */
  private allowedIterations(method: Method, present: FactorPrecision, next: FactorPrecision): number {
    const { costs } = this.engine;
    return Math.max(LEAST_ALLOWED, costs.factorisation(next, sidesOf(method)) / costs.iteration(present));
  }

  /** Returns whether it has solved. It does not start once the solves with this matrix have cost as much as better factors. */
  private iterate(iteration: Preconditioned, rhs: Float64Array, x: Float64Array, tolerance?: number): boolean {
    const { method, scaling, statistics } = this.factors;
    const isStale = iteration.scaling !== scaling;
    const allowed = this.allowedIterations(method, statistics.precision, isStale ? statistics.precision : "double");
    const mayWiden =
      this.settings.precision === "auto" && this.engine.costs.bytes("double", sidesOf(method)) < MOST_OPTIONAL_BYTES;
    if ((isStale || mayWiden) && this.renewal.latest > allowed) return false;
    const before = iteration.spent;
    const isSolved = tolerance ? iteration.solveRoughly(rhs, x, tolerance, allowed) : iteration.solve(rhs, x, allowed);
    this.iterations += iteration.spent - before;
    this.renewal.spend(Math.max(0, iteration.spent - before - EXACT_SOLVE));
    return isSolved;
  }
}

function sidesOf(method: Method): number {
  return method === "lu" ? 2 : 1;
}

function checkFinite(rhs: Float64Array): void {
  const row = rhs.findIndex((value) => !Number.isFinite(value));
  if (row < 0) return;
  throw new SolveError(`The right-hand side has ${rhs[row]} in row ${row}, where a finite number was expected.`);
}

function checkSquare(matrix: SparseMatrix): void {
  if (!(matrix instanceof SparseMatrix)) {
    throw new InputError("Expected a SparseMatrix to factorise. Make one from CSR arrays with sparseMatrix.");
  }
  if (matrix.rowCount !== matrix.columnCount) {
    throw new InputError(`Expected a square matrix to factorise, but got ${matrix.rowCount} × ${matrix.columnCount}.`);
  }
}
