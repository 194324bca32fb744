// Integrates a form point by point with the plain evaluator. It shares no code with the compiler or with paging.
import { lagrange, quadrature } from "@weakform/elements";
import { evaluateScalars } from "@weakform/forms";
import { cellTransforms } from "../src/geometry/transforms.js";
import { determinant, inverse, Jet } from "./jet.js";

const range = (count) => [...Array(count).keys()];

/** Σ weights[i] × basis function i, with its derivatives. */
function expansion(element, weights, axis, point, orders = point.map(() => 0)) {
  const table = element.tabulate(Float64Array.from(point), orders);
  const value = weights.reduce((sum, weight, i) => sum + weight * table[i * element.valueSize + axis], 0);
  return new Jet(value, (k) => expansion(element, weights, axis, point, orders.with(k, orders[k] + 1)));
}

/** One reference point of one cell. */
class Spot {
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
        point,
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
    const reference = range(element.valueSize).map((k) => expansion(element, weights, k, this.point));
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
    if (quantity !== "cellDiameter") throw new Error(`The oracle lacks ${quantity}.`);
    const distances = this.corners.flatMap((a) => this.corners.map((b) => Math.hypot(...a.map((x, k) => x - b[k]))));
    return Jet.constant(Math.max(...distances));
  }

  read({ source, component, derivatives }, vectors) {
    if (source.role === "constant") return source.values[component];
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
    other = new Spot(
      spot.mesh,
      number,
      other.point.map((X, k) => X + Jet.dot(other.K[k], gap).value),
      facet,
    );
  }
  return other;
}

function* weightedSpots(mesh, { type, degree, region }) {
  const cellOf = (number) => mesh.blocks.findLast(({ offset }) => offset <= number).cell;
  if (type === "cell") {
    for (const number of mesh.select(region ?? (() => true), mesh.dimension)) {
      const { points, weights } = quadrature(cellOf(number).type, degree);
      for (const [q, weight] of weights.entries()) {
        const spot = new Spot(mesh, number, [...points.subarray(q * mesh.dimension, (q + 1) * mesh.dimension)]);
        yield { weight: weight * spot.density.value, spots: [spot] };
      }
    }
    return;
  }
  const dimension = mesh.dimension - 1;
  for (const facet of mesh.select(region ?? (() => true), dimension)) {
    const [number, local, neighbour, neighbourLocal] = mesh.facetSides().subarray(4 * facet);
    if (neighbour < 0 !== (type === "exteriorFacet")) continue;
    const { points, weights } = quadrature(cellOf(number).entityType(dimension, local), degree);
    const { origin, axes } = cellOf(number).entityMap(dimension, local);
    for (const [q, weight] of weights.entries()) {
      const point = origin.map((start, k) =>
        axes.reduce((X, axis, j) => X + axis[k] * points[q * dimension + j], start),
      );
      const spot = new Spot(mesh, number, point, local);
      const tangents = axes.map((axis) => spot.J.map((row) => Jet.dot(row, axis.map(Jet.constant))));
      const area = Math.sqrt(determinant(tangents.map((a) => tangents.map((b) => Jet.dot(a, b)))).value);
      yield {
        weight: weight * area,
        spots: neighbour < 0 ? [spot] : [spot, opposite(spot, neighbour, neighbourLocal)],
      };
    }
  }
}

/** The form's value with `vectors` as its arguments, and the sum of the summands' sizes. Measures need a degree. */
export function oracle(form, vectors = []) {
  let value = 0;
  let size = 0;
  for (const { integrand, measure } of form.integrals) {
    for (const { weight, spots } of weightedSpots(form.domain, measure)) {
      const [term] = evaluateScalars([integrand], (terminal) =>
        spots[terminal.side === "-" ? 1 : 0].read(terminal, vectors),
      );
      value += weight * term;
      size += Math.abs(weight * term);
    }
  }
  return { value, size };
}
