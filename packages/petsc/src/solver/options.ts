import { FunctionSpace } from "@weakform/assembly";
import { InputError } from "@weakform/runtime";
import type { SolverContext } from "@weakform/solvers";

/** The absolute tolerance is off, since units must not matter. */
const COMMON = "-ksp_rtol 1e-10 -ksp_atol 0";
/** Pivoting in a saddle point needs more room than MUMPS foresees. */
const DIRECT = "-ksp_type preonly -pc_type lu -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100";
const KRYLOV = "-ksp_type gmres -ksp_gmres_restart 50 -ksp_pc_side right -ksp_max_it 300";
const BOOMER = "-pc_type hypre";
const BOOMER_3D =
  `${BOOMER} -pc_hypre_boomeramg_strong_threshold 0.5 -pc_hypre_boomeramg_coarsen_type HMIS ` +
  "-pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4";
const GAMG = "-pc_type gamg -mg_levels_pc_type jacobi -pc_gamg_coarse_eq_limit 1000";
/** By the mesh's dimension, the number of unknowns up to which a system is factorised. */
const DIRECT_UP_TO = [Infinity, Infinity, 100_000, 20_000];
/** The same, for a system on which multigrid has failed. */
const RESCUE_UP_TO = [Infinity, Infinity, 10_000_000, 1_000_000];

/** One way to solve: all of its options, and what to call it. */
export interface Method {
  readonly options: string;
  readonly name: string;
}

/** Refuses what is not a line of options. */
export function checkPetscOptions(options: string): void {
  if (typeof options === "string" && /^\s*(-[a-z]|$)/i.test(options)) return;
  throw new InputError(
    `Expected PETSc's options as text, such as "-ksp_type cg -pc_type hypre", but got ${JSON.stringify(options)}.`,
  );
}

/** The names in a line of options, without their dashes. */
export function namesIn(options: string): string[] {
  return [...options.replace(/"[^"]*"/g, "").matchAll(/(?:^|\s)-([a-z]\S*)/gi)].map(([, name]) => name);
}

/** The methods to try in turn. The user's options come last, and so win. */
export function methodsFor(given: string, { space }: SolverContext, unknowns: number): Method[] {
  const method = (name: string, own: string): Method => ({ name, options: `${COMMON} ${own} ${given}` });
  if (namesIn(given).includes("pc_type")) return [method("the given method", "")];
  const direct = method("MUMPS", DIRECT);
  if (!(space instanceof FunctionSpace) || space.leaves.length > 1) return [direct];
  const { dimension } = space.mesh;
  const [{ dofMap, copies }] = space.leaves;
  if (dofMap.elements[0].family !== "Lagrange" || !(unknowns > DIRECT_UP_TO[dimension])) return [direct];
  const krylov = namesIn(given).includes("ksp_type") ? "" : KRYLOV;
  const [name, multigrid] = copies > 1 ? ["GAMG", GAMG] : ["hypre", dimension === 3 ? BOOMER_3D : BOOMER];
  return [method(name, `${krylov} ${multigrid}`), ...(unknowns <= RESCUE_UP_TO[dimension] ? [direct] : [])];
}
