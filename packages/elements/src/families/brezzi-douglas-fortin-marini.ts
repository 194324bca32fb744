import type { ReferenceCell } from "../cells/reference-cell.js";
import { referenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { normalMoments, onEntities } from "../element/functionals.js";
import { polynomials, selectPolynomials } from "../element/space.js";
import { fluxFreeMoments } from "./brezzi-douglas-marini.js";
import type { Family } from "./family.js";

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = polynomials(cell.type, degree, { vector: true });
  const fluxes = onEntities(cell.type, cell.dimension - 1, (facet) => normalMoments(facet, space, degree - 1));
  const constraints = onEntities(cell.type, cell.dimension - 1, (facet) => {
    const highest = selectPolynomials(referenceCell(facet.type), degree, 1, ([own]) => own === degree);
    return normalMoments(facet, space, highest);
  });
  const functionals = [...fluxes, ...fluxFreeMoments(space)];
  return buildElement({ family: "BDFM", space, functionals, constraints, sobolev: "Hdiv" });
}

/** The vector polynomials whose normal component on each facet is of one degree less. */
export const brezziDouglasFortinMariniFamily: Family = {
  name: "BDFM",
  aliases: ["Brezzi-Douglas-Fortin-Marini"],
  cells: ["triangle", "tetrahedron"],
  lowestDegree: 1,
  build,
};
