import { ball, bisect, boundaryMesh, mapMesh, meshQuality, unitCube, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bend, distort, euler, expectEmbedded, measure, range, rows, simpleMesh } from "./helpers.js";

describe("bisection of tetrahedra", () => {
  it.each([
    ["flat", () => unitCube(2), 6, 1],
    ["five-tetrahedra", () => unitCube(2, { diagonal: "alternating" }), 6, 1],
    ["periodic", () => unitCube([3, 1, 1], { periodic: "x" }), 4, 0],
  ])("keeps a %s mesh conforming, whatever is marked", (_, make, area, characteristic) => {
    fc.assert(
      fc.property(
        fc.nat(1000),
        fc.array(fc.array(fc.nat(), { minLength: 1 }), { minLength: 6, maxLength: 6 }),
        (seed, rounds) => {
          let mesh = distort(make(), seed);
          for (const round of rounds) {
            const marked = round.map((cell) => cell % mesh.cellCount);
            mesh = bisect(mesh, marked);
            for (const cell of marked)
              expect(mesh.parent.cells.lastIndexOf(cell)).toBeGreaterThan(mesh.parent.cells.indexOf(cell));
          }
          // A hanging vertex would open a crack, which adds to the boundary.
          expect(measure(boundaryMesh(mesh))).toBeCloseTo(area, 12);
          expect(measure(boundaryMesh(mesh, "top"))).toBeCloseTo(1, 12);
          expect(euler(mesh)).toBe(characteristic);
          expectEmbedded(mesh, mesh.parent);
        },
      ),
      { numRuns: 4 },
    );
  });

  it("follows curved cells, and shapes", () => {
    const mesh = bisect(bisect(mapMesh(distort(unitCube(2), 1), bend, { degree: 2 }), [0, 9]), [3, 20]);
    expectEmbedded(mesh, mesh.parent);
    const sphere = boundaryMesh(bisect(bisect(bisect(ball(1)))));
    for (const x of rows(sphere.coordinates, 3)) expect(Math.hypot(...x)).toBeCloseTo(1, 14);
  });

  it("makes at most 72 shapes from any tetrahedron", () => {
    for (const tip of [
      [0.3, 0.2, 0.8],
      [1.4, 0.9, 0.3],
      [-0.6, 0.1, 0.5],
      [0.5, -0.4, 0.2],
    ]) {
      let mesh = simpleMesh("tetrahedron", [[0, 0, 0], [1, 0, 0], [0.4, 0.7, 0], tip], [0, 1, 2, 3]);
      const shapes = new Set();
      for (const _ of range(10)) {
        mesh = bisect(mesh);
        for (const shape of meshQuality(mesh).shapes) shapes.add(shape.toFixed(7));
      }
      expect(shapes.size).toBeLessThanOrEqual(72);
    }
  });

  it("stays local", () => {
    let mesh = distort(unitCube(2), 5);
    for (const _ of range(30)) {
      const [corner] = mesh.select((x) => x.every((value) => value === 0), 0);
      mesh = bisect(
        mesh,
        range(mesh.cellCount).filter((cell) =>
          mesh.blocks[0].vertices.subarray(4 * cell, 4 * cell + 4).includes(corner),
        ),
      );
    }
    expect(mesh.cellCount).toBeLessThan(1000);
    expect(meshQuality(mesh).sizeRatio).toBeLessThan(2e-3);
  });
});

describe("meshQuality", () => {
  it("is 1 for cells of equal edges", () => {
    const base = [
      [0, 0],
      [1, 0],
      [0.5, Math.sqrt(0.75)],
    ];
    const prism = simpleMesh(
      "prism",
      [0, 1].flatMap((z) => base.map((x) => [...x, z])),
      range(6),
    );
    expect(meshQuality(prism)).toMatchObject({
      worstShape: expect.closeTo(1, 12),
      smallestAngle: expect.closeTo(60, 10),
      largestAngle: expect.closeTo(90, 10),
    });
    const regular = simpleMesh(
      "tetrahedron",
      [
        [0, 0, 0],
        [1, 1, 0],
        [1, 0, 1],
        [0, 1, 1],
      ],
      range(4),
    );
    expect(meshQuality(regular).worstShape).toBeCloseTo(1, 12);
    expect(meshQuality(regular).smallestAngle).toBeCloseTo(70.528779, 5);
    expect(meshQuality(unitSquare(2, { cell: "quadrilateral" })).worstShape).toBeCloseTo(1, 12);
  });

  it("agrees with the formula in a tetrahedron's volume and edges", () => {
    expect(meshQuality(unitCube(2)).worstShape).toBeCloseTo((2 * 3 ** (5 / 6) * Math.cbrt(1 / 6)) / Math.sqrt(10), 12);
  });
});
