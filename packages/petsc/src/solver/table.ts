import type { FunctionSpace } from "@weakform/assembly";
import { range } from "@weakform/runtime/internal";
import {
  CONVECTION_LEADS,
  type FieldDescription,
  leavesOf,
  NOTABLE_INERTIA,
  NOTABLE_REYNOLDS,
  type OperatorDescription,
  slenderness,
} from "@weakform/solvers/internal";

/** One of PETSc's preconditioners for some fields, which go by their places among the system's leaves. */
export interface Plan {
  readonly fields: readonly number[];
  /** What to call it in a message. */
  readonly name: string;
  /** Its own options, without the prefix that a split gives them. */
  readonly options: string;
  /** For a field split, its blocks in order. */
  readonly parts?: readonly Plan[];
  /** Set if the two fields are the parts of a complex one, whose equations are to be replaced by their sum and difference. */
  readonly isComplex?: boolean;
  /** Set for hypre's auxiliary-space Maxwell solver, which needs the discrete gradient. */
  readonly isMaxwell?: boolean;
  /** Set if it needs the rigid motions. */
  readonly needsModes?: boolean;
  /** Set if it will take so many iterations that factors are better, as long as they can be had. */
  readonly isSlow?: boolean;
}

const BOOMER = "-pc_type hypre";
const BOOMER_3D =
  `${BOOMER} -pc_hypre_boomeramg_strong_threshold 0.5 -pc_hypre_boomeramg_coarsen_type HMIS ` +
  "-pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4";
const GAMG = "-pc_type gamg -mg_levels_pc_type jacobi -pc_gamg_coarse_eq_limit 1000";
const AMS = "-pc_type hypre -pc_hypre_type ams";
const INCOMPLETE = "-pc_type asm -sub_pc_type ilu -sub_pc_factor_shift_type nonzero";
const JACOBI = "-pc_type jacobi";
const IN_TURN = "-pc_type fieldsplit -pc_fieldsplit_type multiplicative";
const SCHUR = "-pc_type fieldsplit -pc_fieldsplit_type schur -pc_fieldsplit_schur_fact_type upper";
/** Beyond these, multigrid for elasticity takes hundreds of iterations. */
const [MOST_INCOMPRESSIBILITY, MOST_SLENDERNESS] = [100, 5];

/** The options with a prefix on each name. */
export function prefixed(prefix: string, options: string): string {
  return options.replace(/(^|\s)-(?=[a-z])/g, `$1-${prefix}`);
}

/**
 * PETSc's counterpart of the method that the automatic choice takes for an operator, or nothing if only factors suit it.
 * @param first The place of the space's first leaf in the system, which may hold several stages.
 */
export function planFor(space: FunctionSpace, description: OperatorDescription, first: number): Plan | undefined {
  const leaves = leavesOf(space).map((part) => part.space);
  if (description.fields.some(({ isIndefinite }) => isIndefinite)) return undefined;
  const single = (field: number): Plan | undefined =>
    singleField(description.fields[field], leaves[field], first + field);
  const open = new Set(range(leaves.length));
  const plans: (Plan | undefined)[] = [];
  for (const [a, b] of [...open].flatMap((one) => [...open].map((other) => [one, other]))) {
    if (a === b || !open.has(a) || !open.has(b)) continue;
    if (description.isDivergenceCoupled(a, b))
      plans.push(saddlePoint(description.fields[a], single(a), first + b, space));
    else if (description.complexCoupling(a, b) === "mass") plans.push(inTurn([single(a), single(b)], true));
    else continue;
    for (const field of [a, b]) open.delete(field);
  }
  return inTurn([...plans, ...[...open].map(single)]);
}

/** Block Gauss-Seidel over some groups of fields, if each has a plan. */
export function inTurn(plans: readonly (Plan | undefined)[], isComplex = false): Plan | undefined {
  if (!plans.every((plan) => plan !== undefined)) return undefined;
  if (plans.length === 1) return plans[0];
  const name = `a field split by ${[...new Set(plans.map((plan) => plan.name))].join(" and ")}`;
  const isSlow = plans.some((plan) => plan.isSlow);
  return { fields: plans.flatMap(({ fields }) => fields), name, options: IN_TURN, parts: plans, isComplex, isSlow };
}

function boomerOn({ mesh }: FunctionSpace): string {
  return mesh.dimension === 3 ? BOOMER_3D : BOOMER;
}

/** The table for one field. */
export function singleField(
  { operator, peclet, incompressibility }: Pick<FieldDescription, "operator" | "peclet" | "incompressibility">,
  leaf: FunctionSpace,
  field: number,
): Plan | undefined {
  const { mesh } = leaf;
  const fields = [field];
  if (operator === "convection" || (peclet > CONVECTION_LEADS && ["diffusion", "elasticity"].includes(operator))) {
    return { fields, name: "incomplete LU", options: INCOMPLETE };
  }
  switch (operator) {
    case "mass":
      return { fields, name: "Jacobi's method", options: JACOBI };
    case "diffusion":
      return { fields, name: "hypre", options: boomerOn(leaf) };
    case "elasticity": {
      const isSlow = incompressibility > MOST_INCOMPRESSIBILITY || slenderness(mesh) > MOST_SLENDERNESS;
      return { fields, name: "GAMG", options: GAMG, needsModes: true, isSlow };
    }
    case "curl-curl":
      if (mesh.dimension < mesh.geometricDimension || leaf.leaves[0].copies > 1) return undefined;
      return { fields, name: "hypre's AMS", options: AMS, isMaxwell: true };
    default:
      return undefined;
  }
}

function saddlePoint(
  { operator, isStiff, reynolds, inertia }: FieldDescription,
  velocity: Plan | undefined,
  pressure: number,
  space: FunctionSpace,
): Plan | undefined {
  if (!velocity || operator === "curl-curl") return undefined;
  const eliminating = (complement: string, options: string): Plan => ({
    fields: [...velocity.fields, pressure],
    name: `a Schur complement with ${velocity.name}`,
    options: `${SCHUR} -pc_fieldsplit_schur_precondition ${complement}`,
    parts: [velocity, { fields: [pressure], name: "", options }],
    isSlow: velocity.isSlow,
  });
  // "selfp" is the complement with the velocity's diagonal in the place of its block. Under a mass term that is like a
  // Laplacian. Under viscosity its diagonal is like a mass matrix over the viscosity, however that jumps.
  if (!isStiff || operator === "mass") return eliminating("selfp", boomerOn(space));
  if (reynolds <= NOTABLE_REYNOLDS && inertia <= NOTABLE_INERTIA) return eliminating("selfp", JACOBI);
  const laplacian = prefixed("lsc_", `-ksp_type preonly ${boomerOn(space)}`);
  return { ...eliminating("self", `-pc_type lsc ${laplacian}`), isSlow: true };
}
