import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement, Functional } from "../element/finite-element.js";
import { interiorOf, normalMoments, onEntities, tangentMoments } from "../element/functionals.js";
import { type PolynomialSpace, polynomials } from "../element/space.js";
import type { Family } from "./family.js";
import { nedelecSpace } from "./trimmed-spaces.js";

/** The moments that determine a vector polynomial with no flux through any facet. */
export function fluxFreeMoments(space: PolynomialSpace): Functional[] {
  const { cell, degree } = space;
  return degree > 1 ? tangentMoments(interiorOf(cell), space, nedelecSpace(cell.type, degree - 1)) : [];
}

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = polynomials(cell.type, degree, { vector: true });
  const fluxes = onEntities(cell.type, cell.dimension - 1, (facet) => normalMoments(facet, space, degree));
  return buildElement({ family: "BDM", space, functionals: [...fluxes, ...fluxFreeMoments(space)], sobolev: "Hdiv" });
}

/** All vector polynomials, with a continuous normal component. */
export const brezziDouglasMariniFamily: Family = {
  name: "BDM",
  aliases: ["Brezzi-Douglas-Marini", "BDMF", "N2F", "N2div", "Nedelec 2nd kind H(div)"],
  cells: ["triangle", "tetrahedron"],
  lowestDegree: 1,
  build,
};
