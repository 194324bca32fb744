import { makePeriodic, refine, scramble, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { bend, curved, distort, entityCounts, euler, expectEmbedded, measure, range, simpleMesh } from "./helpers.js";

const shift = (from, axis, length = 1) => ({
  from,
  map: (x) => x.map((value, k) => (k === axis ? value + length : value)),
});

test("generators join opposite sides but keep their nodes apart", () => {
  expect(entityCounts(unitInterval(3, { periodic: true }))).toEqual([3, 3]);
  const mesh = unitSquare([3, 4], { periodic: true });
  expect([...entityCounts(mesh), mesh.coordinates.length / 2, mesh.boundaryFacets().length]).toEqual([
    12, 36, 24, 20, 0,
  ]);
  expect(measure(mesh)).toBeCloseTo(1, 14);
  expect(mesh.select((x) => x[0] === 1, 1)).toEqual(mesh.select("left", 1));
});

test.each(["tetrahedron", "hexahedron", "prism"])("maps join %s cells as the generator does", (cell) => {
  const links = [shift("left", 0), shift("back", 1, -1), shift("bottom", 2)];
  const open = distort(unitCube(3, { cell }), 1);
  const expected = entityCounts(unitCube(3, { cell, periodic: true }));
  const mesh = makePeriodic(open, links);
  expect(entityCounts(mesh)).toEqual(expected);
  expect(mesh.select("right", 2)).toEqual(mesh.select("left", 2));
  expect(entityCounts(links.reduce((partly, link) => makePeriodic(partly, link), open))).toEqual(expected);
});

test("a curved periodic mesh can be refined", () => {
  const mesh = makePeriodic(
    curved(unitSquare(3), 3, bend),
    shift((x) => x[0] === 0, 0),
  );
  const fine = refine(scramble(mesh, 1));
  expect(entityCounts(fine)).toEqual(entityCounts(unitSquare(6, { periodic: "x" })));
  expectEmbedded(fine, fine.parent);
});

test("a rotation may leave a vertex in place", () => {
  const coordinates = [[0, 0], ...range(4).map((k) => [Math.cos((k * Math.PI) / 6), Math.sin((k * Math.PI) / 6)])];
  const sector = simpleMesh("triangle", coordinates, [0, 1, 2, 0, 2, 3, 0, 3, 4]);
  const cone = makePeriodic(sector, { from: (x) => x[1] === 0, map: ([x, y]) => [-y, x] });
  expect(entityCounts(cone)).toEqual([4, 6, 3]);
});

test("a twisted join is not orientable", () => {
  const strip = makePeriodic(unitSquare(4), { from: "left", map: ([x, y]) => [x + 1, 1 - y] });
  expect(euler(strip)).toBe(0);
  expect(() => strip.cellOrientations()).toThrow("not orientable");
});

test.each([
  [() => unitSquare(3, { periodic: "z" }), 'must be one of "x", "y"'],
  [() => makePeriodic(unitSquare(3), shift("left", 0, 1.01)), "but the nearest vertex on the boundary is"],
  [() => makePeriodic(unitSquare(3), shift("left", 0, 0)), "to no other facet"],
  [() => makePeriodic(unitCube(4), { from: "left", map: ([x, y, z]) => [x + 1, 1 - y, z] }), "to no other facet"],
  [() => makePeriodic(unitSquare(3), (x) => x), "expects links such as"],
])("a join that cannot work is refused (%#)", (make, message) => expect(make).toThrow(message));
