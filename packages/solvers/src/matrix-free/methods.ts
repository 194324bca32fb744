import type { FunctionSpace } from "@weakform/assembly";
import type { Preconditioner } from "@weakform/iterative";
import { cycleSettings } from "@weakform/iterative/internal";
import { range } from "@weakform/runtime/internal";
import type { FieldDescription, OperatorDescription } from "../automatic/description.js";
import { blockGaussSeidel } from "../automatic/table.js";
import { FormMultigrid } from "../levels/form-multigrid.js";
import { lowerDegrees } from "../spaces/context.js";
import { elementOf, leavesOf } from "../spaces/parts.js";
import { automaticLevels } from "./coarsening.js";
import { pressureElimination } from "./pressure.js";

/** A cycle without matrices, as a recipe. */
export interface CycleRecipe extends Preconditioner {
  setUp(...given: Parameters<Preconditioner["setUp"]>): FormMultigrid;
}

/** A preconditioner that needs no entries, for some fields, and what it is for. */
export interface FreeMethod {
  readonly fields: readonly string[];
  readonly preconditioner: Preconditioner;
  readonly reason: string;
  /** For a single field: the cycle for an iteration in single precision, which need not be a linear map. */
  readonly cycle?: CycleRecipe;
}

/** Beyond this Péclet number, Chebyshev steps no longer smooth. */
const MOST_PECLET = 1;
/** From here on, a pressure's Schur complement is not like a mass matrix. */
const MOST_INERTIA = 1000;

/**
 * The method for one copy of a space, or else what it is in the operator that needs entries.
 * @param complementWeights Gives the weight of a pressure in its Schur complement, for each cell.
 */
export function freeMethodFor(
  space: FunctionSpace,
  names: readonly string[],
  description: OperatorDescription,
  complementWeights: (velocity: number, pressure: number) => Float64Array,
): FreeMethod | string {
  const leaves = leavesOf(space).map((part) => part.space);
  const methods: (FreeMethod | string)[] = [];
  const open = new Set(range(leaves.length));
  for (const [u, p] of [...open].flatMap((a) => [...open].map((b) => [a, b]))) {
    const { isStiff, inertia } = description.fields[u];
    if (!(u !== p && open.has(u) && open.has(p) && isStiff && description.isDivergenceCoupled(u, p))) continue;
    for (const field of [u, p]) open.delete(field);
    const velocity = singleField(description.fields[u], leaves[u], names[u]);
    if (typeof velocity === "string") return velocity;
    if (inertia > MOST_INERTIA) return "incompressible flow with inertia";
    const first = { field: names[u], solver: velocity.preconditioner };
    methods.push({
      fields: [names[u], names[p]],
      preconditioner: pressureElimination(
        first,
        names[p],
        () => complementWeights(u, p),
        description.fields[p].isStiff === true,
      ),
      reason: `${velocity.reason} with a pressure`,
    });
  }
  for (const field of open) methods.push(singleField(description.fields[field], leaves[field], names[field]));
  return methods.find((method) => typeof method === "string") ?? oneAfterAnother(methods as FreeMethod[]);
}

/** Block Gauss-Seidel over some groups of fields. */
export function oneAfterAnother(methods: readonly FreeMethod[]): FreeMethod {
  if (methods.length === 1) return methods[0];
  return blockGaussSeidel(methods);
}

function singleField(description: FieldDescription, leaf: FunctionSpace, name: string): FreeMethod | string {
  const { operator, isIndefinite, peclet } = description;
  if (elementOf(leaf).global) return "an unknown that all cells share";
  if (isIndefinite) return "an indefinite operator";
  if (operator === "convection" || peclet > MOST_PECLET) return "strong convection";
  if (operator === "curl-curl" || operator === "div-div") return `a ${operator} operator`;
  if (operator === "multiplier" || operator === "other") return "an operator of this kind";
  const isMass = operator === "mass";
  const hasLevels = !isMass && (lowerDegrees(leaf).length > 0 || leaf.mesh.parent !== undefined);
  const recipe = (mayVary: boolean): CycleRecipe => ({
    description: hasLevels ? "matrix-free multigrid" : "matrix-free Chebyshev steps",
    setUp: (matrix, context = {}) =>
      new FormMultigrid("multigrid", matrix, context, (source) =>
        hasLevels ? automaticLevels(source, mayVary) : { ...cycleSettings({}), spaces: [] },
      ),
  });
  const reason = isMass ? "a leading mass term" : operator;
  return { fields: [name], preconditioner: recipe(false), cycle: recipe(true), reason };
}
