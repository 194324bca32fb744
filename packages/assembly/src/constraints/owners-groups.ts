import type { SharedUnknowns } from "../spaces/shared-unknowns.js";
import type { ConstrainedGroup } from "./elimination.js";

/** The groups as the owners of their unknowns have them. A group lies on one entity, so its numbers differ alike everywhere. */
export function ownersGroups(sharing: SharedUnknowns, groups: readonly ConstrainedGroup[]): ConstrainedGroup[] {
  const [width] = sharing.ranks.max([groups.reduce((most, { dofs }) => Math.max(most, dofs.length), 0)]);
  if (width === 0) return [];
  const columnsOf = (entry: (group: ConstrainedGroup, i: number, j: number) => number): Float64Array[] =>
    Array.from({ length: width }, (_, j) => {
      const column = new Float64Array(sharing.owners.length).fill(Number.NaN);
      for (const group of groups.filter(({ dofs }) => j < dofs.length)) {
        for (const [i, dof] of group.dofs.entries()) column[dof] = entry(group, i, j);
      }
      sharing.update(column);
      return column;
    });
  const distances = columnsOf(({ dofs }, i, j) => dofs[j] - dofs[i]);
  const entries = columnsOf(({ dofs, projector }, i, j) => projector[i * dofs.length + j]);
  const agreed: ConstrainedGroup[] = [];
  for (let first = distances[0].indexOf(0); first >= 0; first = distances[0].indexOf(0, first + 1)) {
    const dofs = distances.map((column) => first + column[first]).filter(Number.isFinite);
    agreed.push({ dofs, projector: Float64Array.from(dofs.flatMap((dof) => dofs.map((_, j) => entries[j][dof]))) });
  }
  return agreed;
}
