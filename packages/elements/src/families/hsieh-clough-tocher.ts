import { DenseMatrix, nullSpace } from "@weakform/linalg";
import type { ReferenceCell } from "../cells/reference-cell.js";
import { centroid, mapPoints } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { ofNormalDerivative, onEntities, pointValues } from "../element/functionals.js";
import type { PolynomialSpace } from "../element/space.js";
import { orthonormalExpansion } from "../polynomials/expansion.js";
import { splitExpansion } from "../polynomials/split-expansion.js";
import { quadrature } from "../quadrature/quadrature.js";
import type { Family } from "./family.js";
import { vertexJets } from "./vertex-jets.js";

/** The piecewise cubics whose value and gradient do not jump across the three inner edges. */
function smoothCubics(cell: ReferenceCell): PolynomialSpace {
  const cubics = orthonormalExpansion(cell, 3);
  const expansion = splitExpansion(cell, cubics);
  const origin = centroid(cell);
  const along = quadrature("interval", 6).points;
  const jumps = cell.vertices.flatMap((vertex, corner) => {
    const points = mapPoints({ origin, axes: [vertex.map((x, axis) => x - origin[axis])] }, along, along.length);
    const rows = [
      [0, 0],
      [1, 0],
      [0, 1],
    ].flatMap((derivative) => cubics.tabulate(points, derivative).toRows());
    // The inner edge to a vertex parts the two pieces that are not opposite to it.
    const signs = [0, 1, 2].map((piece) => [0, 1, -1][(piece + 3 - corner) % 3]);
    return rows.map((row) => signs.flatMap((sign) => row.map((value) => sign * value)));
  });
  return { cell, degree: 3, valueSize: 1, expansion, coefficients: nullSpace(DenseMatrix.fromRows(jumps)).transpose() };
}

function build(cell: ReferenceCell): FiniteElement {
  const slopes = onEntities(cell.type, 1, (edge) => ofNormalDerivative(edge, pointValues(edge)));
  const functionals = [...vertexJets(cell.type, 1), ...slopes];
  return buildElement({ family: "HCT", space: smoothCubics(cell), functionals, sobolev: "H2" });
}

/** The macro element of cubics with a continuous gradient, on a triangle split in three at its centroid. */
export const hsiehCloughTocherFamily: Family = {
  name: "HCT",
  aliases: ["Hsieh-Clough-Tocher", "Clough-Tocher"],
  cells: ["triangle"],
  lowestDegree: 3,
  highestDegree: 3,
  degreeIsOptional: true,
  build,
};
