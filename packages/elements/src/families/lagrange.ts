import { latticeIndices } from "../cells/lattice.js";
import { type ReferenceCell, referenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import { isTensorCell, tensorProductElement } from "../definition/tensor-product.js";
import type { FiniteElement, Functional } from "../element/finite-element.js";
import { nodalValues, onAllEntities } from "../element/functionals.js";
import { polynomials } from "../element/space.js";
import type { Family } from "./family.js";
import { lineDofs, placeNodes } from "./nodes.js";

/** The values at the Lagrange nodes of a cell. */
export function valuesAtNodes(cell: ReferenceCell, degree: number, variant?: string): Functional[] {
  const indices = latticeIndices(cell.type, degree);
  return onAllEntities(cell, (place) => {
    const nodes = placeNodes(cell.type, degree, indices[place.entity[0]][place.entity[1]], variant);
    return nodalValues(place, Float64Array.from(nodes.flat()));
  });
}

function build(cell: ReferenceCell, degree: number, variant?: string): FiniteElement {
  if (isTensorCell(cell)) {
    const factor = build(referenceCell("interval"), degree, variant);
    return tensorProductElement(cell, factor, valuesAtNodes(cell, degree, variant), lineDofs(cell, degree));
  }
  const space = polynomials(cell.type, degree);
  return buildElement({ family: "Lagrange", space, functionals: valuesAtNodes(cell, degree, variant), sobolev: "H1" });
}

/** Continuous polynomials, known by their values at nodes. */
export const lagrangeFamily: Family = {
  name: "Lagrange",
  aliases: ["CG", "P", "Q", "Continuous Lagrange", "Continuous Galerkin", "Gauss-Lobatto-Legendre", "GLL"],
  lowestDegree: 1,
  lowDegreeAdvice: 'For constants on each cell, use "DG".',
  variants: ["lobatto", "equispaced"],
  build,
};
