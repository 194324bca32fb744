import type { FiniteElement } from "@weakform/elements";
import type { Mesh } from "@weakform/mesh";
import { turnedSeams } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";

/** Refuses an element whose unknowns would mean different things on two sides that a periodic mesh joins. */
export function checkPeriodicity(mesh: Mesh, { family, cell, functionals, pullback, transform }: FiniteElement): void {
  if (!mesh.isPeriodic) return;
  const hasCartesianDerivatives = functionals.some(
    ({ entity, frame, terms }) =>
      entity[0] < cell.dimension && !frame && terms.some(({ derivative }) => derivative.some((count) => count > 0)),
  );
  if (hasCartesianDerivatives && turnedSeams(mesh).length > 0) {
    throw new InputError(
      `The ${family} element shares derivatives along the axes, so the sides of a periodic mesh must be joined by a ` +
        "translation, but these are turned or mirrored. Use Lagrange elements, or mesh the whole domain.",
    );
  }
  // Fluxes and normal derivatives change sign across a mirrored join; this throws if there is one.
  if (pullback === "contravariant" || transform) mesh.cellOrientations();
}
