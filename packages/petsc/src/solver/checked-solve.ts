import { uncancelledImage } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import { addScaled } from "@weakform/linalg/internal";
import { SolveError, warn } from "@weakform/runtime";
import type { LinearSolution } from "@weakform/solvers";
import type { KrylovSolver } from "./krylov-solver.js";
import type { Layout } from "./layout.js";

/** A system and its solver. All vectors here are given by their owned entries. */
export interface System {
  readonly solver: KrylovSolver;
  readonly layout: Layout;
  readonly share: SparseMatrix;
  /** An orthonormal basis. */
  readonly nullSpace: readonly Float64Array[];
}

const MOST_PASSES = 5;
const CORRECTION_TOLERANCE = 1e-2;
/** PETSc may judge by a preconditioned residual, so the true one gets this much leeway. A factorisation is asked for as much more. */
const LEEWAY = 10;
/** The sizes of a correction, beside the solution, that end the refinement, draw a warning, and are the most to accept. */
const [SETTLED, NOTABLE, ACCEPTED] = [1e-9, 1e-6, 1e-3];
/** What round-off leaves of a product, beside the terms that cancel in it. */
const ROUND_OFF = 50 * Number.EPSILON;
const SINGULAR =
  'Give each field its Dirichlet conditions, or declare what is free, as by nullSpace: "constants" or "rigidMotions".';

/** Solves, and refines until the true residual is small or round-off stops all progress. PETSc's word is not taken. */
export function solveChecked(
  system: System,
  load: Float64Array,
  guess: Float64Array | undefined,
  tolerance: number,
): LinearSolution {
  const { solver, layout, share, nullSpace } = system;
  const { scaling } = solver;
  const size = scaling.loadNorm(load);
  if (!Number.isFinite(size)) throw new SolveError("The right-hand side is not finite.");
  const solution = guess && size > 0 ? guess : new Float64Array(load.length);
  const defectOf = (): Float64Array => {
    const defect = load.slice();
    addScaled(defect, -1, layout.product(share, solution));
    layout.projectOut(nullSpace, defect);
    return defect;
  };
  const goal = solver.isDirect ? tolerance / LEEWAY : Math.min(LEEWAY * tolerance, Math.sqrt(tolerance));
  let defect = guess ? defectOf() : load;
  const residuals = [size === 0 ? 0 : scaling.loadNorm(defect) / size];
  let [iterations, residual, change] = [0, residuals[0], 1];
  const isDone = (pass: number): boolean =>
    residual <= (pass === 0 ? Math.min(goal, tolerance) : goal) || change <= SETTLED;
  for (let pass = 0; pass < MOST_PASSES && Number.isFinite(residual) && !isDone(pass); pass++) {
    const step = solver.solve(defect, Math.min(0.1, tolerance / residual));
    iterations += step.iterations;
    addScaled(solution, 1, step.solution);
    defect = defectOf();
    residual = scaling.loadNorm(defect) / size;
    residuals.push(residual);
    change = pass === 0 ? 1 : layout.norm(scaling.scaled(step.solution)) / layout.norm(scaling.scaled(solution));
  }
  const found = { solution, iterations, residual, residuals, limitedByRounding: residual > goal };
  if (residual <= goal) return found;
  if (change <= ACCEPTED && residual * size <= ROUND_OFF * uncancelledSize(system, solution)) {
    if (change > NOTABLE)
      warn("The system is so ill-conditioned that round-off leaves fewer than six digits of its solution.");
    return found;
  }
  throw new SolveError(
    `PETSc's solver leaves a relative residual of ${residual.toExponential(1)}. Either its options do not make an ` +
      `accurate solver, or the matrix is singular. ${SINGULAR}`,
  );
}

/**
 * Corrects a solution until a further correction would be negligible. Where coefficients jump, a small residual may leave
 * an error that is ten thousand times as large. Returns the iterations that this took.
 */
export function settle(
  { solver, layout, share, nullSpace }: System,
  load: Float64Array,
  solution: Float64Array,
): number {
  const sizeOf = (vector: Float64Array): number => layout.norm(solver.scaling.scaled(vector));
  let [iterations, change] = [0, Infinity];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const defect = load.slice();
    addScaled(defect, -1, layout.product(share, solution));
    layout.projectOut(nullSpace, defect);
    const step = solver.solve(defect, CORRECTION_TOLERANCE);
    iterations += step.iterations;
    addScaled(solution, 1, step.solution);
    const before = change;
    change = sizeOf(step.solution) / (sizeOf(solution) || 1);
    if (change <= SETTLED || change > before / 4) break;
  }
  if (change <= NOTABLE) return iterations;
  throw new SolveError(`The relative error of PETSc's iteration stays at about ${change.toExponential(0)}.`);
}

/** The norm that the product with a vector would have if its terms did not cancel. */
function uncancelledSize({ solver, layout, share }: System, vector: Float64Array): number {
  return solver.scaling.loadNorm(layout.gather(uncancelledImage(layout.ownership.whole(share), layout.spread(vector))));
}
