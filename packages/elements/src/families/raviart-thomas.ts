import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { interiorOf, normalMoments, onEntities, tangentMoments } from "../element/functionals.js";
import type { Family } from "./family.js";
import { anisotropicSpace, raviartThomasSpace } from "./trimmed-spaces.js";

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = raviartThomasSpace(cell.type, degree);
  const interiorTests = cell.isSimplex ? degree - 2 : anisotropicSpace(cell.type, degree - 2, degree - 1);
  const functionals = [
    ...onEntities(cell.type, cell.dimension - 1, (facet) => normalMoments(facet, space, degree - 1)),
    ...tangentMoments(interiorOf(cell), space, interiorTests),
  ];
  return buildElement({ family: "RT", space, functionals, sobolev: "Hdiv" });
}

/** The smallest H(div) space whose divergence is all of DG of one degree less. */
export const raviartThomasFamily: Family = {
  name: "RT",
  aliases: ["Raviart-Thomas", "RTF", "N1F", "N1div", "Nedelec 1st kind H(div)", "RTCF", "NCF"],
  cells: ["triangle", "tetrahedron", "quadrilateral", "hexahedron"],
  lowestDegree: 1,
  lowDegreeAdvice: "The element that some papers call RT0 has degree 1 here.",
  build,
};
