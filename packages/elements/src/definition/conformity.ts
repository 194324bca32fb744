import { DenseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import { mapPoints } from "../cells/reference-cell.js";
import { applyToBasis, largest } from "../element/dual-matrix.js";
import type { Entity, FiniteElement } from "../element/finite-element.js";
import { derivativesOfOrder } from "../polynomials/derivatives.js";
import { quadrature } from "../quadrature/quadrature.js";
import { carryFunctionals } from "../transforms/entity-transformation.js";
import { highestOrder, turnDerivatives } from "../transforms/turn.js";

const tolerance = 1e-7;

/** Refuses an element whose dofs neighbouring cells could not share, or that is less continuous than it says. */
export function checkConformity(element: FiniteElement): void {
  const { cell } = element;
  for (const dimension of range(cell.dimension)) {
    for (const index of cell.entities[dimension].keys()) {
      checkSharing(element, [dimension, index]);
      checkWholeDerivatives(element, [dimension, index]);
      if (dimension === cell.dimension - 1 && element.sobolev !== "L2") checkTrace(element, index);
    }
  }
}

/** All entities of one shape must hold the same functionals, on what the pull-back keeps. */
function checkSharing(element: FiniteElement, entity: Entity): void {
  const { cell, family, entityDofs, pullback } = element;
  const [dimension, index] = entity;
  const type = cell.entityType(...entity);
  const first = cell.entities[dimension].findIndex((_, k) => cell.entityType(dimension, k) === type);
  const dofs = entityDofs[dimension][index];
  if (dofs.length === entityDofs[dimension][first].length) {
    if (dofs.length === 0) return;
    const onBasis = applyToBasis(carryFunctionals(element, [dimension, first], entity, 0), element);
    for (const [row, dof] of dofs.entries()) onBasis.row(row)[dof] -= 1;
    if (largest(onBasis.values) < tolerance) return;
  }
  const part = {
    identity: "",
    contravariant: ", on the normal component alone",
    covariant: ", on the tangential part alone",
  };
  throw new InputError(
    `Neighbouring cells could not share the dofs of the ${family} element on entity [${entity.join(", ")}]. Each ` +
      `${type} of the cell needs the same functionals, in the same order, with their points on it${part[pullback]}.`,
  );
}

/** Cartesian derivatives must come in whole sets, or the element would change as a cell is turned. */
function checkWholeDerivatives(element: FiniteElement, entity: Entity): void {
  const dofs = element.entityDofs[entity[0]][entity[1]];
  const cartesian = dofs.map((dof) => element.functionals[dof]).filter(({ frame }) => !frame);
  if (highestOrder(cartesian) === 0) return;
  const askew = range(element.cell.dimension ** 2).map((k) => Math.cos((k + 1) ** 2));
  const onBasis = applyToBasis(
    cartesian.map((functional) => turnDerivatives(functional, askew)),
    element,
  ).transpose();
  for (const dof of dofs) if (!element.functionals[dof].frame) onBasis.row(dof).fill(0);
  if (largest(onBasis.values) < tolerance) return;
  throw new InputError(
    `The ${element.family} element takes only some derivatives of one order on entity [${entity.join(", ")}], so it ` +
      "would depend on how a cell is turned. Take all of them, or use ofNormalDerivative.",
  );
}

/** Basis functions that belong to no part of a facet must have no trace on it. */
function checkTrace(element: FiniteElement, facet: number): void {
  const { cell, family, sobolev, valueSize, basisCount } = element;
  const dimension = cell.dimension - 1;
  const corners = cell.entities[dimension][facet];
  const map = cell.entityMap(dimension, facet);
  const rule = quadrature(cell.entityType(dimension, facet), 2 * element.polynomialDegree);
  const points = mapPoints(map, rule.points, rule.weights.length);
  const elsewhere = element.entityDofs.flatMap((entities, d) =>
    entities.filter((_, entity) => cell.entities[d][entity].some((vertex) => !corners.includes(vertex))).flat(),
  );
  const directions = { identity: [[1]], contravariant: [cell.facetNormal(facet)], covariant: map.axes }[
    element.pullback
  ];
  for (const derivative of range(sobolev === "H2" ? 2 : 1).flatMap((order) =>
    derivativesOfOrder(cell.dimension, order),
  )) {
    const table = new DenseMatrix(rule.weights.length * basisCount, valueSize, element.tabulate(points, derivative));
    const negligible = tolerance * largest(table.values);
    const traces = directions.map((direction) => table.apply(direction));
    const culprit = elsewhere.find((dof) =>
      traces.some((trace) => rule.weights.some((_, point) => Math.abs(trace[point * basisCount + dof]) > negligible)),
    );
    if (culprit === undefined) continue;
    throw new InputError(
      `The ${family} element is not in ${sobolev}: basis function ${culprit} has a trace on facet ${facet}, where it ` +
        'has no dof. Put more functionals on the facets, or give the sobolev space as "L2".',
    );
  }
}
