import {
  annulus,
  ball,
  bisect,
  boundaryMesh,
  curveMesh,
  disc,
  extrude,
  icosahedralSphere,
  makePeriodic,
  mapMesh,
  refine,
  scramble,
  shell,
  starShaped,
  submesh,
  torus,
  unitCube,
  unitInterval,
  unitSquare,
} from "@weakform/mesh";
import { describe, expect, it } from "vitest";
import { bend, euler, expectEmbedded, measure, mixedSquare, pointsAwayFrom, rows, samples } from "./helpers.js";

const sideMeasure = (mesh, name) => measure(boundaryMesh(mesh, name));
const radii = (mesh) => rows(mesh.coordinates, mesh.geometricDimension).map((x) => Math.hypot(...x));
const offSphere = (mesh, radius) => Math.max(...radii(mesh).map((r) => Math.abs(r / radius - 1)));

describe("round bodies", () => {
  const bodies = [
    ...["triangle", "quadrilateral"].flatMap((cell) => [
      [`disc of ${cell}`, (degree) => disc(2, { cell, degree, radius: 2 }), 4 * Math.PI, 1],
      [`annulus of ${cell}`, (degree) => annulus(1, 2, [12, 1], { cell, degree }), 3 * Math.PI, 0],
    ]),
    ...["tetrahedron", "hexahedron"].map((cell) => [
      `ball of ${cell}`,
      (degree) => ball(1, { cell, degree, radius: 2 }),
      (32 * Math.PI) / 3,
      1,
    ]),
    ...["tetrahedron", "prism", "hexahedron"].map((cell) => [
      `shell of ${cell}`,
      (degree) => shell(1, 2, [cell === "hexahedron" ? 1 : 0, 1], { cell, degree }),
      (28 * Math.PI) / 3,
      2,
    ]),
  ];
  it.each(bodies)("the %s approaches its true measure under refinement", (_, make, exact, characteristic) => {
    for (const degree of [1, 2]) {
      const coarse = refine(make(degree));
      const fine = refine(coarse);
      const rate = Math.log2(Math.abs((measure(coarse) - exact) / (measure(fine) - exact)));
      expect(rate).toBeGreaterThan(2 * degree - 0.35);
      expect(euler(coarse)).toBe(characteristic);
      expect(offSphere(boundaryMesh(fine, "outer"), 2)).toBeLessThan(1e-14);
    }
  });

  it("does not depend on units or place", () => {
    const unit = measure(annulus(1, 2, [9, 2], { degree: 4 }));
    for (const scale of [1e-9, 1e6]) {
      const center = [5 * scale, -scale];
      expect(measure(annulus(scale, 2 * scale, [9, 2], { degree: 4, center })) / scale ** 2).toBeCloseTo(unit, 11);
    }
  });

  it("says what is wrong", () => {
    expect(() => annulus(2, 1, [8, 1])).toThrow("inner radius and then a larger one");
    expect(() => shell(1, 2, 3)).toThrow("[level, layers]");
    expect(() => disc(1e6)).toThrow("Ask for a coarser mesh");
    expect(() => starShaped(2, ([x]) => x)).toThrow("must be a positive number, but towards");
  });
});

describe("curveMesh", () => {
  it.each([1e-7, 1, 1e5])("lifts onto the zero set of a function, at scale %d", (scale) => {
    const flat = mapMesh(scramble(icosahedralSphere(1), 3), (x) => x.map((value) => 1.1 * scale * value));
    const distance = ([x, y, z]) => x * x + y * y + z * z - scale * scale;
    const sphere = curveMesh(flat, { degree: 4, shapes: { distance } });
    expect(offSphere(refine(sphere), scale)).toBeLessThan(1e-14);
    expect(measure(sphere) / scale ** 2).toBeCloseTo(4 * Math.PI, 3);
    expect(pointsAwayFrom(sphere, () => [0, 0, 0])).toBe(true);
  });

  it.each(Object.keys(samples))("raises the degree of %s without changing them", (name) => {
    const mesh = mapMesh(scramble(samples[name](), 1), bend, { degree: 2 });
    expect(measure(curveMesh(mesh, { degree: 4 }))).toBeCloseTo(measure(samples[name]()), 12);
  });

  it("puts nodes where two shapes cross", () => {
    const tilted = ([x, , z]) => z - 1 - 0.2 * x;
    const pipe = curveMesh(extrude(disc(2), 1, { simplices: true }), {
      degree: 3,
      shapes: { region: "end", distance: tilted },
    });
    const rim = rows(boundaryMesh(boundaryMesh(refine(pipe), "end")).coordinates, 3);
    for (const x of rim) expect(Math.hypot(tilted(x), Math.hypot(x[0], x[1]) - 1)).toBeLessThan(1e-11);
  });

  it("snaps under bisection, unless told not to or moved", () => {
    const mesh = disc(2);
    expect(offSphere(boundaryMesh(bisect(bisect(bisect(mesh)))), 1)).toBeLessThan(1e-14);
    expect(measure(refine(mesh, 1, { snap: false }))).toBeCloseTo(3, 13);
    mesh.coordinates.set(mesh.coordinates.map((x) => 2 * x));
    expect(measure(refine(mesh))).toBeCloseTo(12, 12);
  });

  it("keeps shapes through scrambling and gluing, and knows those of spheres and tori", () => {
    expect(offSphere(boundaryMesh(refine(scramble(disc(2), 1))), 1)).toBeLessThan(1e-14);
    const pipe = makePeriodic(extrude(disc(1), 3), { from: "start", map: ([x, y, z]) => [x, y, z + 1] });
    expect(measure(refine(pipe))).toBeCloseTo(3, 13);
    expect(offSphere(refine(icosahedralSphere(0, { radius: 2 })), 2)).toBeLessThan(1e-14);
    expect(measure(refine(torus([12, 8], { degree: 4 })))).toBeCloseTo(2 * Math.PI ** 2, 4);
  });

  it("refuses shapes that spoil the mesh or cannot be found", () => {
    const snapTop = (shape) => () => curveMesh(unitSquare(4), { shapes: { region: "top", ...shape } });
    expect(snapTop({ project: ([x]) => [x, 0.5] })).toThrow("would fold or flatten cell");
    expect(snapTop({ distance: ([, y]) => 1 + y * y })).toThrow("No zero of a shape's distance");
    expect(snapTop({ project: () => [1] })).toThrow("a list of 2 finite numbers");
    expect(snapTop({})).toThrow('either "project" or "distance"');
  });
});

describe("mapMesh", () => {
  it("keeps regions and periodicity, and adds axes", () => {
    const tube = mapMesh(
      unitSquare(8, { periodic: "x" }),
      ([s, z]) => [Math.cos(2 * Math.PI * s), Math.sin(2 * Math.PI * s), z],
      { degree: 5 },
    );
    expect(sideMeasure(tube, "top")).toBeCloseTo(2 * Math.PI, 5);
    expect(tube.boundaryFacets()).toHaveLength(16);
  });

  it("takes a reflection, but not a fold", () => {
    expect(measure(mapMesh(unitSquare(4), ([x, y]) => [-2 * x, y]))).toBeCloseTo(2, 13);
    expect(() => mapMesh(unitSquare(4), ([x, y]) => [Math.abs(x - 0.25), y])).toThrow("inside out");
  });
});

describe("extrude", () => {
  it.each([false, true])("sweeps curved cells and regions (simplices: %s)", (simplices) => {
    const base = mapMesh(scramble(unitSquare(3), 2), bend, { degree: 3 });
    const solid = extrude(base, [1, 1.5, 3], { simplices });
    expect(measure(solid)).toBeCloseTo(2, 12);
    expect(euler(solid)).toBe(1);
    expect(["left", "start", "end"].map((name) => sideMeasure(solid, name).toFixed(10))).toEqual(
      [2, 1, 1].map((x) => x.toFixed(10)),
    );
    expect(solid.select(["left", "right", "top", "bottom", "start", "end"], 2)).toEqual(solid.boundaryFacets());
  });

  it("takes intervals, mixed and periodic meshes", () => {
    expect(measure(extrude(unitInterval(3), 2, { height: 4 }))).toBeCloseTo(4, 13);
    expect(extrude(mixedSquare(), 2).blocks.map(({ cell }) => cell.type)).toEqual(["hexahedron", "prism"]);
    expect(extrude(unitSquare(3, { periodic: true }), 2, { simplices: true }).boundaryFacets()).toHaveLength(36);
    expect(() => extrude(mixedSquare(), 2, { simplices: true })).toThrow("but got quadrilateral cells");
    expect(() => extrude(unitSquare(1), 2, { ends: ["bottom", "top"] })).toThrow("that no side has yet");
  });
});

it("cuts a cube into five tetrahedra that fit together", () => {
  const mesh = unitCube([2, 3, 3], { diagonal: "alternating" });
  expect([mesh.cellCount, mesh.boundaryFacets().length]).toEqual([90, 84]);
  expect(measure(mesh)).toBeCloseTo(1, 13);
  expect(unitCube(4, { diagonal: "alternating", periodic: true }).boundaryFacets()).toHaveLength(0);
  expect(() => unitCube(3, { diagonal: "alternating", periodic: true })).toThrow("even number");
});

it.each(Object.keys(samples))("takes a submesh of %s", (name) => {
  const mesh = scramble(samples[name](), 4);
  const part = submesh(mesh, ([x]) => x <= 0.5);
  expect(measure(part)).toBeCloseTo(0.5, 13);
  expect(sideMeasure(part, "cut")).toBeCloseTo(1, 13);
  expectEmbedded(part, part.host);
});
