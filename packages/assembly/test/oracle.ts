// Integrates a form point by point with the plain evaluator. It shares no code with the compiler or with paging.
import { lagrange, quadrature } from "@weakform/elements";
import { evaluateScalars, postOrder } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import { pointLocator } from "@weakform/mesh";
import { cached } from "@weakform/runtime/internal";
import { cellTransforms } from "../src/spaces/transforms.js";
import { determinant, inverse, Jet } from "./jet.js";

const range = (count) => [...Array(count).keys()];

/** Σ weights[i] × basis function i at a spot, with its derivatives. */
function expansion(element, weights, axis, spot, orders = spot.point.map(() => 0)) {
  const table = cached(spot.known, `${element.key} ${orders}`, () =>
    element.tabulate(Float64Array.from(spot.point), orders),
  );
  const value = weights.reduce((sum, weight, i) => sum + weight * table[i * element.valueSize + axis], 0);
  return new Jet(value, (k) => expansion(element, weights, axis, spot, orders.with(k, orders[k] + 1)));
}

/** One reference point of one cell. */
class Spot {
  known = new Map();

  constructor(mesh, number, point, facet = undefined) {
    const index = mesh.blocks.findLastIndex(({ offset }) => offset <= number);
    const block = mesh.blocks[index];
    Object.assign(this, { mesh, number, point, facet, index, block, cell: number - block.offset });
    const geometry = lagrange(block.cell.type, block.degree, { variant: "equispaced" });
    const axes = mesh.geometricDimension;
    const nodes = [...block.nodes.subarray(this.cell * geometry.dofCount, (this.cell + 1) * geometry.dofCount)];
    this.corners = nodes
      .slice(0, block.cell.vertices.length)
      .map((n) => mesh.coordinates.slice(n * axes, (n + 1) * axes));
    this.x = range(axes).map((axis) =>
      expansion(
        geometry,
        nodes.map((n) => mesh.coordinates[n * axes + axis]),
        0,
        this,
      ),
    );
    this.J = this.x.map((x) => point.map((_, k) => x.d(k)));
    const tangents = point.map((_, k) => this.J.map((row) => row[k]));
    const metric = tangents.map((a) => tangents.map((b) => Jet.dot(a, b)));
    this.K = inverse(metric).map((row) => this.J.map((column) => Jet.dot(row, column)));
    this.density = determinant(metric).power(0.5);
  }

  signedDensity() {
    return this.density.scaled(this.mesh.cellOrientations()[this.number]);
  }

  function({ space, values }, component) {
    const { leaf, copy, axis } = space.components[component];
    const { dofMap, copies, offset } = space.leaves[leaf];
    const element = dofMap.elements[this.index];
    const nodes = dofMap.cellNodes[this.index];
    let weights = range(element.dofCount).map(
      (i) => values[offset + nodes[this.cell * element.dofCount + i] * copies + copy],
    );
    const pattern = dofMap.transformPatterns[this.index];
    if (pattern) {
      const places = range(pattern.length).filter((place) => pattern[place]);
      const entries = cellTransforms(dofMap, this.index).subarray(this.cell * places.length);
      const unknowns = weights;
      weights = new Array(element.basisCount).fill(0);
      for (const [k, place] of places.entries()) {
        weights[place % element.basisCount] += entries[k] * unknowns[Math.floor(place / element.basisCount)];
      }
    }
    const reference = range(element.valueSize).map((k) => expansion(element, weights, k, this));
    if (element.pullback === "identity") return reference[axis];
    if (element.pullback === "covariant")
      return Jet.dot(
        reference,
        this.K.map((row) => row[axis]),
      );
    return Jet.dot(reference, this.J[axis]).times(this.signedDensity().power(-1));
  }

  geometry(quantity, component) {
    const unit = (vector) => vector[component].times(Jet.dot(vector, vector).power(-0.5));
    if (quantity === "x") return this.x[component];
    if (quantity === "jacobian") return this.J.flat()[component];
    if (quantity === "jacobianInverse") return this.K.flat()[component];
    if (quantity === "jacobianDeterminant") return this.signedDensity();
    if (quantity === "facetNormal") {
      const normal = this.block.cell.facetNormal(this.facet).map(Jet.constant);
      return unit(
        this.x.map((_, axis) =>
          Jet.dot(
            normal,
            this.K.map((row) => row[axis]),
          ),
        ),
      );
    }
    if (quantity === "cellNormal") {
      const cross = range(3).map((k) => determinant([this.J[(k + 1) % 3], this.J[(k + 2) % 3]]));
      return unit(cross).scaled(this.mesh.cellOrientations()[this.number]);
    }
    return Jet.constant(this.size(quantity));
  }

  size(quantity) {
    const { cell } = this.block;
    const length = ([a, b]) => Math.hypot(...this.corners[a].map((x, k) => x - this.corners[b][k]));
    const corners = range(this.corners.length);
    if (quantity === "cellDiameter") return Math.max(...corners.flatMap((a) => corners.map((b) => length([a, b]))));
    const own = /Facet/.test(quantity) ? cell.entities[cell.dimension - 1][this.facet] : corners;
    const edges = cell.entities[1].filter((edge) => edge.every((vertex) => own.includes(vertex)));
    if (/EdgeLength$/.test(quantity)) return Math[quantity.slice(0, 3)](...edges.map(length));
    throw new Error(`The oracle lacks ${quantity}.`);
  }

  read({ source, component, derivatives }, vectors, time) {
    if (source.role === "constant") return source.values[component];
    if (source.role === "time") return time;
    const hasStraightEdges = this.x.length === 2 && this.block.degree === 1;
    if (source.quantity === "facetNormal" && hasStraightEdges && derivatives.length > 0) return 0;
    const known = source.role === "argument" ? { space: source.space, values: vectors[source.number] } : source;
    let jet = source.role === "geometry" ? this.geometry(source.quantity, component) : this.function(known, component);
    for (const axis of derivatives)
      jet = Jet.dot(
        this.point.map((_, k) => jet.d(k)),
        this.K.map((row) => row[axis]),
      );
    return jet.value;
  }
}

/** The spot of a neighbour that lies where `spot` does, by Newton's method. */
function opposite(spot, number, facet) {
  let other = new Spot(
    spot.mesh,
    number,
    spot.point.map(() => 0.3),
    facet,
  );
  for (let step = 0; step < 12; step++) {
    const gap = spot.x.map((x, axis) => Jet.constant(x.value - other.x[axis].value));
    if (gap.every(({ value }) => Math.abs(value) < 4e-16)) break;
    other = new Spot(
      spot.mesh,
      number,
      other.point.map((X, k) => X + Jet.dot(other.K[k], gap).value),
      facet,
    );
  }
  return other;
}

const cellOf = (mesh, number) => mesh.blocks.findLast(({ offset }) => offset <= number).cell;

function cellPoints(mesh, { degree, region, scheme }, macro) {
  return Array.from(mesh.select(region ?? (() => true), mesh.dimension), (number) => {
    const { points, weights } = macro?.quadrature(degree) ?? quadrature(cellOf(mesh, number).type, degree, { scheme });
    return Array.from(weights, (weight, q) => {
      const spot = new Spot(mesh, number, [...points.subarray(q * mesh.dimension, (q + 1) * mesh.dimension)]);
      return { weight: weight * spot.density.value, spots: [spot] };
    });
  });
}

function facetPoints(mesh, { type, degree, region, plus }) {
  const dimension = mesh.dimension - 1;
  const isPlus = (number) => plus !== undefined && mesh.select(plus, mesh.dimension).includes(number);
  return [...mesh.select(region ?? (() => true), dimension)].flatMap((facet) => {
    const [number, local, neighbour, neighbourLocal] = mesh.facetSides().subarray(4 * facet);
    if (neighbour < 0 !== (type === "exteriorFacet")) return [];
    const { points, weights } = quadrature(cellOf(mesh, number).entityType(dimension, local), degree);
    const { origin, axes } = cellOf(mesh, number).entityMap(dimension, local);
    const weighted = Array.from(weights, (weight, q) => {
      const point = origin.map((start, k) =>
        axes.reduce((X, axis, j) => X + axis[k] * points[q * dimension + j], start),
      );
      const spot = new Spot(mesh, number, point, local);
      const tangents = axes.map((axis) => spot.J.map((row) => Jet.dot(row, axis.map(Jet.constant))));
      const area = Math.sqrt(determinant(tangents.map((a) => tangents.map((b) => Jet.dot(a, b)))).value);
      const spots = neighbour < 0 ? [spot] : [spot, opposite(spot, neighbour, neighbourLocal)];
      return { weight: weight * area, spots: isPlus(neighbour) && !isPlus(number) ? spots.reverse() : spots };
    });
    return [weighted];
  });
}

function givenPoints(mesh, { at }) {
  const { cells, referenceCoordinates } = pointLocator(mesh).locate(at);
  return Array.from(cells, (number, k) => {
    const point = [...referenceCoordinates.subarray(k * mesh.dimension, (k + 1) * mesh.dimension)];
    return [{ weight: 1, spots: [new Spot(mesh, number, point)] }];
  });
}

/** The integrand at each point of one entity. Its means become numbers first, the innermost first. */
function valuesOn(points, integrand, read) {
  const valuesOf = (node) => points.map((point) => evaluateScalars([node], (terminal) => read(point, terminal))[0]);
  const plain = new Map();
  for (const node of postOrder([integrand])) {
    const operands = node.operands?.map((operand) => plain.get(operand));
    plain.set(node, operands ? { ...node, operands } : node);
    if (node.kind !== "mean") continue;
    const integral = valuesOf(operands[0]).reduce((sum, value, q) => sum + points[q].weight * value, 0);
    plain.set(node, { kind: "number", value: integral / points.reduce((sum, { weight }) => sum + weight, 0) });
  }
  return valuesOf(plain.get(integrand));
}

/** The element that brings its own rule to the integrals over a measure, if there is one. */
function macroElementOf(form, measure) {
  const alike = form.integrals.filter((integral) => `${integral.measure}` === `${measure}`);
  const sources = terminalsOf(alike.map(({ integrand }) => integrand)).map(({ source }) => source);
  const leaves = [...form.arguments, ...sources].flatMap(({ space }) => space?.leaves ?? []);
  return leaves.map(({ dofMap }) => dofMap.elements[0]).find((element) => element.quadrature);
}

const NUDGE = 1e-10;
/** No nudge moves what vanishes identically, as b × b does, yet it has round-off. The data are of size 1. */
const LEAST_SIZE = 1e-3;

/**
 * The form's value with `vectors` as its arguments. Measures need a degree. `size` is the scale of its round-off: the
 * sum of the summands' sizes, and of how fast they change when all that they read is nudged.
 */
export function oracle(form, vectors = [], time = 0) {
  let [value, size] = [0, 0];
  const sources = terminalsOf(form.integrals.map(({ integrand }) => integrand)).map(({ source }) => source);
  const sourceNumber = (source) => (source.role === "geometry" ? source.quantity : sources.indexOf(source));
  const read = ({ spots }, terminal) => {
    const spot = spots[terminal.side === "-" ? 1 : 0];
    const key = `${sourceNumber(terminal.source)} ${terminal.component} ${terminal.derivatives}`;
    return cached(spot.known, key, () => spot.read(terminal, vectors, time));
  };
  let nudges = 0;
  const nudged = (point, terminal) => {
    const exact = read(point, terminal);
    return exact + NUDGE * (1 + Math.abs(exact)) * Math.sin((++nudges) ** 2);
  };
  for (const { integrand, measure } of form.integrals) {
    const pointsOf = { cell: cellPoints, point: givenPoints }[measure.type] ?? facetPoints;
    for (const points of pointsOf(form.domain, measure, macroElementOf(form, measure))) {
      const [exact, near] = [read, nudged].map((reader) => valuesOn(points, integrand, reader));
      for (const [q, { weight }] of points.entries()) {
        value += weight * exact[q];
        size += weight * (LEAST_SIZE + Math.abs(exact[q]) + Math.abs(near[q] - exact[q]) / NUDGE);
      }
    }
  }
  return { value, size };
}
