import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { moments, ofNormalDerivative, onEntities, pointValues } from "../element/functionals.js";
import { polynomials } from "../element/space.js";
import type { Family } from "./family.js";

function build({ type, dimension }: ReferenceCell): FiniteElement {
  const space = polynomials(type, 2);
  const functionals = [
    // The mean over a vertex is the value there.
    ...onEntities(type, dimension - 2, (ridge) => moments(ridge, space, 0)),
    ...onEntities(type, dimension - 1, (facet) => ofNormalDerivative(facet, pointValues(facet))),
  ];
  return buildElement({ family: "Morley", space, functionals, sobolev: "L2" });
}

/** The non-conforming quadratic for fourth-order problems. It does not converge for second-order ones. */
export const morleyFamily: Family = {
  name: "Morley",
  aliases: ["MOR"],
  cells: ["triangle", "tetrahedron"],
  lowestDegree: 2,
  highestDegree: 2,
  degreeIsOptional: true,
  build,
};
