import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { onAllEntities, tangentMoments } from "../element/functionals.js";
import { polynomials } from "../element/space.js";
import type { Family } from "./family.js";
import { raviartThomasSpace } from "./trimmed-spaces.js";

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = polynomials(cell.type, degree, { vector: true });
  const functionals = onAllEntities(cell, (place) => {
    const [dimension] = place.entity;
    if (dimension === 0 || dimension > degree) return [];
    return tangentMoments(
      place,
      space,
      dimension === 1 ? degree : raviartThomasSpace(place.type, degree + 1 - dimension),
    );
  });
  return buildElement({ family: "N2curl", space, functionals, sobolev: "Hcurl" });
}

/** All vector polynomials, with a continuous tangential part. */
export const nedelecSecondKindFamily: Family = {
  name: "N2curl",
  aliases: ["N2E", "Nedelec 2nd kind H(curl)", "Nedelec second kind", "BDME"],
  cells: ["triangle", "tetrahedron"],
  lowestDegree: 1,
  build,
};
