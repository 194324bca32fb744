import {
  annulus,
  ball,
  bisect,
  createMesh,
  curveMesh,
  disc,
  icosahedralSphere,
  makePeriodic,
  mapMesh,
  meshSummary,
  perturb,
  pointLocator,
  rectangle,
  refine,
  unitSquare,
} from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import { expect, onTestFinished, test } from "vitest";

const square = (size, at, n) => rectangle([at, at], [at + size, at + size], n);

const MESHES = {
  "a snapped disc": (size, at) => refine(disc(2, { radius: size, center: [at, at], degree: 3 })),
  "a bisected ball": (size, at) => bisect(ball(1, { radius: size, center: [at, at, at], degree: 2 })),
  "an annulus": (size, at) => annulus(size / 2, size, [12, 2], { center: [at, at], degree: 2 }),
  "an arch from a distance": (size, at) => {
    const distance = ([x, y]) => (x - at - size / 2) ** 2 + (y - at) ** 2 - 1.25 * size ** 2;
    return refine(curveMesh(square(size, at, 3), { degree: 2, shapes: { region: "top", distance } }));
  },
  "a periodic cell": (size, at) =>
    makePeriodic(perturb(square(size, at, 7), 0.2, 1), { from: "left", map: ([x, y]) => [x + size, y] }),
  "a surface": (size, at) => mapMesh(icosahedralSphere(1, { degree: 2 }), (x) => x.map((entry) => at + size * entry)),
};

test.each(Object.entries(MESHES))("%s is the same in any units and far from the origin", (_, make) => {
  const original = make(1, 0);
  const expected = meshSummary(original);
  for (const [size, at] of [
    [1e-9, 0],
    [1e9, 0],
    [1, 5123456.7],
    [1e-6, -1],
  ]) {
    const mesh = make(size, at);
    expect(meshSummary(mesh).measure / size ** mesh.dimension / expected.measure).toBeCloseTo(1, 8);
    expect(mesh.cellCount).toBe(original.cellCount);
    expect(pointLocator(mesh).locate(mesh.coordinates, { outside: "mark" }).cells).not.toContain(-1);
  }
});

test("a surface may bend sharply within a cell, but not double back", () => {
  const height = ([x, y, z]) => 1 + 0.5 * Math.sin(2 * Math.PI * (x + y)) * Math.cos((Math.PI * z) / 4);
  for (const level of [1, 2]) {
    const bumpy = mapMesh(icosahedralSphere(level, { degree: 2 }), (x) => x.map((entry) => height(x) * entry));
    expect(meshSummary(bumpy).measure).toBeGreaterThan(4 * Math.PI);
  }
  const hairpin = (gap) => mapMesh(unitSquare(1), ([x, y]) => [(x - 0.1) ** 2, y, gap * x], { degree: 2 });
  expect(meshSummary(hairpin(0.1)).measure).toBeCloseTo(0.84, 1);
  for (const gap of [0, 1e-6]) expect(() => hairpin(gap)).toThrow(/folded/);
});

test.each([1e-9, 1e9])("pieces that touch without sharing nodes draw a warning, at the size %d", (size) => {
  const warnings = [];
  onTestFinished(onWarning((message) => warnings.push(message)));
  const inspect = (gap, nodes) => {
    const coordinates = [0, 0, 1, 0, 0, 1, 1 + gap, 0, gap, 1, 1, 1].map((x) => size * x);
    createMesh({ coordinates, geometricDimension: 2, cells: [{ type: "triangle", nodes }] });
    return warnings.splice(0);
  };
  expect(inspect(0, [0, 1, 2, 3, 4, 5])).toEqual([expect.stringMatching(/touch at .* share no nodes/)]);
  expect(inspect(1e-3, [0, 1, 2, 3, 4, 5])).toEqual([]);
  expect(inspect(0, [0, 1, 2, 1, 4, 5])).toEqual([expect.stringContaining("has a crack")]);
  expect(inspect(0, [0, 1, 2, 1, 2, 5])).toEqual([]);
});
