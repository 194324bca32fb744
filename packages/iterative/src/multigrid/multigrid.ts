import type { LinearOperator, SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner, SolverContext } from "../api.js";
import { direct } from "../direct.js";
import { checkCount, checkRecipe, checkSystem } from "../support/checks.js";
import { givenCoarsening } from "./given-transfer.js";
import type { Coarsener, CycleSettings } from "./hierarchy.js";
import { type MultigridCycle, PreparedMultigrid } from "./prepared-multigrid.js";

/** What all multigrid methods can be told. Levels are counted from 0, the finest. */
export interface CycleOptions {
  /**
   * Any convergent preconditioner, or a function that gives one for each level. For CG it must be symmetric.
   * By default, and where the function gives none: Gauss-Seidel, forward before and backward after.
   */
  readonly smoother?: Preconditioner | ((level: number) => Preconditioner | undefined);
  /** The smoothing steps before, and again after, the coarse correction. By default 1. */
  readonly sweeps?: number;
  /** "V" visits each coarser level once, and "W" twice. */
  readonly cycle?: "V" | "W";
  /** By default `direct()`. */
  readonly coarseSolver?: Preconditioner;
}

/** The options of `multigrid`. */
export interface MultigridOptions extends CycleOptions {
  /** From each level's coarser neighbour to it, finest first. By default those of the context. */
  readonly prolongations?: readonly SparseMatrix[];
  /** The operator on the coarse side of each prolongation. Where there is none, the Galerkin product is taken. */
  readonly operators?: readonly (LinearOperator | undefined)[];
}

/** A recipe for a multigrid cycle. */
export interface MultigridPreconditioner extends Preconditioner {
  /** Builds the levels for one matrix. */
  setUp(matrix: LinearOperator, context?: SolverContext): MultigridCycle;
}

/** The names of the options that all multigrid methods share. */
export const CYCLE_OPTIONS = ["smoother", "sweeps", "cycle", "coarseSolver"];

/** A multigrid cycle over given prolongations, by default a V-cycle. */
export function multigrid(options: MultigridOptions = {}): MultigridPreconditioner {
  checkOptions("multigrid", options, [...CYCLE_OPTIONS, "prolongations", "operators"]);
  const settings = cycleSettings(options);
  return {
    description: `multigrid (${describeCycle(options)})`,
    setUp(matrix, context = {}) {
      checkSystem("multigrid", matrix, context);
      const { prolongations = context.prolongations, operators = [] } = options;
      if (!Array.isArray(prolongations)) {
        throw new InputError(
          "multigrid needs a list of prolongations, in its options or context. Without any, use amg.",
        );
      }
      if (operators.length > prolongations.length) {
        throw new InputError(
          `Expected at most ${prolongations.length} operators, one for each coarse level, but got ${operators.length}.`,
        );
      }
      const coarsen: Coarsener = (fine, depth) =>
        depth < prolongations.length ? givenCoarsening(fine, prolongations[depth], operators[depth]) : undefined;
      return new PreparedMultigrid(matrix, context, coarsen, settings, false);
    },
  };
}

/** The settings that the options ask for, once they are found sound. */
export function cycleSettings({
  smoother,
  sweeps = 1,
  cycle = "V",
  coarseSolver = direct(),
}: CycleOptions): CycleSettings {
  if (smoother !== undefined && typeof smoother !== "function") checkRecipe("smoother", smoother);
  checkRecipe("coarseSolver", coarseSolver);
  checkCount("sweeps", sweeps);
  checkChoice("The option cycle", cycle, ["V", "W"]);
  return {
    smootherAt: (depth) => (typeof smoother === "function" ? smoother(depth) : smoother),
    sweeps,
    revisitedShare: cycle === "W" ? Number.POSITIVE_INFINITY : 0,
    coarseSolver,
  };
}

/** The smoother and the coarse solver, in words. */
export function describeCycle({ smoother, coarseSolver = direct() }: CycleOptions): string {
  const name = typeof smoother === "function" ? "each level's own method" : (smoother?.description ?? "Gauss-Seidel");
  return `smoothed by ${name}, down to ${coarseSolver.description}`;
}
