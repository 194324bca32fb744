import { boundaryMesh, icosahedralSphere, pointLocator, unitCube, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bend, blockOf, curved, distance, distort, interpolate, position, range, rows, samples } from "./helpers.js";

function images(mesh, { cells, referenceCoordinates }) {
  return rows(referenceCoordinates, mesh.dimension).map((point, k) => position(mesh, cells[k], point));
}

const meshes = [
  ...Object.entries(samples),
  ...Object.entries(samples).map(([name, make]) => [`curved ${name}`, () => curved(make(), 3, bend)]),
  ["a curved surface", () => icosahedralSphere(0, { degree: 4 })],
  ["a curve", () => boundaryMesh(curved(unitSquare(2), 2, bend))],
  ["periodic cells", () => unitSquare(3, { periodic: true })],
];

describe.each(meshes)("in %s", (_, make) => {
  const mesh = distort(make(), 1);
  const locator = pointLocator(mesh);

  test("points are found inside cells and on their faces, edges and vertices", () => {
    const weights = fc.array(fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 50 })), { minLength: 8, maxLength: 8 });
    const property = fc.property(fc.nat(mesh.cellCount - 1), weights, (cell, raw) => {
      const { vertices } = blockOf(mesh, cell).cell;
      const total = vertices.reduce((sum, _, k) => sum + raw[k], 0) || 1;
      const point = position(
        mesh,
        cell,
        range(mesh.dimension).map((axis) => vertices.reduce((sum, v, k) => sum + (raw[k] * v[axis]) / total, 0)),
      );
      const found = locator.locate([point]);
      expect(distance(images(mesh, found)[0], point)).toBeLessThan(1e-12);
      const reference = blockOf(mesh, found.cells[0]).cell;
      const unit = reference.vertices.map((_, k) => reference.vertices.map((_, j) => Number(j === k)));
      expect(Math.min(...interpolate(reference.type, 1, unit, found.referenceCoordinates))).toBeGreaterThan(-1e-11);
    });
    fc.assert(property, { numRuns: 60 });
  });
});

test.each(["tetrahedron", "hexahedron", "prism"])(
  "the nearest point of a cube of %s cells is the clamped one",
  (cell) => {
    const mesh = distort(unitCube(3, { cell }), 2);
    const points = range(40).map((k) => [1.1, 2.3, 3.7].map((rate) => 0.5 + 1.5 * Math.sin(rate * k)));
    const found = pointLocator(mesh).locate(points, { outside: "nearest" });
    for (const [k, image] of images(mesh, found).entries()) {
      const clamped = points[k].map((x) => Math.min(1, Math.max(0, x)));
      expect(distance(image, clamped)).toBeLessThan(1e-12);
      expect(found.distances[k]).toBeCloseTo(distance(points[k], clamped), 12);
    }
  },
);

test("the nearest point of a curved sphere is along the radius, from near and far", () => {
  const mesh = icosahedralSphere(2, { degree: 4 });
  const directions = range(12).map((k) => [1.1, 2.3, 3.7].map((rate) => Math.sin(rate * k + 1)));
  const unit = directions.map((x) => x.map((value) => value / Math.hypot(...x)));
  for (const radius of [0.5, 1, 5]) {
    const found = pointLocator(mesh).locate(
      unit.map((x) => x.map((value) => radius * value)),
      { outside: "nearest" },
    );
    for (const [k, image] of images(mesh, found).entries()) expect(distance(image, unit[k])).toBeLessThan(1e-3);
  }
});

test.each([1e-9, 1, 1e9])("outside points follow the policy at scale %d", (scale) => {
  const mesh = unitSquare(4);
  mesh.coordinates.set(mesh.coordinates.map((x) => scale * x));
  const locator = pointLocator(mesh);
  const points = [0.3, 1 + 1e-10, 0.3, 1.001].map((x) => scale * x);
  expect(() => locator.locate(points)).toThrow(/Point 1, .* lies outside the mesh, .* from its nearest point/);
  const marked = locator.locate(points, { outside: "mark" });
  expect([marked.cells[0] >= 0, marked.cells[1], marked.referenceCoordinates[2]]).toEqual([true, -1, Number.NaN]);
  expect(locator.locate(points, { tolerance: 0.01 }).cells[1]).toBe(marked.cells[0]);
});

test("a locator follows a mesh that moves, even far from the origin", () => {
  const mesh = unitSquare(8, { cell: "quadrilateral" });
  const locator = pointLocator(mesh);
  const before = locator.locate([0.3, 0.7]).cells;
  mesh.coordinates.set(mesh.coordinates.map((x) => x + 1e9));
  expect(locator.locate([0.3, 0.7, 1e9 + 0.3, 1e9 + 0.7], { outside: "mark" }).cells).toEqual(
    Int32Array.of(-1, before[0]),
  );
});

test("bad points are refused", () => {
  const locator = pointLocator(unitSquare(1));
  expect(() => locator.locate([[0, 0, 0]])).toThrow("rows of 2 numbers, but row 0 is [0, 0, 0]");
  expect(() => locator.locate([0, Number.NaN])).toThrow("point 0 has NaN");
});
