import { Arena, InputError, SolveError, warn } from "@weakform/runtime";
import { checkVector } from "../sparse/operator.js";
import { SparseMatrix } from "../sparse/sparse-matrix.js";
import type { Factorisation, FactorisationStatistics, FactoriseOptions } from "./api.js";
import { equilibrate, type Scaling } from "./numeric/equilibrate.js";
import { FactorStore, SEGMENT_BYTES } from "./numeric/factor-store.js";
import { type Method, Multifrontal } from "./numeric/multifrontal.js";
import { StoredMatrix } from "./numeric/stored-matrix.js";
import { solveAndRefine } from "./refinement.js";
import { withScratch } from "./scratch.js";
import { checkRegular } from "./singularity.js";
import { analyse, type Ordering } from "./symbolic/analyse.js";

/** The largest multiplier: at first a loose one that delays few pivots, and a strict one if refinement fails. */
const BOUNDS = { loose: 100, strict: 3 };
const LARGEST_BACKWARD_ERROR = 1e-12;
/** The work is not known before the analysis. With this guess, threads serve matrices of 400,000 entries or more. */
const WORK_PER_ENTRY = 10;

interface Factors {
  readonly method: Method;
  readonly scaling: Scaling;
  readonly statistics: FactorisationStatistics;
}

/** Chooses the method, and checks the factors and the solutions. */
export class SparseFactorisation implements Factorisation {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly arena: Arena;
  private readonly matrix: StoredMatrix;
  private readonly store: FactorStore;
  private readonly ordering: Ordering;
  private multifrontal: Multifrontal | undefined;
  private latest: Factors | undefined;
  private bound = BOUNDS.loose;

  /**
   * @param options With `isQuiet`, a matrix that is meant to be nearly singular, as in inverse iteration, gives no warning.
   * @param segmentBytes The most bytes of the factors that share an arena.
   */
  constructor(
    matrix: SparseMatrix,
    private readonly options: Required<FactoriseOptions> & { readonly isQuiet?: boolean },
    segmentBytes = SEGMENT_BYTES,
  ) {
    checkSquare(matrix);
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.arena = new Arena("the fronts of the factorisation", WORK_PER_ENTRY * matrix.values.length);
    this.matrix = new StoredMatrix(matrix, this.arena);
    this.store = new FactorStore(matrix.rowCount, segmentBytes);
    const scaling = equilibrate(this.matrix);
    const method = this.firstMethod(scaling, false);
    const { pattern } = this.matrix;
    const scratch = this.store.lend(4 * (8 * pattern.columns.length + 64 * pattern.size));
    const { tree, ordering } = withScratch(scratch, () => analyse(pattern, options.ordering, method === "lu" ? 2 : 1));
    this.ordering = ordering;
    this.multifrontal = new Multifrontal(this.matrix, tree, this.arena, this.store);
    this.factorise(scaling, method);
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
    const { rows, columns } = this.factors.scaling;
    this.store.solve(x, rows, columns, y, false);
  }

  solve(rhs: Float64Array, out: Float64Array = new Float64Array(this.rowCount)): Float64Array {
    checkVector("the right-hand side", rhs, this.rowCount);
    checkVector("the solution", out, this.rowCount);
    const given = out.buffer === rhs.buffer ? rhs.slice() : rhs;
    const { scaling, method } = this.factors;
    const error = solveAndRefine(this.matrix, scaling, this, given, out);
    if (error <= LARGEST_BACKWARD_ERROR) return out;

    const row = given.findIndex((value) => !Number.isFinite(value));
    if (row >= 0) {
      throw new SolveError(`The right-hand side has ${given[row]} in row ${row}, where a finite number was expected.`);
    }
    if (this.bound === BOUNDS.loose) {
      this.bound = BOUNDS.strict;
      // What passed for round-off in the test of symmetry may be to blame as well.
      this.factorise(scaling, this.options.method === "auto" ? "lu" : method);
      return this.solve(given, out);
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
    return this.matrix.fits(matrix);
  }

  refactorise(matrix: SparseMatrix): void {
    checkSquare(matrix);
    this.matrix.update(matrix);
    const wasIndefinite = Boolean(this.latest?.statistics.inertia?.negative);
    this.latest = undefined;
    const scaling = equilibrate(this.matrix);
    this.factorise(scaling, this.firstMethod(scaling, wasIndefinite));
  }

  /**
   * The number of negative eigenvalues of a symmetric matrix of the same pattern, however near to singular it is,
   * or nothing if a pivot is zero. No factors are left for solves.
   */
  countNegative(matrix: SparseMatrix): number | undefined {
    this.matrix.update(matrix);
    this.latest = undefined;
    const { breakdown, negativePivots } = this.engine.factorise("ldlt", equilibrate(this.matrix), this.bound);
    return breakdown === undefined ? negativePivots : undefined;
  }

  dispose(): void {
    this.latest = undefined;
    this.multifrontal = undefined;
    this.arena.dispose();
    this.store.dispose();
  }

  private get engine(): Multifrontal {
    if (!this.multifrontal) throw new InputError("The factorisation was disposed of. Call factorise again.");
    return this.multifrontal;
  }

  private get factors(): Factors {
    if (this.engine && this.latest) return this.latest;
    throw new SolveError("There are no factors, since the last refactorisation failed. Refactorise a regular matrix.");
  }

  private firstMethod({ isSymmetric, hasPositiveDiagonal }: Scaling, wasIndefinite: boolean): Method {
    const { method } = this.options;
    if (method === "auto") {
      if (!isSymmetric) return "lu";
      return hasPositiveDiagonal && !wasIndefinite ? "cholesky" : "ldlt";
    }
    if (method === "lu" || isSymmetric) return method;
    throw new InputError(`The method "${method}" expects a symmetric matrix, but this one is not. Use "lu" or "auto".`);
  }

  private factorise(scaling: Scaling, method: Method): void {
    this.latest = undefined;
    const { breakdown, negativePivots: negative, ...counts } = this.engine.factorise(method, scaling, this.bound);
    if (method === "cholesky" && breakdown !== undefined) {
      // LDLᵀ also tells a singular matrix from an indefinite one.
      this.factorise(scaling, "ldlt");
      if (this.options.method === "auto") return;
      this.latest = undefined;
      throw new SolveError(
        `The method "cholesky" expects a positive definite matrix, but the pivot of row ${breakdown} is not positive. ` +
          'Use "ldlt" or "auto".',
      );
    }
    const doubt = checkRegular(this.matrix, scaling, this.store, breakdown);
    if (doubt && !this.options.isQuiet) warn(doubt);
    const inertia = method === "lu" ? undefined : { positive: this.rowCount - negative, negative };
    const statistics = { ordering: this.ordering, ...counts, bytes: this.store.bytes, inertia };
    this.latest = { method, scaling, statistics };
  }
}

function checkSquare(matrix: SparseMatrix): void {
  if (!(matrix instanceof SparseMatrix)) {
    throw new InputError("Expected a SparseMatrix to factorise. Make one from CSR arrays with sparseMatrix.");
  }
  if (matrix.rowCount !== matrix.columnCount) {
    throw new InputError(`Expected a square matrix to factorise, but got ${matrix.rowCount} × ${matrix.columnCount}.`);
  }
}
