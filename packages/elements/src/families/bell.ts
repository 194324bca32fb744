import type { ReferenceCell } from "../cells/reference-cell.js";
import { referenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { moments, ofNormalDerivative, onEntities } from "../element/functionals.js";
import { polynomials, selectPolynomials } from "../element/space.js";
import type { Family } from "./family.js";
import { vertexJets } from "./vertex-jets.js";

function build({ type }: ReferenceCell): FiniteElement {
  const space = polynomials(type, 5);
  const quarticLegendre = selectPolynomials(referenceCell("interval"), 4, 1, ([own]) => own === 4);
  const constraints = onEntities(type, 1, (edge) => ofNormalDerivative(edge, moments(edge, space, quarticLegendre)));
  return buildElement({ family: "Bell", space, functionals: vertexJets(type, 2), constraints, sobolev: "H2" });
}

/** The quintics whose normal derivative is cubic on each edge: Argyris without its edge dofs. */
export const bellFamily: Family = {
  name: "Bell",
  aliases: [],
  cells: ["triangle"],
  lowestDegree: 5,
  highestDegree: 5,
  degreeIsOptional: true,
  build,
};
