import {
  box,
  createMesh,
  interval,
  meshSummary,
  perturb,
  rectangle,
  scramble,
  unitCube,
  unitInterval,
  unitSquare,
} from "@weakform/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  bend,
  blockOf,
  curved,
  distance,
  distort,
  entityCounts,
  euler,
  measure,
  nodesOf,
  range,
  rows,
  samples,
  simpleMesh,
} from "./helpers.js";

const ascending = (list) => [...list].sort((a, b) => a - b);

describe.each(Object.entries(samples))("a scrambled mesh of %s", (_, make) => {
  const original = make();
  const forSeeds = (check) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => void check(distort(original, seed))),
      { numRuns: 4 },
    );

  test("numbers each set of vertices once", () =>
    forSeeds((mesh) => {
      for (const d of range(mesh.dimension + 1)) {
        const table = rows(mesh.entityVertices(d), mesh.entityVertices(d).length / mesh.entityCount(d));
        const keys = table.map((row) => ascending(row.filter((vertex) => vertex >= 0)).join());
        expect(new Set(keys).size).toBe(original.entityCount(d));
        for (const block of mesh.blocks) {
          const expected = rows(block.vertices, block.cell.vertices.length).flatMap((vertices) =>
            block.cell.entities[d].map((local) => ascending(local.map((k) => vertices[k])).join()),
          );
          expect(Array.from(mesh.cellEntities(block, d), (entity) => keys[entity])).toEqual(expected);
        }
      }
      expect(euler(mesh)).toBe(1);
    }));

  test("knows the sides of its facets", () =>
    forSeeds((mesh) => {
      const sides = rows(mesh.facetSides(), 4);
      for (const [facet, row] of sides.entries()) {
        for (const [cell, local] of rows(row, 2).filter(([cell]) => cell >= 0)) {
          const block = blockOf(mesh, cell);
          const perCell = block.cell.entities[mesh.dimension - 1].length;
          expect(mesh.cellEntities(block, mesh.dimension - 1)[(cell - block.offset) * perCell + local]).toBe(facet);
        }
      }
      expect([...mesh.boundaryFacets()]).toEqual(range(sides.length).filter((facet) => sides[facet][2] < 0));
      expect(mesh.boundaryFacets().length).toBe(original.boundaryFacets().length);
    }));

  test("keeps its measure, sorts its simplices and visits each cell once", () =>
    forSeeds((mesh) => {
      expect(measure(mesh)).toBeCloseTo(measure(original), 13);
      for (const block of mesh.blocks) {
        expect(ascending(mesh.traversal(block))).toEqual(range(block.count));
        const cells = rows(block.vertices, block.cell.vertices.length);
        if (block.cell.isSimplex) expect(cells.map(ascending)).toEqual(cells);
      }
    }));

  test("keeps its curved geometry", () => {
    expect(measure(distort(curved(original, 3, bend), 5))).toBeCloseTo(measure(original), 12);
  });
});

describe("the box generators", () => {
  test("make the right numbers of entities", () => {
    expect(entityCounts(unitInterval(5))).toEqual([6, 5]);
    expect(entityCounts(unitSquare([3, 2]))).toEqual([12, 23, 12]);
    expect(entityCounts(unitSquare(2, { diagonal: "crossed" }))).toEqual([13, 28, 16]);
    expect(entityCounts(unitCube(1))).toEqual([8, 19, 18, 6]);
    expect(entityCounts(unitCube([1, 2, 3], { cell: "hexahedron" }))).toEqual([24, 46, 29, 6]);
    const tesseract = box([0, 0, 0, 0], [1, 2, 1, 1], 2);
    expect([tesseract.cellCount, euler(tesseract), tesseract.boundaryFacets().length]).toEqual([384, 1, 384]);
    expect(measure(tesseract)).toBeCloseTo(2, 13);
  });

  test("cut along the chosen diagonal", () => {
    const edges = (options) => rows(unitSquare([2, 1], options).entityVertices(1), 2).map(String);
    expect(edges({})).toEqual(expect.arrayContaining(["0,4", "1,5"]));
    expect(edges({ diagonal: "left" })).toEqual(expect.arrayContaining(["1,3", "2,4"]));
    expect(edges({ diagonal: "alternating" })).toEqual(expect.arrayContaining(["0,4", "2,4"]));
    expect(rows(unitCube(1).blocks[0].vertices, 4).every((cell) => cell[0] === 0 && cell[3] === 7)).toBe(true);
  });

  test.each([
    [interval(0.1, 0.7, 3), ["left", "right"]],
    [rectangle([0.1, 0.1], [0.7, 0.7], [3, 2], { diagonal: "crossed" }), ["left", "right", "bottom", "top"]],
    [
      box([0.1, 0.1, 0.1], [0.7, 0.7, 0.7], [1, 2, 3], { cell: "prism" }),
      ["left", "right", "front", "back", "bottom", "top"],
    ],
  ])("name and tag their sides, which lie exactly on the bounds (%#)", (mesh, names) => {
    for (const [side, name] of names.entries()) {
      const expected = mesh.select((x) => x[side >> 1] === [0.1, 0.7][side & 1], mesh.dimension - 1);
      expect(expected.length).toBeGreaterThan(0);
      expect(mesh.select(name, mesh.dimension - 1)).toEqual(expected);
      expect(mesh.select(side + 1, mesh.dimension - 1)).toEqual(expected);
    }
  });

  test.each([
    [() => unitSquare(0), "must be a whole number, 1 or more, but got 0"],
    [() => unitSquare(4, 4), "as one list, such as [4, 4]"],
    [() => unitSquare([2, 2, 2]), "one number of divisions, or 2"],
    [() => unitSquare(2, { cell: "hexahedron" }), 'must be one of "triangle", "quadrilateral"'],
    [() => unitSquare(2, { diagonl: "left" }), 'Did you mean "diagonal"?'],
    [() => unitCube(2, { diagonal: "left" }), 'diagonal for tetrahedron cells must be one of "right"'],
    [() => rectangle([0, 0], [1, 0], 2), "lowest corner and then its highest"],
    [() => unitCube(1000), "would make 6,000,000,000 cells"],
  ])("refuse bad arguments (%#)", (make, message) => expect(make).toThrow(message));
});

describe("createMesh", () => {
  const square = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ];

  test("keeps the order of cells, ignores unused nodes and leaves its input alone", () => {
    const nodes = Int32Array.of(4, 3, 2, 3, 2, 1);
    const mesh = simpleMesh("triangle", [[9, 9], ...square], nodes);
    expect([...mesh.blocks[0].nodes]).toEqual([2, 3, 4, 1, 2, 3]);
    expect([...mesh.blocks[0].vertices]).toEqual([1, 2, 3, 0, 1, 2]);
    expect([...nodes]).toEqual([4, 3, 2, 3, 2, 1]);
    expect(meshSummary(mesh)).toEqual({
      dimension: 2,
      cells: 2,
      cellTypes: { triangle: 2 },
      geometryDegree: 1,
      measure: expect.closeTo(1, 14),
      regions: {},
    });
  });

  test.each([
    ["triangle", square, [0, 1, 4], "from 0 to 3, but row 0 has 4. Counting starts at 0."],
    ["triangle", square, [0, 1, 1.5], "row 0 has 1.5"],
    ["triangle", square, [0, 1, 2, 3], "rows of 3 numbers, but there are 4"],
    ["triangle", square, [], "at least one cell"],
    [
      "triangle",
      [
        [0, 0],
        [1, Number.NaN],
        [0, 1],
      ],
      [0, 1, 2],
      "node 1 has NaN",
    ],
    ["triangle", square, [0, 1, 2, 3, 1, 3], "has node 3 as a vertex twice"],
    ["triangle", square, [0, 1, 2, 1, 2, 3, 2, 0, 1], "has the same vertices as cell 0"],
    ["quadrilateral", square, [0, 1, 3, 2], "Cell 0 (the quadrilateral around (0.5, 0.5)) is"],
    ["quadrilateral", [...square.slice(0, 3), [0.4, 0.4]], [0, 1, 2, 3], "is folded"],
    ["tetrahedron", square, [0, 1, 2, 3], "needs 3 axes"],
  ])("names what is wrong (%#)", (type, coordinates, nodes, message) => {
    expect(() => simpleMesh(type, coordinates, nodes)).toThrow(message);
  });

  test.each([1e-30, 1e-6, 1, 1e30])("judges shapes alike at scale %d", (scale) => {
    const make = (height) =>
      simpleMesh(
        "triangle",
        [
          [0.1, 0.1],
          [0.7, 0.7],
          [0.3, 0.3 + height],
        ].map((x) => x.map((k) => k * scale)),
        [0, 1, 2],
      );
    expect(measure(make(1e-8)) / scale ** 2 / 3e-9).toBeCloseTo(1, 6);
    expect(() => make(0)).toThrow("is degenerate: it has no area");
  });

  test.each([1e-30, 1, 1e30])("refuses a flat tetrahedron at scale %d", (scale) => {
    const points = [
      [0.1, 0.2, 0.7],
      [0.3, 0.3, 0.4],
      [0.6, 0.1, 0.3],
      [0.2, 0.7, 0.1],
    ];
    const scaled = points.map((x) => x.map((value) => scale * (value + 1e5)));
    expect(() => simpleMesh("tetrahedron", scaled, [0, 1, 2, 3])).toThrow("it has no volume");
  });

  test("merges repeated cells on request, among many", () => {
    const { coordinates, blocks } = unitSquare(40);
    const again = rows(blocks[0].nodes, 3)
      .filter((_, cell) => cell % 7 === 0)
      .map((row) => row.reverse());
    const cells = [blocks[0].nodes, again].map((nodes) => ({ type: "triangle", nodes }));
    const regions = [{ name: "again", dimension: 2, cells: [3201, 3200] }];
    const mesh = createMesh({ coordinates, geometricDimension: 2, cells, regions }, { repeatedCells: "merge" });
    expect([mesh.cellCount, mesh.blocks.length, ...mesh.select("again", 2)]).toEqual([3200, 1, 0, 7]);
  });

  test("refuses a curved cell that folds, but not a quarter-point one", () => {
    const make = (x) =>
      createMesh({
        coordinates: [0, 1, x],
        geometricDimension: 1,
        cells: [{ type: "interval", degree: 2, nodes: [0, 1, 2] }],
      });
    expect(measure(make(0.25))).toBeCloseTo(1, 14);
    expect(() => make(0.2)).toThrow("is folded");
  });

  test("finds the ends of a mesh that branches, but refuses to give its facets two sides", () => {
    const mesh = simpleMesh("interval", square, [0, 1, 0, 2, 0, 3]);
    expect([...mesh.boundaryFacets()]).toEqual([1, 2, 3]);
    expect(() => mesh.facetSides()).toThrow(/Cells 0 .*, 1 .* and 2 .* share one facet/);
  });
});

test("a traversal keeps neighbours close, on a strongly graded mesh too", () => {
  const mesh = scramble(unitSquare(48), 1);
  const places = range(mesh.cellCount).map((cell) => nodesOf(mesh, cell)[0]);
  mesh.coordinates.set(mesh.coordinates.map((x) => (x > 0.99 ? 1e7 : x)));
  const order = [...mesh.traversal(0)].filter((cell) =>
    nodesOf(mesh, cell)
      .flat()
      .every((x) => x < 1),
  );
  const path = order.slice(1).reduce((sum, cell, k) => sum + distance(places[cell], places[order[k]]), 0);
  expect(path / order.length).toBeLessThan(2 / 48);
});

test("perturb moves just the interior, repeatably, and turns no cell over", () => {
  const mesh = unitSquare(6);
  const moved = perturb(mesh, 1, 3);
  expect(rows(moved.coordinates, 2).filter((x, node) => distance(x, rows(mesh.coordinates, 2)[node]) > 0)).toHaveLength(
    25,
  );
  expect(perturb(mesh, 1, 3).coordinates).toEqual(moved.coordinates);
  expect(moved.cellOrientations()).toEqual(mesh.cellOrientations());
});
