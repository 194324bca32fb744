import { assembleVector, type Constraints, type Field, type TimeOptions } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import type { LinearOperator } from "@weakform/linalg";
import { warn } from "@weakform/runtime";
import { elementOf, leafNames, leavesOf } from "../spaces/parts.js";
import { grossForces, MOST_IMBALANCE } from "../system/null-space.js";
import { inField } from "./equation.js";

/**
 * Warns if a scalar field is fixed at one point, and that point bears a load. Such a pin is meant to choose a constant,
 * but it also swallows whatever the data lack of a balance.
 */
export function warnOfLoadedPins(
  equation: Form,
  unknown: Field,
  operator: LinearOperator,
  { dofs }: Constraints,
  time: TimeOptions,
): void {
  const { space, values } = unknown;
  if (space.mesh.dimension < 2 || space.sharing) return;
  for (const [leaf, { space: part, offset }] of leavesOf(space).entries()) {
    const end = offset + part.dofCount;
    const pins = dofs.filter((dof) => dof >= offset && dof < end);
    if (pins.length !== 1 || part.shape.length > 0 || elementOf(part).family !== "Lagrange") continue;
    const reaction = Math.abs(
      assembleVector(equation.rank === 2 ? inField(equation, unknown) : equation, time)[pins[0]],
    );
    const gross = grossForces(operator, values)
      .subarray(offset, end)
      .reduce((sum, force) => sum + force, 0);
    if (reaction <= MOST_IMBALANCE * gross) continue;
    warn(
      `${leafNames(space, unknown.name ?? "the unknown")[leaf]} is fixed at one point only, which acts as a source of ` +
        `${reaction.toPrecision(2)}. If it is meant only to choose a constant, the data is out of balance: sources and ` +
        "boundary fluxes must add up to zero, as must the flow into an enclosure.",
    );
  }
}
