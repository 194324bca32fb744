import { finiteElement, polynomials, quadrature } from "@weakform/elements";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { DenseMatrix, factorise, sparseMatrixFromTriplets } from "@weakform/linalg";
import { blockMesh, makePeriodic, unitSquare } from "@weakform/mesh";
import { range } from "@weakform/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  assembleMatrix,
  Constraints,
  cellsOf,
  dirichlet,
  errorNorm,
  field,
  functionSpace,
  mixedSpace,
} from "../src/index.js";
import { bent, hybrid, roughBox, SMALL_MESHES } from "./meshes.js";

const DEGREE = 4;
const sum = (count, term) => range(count).reduce((total, k) => total + term(k), 0);

/** The matrix that takes a value of the element on the reference cell to the physical one. */
function pushForward({ pullback, valueSize }, { jacobian, inverse, determinant }) {
  if (pullback === "identity") return DenseMatrix.identity(valueSize);
  if (pullback === "covariant") return inverse.transpose();
  return DenseMatrix.fromRows(jacobian.toRows().map((row) => row.map((entry) => entry / determinant)));
}

/** By [basis function][component], the basis of one copy of a cell's element at a point, or its derivative along x. */
function basisAt(cell, point, isSlope) {
  const { element, transform } = cell;
  const [mapped] = cell.geometry(point);
  const axes = range(point.length);
  const along = (axis) => axes.map((k) => Number(k === axis));
  const slopes = isSlope ? axes.map((axis) => element.tabulate(point, along(axis))) : [];
  const table = element
    .tabulate(point)
    .map((value, k) => (isSlope ? sum(axes.length, (axis) => slopes[axis][k] * mapped.inverse.get(axis, 0)) : value));
  const reference = new DenseMatrix(element.basisCount, element.valueSize, table);
  return transform.multiply(reference).multiply(pushForward(element, mapped).transpose());
}

/** Each unknown of a cell with what its function adds to the sum of k × (component k of the value, counted from 1). */
function weighted(cell, space, point, isSlope, first = 1) {
  if (space.subspaces.length > 0) {
    const sizes = space.subspaces.map(({ shape }) => shape.reduce((a, b) => a * b, 1));
    return space.subspaces.flatMap((own, k) =>
      weighted(cell.sub(k), own, point, isSlope, first + sum(k, (before) => sizes[before])),
    );
  }
  const basis = basisAt(cell, point, isSlope);
  const rowsOf = (part, rank) =>
    rank === 0 ? [part] : range(space.shape.at(-rank)).flatMap((k) => rowsOf(part.sub(k), rank - 1));
  const copies = rowsOf(cell, basis.columnCount > 1 ? 0 : space.shape.length);
  return copies.flatMap(({ dofs }, copy) =>
    Array.from(dofs, (dof, i) => [dof, sum(basis.columnCount, (k) => (first + copy + k) * basis.get(i, k))]),
  );
}

function weightedText(name, shape) {
  if (shape.length === 0) return name;
  const size = shape.reduce((a, b) => a * b);
  const index = (k) => (shape.length === 1 ? k : `${Math.floor(k / shape[1])}, ${k % shape[1]}`);
  return `(${range(size)
    .map((k) => `${k + 1}*${name}[${index(k)}]`)
    .join(" + ")})`;
}

/** Compares ∫ (2 + x) U V, or the same with ∂U/∂x, by hand and from the form. U and V are weighted sums of components. */
function compare(space, isSlope = false, region = undefined) {
  const size = space.dofCount;
  const byHand = new DenseMatrix(size, size);
  for (const cell of cellsOf(space, { region })) {
    const { type, dimension } = space.mesh.blocks.findLast(({ offset }) => offset <= cell.index).cell;
    const { points, weights } = quadrature(type, DEGREE);
    for (const [q, { x, volumeScale }] of cell.geometry(points).entries()) {
      const point = points.subarray(q * dimension, (q + 1) * dimension);
      const trials = weighted(cell, space, point, isSlope);
      for (const [row, v] of weighted(cell, space, point, false)) {
        for (const [column, u] of trials)
          byHand.values[row * size + column] += (2 + x[0]) * u * v * weights[q] * volumeScale;
      }
    }
  }
  const [U, V] = ["u", "v"].map((name) => weightedText(name, space.shape));
  const measure = `dx(${region ? `"${region}", ` : ""}degree=${DEGREE})`;
  const scope = { u: trialFunction(space), v: testFunction(space) };
  const matrix = assembleMatrix(form(`(2 + x[0])*${U}${isSlope ? ".dx(0)" : ""}*${V}*${measure}`, scope));
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const differences = byHand.values.map((value, k) => value - matrix.get(Math.floor(k / size), k % size));
  expect(largest(differences) / largest(byHand.values)).toBeLessThan(1e-11);
}

const MESHES = {
  ...SMALL_MESHES,
  "a block mesh": () => blockMesh(unitSquare(2, { cell: "quadrilateral" }), 2),
  "a periodic square": () => makePeriodic(unitSquare(3), { from: "left", map: ([x, y]) => [x + 1, y] }),
  "curved hexahedra": () => bent(roughBox("hexahedron", [2, 1, 1], 3)),
};

test.each([
  ["intervals", "Hermite", 3, {}],
  ["triangles", "Lagrange", 3, { shape: [2] }],
  ["triangles", "DG", 1, { shape: [2, 2], symmetric: true }],
  ["triangles", "Argyris", 5, {}],
  ["triangles", "Bell", 5, {}],
  ["triangles", "Morley", 2, {}],
  ["tetrahedra", "Hermite", 3, {}],
  ["curved triangles", "Hermite", 3, { shape: [2] }],
  ["hexahedra", "Lagrange", 3, {}],
  ["prisms", "Lagrange", 3, {}],
  ["hybrid", "Lagrange", 3, {}],
  ["a curved surface", "Lagrange", 2, {}],
  ["a curve in the plane", "Lagrange", 2, {}],
  ["a block mesh", "Lagrange", 2, {}],
  ["a periodic square", "Lagrange", 2, {}],
])("on %s, a matrix of %s %i %j with a derivative is the same by hand", (mesh, family, degree, options) => {
  compare(functionSpace(MESHES[mesh](), family, degree, options), true);
});

test.each([
  ["curved triangles", "BDM", 2],
  ["curved tetrahedra", "N1curl", 2],
  ["curved hexahedra", "N1curl", 2],
  ["hexahedra", "RT", 2],
  ["hybrid", "RT", 2],
  ["a curved surface", "N1curl", 1],
  ["an icosahedron", "RT", 1],
])("on %s, a matrix of the Piola-mapped %s %i is the same by hand", (mesh, family, degree) => {
  compare(functionSpace(MESHES[mesh](), family, degree));
});

test("a nested mixed space is the same by hand, however its cells are numbered", () => {
  fc.assert(
    fc.property(fc.nat(1000), (seed) => {
      const mesh = hybrid(seed);
      const flow = mixedSpace([functionSpace(mesh, "Lagrange", 2, { shape: [2] }), functionSpace(mesh, "Real", 0)]);
      const space = mixedSpace({ flux: functionSpace(mesh, "RT", 2), flow });
      compare(space);
      for (const cell of cellsOf(space)) {
        const [x, y] = [0, 1].map((axis) => cell.sub("flow").sub(0).sub(axis).dofs);
        const velocity = [...x].flatMap((dof, i) => [dof, y[i]]);
        expect([...cell.dofs]).toEqual([...cell.sub("flux").dofs, ...velocity, space.dofCount - 1]);
      }
    }),
    { numRuns: 4 },
  );
});

test("a loop keeps to its region, and sees a mesh that has moved", () => {
  const mesh = roughBox("triangle", 3);
  mesh.defineRegion("west", 2, (x) => x[0] < 0.5, { test: "midpoint" });
  const space = functionSpace(mesh, "Hermite", 3);
  compare(space, true, "west");
  mesh.coordinates.set(mesh.coordinates.map((x) => x + x * x));
  compare(space, true);
});

test("a Hermite matrix made by hand takes conditions on inclined sides, and gives a cubic exactly", () => {
  const mesh = roughBox("triangle", 3);
  mesh.coordinates.set(mesh.coordinates.map((x, k, all) => x + 0.3 * all[k ^ 1]));
  const space = functionSpace(mesh, "Hermite", 3);
  const { points, weights } = quadrature("triangle", 4);
  const [dX, dY] = [space.element().tabulate(points, [1, 0]), space.element().tabulate(points, [0, 1])];
  const triplets = { rowCount: space.dofCount, rows: [], columns: [], values: [] };
  for (const cell of cellsOf(space)) {
    for (const [q, { inverse, volumeScale }] of cell.geometry(points).entries()) {
      const reference = DenseMatrix.fromRows(range(10).map((i) => [dX[10 * q + i], dY[10 * q + i]]));
      const gradients = cell.transform.multiply(reference).multiply(inverse);
      for (const [k, product] of gradients.multiply(gradients.transpose()).values.entries()) {
        triplets.rows.push(cell.dofs[Math.floor(k / 10)]);
        triplets.columns.push(cell.dofs[k % 10]);
        triplets.values.push(product * weights[q] * volumeScale);
      }
    }
  }
  const harmonic = "x[0]**3 - 3*x[0]*x[1]**2";
  const [matrix, load] = [sparseMatrixFromTriplets(triplets), new Float64Array(space.dofCount)];
  new Constraints(space, [dirichlet(space, "boundary", harmonic)]).eliminate(matrix, load);
  expect(errorNorm(field(space, { values: factorise(matrix).solve(load) }), harmonic)).toBeLessThan(1e-12);
});

test("what has no one answer is refused", () => {
  const space = functionSpace(hybrid(), "Lagrange", 1);
  expect(space.element("quadrilateral").dofCount).toBe(4);
  expect(() => space.element()).toThrow(/"triangle" or "quadrilateral"|"quadrilateral" or "triangle"/);
  expect(() => space.element("prism")).toThrow('but got "prism"');
  const mixed = mixedSpace([space, space]);
  const [cell] = cellsOf(mixed);
  for (const ask of [() => mixed.element("triangle"), () => cell.element, () => cell.transform]) {
    expect(ask).toThrow("an element for each field");
  }
  for (const points of [
    [0.1],
    [
      [0.1, 0.2],
      [0.3, 0.4],
    ],
    [0, Number.NaN],
    undefined,
  ]) {
    expect(() => cell.geometry(points)).toThrow("one flat array with 2 finite numbers each");
  }
});

const NO_DERIVATIVES = [[1], [0], [true], ["x"], [null], [[1]], [{ derivative: [1, 0] }]];

test.each(NO_DERIVATIVES)("tabulate refuses the derivative %j", (derivative) => {
  const bases = [
    finiteElement("Lagrange", "triangle", 2),
    finiteElement("Lagrange", "quadrilateral", 2),
    finiteElement("HCT", "triangle", 3),
    finiteElement("Quadrature", "triangle", 1),
    polynomials("triangle", 2).expansion,
  ];
  for (const basis of bases) {
    expect(() => basis.tabulate(Float64Array.of(0.2, 0.3), derivative)).toThrow("[1, 0] is the first along x");
  }
});
