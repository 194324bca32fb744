import { bisect, box, createMesh, refine, scramble, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  bend,
  curved,
  distance,
  distort,
  entityCounts,
  euler,
  expectEmbedded,
  measure,
  nodesOf,
  range,
  rows,
  samples,
  simpleMesh,
} from "./helpers.js";

const squaredEdges = (points) => points.flatMap((a, k) => points.slice(0, k).map((b) => distance(a, b) ** 2));
const cellsOf = (mesh) => range(mesh.cellCount).map((cell) => nodesOf(mesh, cell));
const shapeCount = (mesh) =>
  new Set(
    cellsOf(mesh)
      .map(squaredEdges)
      .map((edges) =>
        edges
          .map((edge) => (edge / Math.max(...edges)).toFixed(6))
          .sort()
          .join(),
      ),
  ).size;

describe("refine", () => {
  describe.each(Object.entries(samples))("on %s", (_, make) => {
    test.each([1, 3])("follows a scrambled parent of degree %i and stays conforming", (degree) => {
      const coarse = distort(curved(make(), degree, degree > 1 ? bend : (x) => x), degree);
      const fine = refine(coarse);
      expect(fine.cellCount).toBe(coarse.cellCount * 2 ** coarse.dimension);
      expect(fine.boundaryFacets().length).toBe(coarse.boundaryFacets().length * 2 ** (coarse.dimension - 1));
      expect(euler(fine)).toBe(1);
      expect(measure(fine)).toBeCloseTo(measure(coarse), 12);
      expectEmbedded(fine, fine.parent);
      const places = rows(fine.coordinates, fine.dimension).map((x) =>
        x.map((value) => Math.round(value * 1e9)).join(),
      );
      expect(new Set(places).size).toBe(places.length);
      for (const block of fine.blocks) expect([...fine.traversal(block).toSorted()]).toEqual(range(block.count));
    });

    test("carries regions of every dimension", () => {
      const coarse = scramble(make(), 2);
      const { dimension } = coarse;
      // Each region fills a flat piece of its own dimension, so a predicate picks the same piece at each level.
      const inPiece = (d) => (x) => x[0] <= 0.5 && x.every((value, axis) => axis < d || value === 0);
      const dimensions = range(dimension + 1);
      for (const d of dimensions) coarse.defineRegion("piece", d, inPiece(d));
      const fine = refine(coarse, 2);
      for (const d of dimensions) expect(fine.select("piece", d)).toEqual(fine.select(inPiece(d), d));
      expect(fine.parent.mesh.parent.mesh).toBe(coarse);
    });
  });

  test("splits simplices of dimension 4", () => {
    const coarse = scramble(box([0, 0, 0, 0], [1, 1, 1, 1], 1), 3);
    const fine = refine(coarse);
    expect([fine.cellCount, fine.boundaryFacets().length, euler(fine)]).toEqual([384, 384, 1]);
    expectEmbedded(fine, fine.parent);
  });

  test("keeps the shape of a box's tetrahedra under any numbering", () => {
    expect(shapeCount(refine(scramble(unitCube(1), 7), 3))).toBe(1);
  });

  test("never passes the worst tetrahedron of the first level", () => {
    const point = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 3, maxLength: 3 });
    // All cells of a level have one volume, so the sum of squared edges ranks their mean ratios.
    const worst = (mesh) => Math.max(...cellsOf(mesh).map((points) => squaredEdges(points).reduce((a, b) => a + b)));
    const property = fc.property(point, point, ([a, b], [c, d, e]) => {
      const first = refine(
        simpleMesh(
          "tetrahedron",
          [
            [0, 0, 0],
            [9, 0, 0],
            [a, b || 1, 0],
            [c, d, e || 1],
          ],
          [0, 1, 2, 3],
        ),
      );
      expect(64 * worst(refine(first, 3))).toBeLessThanOrEqual(worst(first) * (1 + 1e-8));
    });
    fc.assert(property, { numRuns: 12 });
  });

  test.each(["tetrahedron", "hexahedron", "prism"])("keeps %s cells periodic", (cell) => {
    const options = { cell, periodic: ["x", "z"] };
    const fine = refine(distort(unitCube([3, 1, 3], options), 1));
    expect(entityCounts(fine)).toEqual(entityCounts(unitCube([6, 2, 6], options)));
    expect(fine.select("left", 2)).toEqual(fine.select("right", 2));
    expectEmbedded(fine, fine.parent);
  });

  test("refuses at once to make too many cells", () => {
    expect(() => refine(unitCube(2), 12)).toThrow("Refining 12 times would make");
    expect(() => refine(Promise.resolve())).toThrow("Did you forget an await?");
  });
});

describe("bisect", () => {
  test("gives in two sweeps the criss-cross mesh of half the size", () => {
    const centres = (mesh) =>
      cellsOf(mesh)
        .map((points) => [0, 1].map((k) => points[0][k] + points[1][k] + points[2][k]).join())
        .sort();
    let mesh = scramble(unitSquare(2, { diagonal: "crossed" }), 1);
    for (const divisions of [4, 8]) {
      mesh = bisect(bisect(mesh));
      expect(centres(mesh)).toEqual(centres(unitSquare(divisions, { diagonal: "crossed" })));
    }
  });

  test("cuts no more than conformity needs", () => {
    const once = bisect(unitSquare(2), [0]);
    expect(once.cellCount).toBe(10);
    expect(bisect(once, []).cellCount).toBe(10);
    expect([...bisect(unitInterval(2), [1]).coordinates]).toEqual([0, 0.5, 1, 0.75]);
  });

  test("makes at most four shapes from one triangle", () => {
    let mesh = simpleMesh(
      "triangle",
      [
        [0, 0],
        [1, 0.1],
        [0.83, 0.21],
      ],
      [0, 1, 2],
    );
    for (const level of range(14))
      mesh = bisect(
        mesh,
        range(mesh.cellCount).filter((cell) => (cell + level) % 4 === 0),
      );
    expect(mesh.cellCount).toBeGreaterThan(100);
    expect(shapeCount(mesh)).toBeLessThanOrEqual(4);
  });

  test.each([
    ["flat", () => unitSquare(3), 1],
    ["curved", () => curved(unitSquare(3), 3, bend), 1],
    ["periodic", () => unitSquare(3, { periodic: "x" }), 0],
  ])("keeps a %s mesh conforming, with its regions, whatever is marked", (_, make, characteristic) => {
    const coarse = make();
    coarse.defineRegion("rim", 1, "boundary");
    const rounds = fc.array(fc.array(fc.nat(), { minLength: 1, maxLength: 4 }), { minLength: 5, maxLength: 8 });
    const property = fc.property(fc.nat(), rounds, (seed, marks) => {
      let mesh = distort(coarse, seed);
      for (const numbers of marks) {
        const marked = numbers.map((number) => number % mesh.cellCount);
        mesh = bisect(mesh, marked);
        for (const cell of marked)
          expect(mesh.parent.cells.filter((parent) => parent === cell).length).toBeGreaterThan(1);
      }
      expect(mesh.select("rim", 1)).toEqual(mesh.boundaryFacets());
      expect(euler(mesh)).toBe(characteristic);
      expect(measure(mesh)).toBeCloseTo(1, 12);
      expectEmbedded(mesh, mesh.parent);
    });
    fc.assert(property, { numRuns: 6 });
  });

  test("carries its state through several blocks", () => {
    const { coordinates, blocks } = unitSquare(2);
    const cells = rows(blocks[0].nodes, 12).map((nodes) => ({ type: "triangle", nodes }));
    const mesh = bisect(bisect(bisect(createMesh({ coordinates, geometricDimension: 2, cells }))));
    expect([mesh.cellCount, shapeCount(mesh), euler(mesh)]).toEqual([64, 1, 1]);
  });

  test("refuses other cells, and flags in place of numbers", () => {
    expect(() => bisect(unitCube(1, { cell: "prism" }))).toThrow("the mesh has prism cells");
    expect(() => bisect(unitSquare(2), new Uint8Array(8).fill(1, 3))).toThrow("one flag for each cell");
    expect(() => bisect(unitSquare(2), [8])).toThrow("from 0 to 7");
  });
});
