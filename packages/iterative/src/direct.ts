import {
  type Factorisation,
  type FactoriseOptions,
  factorise,
  type LinearOperator,
  type SparseMatrix,
  sparseMatrixFromTriplets,
  sparseSum,
} from "@weakform/linalg";
import { addScaled, norm, projectOut, subtractFrom } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { LinearSolution, LinearSolveOptions, LinearSolver, PreparedSolver, SolverContext } from "./api.js";
import { checkOperands, checkSolveOptions, checkUpdate, entriesOf } from "./support/checks.js";
import { fieldWeights } from "./support/field-factors.js";
import { NullSpace } from "./support/null-space.js";

const NAMES = { auto: "direct", cholesky: "Cholesky", ldlt: "LDLᵀ", lu: "LU" };
const COMPATIBILITY = 1e-8;

/** A sparse factorisation, as a solver. With a null space in the context, it takes singular matrices too. */
export function direct(options: FactoriseOptions = {}): LinearSolver {
  checkOptions("direct", options, ["method", "ordering"]);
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
  private factors: Factorisation;

  constructor(
    private matrix: SparseMatrix,
    private readonly context: SolverContext,
    private readonly options: FactoriseOptions,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.nullSpace = new NullSpace(context);
    this.pins = choosePins(this.nullSpace);
    this.factors = factorise(pinned(matrix, this.pins), options);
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
      const solution = this.factors.solve(rightHandSide);
      return { solution, iterations: 0, residual: Number.NaN, residuals: [], limitedByRounding: false };
    }
    const tolerance = options.tolerance ?? COMPATIBILITY;
    const compatible = rightHandSide.slice();
    const weights = fieldWeights(matrix, this.context);
    nullSpace.verify(matrix);
    nullSpace.makeCompatible(compatible, options.project ? undefined : tolerance, weights);
    const solution = this.factors.solve(compatible);
    // A pin that bears a load shows that the right-hand side was not in the range after all.
    const pinLoad = Math.hypot(...this.pins.map((row) => solution[row]));
    projectOut(nullSpace.right, solution);
    const defect = matrix.multiply(solution);
    subtractFrom(compatible, defect);
    const residual = norm(defect, weights) / (norm(compatible, weights) || 1);
    if (residual > tolerance && pinLoad > COMPATIBILITY * norm(solution)) {
      throw new SolveError(
        `The singular system has no solution: a relative residual of ${residual.toExponential(1)} remains. ` +
          "A matrix that is not symmetric needs its leftNullSpace.",
      );
    }
    return { solution, iterations: 0, residual, residuals: [residual], limitedByRounding: residual > tolerance };
  }

  update(operator: LinearOperator = this.matrix): void {
    checkUpdate(operator, this.rowCount);
    this.matrix = entriesOf("direct", operator);
    const regular = pinned(this.matrix, this.pins);
    if (this.factors.fits(regular)) {
      this.factors.refactorise(regular);
      return;
    }
    const stale = this.factors;
    this.factors = factorise(regular, this.options);
    stale.dispose();
  }

  dispose(): void {
    this.factors.dispose();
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

/** Adds a spring at each pin. The matrix turns regular, and for a compatible load the springs stay slack. */
function pinned(matrix: SparseMatrix, pins: readonly number[]): SparseMatrix {
  if (pins.length === 0) return matrix;
  const values = pins.map((row) => (matrix.get(row, row) < 0 ? -1 : 1) * stiffnessAt(matrix, row));
  const places = pins.map((row) => matrix.indexOf(row, row));
  if (!places.includes(-1)) {
    const copy = matrix.clone();
    for (const [k, place] of places.entries()) copy.values[place] += values[k];
    return copy;
  }
  const { rowCount, blockSize } = matrix;
  return sparseSum(matrix, sparseMatrixFromTriplets({ rowCount, rows: pins, columns: pins, values }, { blockSize }));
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
