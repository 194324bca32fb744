import { during } from "@weakform/runtime/internal";
import { type AdaptStep, adapt, prolong } from "@weakform/solvers";
import type { ProblemSolver } from "./keys/eigen.js";
import type { Model } from "./model.js";

type Outcome = ReturnType<ProblemSolver["solve"]>;

/**
 * Solves a steady model, on ever finer meshes if it adapts. `replace` receives the model of each new mesh.
 * A warm start goes on from the present mesh, unless the tolerance is relative to the estimate on the first.
 */
export function solveSteady(
  start: Model,
  isWarm: boolean,
  replace: (model: Model) => void,
): Outcome & { adaptation?: readonly AdaptStep[] } {
  const { source } = start.formulas;
  let model = start;
  const solve = (): Outcome => source.at(["equation"], () => (model.solver as ProblemSolver).solve());
  if (!start.adaptation) return solve();
  const { options, firstMesh, modelOn } = start.adaptation;
  const reports: Outcome[] = [];
  const solveOn: Parameters<typeof adapt>[1] = (mesh, previous) => {
    if (mesh !== model.mesh) {
      model = during("assembly", () => modelOn(mesh));
      replace(model);
      if (previous) prolong(model.unknowns.whole, previous);
      else model.reset();
    }
    reports.push(solve());
    return { solution: model.unknowns.whole, indicators: model.adaptation?.indicator ?? [] };
  };
  const goesOn = isWarm && (options.tolerance === undefined || options.scale !== undefined);
  const { history } = source.at(["adapt"], () => adapt(goesOn ? start.mesh : firstMesh, solveOn, options));
  return { ...reports[reports.length - 1], adaptation: history };
}
