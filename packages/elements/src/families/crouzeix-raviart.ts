import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { onEntities, pointValues } from "../element/functionals.js";
import { polynomials } from "../element/space.js";
import type { Family } from "./family.js";

function build({ type, dimension }: ReferenceCell): FiniteElement {
  const functionals = onEntities(type, dimension - 1, (facet) => pointValues(facet));
  return buildElement({ family: "CR", space: polynomials(type, 1), functionals, sobolev: "L2" });
}

/** Linears that are continuous only at the centroids of facets. */
export const crouzeixRaviartFamily: Family = {
  name: "CR",
  aliases: ["Crouzeix-Raviart"],
  cells: ["triangle", "tetrahedron"],
  lowestDegree: 1,
  highestDegree: 1,
  degreeIsOptional: true,
  build,
};
