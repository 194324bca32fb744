import type { FactoriseOptions, LinearOperator, SparseMatrix } from "@weakform/linalg";
import {
  type Additions,
  addScaled,
  checkFactoriseOptions,
  norm,
  projectOut,
  SparseFactorisation,
  subtractFrom,
} from "@weakform/linalg/internal";
import { InputError, SolveError } from "@weakform/runtime";
import { checkOptions, shown } from "@weakform/runtime/internal";
import type { LinearSolution, LinearSolveOptions, LinearSolver, PreparedSolver, SolverContext } from "./api.js";
import { checkOperands, checkSolveOptions, checkUpdate, entriesOf } from "./support/checks.js";
import { fieldWeights } from "./support/field-factors.js";
import { NullSpace } from "./support/null-space.js";

const NAMES = { auto: "direct", cholesky: "Cholesky", ldlt: "LDLᵀ", lu: "LU" };
const COMPATIBILITY = 1e-8;

/** The options of `direct`. */
export interface DirectOptions extends FactoriseOptions {
  /**
   * Keeps the factors after `update`, as the preconditioner of an iteration, for as long as that costs less than making
   * new ones. It suits the near matrices of Newton steps and time steps. By default false.
   */
  readonly reuse?: boolean;
}

/** A sparse factorisation, as a solver. With a null space in the context, it takes singular matrices too. */
export function direct(options: DirectOptions = {}): LinearSolver {
  checkOptions("direct", options, ["method", "ordering", "precision", "reuse"]);
  if (typeof (options.reuse ?? false) !== "boolean") {
    throw new InputError(`Expected true or false as the option reuse of direct, but got ${shown(options.reuse)}.`);
  }
  return {
    description: `a sparse ${NAMES[options.method ?? "auto"]} factorisation`,
    setUp: (matrix, context = {}) => new PreparedDirect(entriesOf("direct", matrix, context), context, options),
  };
}

class PreparedDirect implements PreparedSolver {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly nullSpace: NullSpace;
  private readonly pins: number[];
  private factors: SparseFactorisation;

  constructor(
    private matrix: SparseMatrix,
    private readonly context: SolverContext,
    private readonly options: DirectOptions,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.nullSpace = new NullSpace(context);
    this.pins = choosePins(this.nullSpace);
    checkFactoriseOptions(options);
    this.factors = this.factorise();
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    const compatible = this.pins.length > 0 ? x.slice() : x;
    this.nullSpace.makeCompatible(compatible);
    this.factors.apply(compatible, y);
    projectOut(this.nullSpace.right, y);
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    checkOperands(rightHandSide, rightHandSide, this.rowCount);
    checkSolveOptions(options, this.rowCount);
    const { matrix, nullSpace } = this;
    if (options.measure === false && this.pins.length === 0) {
      const found = this.solveRegular(rightHandSide, options.tolerance);
      return { ...found, residual: Number.NaN, residuals: [], limitedByRounding: false };
    }
    const tolerance = options.tolerance ?? COMPATIBILITY;
    const compatible = rightHandSide.slice();
    const weights = fieldWeights(matrix, this.context);
    nullSpace.verify(matrix);
    nullSpace.makeCompatible(compatible, options.project ? undefined : tolerance, weights);
    const attempt = (accuracy?: number) => {
      const { solution, iterations } = this.solveRegular(compatible, accuracy);
      // A pin that bears a load shows that the right-hand side was not in the range after all.
      const pinLoad = Math.hypot(...this.pins.map((row) => solution[row]));
      projectOut(nullSpace.right, solution);
      const defect = matrix.multiply(solution);
      subtractFrom(compatible, defect);
      return { solution, iterations, pinLoad, residual: norm(defect, weights) / (norm(compatible, weights) || 1) };
    };
    // The factorisation measures its residual in a norm of its own.
    const first = attempt(options.tolerance);
    const isShort = first.iterations > 0 && options.tolerance !== undefined && first.residual > tolerance;
    const { solution, iterations, pinLoad, residual } = isShort ? attempt() : first;
    if (residual > tolerance && pinLoad > COMPATIBILITY * norm(solution)) {
      throw new SolveError(
        `The singular system has no solution: a relative residual of ${residual.toExponential(1)} remains. ` +
          "A matrix that is not symmetric needs its leftNullSpace.",
      );
    }
    return { solution, iterations, residual, residuals: [residual], limitedByRounding: residual > tolerance };
  }

  update(operator: LinearOperator = this.matrix): void {
    checkUpdate(operator, this.rowCount);
    this.matrix = entriesOf("direct", operator);
    if (!this.factors.fits(this.matrix)) {
      const stale = this.factors;
      this.factors = this.factorise();
      stale.dispose();
    } else if (this.options.reuse) this.factors.follow(this.matrix, springs(this.matrix, this.pins));
    else this.factors.refactorise(this.matrix, springs(this.matrix, this.pins));
  }

  dispose(): void {
    this.factors.dispose();
  }

  private factorise(): SparseFactorisation {
    const { matrix, options, pins } = this;
    return new SparseFactorisation(matrix, { ...options, mayChangeSigns: true, additions: springs(matrix, pins) });
  }

  private solveRegular(
    rightHandSide: Float64Array,
    tolerance?: number,
  ): Pick<LinearSolution, "solution" | "iterations"> {
    const solution = new Float64Array(this.rowCount);
    const before = this.factors.iterations;
    this.factors.solveAll([rightHandSide], [solution], tolerance);
    return { solution, iterations: this.factors.iterations - before };
  }
}

/** One unknown for each null vector, such that both bases are regular there: the pivots of Gaussian elimination. */
function choosePins({ left, right }: NullSpace): number[] {
  const bases = [left, right].map((basis) => basis.map((vector) => vector.slice()));
  return right.map((_, step) => {
    const [w, z] = bases.map((basis) => basis[step]);
    let pin = 0;
    for (let row = 1; row < z.length; row++) if (Math.abs(w[row] * z[row]) > Math.abs(w[pin] * z[pin])) pin = row;
    for (const basis of bases) {
      for (const later of basis.slice(step + 1)) addScaled(later, -later[pin] / basis[step][pin], basis[step]);
    }
    return pin;
  });
}

/** A spring at each pin. With them the matrix is regular, and for a compatible load they stay slack. */
function springs(matrix: SparseMatrix, pins: readonly number[]): Additions {
  if (pins.length === 0) return {};
  const diagonal = new Float64Array(matrix.rowCount);
  for (const row of pins) diagonal[row] += (matrix.get(row, row) < 0 ? -1 : 1) * stiffnessAt(matrix, row);
  return { diagonal };
}

/** A size for a diagonal entry, in the units of its equation and its unknown. A constraint has it from what it constrains. */
function stiffnessAt(matrix: SparseMatrix, row: number): number {
  const { rowStarts, columns, blockSize } = matrix;
  const blockRow = Math.floor(row / blockSize);
  let largest = 0;
  for (const block of columns.subarray(rowStarts[blockRow], rowStarts[blockRow + 1])) {
    for (let other = block * blockSize; other < (block + 1) * blockSize; other++) {
      const size = Math.abs((matrix.get(row, other) / matrix.get(other, other)) * matrix.get(other, row));
      if (size > largest && size < Infinity) largest = size;
    }
  }
  return largest || 1;
}
