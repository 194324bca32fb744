import type { LinearSolver } from "@weakform/solvers";
import { expandedOptions } from "../binding/option-lines.js";
import type { Session } from "../binding/session.js";
import { checkPetscOptions } from "./options.js";
import { PreparedPetsc } from "./prepared.js";

/** The solver with some options, followed by those of the whole run. */
export function solverIn(world: Session, own: string): LinearSolver {
  checkPetscOptions(own);
  const options = `${own} ${world.options}`.trim().replace(/\s+/g, " ");
  const expanded = expandedOptions(world.library, options);
  return {
    description: `PETSc${options && ` (${options})`}`,
    isDistributed: true,
    setUp: (matrix, context = {}) => new PreparedPetsc(world, expanded, matrix, context),
  };
}
