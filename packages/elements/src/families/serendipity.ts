import type { ReferenceCell } from "../cells/reference-cell.js";
import { referenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { moments, onAllEntities, pointValues } from "../element/functionals.js";
import { selectPolynomials } from "../element/space.js";
import { total } from "../polynomials/dubiner.js";
import type { Family } from "./family.js";

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = selectPolynomials(cell, degree, 1, (degrees) => total(degrees.filter((own) => own > 1)) <= degree);
  const functionals = onAllEntities(cell, (place) => {
    const testDegree = degree - 2 * place.entity[0];
    if (place.type === "point") return pointValues(place);
    if (testDegree < 0) return [];
    const tests = selectPolynomials(
      referenceCell(place.type),
      testDegree,
      1,
      (degrees) => total(degrees) <= testDegree,
    );
    return moments(place, space, tests);
  });
  return buildElement({ family: "Serendipity", space, functionals, sobolev: "H1" });
}

/** The continuous polynomials of superlinear degree at most k: exponents of 1 do not count. */
export const serendipityFamily: Family = {
  name: "Serendipity",
  aliases: ["S"],
  cells: ["interval", "quadrilateral", "hexahedron"],
  lowestDegree: 1,
  build,
};
