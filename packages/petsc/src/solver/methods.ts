import type { FunctionSpace } from "@weakform/assembly";
import type { SparseMatrix } from "@weakform/linalg";
import { WeakformError } from "@weakform/runtime";
import type { SolverContext } from "@weakform/solvers";
import { originOf } from "@weakform/solvers/internal";
import { tracesOf, withDescriptions } from "./description.js";
import type { Layout } from "./layout.js";
import { namesIn } from "./options.js";
import { splitNameOf } from "./splits.js";
import { inTurn, type Plan, planFor, prefixed, singleField } from "./table.js";

/** The absolute tolerance is off, since units must not matter. */
const COMMON = "-ksp_rtol 1e-10 -ksp_atol 0";
/** Pivoting in a saddle point needs more room than MUMPS foresees. */
const DIRECT = "-ksp_type preonly -pc_type lu -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100";
const KRYLOV = "-ksp_type gmres -ksp_pc_side right";
/** By the mesh's dimension, the number of unknowns up to which a system is factorised. */
const DIRECT_UP_TO = [Infinity, Infinity, 100_000, 20_000];
/** The same, for a system on which iterations are slow. */
const SLOW_DIRECT_UP_TO = [Infinity, Infinity, 2_000_000, 300_000];
/** The same, for a system on which an iteration has failed. */
const RESCUE_UP_TO = [Infinity, Infinity, 10_000_000, 1_000_000];

/** One way to solve: all of its options, and what to call it. */
export interface Method {
  readonly options: string;
  readonly name: string;
  /** Given if the preconditioner was chosen for the operator. */
  readonly plan?: Plan;
  /** Set if its answers are to be corrected until their error is small too, and not only their residual. */
  readonly isSettled?: boolean;
}

/** The methods to try in turn. The user's options come last, and so win. All ranks must ask at the same point. */
export function methodsFor(given: string, context: SolverContext, layout: Layout, share: SparseMatrix): Method[] {
  const method = (name: string, own: string): Method => ({ name, options: `${COMMON} ${own} ${given}` });
  if (namesIn(given).includes("pc_type")) return [method("the given method", "")];
  const direct = method("MUMPS", DIRECT);
  const { space, totalCount } = layout;
  if (!space || totalCount <= DIRECT_UP_TO[space.mesh.dimension]) return [direct];
  const { dimension } = space.mesh;
  const plan = planOf(space, context, layout, share);
  const isPlain = space.leaves.length === 1 && !plan?.isMaxwell;
  // In two dimensions, factors are cheap beside the many iterations that a block method takes.
  const isSlow = plan?.isSlow || (dimension === 2 && !isPlain);
  if (!plan || (isSlow && totalCount <= SLOW_DIRECT_UP_TO[dimension])) return [direct];
  const rescues = totalCount <= RESCUE_UP_TO[dimension] ? [direct] : [];
  const limit = rescues.length === 0 ? 3000 : isPlain ? 300 : 600;
  const iteration = `${KRYLOV} -ksp_gmres_restart ${isPlain ? 50 : 100} -ksp_max_it ${limit}`;
  const isSettled = !isPlain && !namesIn(given).includes("ksp_rtol");
  const krylov = namesIn(given).includes("ksp_type") ? "" : iteration;
  return [{ ...method(plan.name, `${krylov} ${optionsOf(plan, space)}`), plan, isSettled }, ...rescues];
}

function planOf(space: FunctionSpace, context: SolverContext, layout: Layout, share: SparseMatrix): Plan | undefined {
  const origin = originOf(context);
  if (!origin || origin.rows) return guessedPlan(space);
  const signs = tracesOf(layout, share).map((trace) => (trace < 0 ? -1 : 1));
  try {
    const plan = withDescriptions(origin.making(), signs, (own, stages) =>
      inTurn(stages.map((description, stage) => planFor(own, description, stage * own.leaves.length))),
    );
    // The sums of a complex field's equations take no account of ties or of null vectors.
    const isTied = layout.max(origin.making().constraints.tiedDofs.length) > 0;
    return plan && complexPairsIn(plan).length > 0 && (isTied || context.nullSpace) ? undefined : plan;
  } catch (error) {
    // A coefficient may be undefined in the middle of a cell, where the form's own rule has no point.
    if (error instanceof WeakformError) return guessedPlan(space);
    throw error;
  }
}

/** For a matrix that comes without its form, only one Lagrange field is taken to suit multigrid. */
function guessedPlan(space: FunctionSpace): Plan | undefined {
  const [{ dofMap, copies }, other] = space.leaves;
  if (other || dofMap.elements[0].family !== "Lagrange") return undefined;
  const plan = singleField(
    { operator: copies > 1 ? "elasticity" : "diffusion", peclet: 0, incompressibility: 0 },
    space,
    0,
  );
  return plan && { ...plan, isSlow: false };
}

/** The pairs of fields that a plan takes as the parts of a complex one. */
export function complexPairsIn({ fields, isComplex, parts = [] }: Plan): (readonly number[])[] {
  return isComplex ? [fields] : parts.flatMap(complexPairsIn);
}

function optionsOf({ options, parts = [] }: Plan, space: FunctionSpace): string {
  const ofParts = parts.map((part) =>
    prefixed(`fieldsplit_${splitNameOf(part, space)}_`, `-ksp_type preonly ${optionsOf(part, space)}`),
  );
  return [options, ...ofParts].join(" ");
}
