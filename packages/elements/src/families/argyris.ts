import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { interiorOf, moments, ofNormalDerivative, onEntities, pointValues } from "../element/functionals.js";
import { polynomials } from "../element/space.js";
import type { Family } from "./family.js";
import { interiorNodes } from "./nodes.js";
import { vertexJets } from "./vertex-jets.js";

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = polynomials(cell.type, degree);
  const onEdges = onEntities(cell.type, 1, (edge) => [
    ...ofNormalDerivative(edge, pointValues(edge, interiorNodes("interval", degree - 3))),
    ...moments(edge, space, degree - 6),
  ]);
  const functionals = [...vertexJets(cell.type, 2), ...onEdges, ...moments(interiorOf(cell), space, degree - 6)];
  return buildElement({ family: "Argyris", space, functionals, sobolev: "H2" });
}

/** Polynomials with a continuous gradient, and second derivatives that are continuous at the vertices. */
export const argyrisFamily: Family = {
  name: "Argyris",
  aliases: ["ARG"],
  cells: ["triangle"],
  lowestDegree: 5,
  highestDegree: 10,
  degreeIsOptional: true,
  build,
};
