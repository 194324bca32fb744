import type { FunctionSpace } from "@weakform/assembly";
import type { PreparedSolver, SolverContext } from "@weakform/iterative";
import { type FieldFactors, fieldFactors, isConnected, unobserved } from "@weakform/iterative/internal";
import { type LinearOperator, SingularMatrixError, SparseMatrix } from "@weakform/linalg";
import { addScaled, norm, orthonormalBasis, projectOut, randomVector } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { elementOf } from "../spaces/parts.js";
import { isNullInNorm, singularAlong } from "./null-vectors.js";

const MOST_ROUNDS = 8;
/** The image of a vector this near to the kernel is partly round-off outside the range, on which an iteration fails. */
const NEARLY_NULL = 1e-12;
/** Up to so many unknowns, a further solve goes unnoticed. */
const ALWAYS_TESTED_UP_TO = 5000;

/**
 * Throws if the matrix has a null vector that was not declared, and says whether it has shown that there is none.
 * Solving for a known random vector recovers all of it but its part in the kernel, which is about 1/√n of it.
 * @param factors Given if the fields are in different units.
 */
export function provesRegular(
  matrix: LinearOperator,
  solver: PreparedSolver,
  context: SolverContext,
  factors?: FieldFactors,
): boolean {
  const declared = orthonormalBasis(context.nullSpace ?? []);
  const weights = factors?.equations;
  const scales = factors?.unknowns.map((factor) => 1 / factor);
  const noise = randomVector(matrix.rowCount, 7);
  const missing = scales ? noise.map((value, row) => value / scales[row]) : noise;
  const image = new Float64Array(missing.length);
  const limit = (0.01 * norm(missing, scales)) / Math.sqrt(missing.length);
  let tolerance = 0.002 / Math.sqrt(missing.length);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    matrix.apply(missing, image);
    try {
      addScaled(missing, -1, unobserved(() => solver.solve(image, { tolerance, project: true })).solution);
    } catch (error) {
      const isNoise = error instanceof SolveError && round > 0 && isNullInNorm(matrix, missing, weights, NEARLY_NULL);
      throw isNoise ? singularAlong(missing) : error;
    }
    projectOut(declared, missing);
    if (norm(missing, scales) < limit) return true;
    if (isNullInNorm(matrix, missing, weights)) throw singularAlong(missing);
    tolerance = 1e-3;
  }
  return false;
}

/**
 * Looks for a null vector with an iteration that the user has chosen. A large system of Lagrange elements in one piece
 * is spared that: short of too low a quadrature, its null vectors are the usual ones, which cost less to find.
 */
export function searchByIteration(
  matrix: LinearOperator,
  solver: PreparedSolver,
  context: SolverContext,
  space: FunctionSpace,
): Float64Array | undefined {
  const isPlain = space.leaves.length === 1 && elementOf(space).family === "Lagrange";
  const isSpared = isPlain && space.dofCount > ALWAYS_TESTED_UP_TO;
  if (isSpared && (!(matrix instanceof SparseMatrix) || isConnected(matrix))) return undefined;
  try {
    provesRegular(matrix, solver, context, fieldFactors(matrix, context));
  } catch (error) {
    if (error instanceof SingularMatrixError && error.nullVector?.length === space.dofCount) return error.nullVector;
    // A solver may be fit for the user's data and not for random ones.
    if (!(error instanceof SolveError)) throw error;
  }
  return undefined;
}
