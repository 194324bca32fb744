import { DenseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import type { FiniteElement } from "../element/finite-element.js";
import { type PolynomialSpace, project, sumOfSpaces } from "../element/space.js";
import { pointCount } from "../polynomials/tabulation.js";
import { buildElement } from "./define.js";

function spaceOf(element: FiniteElement): PolynomialSpace {
  const { cell, family, dofCount, basisCount, valueSize } = element;
  if (element.quadrature || element.global || basisCount !== dofCount) {
    throw new InputError(
      `The ${family} element cannot be enriched: it is not one fixed polynomial space on each cell.`,
    );
  }
  return project(cell, element.polynomialDegree, valueSize, (points) => {
    const table = element.tabulate(points);
    const byFunction = new DenseMatrix(dofCount, pointCount(cell, points) * valueSize);
    table.forEach((value, k) => {
      const point = Math.floor(k / (dofCount * valueSize));
      byFunction.set(Math.floor(k / valueSize) % dofCount, point * valueSize + (k % valueSize), value);
    });
    return byFunction;
  });
}

const enriched = new Map<string, FiniteElement>();

/** The element on the sum of two elements' spaces that is dual to the dofs of both, as MINI is to P1 and a bubble. */
export function enrich(first: FiniteElement, second: FiniteElement): FiniteElement {
  const key = `${first.key} + (${second.key})`;
  const known = enriched.get(key);
  if (known) return known;
  const family = `${first.family} + ${second.family}`;
  if (first.cell !== second.cell || first.pullback !== second.pullback) {
    throw new InputError(
      `Enrichment needs one cell and one pull-back, but got ${first.family} (${first.cell.type}, ${first.pullback}) ` +
        `and ${second.family} (${second.cell.type}, ${second.pullback}).`,
    );
  }
  const space = sumOfSpaces(spaceOf(first), spaceOf(second));
  const overlap = first.dofCount + second.dofCount - space.coefficients.rowCount;
  if (overlap > 0) {
    throw new InputError(
      `The spaces of ${first.family} ${first.degree} and ${second.family} ${second.degree} overlap in ${overlap} ` +
        "dimensions. Enrichment needs spaces that share only zero.",
    );
  }
  const both = [first.sobolev, second.sobolev];
  const definition = {
    family,
    space,
    functionals: [...first.functionals, ...second.functionals],
    sobolev: (["L2", "H1"] as const).find((weaker) => both.includes(weaker)) ?? first.sobolev,
    pullback: first.pullback,
    degree: Math.max(first.degree, second.degree),
  };
  const element = { ...buildElement(definition), key };
  enriched.set(key, element);
  return element;
}
