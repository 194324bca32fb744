import type { FiniteElement } from "@weakform/elements";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";

/** Joined sides need only be meshed nearly alike, so edges that differ by this fraction count as equal. */
const ALIKE = 1e-3;

/** Whether each edge is the same vector in all its cells. The vertices of a simplex ascend, so they agree on its sense. */
function isJoinedByTranslations(mesh: Mesh): boolean {
  const { coordinates, geometricDimension: axes } = mesh;
  const vectors = new Float64Array(mesh.entityCount(1) * axes).fill(Number.NaN);
  for (const block of mesh.blocks) {
    const { cell, count, nodes } = block;
    const edges = mesh.cellEntities(block, 1);
    const locals = cell.entities[1];
    const width = nodes.length / count;
    for (let flat = 0; flat < edges.length; flat++) {
      const first = Math.floor(flat / locals.length) * width;
      const [from, to] = locals[flat % locals.length];
      let length = 0;
      let difference = 0;
      for (let axis = 0; axis < axes; axis++) {
        const entry = coordinates[nodes[first + to] * axes + axis] - coordinates[nodes[first + from] * axes + axis];
        length += Math.abs(entry);
        difference += Math.abs(entry - vectors[edges[flat] * axes + axis]);
        vectors[edges[flat] * axes + axis] = entry;
      }
      if (difference > ALIKE * length) return false;
    }
  }
  return true;
}

/** Refuses an element whose unknowns would mean different things on two sides that a periodic mesh joins. */
export function checkPeriodicity(mesh: Mesh, { family, cell, functionals, pullback, transform }: FiniteElement): void {
  if (!mesh.isPeriodic) return;
  const hasCartesianDerivatives = functionals.some(
    ({ entity, frame, terms }) =>
      entity[0] < cell.dimension && !frame && terms.some(({ derivative }) => derivative.some((count) => count > 0)),
  );
  if (hasCartesianDerivatives && !isJoinedByTranslations(mesh)) {
    throw new InputError(
      `The ${family} element shares derivatives along the axes, so the sides of a periodic mesh must be joined by a ` +
        "translation, but these are turned or mirrored. Use Lagrange elements, or mesh the whole domain.",
    );
  }
  // Fluxes and normal derivatives change sign across a mirrored join; this throws if there is one.
  if (pullback === "contravariant" || transform) mesh.cellOrientations();
}
