import { DenseMatrix } from "@weakform/linalg";
import { range } from "@weakform/runtime/internal";
import { latticeIndices, productIndices } from "../cells/lattice.js";
import { centroid, type ReferenceCell, referenceCell } from "../cells/reference-cell.js";
import { buildElement } from "../definition/define.js";
import { isTensorCell, tensorProductElement } from "../definition/tensor-product.js";
import type { FiniteElement, Functional } from "../element/finite-element.js";
import { interiorOf, moments, nodalValues } from "../element/functionals.js";
import { polynomials, project } from "../element/space.js";
import { total } from "../polynomials/dubiner.js";
import { orthonormalExpansion } from "../polynomials/expansion.js";
import type { Family } from "./family.js";
import { lineDofs, placeNodes } from "./nodes.js";

/**
 * On a simplex, the usual modal basis: what Gram-Schmidt makes of 1, x, y, x², xy, …, positive at the origin. That is
 * the expansion with its axes, and its order within each degree, reversed.
 */
function modes(cell: ReferenceCell, degree: number, points: Float64Array): DenseMatrix {
  const { dimension } = cell;
  const { degrees, size, tabulate } = orthonormalExpansion(cell, degree);
  const table = tabulate(points.map((_, k) => points[k + dimension - 1 - 2 * (k % dimension)])).transpose();
  const order = range(size).sort((a, b) => total(degrees[a]) - total(degrees[b]) || b - a);
  return DenseMatrix.fromRows(order.map((k) => table.row(k).map((value) => value * (-1) ** total(degrees[k]))));
}

function modalFunctionals(cell: ReferenceCell, degree: number): Functional[] {
  const space = polynomials(cell.type, degree);
  const tests =
    cell.isSimplex && cell.dimension > 1 ? project(cell, degree, 1, (points) => modes(cell, degree, points)) : space;
  return moments(interiorOf(cell), space, tests);
}

function nodalFunctionals(cell: ReferenceCell, degree: number, variant?: string): Functional[] {
  const nodes =
    degree === 0 ? [centroid(cell)] : placeNodes(cell.type, degree, latticeIndices(cell.type, degree).flat(2), variant);
  return nodalValues(interiorOf(cell), Float64Array.from(nodes.flat()));
}

function build(cell: ReferenceCell, degree: number, variant?: string): FiniteElement {
  const isModal = variant === "orthonormal";
  const functionals = (): Functional[] =>
    isModal ? modalFunctionals(cell, degree) : nodalFunctionals(cell, degree, variant);
  if (isTensorCell(cell)) {
    const factorDofs = isModal || degree === 0 ? productIndices(cell.type, degree) : lineDofs(cell, degree);
    return tensorProductElement(cell, build(referenceCell("interval"), degree, variant), functionals(), factorDofs);
  }
  return buildElement({
    family: "DG",
    space: polynomials(cell.type, degree),
    functionals: functionals(),
    sobolev: "L2",
  });
}

/** Polynomials with no continuity: the Lagrange basis in its own order, or a basis orthonormal on the reference cell. */
export const discontinuousFamily: Family = {
  name: "DG",
  aliases: ["DP", "DQ", "Discontinuous Lagrange", "Discontinuous Galerkin"],
  lowestDegree: 0,
  variants: ["lobatto", "equispaced", "orthonormal"],
  build,
};
