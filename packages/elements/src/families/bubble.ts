import type { ReferenceCell } from "../cells/reference-cell.js";
import { simplexFactors } from "../cells/topology.js";
import { buildElement } from "../definition/define.js";
import type { FiniteElement } from "../element/finite-element.js";
import { polynomials } from "../element/space.js";
import type { Family } from "./family.js";
import { valuesAtNodes } from "./lagrange.js";

function build(cell: ReferenceCell, degree: number): FiniteElement {
  const space = polynomials(cell.type, degree);
  const values = valuesAtNodes(cell, degree);
  const functionals = values.filter(({ entity }) => entity[0] === cell.dimension);
  const constraints = values.filter(({ entity }) => entity[0] < cell.dimension);
  return buildElement({ family: "Bubble", space, functionals, constraints, sobolev: "H1" });
}

/** The lowest degree at which a polynomial can vanish on a cell's whole boundary. */
export function bubbleDegree(cell: ReferenceCell): number {
  return Math.max(...simplexFactors(cell.type)) + 1;
}

/** The polynomials that vanish on the cell's boundary. */
export const bubbleFamily: Family = {
  name: "Bubble",
  aliases: ["B"],
  lowestDegree: bubbleDegree,
  degreeIsOptional: true,
  build,
};
