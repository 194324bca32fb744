import type { Constraints, FunctionSpace } from "@weakform/assembly";
import { type LinearOperator, SingularMatrixError } from "@weakform/linalg";
import { norm, orthonormalBasis } from "@weakform/linalg/internal";
import { warn } from "@weakform/runtime";
import { isDisplacement } from "../spaces/modes.js";
import { leafNames, leavesOf } from "../spaces/parts.js";
import { singularAlong } from "../spaces/regularity.js";
import type { DeclaredNullSpace } from "./null-space.js";
import { UNHELD, WallMotions } from "./wall-motions.js";

/** Up to this multiple, the mesh's errors are a notable part of a motion's stiffness. */
const BARELY_HELD = 20;
/** A wall that a motion crosses at a larger angle may be meant to be oval, though its mesh cannot tell. */
const SURELY_ROUND = 0.01;

/** Refuses, or warns of, a rigid motion that is not declared, and that little but the mesh's errors holds. */
export function checkLooseWalls(
  operator: LinearOperator,
  { constraints, held }: { constraints: Constraints; held?: Uint8Array },
  { space, name, nullSpace }: { space: FunctionSpace; name: string; nullSpace?: DeclaredNullSpace },
): void {
  if (!constraints.wallSlack) return;
  const dot = space.ownership.dot.bind(space.ownership);
  for (const [leaf, part] of leavesOf(space).entries()) {
    const walls = new WallMotions(space, part, constraints);
    if (!isDisplacement(part.space) || !walls.hasCurvedWall) continue;
    const own = (vector: Float64Array): Float64Array => vector.subarray(part.offset, part.offset + part.space.dofCount);
    const declared = (nullSpace?.vectors ?? []).filter((vector) => space.mesh.ranks.some(norm(own(vector)) > 0));
    const free = walls.free();
    if (free.length <= declared.length) continue;
    const known = orthonormalBasis(declared, dot);
    for (const motion of free) {
      const whole = walls.embedded(walls.admissible(motion));
      const isDeclared = known.reduce((sum, unit) => sum + dot(unit, whole) ** 2, 0) > 0.99 * dot(whole, whole);
      const isHeld = space.mesh.ranks.some(held?.some((flag, dof) => flag === 1 && whole[dof] !== 0) ?? false);
      if (isDeclared || isHeld) continue;
      const ratio = walls.stiffnessRatio(operator, own(whole));
      if (!(ratio <= BARELY_HELD)) continue;
      const finding = `${leafNames(space, name)[leaf]} can turn or slide as a rigid body along a curved slip wall`;
      const option = space.leaves.length > 1 ? `{ ${part.name}: "rigidMotions" }` : '"rigidMotions"';
      const remedy = `Hold that motion by a further condition or by friction, or, without bounds, give nullSpace: ${option}.`;
      if (ratio <= UNHELD && walls.misfit(motion) <= SURELY_ROUND) {
        const { row, nullVector } = singularAlong(whole);
        const cause = "Only the mesh's errors, such as those in the wall's normals, hold it.";
        throw new SingularMatrixError(`The system is singular: ${finding}. ${cause} ${remedy}`, row, nullVector);
      }
      warn(
        `It seems that ${finding}. Little more than the mesh's errors holds it, so the solution may contain a false ` +
          `rotation of any size. ${remedy} If the wall's shape or a term is meant to hold it, refine the mesh at the wall.`,
      );
      break;
    }
  }
}
