import { InputError } from "@weakform/runtime";
import type { ReferenceCell } from "../cells/reference-cell.js";
import type { FiniteElement } from "../element/finite-element.js";
import { interiorOf, nodalValues } from "../element/functionals.js";
import { arrangeByEntity } from "../element/layout.js";
import { checkTabulation, pointCount } from "../polynomials/tabulation.js";
import { quadrature } from "../quadrature/quadrature.js";
import type { Family } from "./family.js";

/** The functions are no polynomials. With this as their degree, a derivative is asked for and refused, not taken for zero. */
const NOMINAL_DEGREE = 2;

function nearest(nodes: Float64Array, point: Float64Array): number {
  let [best, least] = [0, Infinity];
  for (let node = 0; node * point.length < nodes.length; node++) {
    let squares = 0;
    for (let axis = 0; axis < point.length; axis++) squares += (nodes[node * point.length + axis] - point[axis]) ** 2;
    if (squares < least) [best, least] = [node, squares];
  }
  return best;
}

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const { dimension } = cell;
  const rule = quadrature(cell.type, degree);
  const count = rule.weights.length;
  function tabulate(points: Float64Array, derivative: readonly number[] = []): Float64Array {
    checkTabulation(cell, points, derivative);
    if (derivative.some((order) => order > 0)) {
      throw new InputError(
        "A Quadrature field has values at its points, but no derivatives. Project it into a DG or Lagrange space first.",
      );
    }
    const table = new Float64Array(pointCount(cell, points) * count);
    for (let k = 0; k * count < table.length; k++) {
      table[k * count + nearest(rule.points, points.subarray(k * dimension, (k + 1) * dimension))] = 1;
    }
    return table;
  }
  return {
    family: "Quadrature",
    key: `Quadrature(${cell.type}, ${degree})`,
    cell,
    degree,
    polynomialDegree: NOMINAL_DEGREE,
    dofCount: count,
    basisCount: count,
    valueSize: 1,
    pullback: "identity",
    sobolev: "L2",
    ...arrangeByEntity(cell, 1, nodalValues(interiorOf(cell), rule.points)),
    tabulate,
    quadrature: () => rule,
  };
}

/** One value at each point of the rule of a degree, by which all its integrals are taken. Elsewhere the nearest one holds. */
export const quadratureFamily: Family = {
  name: "Quadrature",
  aliases: [],
  lowestDegree: 0,
  build,
};
