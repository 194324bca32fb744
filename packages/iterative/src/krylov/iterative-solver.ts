import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { LinearSolver } from "../api.js";
import { checkBetween, checkCount, checkRecipe, checkSystem } from "../support/checks.js";
import type { IterativeOptions, KrylovMethod } from "./method.js";
import { PreparedIteration } from "./prepared-iteration.js";

const OPTIONS = ["preconditioner", "tolerance", "maxIterations", "iterations", "earlierSolves", "monitor"];

/** The recipe for a method, once its options are found sound. */
export function iterativeSolver(method: KrylovMethod, options: IterativeOptions): LinearSolver {
  checkOptions(method.id, options, [...OPTIONS, ...(method.extraOptions ?? [])]);
  const { preconditioner, tolerance, maxIterations, iterations, earlierSolves = 0, monitor } = options;
  if (preconditioner !== undefined) checkRecipe("preconditioner", preconditioner);
  if (tolerance !== undefined && typeof tolerance !== "function") checkBetween("tolerance", tolerance, 0, 1);
  if (maxIterations !== undefined) checkCount("maxIterations", maxIterations);
  if (iterations !== undefined) checkCount("iterations", iterations);
  checkCount("earlierSolves", earlierSolves, 0);
  if (monitor !== undefined && typeof monitor !== "function") {
    throw new InputError(`Expected a function of (iteration, residual) as monitor, but got ${monitor}.`);
  }
  if (iterations !== undefined && (tolerance !== undefined || maxIterations !== undefined)) {
    throw new InputError(
      `${method.id} takes either a fixed number of iterations, or a tolerance with maxIterations, but got both.`,
    );
  }
  const count = iterations === undefined ? "" : `${iterations} iteration${iterations === 1 ? "" : "s"} of `;
  const description = count + method.name + (preconditioner ? ` with ${preconditioner.description}` : "");
  return {
    description,
    setUp(matrix, context = {}) {
      checkSystem(method.id, matrix, context);
      return new PreparedIteration(description, method, options, matrix, context);
    },
  };
}
