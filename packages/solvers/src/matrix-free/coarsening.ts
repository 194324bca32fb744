import type { FunctionSpace } from "@weakform/assembly";
import { type Form, postOrder } from "@weakform/forms";
import { amg, direct, gmres } from "@weakform/iterative";
import { cycleSettings } from "@weakform/iterative/internal";
import type { Mesh, RegionSelector } from "@weakform/mesh";
import type { LevelPlan } from "../levels/levels.js";
import type { OperatorSource } from "../levels/source.js";
import { lowerDegrees } from "../spaces/context.js";
import { lowered, onMesh } from "../spaces/parts.js";

/** An assembled level is cheap beside the finest if it has no more than this share of the unknowns. */
const CHEAP_SHARE = 1 / 30;
/** By the mesh's dimension, the unknowns up to which the assembled level is factorised. */
const FACTORISED_UP_TO = [Infinity, Infinity, 40_000, 5000];
/** So many cycles on a cheap level leave the rate of the whole to the finer ones. */
const COARSE_CYCLES = 3;

/**
 * The levels that the automatic choice takes: coarser meshes while the lowest degree would still be large, then halved
 * degrees, and last factors or algebraic multigrid.
 * @param mayVary Whether the cycle need not be a linear map.
 */
export function automaticLevels({ space, forms }: OperatorSource, mayVary: boolean): LevelPlan {
  const spaces: FunctionSpace[] = [];
  let last = space;
  const isCheap = (own: FunctionSpace): boolean => lowered(own, () => 1).dofCount <= CHEAP_SHARE * space.dofCount;
  for (let mesh = parentFor(forms, last.mesh); mesh && !isCheap(last); mesh = parentFor(forms, mesh)) {
    last = onMesh(space, mesh);
    spaces.push(last);
  }
  spaces.push(...lowerDegrees(last, 2));
  const { dofCount } = spaces.at(-1) ?? space;
  const isRepeated = mayVary && dofCount <= CHEAP_SHARE * space.dofCount;
  const algebraic = isRepeated ? gmres({ iterations: COARSE_CYCLES, preconditioner: amg() }) : amg();
  const coarseSolver = dofCount <= FACTORISED_UP_TO[space.mesh.dimension] ? direct() : algebraic;
  return { ...cycleSettings({ coarseSolver }), spaces };
}

/** The mesh that one was refined from, if it is much smaller and the forms mean the same on it. */
function parentFor(forms: readonly Form[], mesh: Mesh): Mesh | undefined {
  const parent = mesh.parent?.mesh;
  if (!parent || 3 * parent.cellCount > mesh.cellCount) return undefined;
  if (mesh.geometryVersion() > 0 || parent.geometryVersion() > 0) return undefined;
  const integrals = forms.flatMap((form) => form.integrals);
  const isKnown = (region: RegionSelector): boolean =>
    Array.isArray(region)
      ? region.every(isKnown)
      : region === "boundary" || parent.regions.some(({ name, tag }) => region === name || region === tag);
  const hasRegions = integrals.every(
    ({ measure: { type, region, plus } }) =>
      type !== "point" && [region, plus].every((own) => own === undefined || isKnown(own as RegionSelector)),
  );
  // Data that vary within a region may have features that the coarser mesh cannot resolve.
  const hasData = postOrder(integrals.map(({ integrand }) => integrand)).some(
    (node) =>
      node.kind === "terminal" &&
      (node.source.role === "coefficient" || (node.source.role === "geometry" && node.source.quantity === "x")),
  );
  return hasRegions && !hasData ? parent : undefined;
}
