import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { onAllEntities, tangentMoments } from "../element/functionals.js";
import type { Family } from "./family.js";
import { anisotropicSpace, nedelecSpace } from "./trimmed-spaces.js";

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = nedelecSpace(cell.type, degree);
  const functionals = onAllEntities(cell, (place) => {
    const [dimension] = place.entity;
    const isSimplex = cell.isSimplex || dimension < 2;
    return tangentMoments(
      place,
      space,
      isSimplex ? degree - dimension : anisotropicSpace(place.type, degree - 1, degree - 2),
    );
  });
  return buildElement({ family: "N1curl", space, functionals, sobolev: "Hcurl" });
}

/** Edge elements: the smallest H(curl) space that holds the gradients of Lagrange of the same degree. */
export const nedelecFirstKindFamily: Family = {
  name: "N1curl",
  aliases: ["N1E", "Nedelec", "Nedelec 1st kind H(curl)", "Nedelec first kind", "RTE", "RTCE", "NCE"],
  cells: ["triangle", "tetrahedron", "quadrilateral", "hexahedron"],
  lowestDegree: 1,
  lowDegreeAdvice: "The lowest-order edge element has degree 1 here.",
  build,
};
