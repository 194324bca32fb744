import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner } from "../api.js";
import { direct } from "../direct.js";
import { checkRecipe, checkSystem } from "../support/checks.js";
import { givenCoarsening } from "./given-transfer.js";
import type { Coarsener, CycleSettings } from "./hierarchy.js";
import { PreparedMultigrid } from "./prepared-multigrid.js";

/** The options of `coarseCorrection`. */
export interface CoarseCorrectionOptions {
  /** From the coarse space to the system's. By default the first of the context, whose others go to the solver. */
  readonly prolongation?: SparseMatrix;
  /** By default `direct()`. */
  readonly solver?: Preconditioner;
  /** The operator on the coarse space. By default the Galerkin product. */
  readonly operator?: LinearOperator;
}

/** P (Pᵀ A P)⁻¹ Pᵀ. It is singular, so compose it with a smoother by `additive` or `multiplicative`. */
export function coarseCorrection(options: CoarseCorrectionOptions = {}): Preconditioner {
  checkOptions("coarseCorrection", options, ["prolongation", "solver", "operator"]);
  const { solver = direct(), operator } = options;
  checkRecipe("solver", solver);
  // This is a two-level cycle without smoothing.
  const settings: CycleSettings = {
    smootherAt: () => undefined,
    sweeps: 0,
    revisitedShare: 0,
    coarseSolver: solver,
  };
  return {
    description: `a coarse correction by ${solver.description}`,
    setUp(matrix, context = {}) {
      checkSystem("coarseCorrection", matrix, context);
      const [prolongation, ...others] = options.prolongation ? [options.prolongation] : (context.prolongations ?? []);
      if (!(prolongation instanceof SparseMatrix)) {
        throw new InputError("coarseCorrection needs a SparseMatrix as prolongation, in its options or context.");
      }
      const coarsen: Coarsener = (fine, depth) => {
        if (depth > 0) return undefined;
        const step = givenCoarsening(fine, prolongation, operator);
        return { ...step, context: { ...step.context, prolongations: others } };
      };
      return new PreparedMultigrid(matrix, context, coarsen, settings, false);
    },
  };
}
