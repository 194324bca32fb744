import {
  cg,
  gmres,
  type LinearSolution,
  type LinearSolveOptions,
  type Preconditioner,
  type SolverContext,
} from "@weakform/iterative";
import {
  couplingSizes,
  errorScales,
  fieldSizes,
  observed,
  type PreparedIteration,
  patienceOf,
  relativeSize,
} from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { addScaled, imageOf, subtractFrom } from "@weakform/linalg/internal";
import { SolveError } from "@weakform/runtime";
import { Regularity } from "../spaces/regularity.js";
import { lagged } from "./lagged.js";

/** An iteration that is worth trying. */
export interface Candidate {
  readonly method: "cg" | "gmres";
  readonly preconditioner: Preconditioner;
  /** The most vectors that GMRES keeps. */
  readonly restart?: number;
  /** Follows each solve, as a preconditioner may need to. */
  readonly monitor?: (iteration: number, residual: number, tolerance: number) => void;
}

const FIRST_TOLERANCE = 1e-9;
/** The relative error that is aimed at, and the most that is accepted where round-off allows no better. */
const GOAL = 1e-9;
const ACCEPTABLE = 1e-6;
const MOST_ROUNDS = 8;
/** By how much all the solves for one answer reduce their residuals, multiplied. */
const REDUCTION_PER_ANSWER = 1e-14;
/** The preconditioner of an earlier matrix is kept until it needs this many times the iterations that it did at first. */
const MOST_DECAY = 1.5;

/** A small residual proves neither that the error is small nor that the solution is unique. This checks both. */
export class CheckedIteration {
  readonly description: string;
  private readonly solver: PreparedIteration;
  private tolerance = FIRST_TOLERANCE;
  private isShownRegular = false;
  private couplings: number[][] | undefined;
  /** Whether the preconditioner was made for an earlier matrix, and whether it may serve for the next. */
  private isStale = false;
  private mayKeep = false;
  /** The most iterations for each digit that it took while it was new. */
  private pace = 0;

  constructor(
    { method, preconditioner, restart = 100, monitor }: Candidate,
    private matrix: LinearOperator,
    private readonly context: SolverContext,
    private readonly fieldStarts: readonly number[],
    /** Whether so many iterations cost less than a factorisation. */
    isAffordable: (iterations: number) => boolean,
  ) {
    const further = (): number => (this.isShownRegular ? 1 : REDUCTION_PER_ANSWER);
    const isBearable = (iterations: number): boolean =>
      this.isStale ? iterations <= this.mostWhenStale : isAffordable(iterations);
    const patience = patienceOf(isBearable, () => this.tolerance, further);
    const options = {
      preconditioner: lagged(preconditioner, () => this.isStale),
      monitor: (iteration: number, residual: number): void => {
        monitor?.(iteration, residual, this.tolerance);
        patience(iteration, residual);
      },
    };
    const recipe = method === "cg" ? cg(options) : gmres({ ...options, restart });
    this.description = recipe.description;
    this.solver = recipe.setUp(matrix, context) as PreparedIteration;
  }

  /** Throws unless the matrix is shown to have no null vector beyond the declared ones. */
  checkRegular(isKnown: boolean): void {
    const { matrix, context } = this;
    const solver = { solve: this.iterate.bind(this) };
    this.isShownRegular = isKnown || new Regularity(matrix, context).checkByRandomSolve(solver, this.solver.factors);
    if (!this.isShownRegular) throw new SolveError("it could not show that the solution is unique.");
  }

  /** Solves to the tolerance if one is given, and otherwise until a further correction would be negligible. */
  solve(rightHandSide: Float64Array, options: LinearSolveOptions): LinearSolution {
    if (options.tolerance !== undefined) return this.iterate(rightHandSide, options);
    const { matrix, fieldStarts } = this;
    const first = this.iterate(rightHandSide, { ...options, tolerance: FIRST_TOLERANCE });
    const { solution } = first;
    this.couplings ??= fieldStarts.length > 2 ? couplingSizes(matrix, fieldStarts) : [[1]];
    const { couplings } = this;
    let { iterations } = first;
    let error = Infinity;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const defect = imageOf(matrix, solution);
      subtractFrom(rightHandSide, defect);
      const correction = this.iterate(defect, { tolerance: 1e-2, project: true });
      addScaled(solution, 1, correction.solution);
      iterations += correction.iterations;
      const before = error;
      error = relativeSize(correction.solution, fieldStarts, errorScales(fieldSizes(solution, fieldStarts), couplings));
      const hasStalled = error > before / 4;
      if (error <= (hasStalled ? ACCEPTABLE : GOAL)) return { ...first, iterations };
      if (hasStalled) break;
    }
    throw new SolveError(`its relative error stays at about ${error.toExponential(0)}.`);
  }

  update(matrix: LinearOperator): void {
    this.matrix = matrix;
    this.couplings = undefined;
    this.isStale = this.mayKeep;
    if (!this.isStale) this.pace = 0;
    this.solver.update(matrix);
  }

  dispose(): void {
    this.solver.dispose();
  }

  private get mostWhenStale(): number {
    return MOST_DECAY * this.pace * -Math.log10(this.tolerance);
  }

  private iterate(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    this.tolerance = options.tolerance ?? FIRST_TOLERANCE;
    try {
      const result = observed(() => this.solver.solve(rightHandSide, options));
      if (!this.isStale) this.pace = Math.max(this.pace, result.iterations / -Math.log10(this.tolerance));
      this.mayKeep = result.iterations <= this.mostWhenStale;
      return result;
    } catch (error) {
      if (!this.isStale || !(error instanceof SolveError)) throw error;
      this.mayKeep = false;
      this.update(this.matrix);
      return this.iterate(rightHandSide, options);
    }
  }
}
