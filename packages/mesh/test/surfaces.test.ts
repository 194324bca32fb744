import {
  bisect,
  boundaryMesh,
  icosahedralSphere,
  refine,
  scramble,
  torus,
  unitCube,
  unitInterval,
  unitSquare,
} from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import {
  bend,
  curved,
  distort,
  euler,
  expectEmbedded,
  measure,
  normals,
  pointsAwayFrom,
  range,
  samples,
  simpleMesh,
} from "./helpers.js";

const origin = () => [0, 0, 0];
const middle = () => [0.5, 0.5, 0.5];
const tubeCentre =
  (radius) =>
  ([x, y]) => [(radius * x) / Math.hypot(x, y), (radius * y) / Math.hypot(x, y), 0];

function moebiusStrip() {
  const coordinates = range(16).map((node) => {
    const [angle, offset] = [((node >> 1) * Math.PI) / 4, node & 1 ? 0.2 : -0.2];
    const radius = 1 + offset * Math.cos(angle / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle), offset * Math.sin(angle / 2)];
  });
  return simpleMesh(
    "quadrilateral",
    coordinates,
    range(8).map((k) => (k < 7 ? range(4).map((v) => 2 * k + v) : [14, 15, 1, 0])),
  );
}

describe("the sphere and the torus", () => {
  test("flat spheres have the areas that an independent program gives", () => {
    for (const [k, area] of [12.3298485952, 12.506492734, 12.5513538801].entries()) {
      expect(measure(icosahedralSphere(k + 2))).toBeCloseTo(area, 9);
    }
  });

  test.each([1, 2, 3, 4])("of degree %i converge in area", (degree) => {
    const order = 2 * Math.ceil((degree + 1) / 2);
    const rate = (error) => Math.log2(Math.abs(error(2) / error(3)));
    expect(rate((level) => measure(icosahedralSphere(level, { degree, radius: 2 })) - 16 * Math.PI)).toBeGreaterThan(
      order - 0.2,
    );
    const options = { degree, cell: "quadrilateral", majorRadius: 3, minorRadius: 1 };
    expect(rate((level) => measure(torus([4 << level, 2 << level], options)) - 12 * Math.PI ** 2)).toBeGreaterThan(
      order - 0.2,
    );
  });

  test.each([
    ["sphere", () => icosahedralSphere(1, { degree: 3 }), 2, origin],
    ["torus", () => torus([8, 6], { degree: 2 }), 0, tubeCentre(1)],
    ["torus of quadrilaterals", () => torus([8, 6], { degree: 3, cell: "quadrilateral" }), 0, tubeCentre(1)],
  ])("the %s is closed, and stays oriented outward", (_, make, characteristic, centre) => {
    const mesh = make();
    expect([euler(mesh), mesh.boundaryFacets().length, mesh.isPeriodic]).toEqual([characteristic, 0, false]);
    const changed = refine(scramble(mesh, 1));
    for (const surface of [mesh, changed, ...(mesh.blocks[0].cell.isSimplex ? [bisect(changed, [0, 5])] : [])]) {
      expect(pointsAwayFrom(surface, centre)).toBe(true);
    }
  });

  test("refuse impossible sizes", () => {
    expect(() => torus(8, { minorRadius: 2 })).toThrow("less than its majorRadius");
    expect(() => torus([8, 2])).toThrow("3 or more, but got 2");
    expect(() => icosahedralSphere(32)).toThrow("level 32 would make");
  });
});

describe("orientation", () => {
  const fan = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [-1, 0, 0],
    [0, -1, 0],
  ];
  const heights = (mesh) => normals(mesh).map(({ normal }) => Math.round(normal[2]));

  test("keeps the sense that most cells were given", () => {
    expect(heights(simpleMesh("triangle", fan, [1, 2, 0, 2, 3, 0, 0, 3, 4]))).toEqual([1, 1, 1]);
    expect(heights(simpleMesh("triangle", fan, [1, 2, 0, 3, 2, 0, 0, 4, 3]))).toEqual([-1, -1, -1]);
  });

  test("follows a normal field, which must keep to one side", () => {
    const mesh = icosahedralSphere(1).orient((x) => x.map((value) => -value));
    expect(
      normals(refine(mesh)).every(({ x, normal }) => x[0] * normal[0] + x[1] * normal[1] + x[2] * normal[2] < 0),
    ).toBe(true);
    expect(() => mesh.orient(() => [0.1, 0.23, 1])).toThrow("changes sides");
    expect(() => mesh.orient(() => [0, 0, 0])).toThrow("has no orientation");
    expect(() => unitSquare(1).orient(() => [0, 1])).toThrow("a mesh of dimension 2 in 2 dimensions");
  });

  test("of a flat mesh follows its coordinates", () => {
    const mesh = unitSquare(1);
    expect([...mesh.cellOrientations()]).toEqual([1, -1]);
    mesh.coordinates.set(mesh.coordinates.map((x, k) => (k % 2 ? -x : x)));
    expect([...mesh.cellOrientations()]).toEqual([-1, 1]);
  });

  test.each(["tetrahedron", "hexahedron", "prism"])("by walking %s cells agrees with det J", (cell) => {
    const periodic = scramble(unitCube(3, { cell, periodic: true }), 1);
    const { coordinates, blocks } = periodic;
    const open = simpleMesh(
      cell,
      range(64).map((node) => coordinates.slice(3 * node, 3 * node + 3)),
      blocks[0].nodes,
    );
    const agreement = open.cellOrientations().map((sign, k) => sign * open.senses[k] * periodic.cellOrientations()[k]);
    expect(new Set(agreement)).toEqual(new Set([1]));
  });

  test("is refused on a Möbius strip, which can still be refined and has one rim", () => {
    const strip = refine(scramble(moebiusStrip(), 2));
    expect(() => strip.cellOrientations()).toThrow("not orientable");
    expect(boundaryMesh(strip).cellOrientations()).toHaveLength(32);
  });
});

describe("boundaryMesh", () => {
  test.each(Object.entries(samples).slice(1))("of %s is closed, outward and exactly on its host", (_, make) => {
    const flat = boundaryMesh(distort(make(), 3));
    expect(pointsAwayFrom(flat, (x) => (x[2] > 1 ? [0.75, 0.5, 1] : middle()))).toBe(true);
    const host = distort(curved(make(), 3, bend), 3);
    const surface = boundaryMesh(host);
    expect([euler(surface), surface.boundaryFacets().length]).toEqual([host.dimension === 3 ? 2 : 0, 0]);
    expect(surface.host.entities(surface.dimension).toSorted()).toEqual(host.boundaryFacets());
    expectEmbedded(surface, surface.host);
  });

  test("keeps the regions that touch it, and may take a part", () => {
    const cube = unitCube(2);
    cube.defineRegion("corner", 0, (x) => x.every((value) => value === 1));
    const part = boundaryMesh(cube, ["top", "right"]);
    expect(part.regions.map(({ name }) => name)).toEqual(["right", "top", "corner"]);
    expect(part.select("top", 2)).toEqual(part.select((x) => x[2] === 1, 2));
    expect(measure(part)).toBeCloseTo(2, 14);
    expect(measure(boundaryMesh(part))).toBeCloseTo(6, 14);
  });

  test("keeps periodicity, and reaches down to points", () => {
    const walls = boundaryMesh(scramble(unitSquare(3, { periodic: "x" }), 1));
    expect([walls.cellCount, walls.vertexCount, walls.boundaryFacets().length]).toEqual([6, 6, 0]);
    const ends = boundaryMesh(unitInterval(3));
    expect([ends.coordinates[ends.blocks[0].nodes[0]], ...ends.cellOrientations()]).toEqual([0, -1, 1]);
    expect(() => boundaryMesh(icosahedralSphere(0))).toThrow("closed and has no boundary");
  });
});
