import { DenseLU, DenseMatrix } from "@weakform/linalg";
import { range } from "@weakform/runtime/internal";
import { latticeIndices, productIndices } from "../cells/lattice.js";
import type { ReferenceCell } from "../cells/reference-cell.js";
import { mapPoints, referenceCell } from "../cells/reference-cell.js";
import { type CellType, simplexFactors } from "../cells/topology.js";
import { buildElement } from "../definition/define.js";
import { isTensorCell, tensorProductElement } from "../definition/tensor-product.js";
import type { FiniteElement, Functional } from "../element/finite-element.js";
import { type EntityPlace, onAllEntities, weightedValues } from "../element/functionals.js";
import { polynomials } from "../element/space.js";
import { total } from "../polynomials/dubiner.js";
import type { Family } from "./family.js";
import { lineDofs, placeNodes } from "./nodes.js";

/** Appends to the coordinates of each simplex factor what they lack of `whole`. */
function barycentric(type: CellType, coordinates: number[], whole: number): number[][] {
  const rest = [...coordinates];
  return simplexFactors(type).map((dimension) => {
    const part = rest.splice(0, dimension);
    return [...part, whole - total(part)];
  });
}

/** The Bernstein polynomials (rows) at the well-spaced nodes (columns), both in the order of the lattice. */
function collocation(type: CellType, degree: number, indices: number[][], nodes: number[][]): DenseMatrix {
  const factorials = [1];
  for (const k of range(degree)) factorials.push(factorials[k] * (k + 1));
  const coordinates = nodes.map((node) => barycentric(type, node, 1).flat());
  const scale = factorials[degree] ** simplexFactors(type).length;
  const rows = indices.map((index) => {
    const powers = barycentric(type, index, degree).flat();
    return coordinates.map((x) =>
      powers.reduce((product, power, k) => (product * x[k] ** power) / factorials[power], scale),
    );
  });
  return DenseMatrix.fromRows(rows);
}

/** The coefficients of an entity's own Bernstein polynomials, from the values at the nodes of its closure. */
export function bernsteinCoefficients(place: EntityPlace, degree: number): Functional[] {
  const interiorCount = productIndices(place.type, degree - 1, 1).length;
  if (interiorCount === 0) return [];
  const indices = latticeIndices(place.type, degree).flat(2);
  const nodes = placeNodes(place.type, degree, indices);
  const inverse = new DenseLU(collocation(place.type, degree, indices, nodes)).inverse().transpose();
  const weights = range(interiorCount).map((k) => inverse.row(indices.length - interiorCount + k));
  return weightedValues(place, mapPoints(place.cell.entityMap(...place.entity), nodes.flat(), nodes.length), weights);
}

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = polynomials(cell.type, degree);
  const functionals = onAllEntities(cell, (place) => bernsteinCoefficients(place, degree));
  if (!isTensorCell(cell)) return buildElement({ family: "Bernstein", space, functionals, sobolev: "H1" });
  return tensorProductElement(cell, build(referenceCell("interval"), degree), functionals, lineDofs(cell, degree));
}

/** The Lagrange space in a basis that is non-negative and sums to one, so that a function lies between its dofs. */
export const bernsteinFamily: Family = {
  name: "Bernstein",
  aliases: ["Bernstein-Bezier"],
  lowestDegree: 1,
  // Finding coefficients from values loses about one bit for each degree in each factor.
  highestDegree: ({ type }) => Math.min(20, 30 / simplexFactors(type).length),
  build,
};
