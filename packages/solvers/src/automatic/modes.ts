import type { Constraints, FunctionSpace } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import type { Preconditioner, SolverContext } from "@weakform/iterative";
import { lobpcgWidth } from "@weakform/iterative/internal";
import { type SparseMatrix, sparseTranspose } from "@weakform/linalg";
import { extended, solverContext } from "../spaces/context.js";
import { isScalarElement } from "../spaces/modes.js";
import { Origin } from "../spaces/origin.js";
import { fieldStartsOf } from "../spaces/parts.js";
import { FactorCost, isSmall } from "./cost.js";
import { Planner } from "./planner.js";
import { Signs } from "./signs.js";

/** The Lanczos method factorises twice and in doubles, which takes as long as so many factorisations for a linear system. */
const FACTORISATIONS = 4;
/** LOBPCG's work on one entry of a vector, beside that on one entry of the matrix: in any case, and for each other vector. */
const DENSE_WORK = { fixed: 32, perVector: 3 };

/** Up to so many unknowns, the factors of a plane mesh take about as long as finding out what they cost. */
const PLANE_UP_TO = 2_000_000;
/** On tied unknowns multigrid knows neither nodes nor degrees, and takes about so many times as long. */
const WITH_TIES = 3;

/** An eigenproblem, as far as the choice of its method goes. */
export interface ModalProblem {
  readonly space: FunctionSpace;
  readonly stiffness: Form;
  /** The matrix of that form, on the free unknowns if there is a basis for them. */
  readonly matrix: SparseMatrix;
  readonly basis: SparseMatrix | undefined;
  readonly constraints: Constraints;
  readonly time: number | undefined;
  readonly count: number;
}

/** What a method was chosen for. If it is LOBPCG, also its preconditioner and when to give it up. */
export interface ModalChoice {
  readonly reason: string;
  readonly preconditioner?: Preconditioner;
  readonly isAffordable?: (applications: number) => boolean;
}

/** Chooses between factors and an iteration for the lowest modes, by the table and the costs that serve linear systems. */
export function chooseForModes(problem: ModalProblem): ModalChoice {
  const { space, matrix, count } = problem;
  if (isSmall(space)) return { reason: "a small system" };
  if (space.mesh.dimension < 3 && space.dofCount <= PLANE_UP_TO) return { reason: "a mesh whose factors are cheap" };
  // The preconditioners of other spaces are indefinite, or magnify the many modes of no energy.
  if (space.leaves.length > 1 || !isScalarElement(space)) return { reason: "an operator that no iteration suits" };
  const planner = new Planner(space, contextWithOrigin(problem), new Signs(matrix.diagonal(), fieldStartsOf(space)));
  try {
    const method = planner.plan(matrix);
    if (typeof method === "string") return { reason: method };
    const { preconditioner, reason, iterations } = method;
    const work = method.work * (problem.basis ? WITH_TIES : 1);
    const cost = new FactorCost(space, matrix, () => true);
    const width = lobpcgWidth(count);
    const denseWork = ((DENSE_WORK.fixed + DENSE_WORK.perVector * width) * matrix.rowCount) / matrix.values.length;
    const isAffordable = (applications: number): boolean =>
      cost.exceeds((applications * (1 + denseWork / work)) / FACTORISATIONS, work);
    if (!isAffordable(width * iterations)) return { reason: `${reason}, with factors that cost less than iterating` };
    return { reason: `${reason}, with factors that would cost more than iterating`, preconditioner, isAffordable };
  } finally {
    planner.dispose();
  }
}

/** What a preconditioner can use. Where constraints tie unknowns, that is only the motions of low energy. */
export function modalContext(problem: ModalProblem): SolverContext {
  const { space, basis } = problem;
  if (!basis) return contextWithOrigin(problem);
  const transpose = sparseTranspose(basis);
  const squares = new Float64Array(basis.columnCount);
  const { columns, values } = basis.toCsr();
  for (let entry = 0; entry < values.length; entry++) squares[columns[entry]] += values[entry] ** 2;
  const { nearNullSpace = [new Float64Array(space.dofCount).fill(1)] } = solverContext(space);
  return {
    nearNullSpace: nearNullSpace.map((motion) => transpose.multiply(motion).map((sum, row) => sum / squares[row])),
  };
}

function contextWithOrigin({ space, stiffness, matrix, constraints, time }: ModalProblem): SolverContext {
  const equations = {
    jacobian: () => matrix,
    residual: (unknowns: Float64Array = new Float64Array(matrix.rowCount)) => matrix.multiply(unknowns),
    terms: () => [{ form: stiffness, weights: [[1]] }],
  };
  return extended(solverContext(space), {
    origin: new Origin(() => ({ equations, constraints, held: undefined, time })),
  });
}
