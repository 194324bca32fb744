import type { LinearSolver } from "@weakform/solvers";
import { world } from "./start.js";

/**
 * A solver by PETSc, on one rank or across those of a distributed mesh.
 * @param options As on PETSc's command line: "-ksp_type cg -pc_type hypre". Without a `-pc_type`, a method is chosen.
 */
export function petsc(options = ""): LinearSolver {
  return world().solver(options);
}
