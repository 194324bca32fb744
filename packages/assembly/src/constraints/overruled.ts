import { warn } from "@weakform/runtime";
import type { Condition } from "./api.js";

/** The unknowns that a condition fixes, with the values that it asks for. */
export interface Demand {
  readonly dofs: number[];
  readonly values: number[];
}

/** Two values are the same if they differ by this share of the largest that is asked for. */
const ALIKE = 1e-9;

/** Warns of a condition that later ones replace at every unknown, and by other values. */
export function warnOfOverruled(
  conditions: readonly Condition[],
  demands: readonly Demand[],
  imposed: Float64Array,
): void {
  if (demands.length < 2) return;
  const winners = new Int32Array(imposed.length);
  for (const [index, { dofs }] of demands.entries()) for (let k = 0; k < dofs.length; k++) winners[dofs[k]] = index;
  for (const [index, { dofs, values }] of demands.entries()) {
    if (dofs.some((dof) => winners[dof] === index)) continue;
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (dofs.every((dof, k) => Math.abs(imposed[dof] - values[k]) <= ALIKE * largest)) continue;
    const { region, part } = conditions[index];
    const place = [region].flat().some((member) => typeof member === "function") ? "" : ` on ${JSON.stringify(region)}`;
    const joined = part.whole.mesh.isPeriodic ? " Sides that are joined periodically share their unknowns." : "";
    warn(
      `Dirichlet condition ${index + 1}${place} has no effect: later ones give all its unknowns other values. ` +
        `Put the narrower condition last.${joined}`,
    );
  }
}
