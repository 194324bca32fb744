import type { FunctionSpace } from "@weakform/assembly";
import type { FieldIndices, PreparedSolver, SolverContext } from "@weakform/iterative";
import { type FieldFactors, isConnected, isNullVector, isolatedRows, unobserved } from "@weakform/iterative/internal";
import { DenseMatrix, type LinearOperator, SingularMatrixError, SparseMatrix, symmetricEigen } from "@weakform/linalg";
import {
  addScaled,
  dot,
  gather,
  imageOf,
  largestEntry,
  norm,
  type Ownership,
  orthonormalBasis,
  projectOut,
  randomVector,
  scale,
  soleOwnership,
} from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { asPart, during } from "@weakform/runtime/internal";
import { embedded, isScalarElement, rigidModes } from "./modes.js";
import { elementOf, fieldNorms, fieldStartsOf, leavesOf } from "./parts.js";

const MOST_ROUNDS = 8;
/** The image of a vector this near to the kernel is partly round-off outside the range, on which an iteration fails. */
const NEARLY_NULL = 1e-12;
/** The least share by which fixed unknowns must resist a motion for it to need no further test. */
const FIRMLY_HELD = 1e-8;
/** Up to so many unknowns, a further solve goes unnoticed. */
const ALWAYS_TESTED_UP_TO = 5000;

/**
 * The test of whether a system has a null vector that its context does not declare. An iteration would not notice one
 * under a balanced load, and would return any of the solutions. Each method throws a `SingularMatrixError` if it finds one.
 */
export class Regularity {
  private readonly ownership: Ownership;
  private readonly dot: Ownership["dot"];
  private readonly declared: Float64Array[];

  /** @param operator The whole operator, even on several ranks. */
  constructor(
    private readonly operator: LinearOperator,
    private readonly context: SolverContext,
    private readonly space?: FunctionSpace,
  ) {
    this.ownership = space?.ownership ?? soleOwnership(operator.rowCount);
    this.dot = this.ownership.dot.bind(this.ownership);
    this.declared = orthonormalBasis(context.nullSpace ?? [], this.dot);
  }

  /** Whether only `checkByRandomSolve` can tell. A large Lagrange system in one piece has no null vectors but the usual. */
  get needsRandomSolve(): boolean {
    const { space, operator, ownership } = this;
    const isPlain = space?.leaves.length === 1 && elementOf(space).family === "Lagrange";
    if (!isPlain || ownership.totalCount <= ALWAYS_TESTED_UP_TO) return true;
    // Without entries, nothing shows whether it is in one piece.
    return operator instanceof SparseMatrix ? !isConnected(operator) : !space.sharing;
  }

  /** Tries the usual null vectors: a constant or a rigid motion of one field, and an unknown that no term involves. */
  checkUsualVectors(): void {
    const { operator, space, declared } = this;
    const fixed = operator instanceof SparseMatrix && !space?.sharing ? isolatedRows(operator) : new Int32Array(0);
    for (const { parts, offset } of this.usualModes()) {
      const within = fixed.filter((row) => row >= offset && row < offset + parts[0].length).map((row) => row - offset);
      if (declared.length === 0 && areHeldBy(within, parts)) continue;
      const own = parts.map((mode) => embedded(mode, offset, operator.rowCount));
      const modes =
        declared.length > 0 ? orthonormalBasis([...declared, ...own], this.dot).slice(declared.length) : own;
      const vector = modes.length > 0 ? this.softestCombination(modes) : undefined;
      if (vector && isNullVector(operator, vector, { norms: space && fieldNorms(space) })) throw singularAlong(vector);
    }
    const unused = operator instanceof SparseMatrix ? emptyRow(operator) : this.emptyColumn();
    if (unused >= 0) throw singularAlong(embedded(Float64Array.of(1), unused, operator.rowCount));
  }

  /**
   * Solves for a known random vector, which recovers all of it but its part in the kernel, about 1/√n of it. Says whether
   * that has shown the system to be regular.
   * @param factors Given if the fields are in different units.
   */
  checkByRandomSolve(solver: Pick<PreparedSolver, "solve">, factors?: FieldFactors): boolean {
    const { operator, ownership } = this;
    const scales = factors?.unknowns.map((factor) => 1 / factor);
    const missing = randomVector(operator.rowCount, 7 + ownership.ranks.rank).map(
      (value, row) => value / (scales?.[row] ?? 1),
    );
    ownership.update(missing);
    const sizeOf = (vector: Float64Array, weights?: Float64Array): number[] =>
      ownership.ranks.sum([norm(vector, weights)]);
    const norms = (image: Float64Array): number[] => sizeOf(image, factors?.equations);
    const limit = (0.01 * sizeOf(missing, scales)[0]) / Math.sqrt(ownership.totalCount);
    let tolerance = 0.002 / Math.sqrt(ownership.totalCount);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const image = imageOf(this.operator, missing);
      try {
        const recover = (): Float64Array =>
          unobserved(() => solver.solve(image, { tolerance, project: true })).solution;
        addScaled(
          missing,
          -1,
          during("checks", () => asPart(round === 0 ? 0.45 : 0.15, recover)),
        );
      } catch (error) {
        const isNoise =
          error instanceof SolveError &&
          round > 0 &&
          isNullVector(operator, missing, { norms, precision: NEARLY_NULL });
        throw isNoise ? singularAlong(missing) : error;
      }
      projectOut(this.declared, missing, this.dot);
      const [left] = sizeOf(missing, scales);
      if (left < limit) return true;
      if (isNullVector(operator, missing, { norms })) throw singularAlong(missing);
      // The second round often has little left to do. If it falls short, the later ones go further.
      tolerance = round === 0 ? Math.max(1e-3, (0.1 * limit) / left) : 1e-3;
    }
    return false;
  }

  /** For each field that has any, the functions that may be free, and where the field starts. */
  private *usualModes(): Generator<{ parts: readonly Float64Array[]; offset: number }> {
    const { space, context } = this;
    if (!space && context.nearNullSpace?.length) yield { parts: context.nearNullSpace, offset: 0 };
    const fields = Object.values(context.fields ?? {}) as FieldIndices[];
    for (const { space: leaf, offset } of space ? leavesOf(space) : []) {
      if (!isScalarElement(leaf)) continue;
      // A preconditioner will ask the context for the same modes.
      const known = leaf === space ? context : fields.find((field) => field.space === leaf);
      yield { parts: known?.nearNullSpace ?? rigidModes(leaf), offset };
    }
  }

  private softestCombination(modes: readonly Float64Array[]): Float64Array {
    if (modes.length === 1) return modes[0];
    const images = modes.map((mode) => imageOf(this.operator, mode));
    const [unit] = this.ownership.ranks.max([Math.max(...images.map((image) => norm(image)))]);
    for (const image of images) scale(image, 1 / (unit || 1));
    const gram = DenseMatrix.fromRows(images.map((first) => images.map((second) => this.dot(first, second))));
    const { vectors } = symmetricEigen(gram);
    const combination = new Float64Array(this.operator.rowCount);
    for (const [index, mode] of modes.entries()) addScaled(combination, vectors.get(index, 0), mode);
    return combination;
  }

  /** Without entries, the columns of a field whose diagonal vanishes are tried all at once. */
  private emptyColumn(): number {
    const diagonal = this.operator.diagonal?.();
    if (!this.space || !diagonal?.includes(0)) return -1;
    const starts = fieldStartsOf(this.space);
    for (const [field, end] of starts.slice(1).entries()) {
      const noise = randomVector(diagonal.length, 5).fill(0, 0, starts[field]).fill(0, end);
      const suspects = noise.map((value, row) => (diagonal[row] === 0 ? value : 0));
      const first = suspects.findIndex((value) => value !== 0);
      if (first >= 0 && norm(imageOf(this.operator, suspects)) === 0) return first;
    }
    return -1;
  }
}

/** The error for a matrix that has this null vector. */
export function singularAlong(vector: Float64Array): SingularMatrixError {
  let row = 0;
  for (let k = 1; k < vector.length; k++) if (Math.abs(vector[k]) > Math.abs(vector[row])) row = k;
  const peak = vector[row];
  const message = `The matrix is singular: its equations do not determine unknown ${row}.`;
  return new SingularMatrixError(
    message,
    row,
    vector.map((value) => value / peak),
  );
}

/** Whether every combination of some modes moves one of the rows that hold only a diagonal. It is then no null vector. */
function areHeldBy(fixed: Int32Array, modes: readonly Float64Array[]): boolean {
  if (fixed.length === 0 || modes.length === 0) return false;
  const parts = modes.map((mode) => gather(mode, fixed));
  const unit = Math.max(...modes.map(largestEntry));
  const { values } = symmetricEigen(
    DenseMatrix.fromRows(parts.map((first) => parts.map((second) => dot(first, second)))),
  );
  return values[0] > FIRMLY_HELD * Math.max(unit ** 2, values[values.length - 1]);
}

function emptyRow(matrix: SparseMatrix): number {
  const { rowStarts, values, blockSize: size } = matrix;
  const diagonal = matrix.diagonal();
  for (let row = diagonal.indexOf(0); row >= 0; row = diagonal.indexOf(0, row + 1)) {
    const blockRow = Math.floor(row / size);
    let isUsed = false;
    for (let block = rowStarts[blockRow]; block < rowStarts[blockRow + 1] && !isUsed; block++) {
      for (let j = 0; j < size; j++) isUsed ||= values[(block * size + (row % size)) * size + j] !== 0;
    }
    if (!isUsed) return row;
  }
  return -1;
}
