import { entityOrientation, entityTransformation, lagrange, quadrature } from "@weakform/elements";
import { DenseLU, DenseMatrix } from "@weakform/linalg";

export const range = (count) => Array.from({ length: count }, (_, k) => k);
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const dot = (a, b) => sum(a.map((value, k) => value * b[k]));
export const unit = (size, axis) => range(size).map((k) => (k === axis ? 1 : 0));
export const chunks = (flat, size) => range(flat.length / size).map((k) => [...flat.slice(k * size, (k + 1) * size)]);
export const place = ({ origin, axes }, own) =>
  origin.map(
    (x, k) =>
      x +
      dot(
        own,
        axes.map((axis) => axis[k]),
      ),
  );

export function distance(a, b) {
  if (a.length !== b.length || a.length === 0) return Number.NaN;
  return a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
}

/** Numbers in (−1, 1) from a seed. */
export function randomNumbers(seed) {
  let state = 1 + (Math.abs(seed) % 2147483646);
  const next = () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
  next();
  return next;
}

export const insidePoints = (type) => {
  const { points, weights } = quadrature(type, 4, { scheme: "gauss" });
  return type === "point" ? [[]] : chunks(points, points.length / weights.length).slice(-5);
};

/** A functional applied to `f(point, derivative)`, which returns a list of components. */
export function applyFunctional({ points, terms }, dimension, f) {
  let result = 0;
  for (const { derivative, weights } of terms) {
    const valueSize = (weights.length * dimension) / points.length;
    for (let k = 0; k < weights.length; k += valueSize) {
      const own = weights.subarray(k, k + valueSize);
      if (own.every((weight) => weight === 0)) continue;
      const start = (k / valueSize) * dimension;
      result += dot(f([...points.subarray(start, start + dimension)], derivative), own);
    }
  }
  return result;
}

/** The components of a combination of the reference basis. */
export function combine(element, coefficients, point, derivative) {
  const table = element.tabulate(Float64Array.from(point), derivative);
  return range(element.valueSize).map((c) =>
    sum(coefficients.map((value, k) => value * table[k * element.valueSize + c])),
  );
}

/** The geometry of a cell through the equispaced Lagrange nodes of a degree. */
export function cellGeometry(cell, nodes, vertexSizes, degree = 1) {
  const shape = lagrange(cell.type, degree, { variant: "equispaced" });
  const axes = range(cell.dimension);
  const coordinate = (axis, point, derivative) =>
    combine(
      shape,
      nodes.map((x) => x[axis]),
      point,
      derivative,
    )[0];
  const jacobianAt = (point) =>
    DenseMatrix.fromRows(axes.map((i) => axes.map((j) => coordinate(i, point, unit(axes.length, j)))));
  return {
    vertices: nodes.slice(0, cell.vertices.length).flat(),
    vertexSizes,
    jacobian: (point, out) => out.set(jacobianAt(point).values),
    jacobianAt,
    position: (point) => axes.map((axis) => coordinate(axis, point)),
  };
}

export function transformMatrix(element, geometry) {
  if (!element.transform) return DenseMatrix.identity(element.dofCount);
  const matrix = new DenseMatrix(element.dofCount, element.basisCount);
  element.transform.matrix(geometry, matrix.values);
  return matrix;
}

/** The function with given physical dofs, as `f(reference point, physical derivative)`. */
export function physicalFunction(element, geometry, dofs) {
  const coefficients = [...transformMatrix(element, geometry).transpose().apply(dofs)];
  return (point, derivative = []) => {
    const jacobian = geometry.jacobianAt(point);
    const factors = new DenseLU(jacobian);
    const inverse = factors.inverse();
    const differentiate = ([axis, ...rest], done) => {
      if (axis === undefined) return combine(element, coefficients, point, done);
      const parts = done.map((times, k) =>
        differentiate(rest, done.with(k, times + 1)).map((x) => x * inverse.get(k, axis)),
      );
      return parts[0].map((_, c) => sum(parts.map((part) => part[c])));
    };
    const value = differentiate(
      derivative.flatMap((times, axis) => range(times).fill(axis)),
      point.map(() => 0),
    );
    if (element.pullback === "covariant") return [...inverse.transpose().apply(value)];
    if (element.pullback === "contravariant") return [...jacobian.apply(value)].map((x) => x / factors.determinant);
    return value;
  };
}

/** A random renumbering of a cell's vertices that keeps its edges. */
function randomSymmetry(cell, random) {
  const isEdge = (a, b) => cell.entities[1].some((edge) => edge.includes(a) && edge.includes(b));
  const extend = (images) => {
    if (images.length === cell.vertices.length) return [images];
    return range(cell.vertices.length)
      .filter((v) => !images.includes(v) && images.every((image, k) => isEdge(image, v) === isEdge(k, images.length)))
      .flatMap((v) => extend([...images, v]));
  };
  const all = extend([]);
  return all[Math.floor(Math.abs(random()) * all.length)];
}

/**
 * One random global function on two distorted cells that share a facet, with scrambled numbering. Each side has its
 * function, its geometry and the map from the facet's canonical frame.
 */
export function twoCells(element, random) {
  const { cell } = element;
  const facetDimension = cell.dimension - 1;
  const facets = cell.entities[facetDimension];
  const shared = Math.floor(Math.abs(random()) * facets.length);
  const normal = cell.facetNormal(shared);
  const height = dot(normal, cell.vertices[facets[shared][0]]);
  const vertexAt = (x) => ({ number: random(), size: 1 + random() / 2, x: x.map((value) => 2 * value + random() / 8) });
  const left = cell.vertices.map(vertexAt);
  const right = cell.vertices.map((x, v) =>
    facets[shared].includes(v)
      ? left[v]
      : vertexAt(x.map((value, k) => value + 2 * (height - dot(normal, x)) * normal[k])),
  );
  const globalDofs = new Map();
  return [left, right].map((unordered) => {
    const corners = cell.isSimplex
      ? unordered.toSorted((a, b) => a.number - b.number)
      : randomSymmetry(cell, random).map((v) => unordered[v]);
    const numbersOf = (dimension, entity) => cell.entities[dimension][entity].map((v) => corners[v].number);
    const orientationOf = (...entity) => entityOrientation(cell.entityType(...entity), numbersOf(...entity));
    const dofs = element.entityDofs.flatMap((entities, dimension) =>
      entities.flatMap((own, entity) => {
        const key = numbersOf(dimension, entity).sort().join();
        if (!globalDofs.has(key)) globalDofs.set(key, own.map(random));
        const matrix = entityTransformation(element, dimension, entity, orientationOf(dimension, entity));
        return [...matrix.transpose().apply(globalDofs.get(key))];
      }),
    );
    const geometry = cellGeometry(
      cell,
      corners.map(({ x }) => x),
      corners.map(({ size }) => size),
    );
    const facet = facets.findIndex((vertices) =>
      vertices.every((v) => left.includes(corners[v]) && right.includes(corners[v])),
    );
    const map = cell.entityMap(facetDimension, facet, orientationOf(facetDimension, facet));
    return { geometry, facet, map, f: physicalFunction(element, geometry, dofs) };
  });
}

/** The physical unit normal of a facet at a reference point. */
export function physicalNormal(cell, geometry, facet, point) {
  const normal = [...new DenseLU(geometry.jacobianAt(point).transpose()).solve(cell.facetNormal(facet))];
  return normal.map((x) => x / Math.hypot(...normal));
}

/** What an element's Sobolev space keeps continuous, at a point of a facet. */
export function trace({ sobolev, cell }, f, point, normal) {
  const value = f(point);
  if (sobolev === "Hdiv") return [dot(value, normal)];
  if (sobolev === "Hcurl") return value.map((x, k) => x - dot(value, normal) * normal[k]);
  if (sobolev === "H2")
    return [...value, ...range(cell.dimension).flatMap((axis) => f(point, unit(cell.dimension, axis)))];
  return value;
}
