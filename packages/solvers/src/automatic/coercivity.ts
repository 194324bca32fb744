import { assembleScalar, type FunctionSpace } from "@weakform/assembly";
import { Form, type Integral, postOrder, type Scalar } from "@weakform/forms";
import { scalar, substitute } from "@weakform/forms/internal";
import type { SolverContext } from "@weakform/iterative";
import type { LinearOperator } from "@weakform/linalg";
import type { RegionSelector } from "@weakform/mesh";
import { flagsAt, range, rootOf } from "@weakform/runtime/internal";
import { formsBehind, type OperatorForms } from "../levels/source.js";
import { originOf } from "../spaces/origin.js";
import { elementOf } from "../spaces/parts.js";

/** A pivot counts as positive if elimination leaves this share of its diagonal entry. Less may be round-off. */
const LEAST_PIVOT = 1e-8;
const MOST_CONTRAST = 1e7;
/** In the place of a direction, the function's value. */
const VALUE = -1;

/**
 * Whether an operator is regular by Poincaré's inequality, so that it needs no test. That is shown for a scalar Lagrange
 * field under diffusion that is positive definite in every cell, and perhaps mass terms of the same sign, if every piece
 * of the mesh has a fixed unknown. The data must be constant in each cell, so that one point speaks for all.
 */
export function isProvenRegular(operator: LinearOperator, context: SolverContext, space: FunctionSpace): boolean {
  const isPlain = space.leaves.length === 1 && space.shape.length === 0 && elementOf(space).family === "Lagrange";
  const origin = originOf(context);
  if (!isPlain || !origin || origin.rows || origin.making().equations.terms().length === 0) return false;
  const forms = formsBehind("solve", operator, context);
  return isCoercive(forms) && hasModestContrast(operator, forms.fixedDofs);
}

/** A part that hangs on a far softer one is held in theory, but may float in round-off. */
function hasModestContrast(operator: LinearOperator, fixedDofs: Int32Array): boolean {
  const [diagonal, isFixed] = [operator.diagonal?.(), flagsAt(fixedDofs, operator.rowCount)];
  if (!diagonal) return false;
  let [least, most] = [Infinity, 0];
  for (let row = 0; row < diagonal.length; row++) {
    if (isFixed[row]) continue;
    least = Math.min(least, Math.abs(diagonal[row]));
    most = Math.max(most, Math.abs(diagonal[row]));
  }
  return most < MOST_CONTRAST * least;
}

/** Whether the forms meet the conditions above. */
export function isCoercive({ space, forms, weights, time, fixedDofs, tiedDofs }: OperatorForms): boolean {
  const { mesh } = space;
  const terms = forms.flatMap((form, index) => form.integrals.map((own) => ({ ...own, weight: weights[index] })));
  if (tiedDofs.length > 0 || mesh.dimension < mesh.geometricDimension) return false;
  if (!terms.every((term) => isSimple(term, space))) return false;
  const diffusive = terms.filter(({ integrand }) => !scalar.is(coefficient(integrand, 0, 0), 0));
  const regions = diffusive.map(({ measure }) => measure.region as RegionSelector | undefined);
  const isEverywhere =
    regions.includes(undefined) ||
    (regions.length > 0 && mesh.select(regions as RegionSelector[], mesh.dimension).length === mesh.cellCount);
  const isPositiveWith = (sign: number): boolean => {
    const faults = terms.map(({ integrand, measure, weight }) => ({
      integrand: faultOf(scalar.multiply(scalar.number(sign * weight), integrand), mesh.dimension),
      measure: measure({ degree: 0 }),
    }));
    const possible = faults.filter(({ integrand }) => !scalar.is(integrand, 0));
    return possible.length === 0 || assembleScalar(new Form(possible, [], mesh), { time }) === 0;
  };
  return isEverywhere && [1, -1].some(isPositiveWith) && isHeldInEachPiece(space, fixedDofs);
}

/** The integrand's factor on the test function's derivative in one direction and the trial function's in another. */
function coefficient(integrand: Scalar, ...directions: [test: number, trial: number]): Scalar {
  return substitute([integrand], (terminal) => {
    const { source, derivatives } = terminal;
    if (source.role !== "argument") return terminal;
    return scalar.number(Number((derivatives[0] ?? VALUE) === directions[source.number]));
  })[0];
}

/** Whether a term is a mass or a diffusion term, with data that are constant in each cell, under a full rule. */
function isSimple({ integrand, measure }: Integral, space: FunctionSpace): boolean {
  const { type, scheme = "default", degree = Infinity } = measure;
  if ((type !== "cell" && type !== "exteriorFacet") || scheme !== "default" || degree < 2 * space.degree) return false;
  const hasPlainFactors = postOrder([integrand]).every((node) => {
    if (node.kind !== "terminal") return node.kind !== "mean";
    const { source, derivatives } = node;
    if (source.role === "argument") return derivatives.length <= (type === "cell" ? 1 : 0);
    if (source.role !== "coefficient") return source.role !== "geometry";
    const elements = (source.space as FunctionSpace).leaves.flatMap(({ dofMap }) => dofMap.elements);
    return elements.every(
      ({ dofCount, quadrature, polynomialDegree }) => dofCount === 1 && polynomialDegree === 0 && !quadrature,
    );
  });
  const isWithoutDrift = (axis: number): boolean =>
    scalar.is(coefficient(integrand, VALUE, axis), 0) && scalar.is(coefficient(integrand, axis, VALUE), 0);
  return hasPlainFactors && range(space.mesh.dimension).every(isWithoutDrift);
}

/** 0 where the mass is not negative and any diffusion is positive definite, as its pivots show. Elsewhere it is 1. */
function faultOf(integrand: Scalar, dimension: number): Scalar {
  const { add, and, compare, divide, multiply, number, subtract, zero } = scalar;
  const axes = range(dimension);
  const given = axes.map((a) => axes.map((b) => add(coefficient(integrand, a, b), coefficient(integrand, b, a))));
  const rest = given.map((row) => [...row]);
  let isSound = compare("ge", coefficient(integrand, VALUE, VALUE), zero);
  for (const k of given.flat().every((entry) => scalar.is(entry, 0)) ? [] : axes) {
    const least = multiply(number(LEAST_PIVOT), scalar.call("abs", given[k][k]));
    isSound = and(isSound, compare("gt", rest[k][k], least));
    if (scalar.is(isSound, 0)) break;
    for (const a of axes.slice(k + 1)) {
      for (const b of axes.slice(k + 1))
        rest[a][b] = subtract(rest[a][b], divide(multiply(rest[a][k], rest[k][b]), rest[k][k]));
    }
  }
  return scalar.conditional(isSound, zero, scalar.one);
}

/** Whether each set of cells that hang together by their vertices has a fixed unknown. */
function isHeldInEachPiece({ mesh, leaves: [{ dofMap }], dofCount }: FunctionSpace, fixedDofs: Int32Array): boolean {
  const parents = new Int32Array(mesh.vertexCount).map((_, vertex) => vertex);
  for (const { vertices, cell } of mesh.blocks) {
    const width = cell.vertices.length;
    for (let first = 0; first < vertices.length; first += width) {
      const root = rootOf(parents, vertices[first]);
      for (let corner = 1; corner < width; corner++) parents[rootOf(parents, vertices[first + corner])] = root;
    }
  }
  const [isFixed, isHeld] = [flagsAt(fixedDofs, dofCount), new Uint8Array(parents.length)];
  for (const [block, { vertices, cell, count }] of mesh.blocks.entries()) {
    const [nodes, width] = [dofMap.cellNodes[block], dofMap.elements[block].dofCount];
    for (let index = 0; index < count; index++) {
      const root = rootOf(parents, vertices[index * cell.vertices.length]);
      for (let dof = 0; dof < width && isHeld[root] === 0; dof++) isHeld[root] = isFixed[nodes[index * width + dof]];
    }
  }
  return parents.every((parent, vertex) => parent !== vertex || isHeld[vertex] === 1);
}
