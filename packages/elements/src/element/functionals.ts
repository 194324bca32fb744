import { DenseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import { orientedNormal } from "../cells/frames.js";
import { centroid, mapPoints, type ReferenceCell, referenceCell } from "../cells/reference-cell.js";
import type { CellType } from "../cells/topology.js";
import { derivativesOfOrder } from "../polynomials/derivatives.js";
import { pointCount } from "../polynomials/tabulation.js";
import { quadrature } from "../quadrature/quadrature.js";
import type { Entity, Functional } from "./finite-element.js";
import { type PolynomialSpace, polynomials, tabulateSpace } from "./space.js";

/** An entity of a reference cell, as `onEntities` hands it out. */
export interface EntityPlace {
  /** The reference cell that holds the entity. */
  readonly cell: ReferenceCell;
  /** Which of that cell's entities it is. */
  readonly entity: Entity;
  /** The entity's own shape. */
  readonly type: CellType;
}

/** Moments integrate polynomials of this much more than the space's degree exactly, for the sake of smooth data. */
const extraExactness = 6;

/** Collects the functionals that `make` puts on each entity of a dimension. */
export function onEntities(
  cellType: CellType,
  dimension: number,
  make: (place: EntityPlace) => Functional[],
): Functional[] {
  const cell = referenceCell(cellType);
  if (!cell.entities[dimension]) {
    throw new InputError(`The entities of a ${cellType} have dimensions 0 to ${cell.dimension}, but got ${dimension}.`);
  }
  return cell.entities[dimension].flatMap((_, index) =>
    make({ cell, entity: [dimension, index], type: cell.entityType(dimension, index) }),
  );
}

/** Collects the functionals that `make` puts on each entity of the cell, the vertices first. */
export function onAllEntities(cell: ReferenceCell, make: (place: EntityPlace) => Functional[]): Functional[] {
  return range(cell.dimension + 1).flatMap((dimension) => onEntities(cell.type, dimension, make));
}

/** The cell's interior. */
export function interiorOf(cell: ReferenceCell): EntityPlace {
  return { cell, entity: [cell.dimension, 0], type: cell.type };
}

/** Points in an entity's own coordinates, or else its centroid, in the coordinates of the cell. */
function locate(
  { cell, entity, type }: EntityPlace,
  points: number[][] = [centroid(referenceCell(type))],
): Float64Array {
  const misfit = points.find((point) => point.length !== entity[0]);
  if (misfit) {
    throw new InputError(
      `A point of a ${type} is given by ${entity[0]} coordinates of its own, but got ${JSON.stringify(misfit)}.`,
    );
  }
  return mapPoints(cell.entityMap(...entity), points.flat(), points.length);
}

/** Functionals on values alone, one for each array of weights. */
export function weightedValues(
  { cell, entity }: EntityPlace,
  points: Float64Array,
  weights: Float64Array[],
): Functional[] {
  const derivative = range(cell.dimension).fill(0);
  return weights.map((row) => ({ entity, points, terms: [{ derivative, weights: row }] }));
}

/** The rows of the identity, as windows on one short array. */
function unitWeights(count: number): Float64Array[] {
  const buffer = new Float64Array(2 * count + 1);
  buffer[count] = 1;
  return range(count).map((k) => buffer.subarray(count - k, 2 * count - k));
}

/** The values at points in the coordinates of the cell. */
export function nodalValues(place: EntityPlace, points: Float64Array): Functional[] {
  return weightedValues(place, points, unitWeights(pointCount(place.cell, points)));
}

/** A scalar's values at points in the entity's own coordinates; by default at its centroid. */
export function pointValues(place: EntityPlace, points?: number[][]): Functional[] {
  return nodalValues(place, locate(place, points));
}

/** All Cartesian derivatives of one order (x, y; or xx, xy, yy; …) at each point; by default at the centroid. */
export function pointDerivatives(place: EntityPlace, order: number, points?: number[][]): Functional[] {
  if (!Number.isInteger(order) || order < 0) {
    throw new InputError(`The order of a derivative must be a whole number, 0 or more, but got ${order}.`);
  }
  const located = locate(place, points);
  return unitWeights(pointCount(place.cell, located)).flatMap((weights) =>
    derivativesOfOrder(place.cell.dimension, order).map((derivative) => ({
      entity: place.entity,
      points: located,
      terms: [{ derivative, weights }],
    })),
  );
}

function facetNormalOf({ cell, entity }: EntityPlace, owner: string): number[] {
  if (entity[0] !== cell.dimension - 1) {
    throw new InputError(
      `${owner} needs a facet, of dimension ${cell.dimension - 1}, but got an entity of dimension ${entity[0]}.`,
    );
  }
  return orientedNormal(cell.entityMap(...entity).axes);
}

/** Turns a scalar's functionals on a facet into the same functionals of its derivative along the unit normal. */
export function ofNormalDerivative(place: EntityPlace, functionals: Functional[]): Functional[] {
  const normal = facetNormalOf(place, "A normal derivative");
  const length = Math.hypot(...normal);
  return functionals.map((functional) => ({
    ...functional,
    frame: "facet",
    terms: functional.terms.flatMap(({ derivative, weights }) =>
      normal.map((component, axis) => ({
        derivative: derivative.with(axis, derivative[axis] + 1),
        weights: weights.map((weight) => (weight * component) / length),
      })),
    ),
  }));
}

/**
 * The integrals, over the entity's own reference cell, against each test function times the `directions` (one for
 * each of its components).
 */
function integrals(place: EntityPlace, tests: PolynomialSpace, degree: number, directions: number[][]): Functional[] {
  if (tests.cell.type !== place.type || tests.valueSize !== directions.length) {
    throw new InputError(
      `These moments need test functions with ${directions.length} components on a ${place.type}, ` +
        `but got ${tests.valueSize} on a ${tests.cell.type}.`,
    );
  }
  const rule = quadrature(place.type, tests.degree + degree + extraExactness);
  const count = rule.weights.length;
  const table = tabulateSpace(tests, rule.points);
  const weights = range(table.rowCount).map((test) => {
    const { values, columnCount: columns } = new DenseMatrix(count, tests.valueSize, table.row(test)).multiply(
      DenseMatrix.fromRows(directions),
    );
    for (let k = 0; k < values.length; k++) values[k] *= rule.weights[Math.floor(k / columns)];
    return values;
  });
  return weightedValues(place, mapPoints(place.cell.entityMap(...place.entity), rule.points, count), weights);
}

/** Test functions: a space on the entity, or a degree that stands for all polynomials (none, if it is negative). */
export type MomentTests = PolynomialSpace | number;

function moment(place: EntityPlace, space: PolynomialSpace, tests: MomentTests, directions: number[][]): Functional[] {
  if (typeof tests !== "number") return integrals(place, tests, space.degree, directions);
  if (tests < 0 || directions.length === 0) return [];
  return integrals(place, polynomials(place.type, tests, { vector: directions.length > 1 }), space.degree, directions);
}

/** The moments of a scalar function of `space` against test functions. */
export function moments(place: EntityPlace, space: PolynomialSpace, tests: MomentTests): Functional[] {
  return moment(place, space, tests, [[1]]);
}

/** The moments of the flux through a facet, which the contravariant pull-back keeps. */
export function normalMoments(place: EntityPlace, space: PolynomialSpace, tests: MomentTests): Functional[] {
  return moment(place, space, tests, [facetNormalOf(place, "A normal moment")]);
}

/** The moments against vectors that lie in the entity: along an edge, in a face, or of the whole vector in a cell. */
export function tangentMoments(place: EntityPlace, space: PolynomialSpace, tests: MomentTests): Functional[] {
  return moment(place, space, tests, place.cell.entityMap(...place.entity).axes);
}
