import type { ReferenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { moments, onAllEntities, pointValues } from "../element/functionals.js";
import { polynomials } from "../element/space.js";
import { bernsteinCoefficients } from "./bernstein.js";
import type { Family } from "./family.js";
import { interiorNodes } from "./nodes.js";
import { vertexJets } from "./vertex-jets.js";

function build(cell: ReferenceCell, degree: number, variant?: string): FiniteElement {
  const space = polynomials(cell.type, degree);
  const values = onAllEntities(cell, (place) => {
    if (place.type === "point") return [];
    if (place.type === "interval") return moments(place, space, degree - 4);
    return variant === "bernstein"
      ? bernsteinCoefficients(place, degree)
      : pointValues(place, interiorNodes(place.type, degree));
  });
  const functionals = [...vertexJets(cell.type, 1), ...values];
  return buildElement({ family: "Hermite", space, functionals, sobolev: cell.dimension === 1 ? "H2" : "H1" });
}

/** Continuous polynomials whose gradient is continuous at the vertices. */
export const hermiteFamily: Family = {
  name: "Hermite",
  aliases: ["HER", "Cubic Hermite"],
  cells: ["interval", "triangle", "tetrahedron"],
  lowestDegree: 3,
  highestDegree: 10,
  variants: ["nodal", "bernstein"],
  degreeIsOptional: true,
  build,
};
