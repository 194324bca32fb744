import {
  annulus,
  ball,
  disc,
  distribute,
  scramble,
  shell,
  starShaped,
  torus,
  unitCube,
  unitInterval,
  unitSquare,
} from "@weakform/mesh";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ONE_RANK } from "../src/distribution/ranks.js";

/** Making parts needs one sum over the ranks at most. So one process can make them all, once it has heard its terms. */
function partsOf(size, make) {
  const makeAll = (sum) => Array.from({ length: size }, (_, rank) => make({ ...ONE_RANK, rank, size, sum }));
  const totals = [];
  const parts = makeAll((terms) => terms.map((term, k) => (totals[k] = (totals[k] ?? 0) + term)));
  return totals.length === 0 ? parts : makeAll(() => totals);
}

function cornersOf({ blocks: [{ nodes, count }], coordinates, geometricDimension: axes }, cell) {
  const width = nodes.length / count;
  return Array.from(nodes.subarray(cell * width, (cell + 1) * width), (node) =>
    coordinates.slice(node * axes, (node + 1) * axes).map((x) => Math.round(x * 2 ** 30 + 0.123)),
  ).join(";");
}

function expectToCover(whole, parts) {
  const { dimension } = whole;
  const [{ vertices, count }] = whole.blocks;
  const verticesOf = (cell) => [
    ...vertices.subarray((cell * vertices.length) / count, ((cell + 1) * vertices.length) / count),
  ];
  const owned = parts.map(({ distribution: { cellNumbers, cellOwners } }, rank) =>
    [...cellNumbers].filter((_, cell) => cellOwners[cell] === rank),
  );
  expect(owned.flat().sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
  for (const [rank, part] of parts.entries()) {
    const { cellNumbers, cellOwners, cellPlaces } = part.distribution;
    expect(cellNumbers.map((_, k) => parts[cellOwners[k]].distribution.cellNumbers[cellPlaces[k]])).toEqual(
      cellNumbers,
    );
    expect(Array.from(cellNumbers, (_, k) => cornersOf(part, k))).toEqual(
      Array.from(cellNumbers, (k) => cornersOf(whole, k)),
    );
    const [touched, held] = [new Set(owned[rank].flatMap(verticesOf)), new Set(cellNumbers)];
    expect([...Array(count).keys()].filter((k) => !held.has(k) && verticesOf(k).some((v) => touched.has(v)))).toEqual(
      [],
    );
  }
  for (const region of ["boundary", ...whole.regions.map(({ name }) => name)]) {
    const shares = parts.map(
      (part) => part.distribution.owned(dimension - 1, part.select(region, dimension - 1)).length,
    );
    expect(shares.reduce((sum, share) => sum + share)).toBe(whole.select(region, dimension - 1).length);
  }
}

test.each(["tetrahedron", "hexahedron"])("a slice of %s cells that is one period thick can be shared", (cell) => {
  const options = { cell, periodic: ["y", "z"] };
  expectToCover(
    unitCube([6, 2, 1], options),
    partsOf(3, (ranks) => unitCube([6, 2, 1], { ...options, ranks })),
  );
});

test("the parts of a scrambled mesh cover it evenly, with its orientations and a layer of ghosts", () => {
  const property = fc.property(
    fc.integer({ min: 2, max: 7 }),
    fc.constantFrom("tetrahedron", "hexahedron"),
    (size, cell) => {
      const whole = scramble(unitCube(3, { cell }));
      const parts = partsOf(size, (ranks) => distribute(whole, ranks));
      expectToCover(whole, parts);
      const counts = parts.map((part, rank) => part.distribution.cellOwners.filter((owner) => owner === rank).length);
      expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
    },
  );
  fc.assert(property, { numRuns: 6 });
});

test.each([
  [unitInterval, 400, {}],
  [unitSquare, [30, 11], { diagonal: "crossed", periodic: "x" }],
  [unitSquare, 18, { diagonal: "alternating", periodic: true }],
  [unitCube, [6, 8, 7], { diagonal: "alternating", periodic: "y" }],
  [unitCube, [6, 5, 7], { diagonal: "mirrored" }],
  [unitCube, 7, { cell: "prism" }],
])("a box that is made in parts is the box (%#)", (generator, divisions, options) => {
  expectToCover(
    generator(divisions, options),
    partsOf(5, (ranks) => generator(divisions, { ...options, ranks })),
  );
});

const lobes = ([x]) => 1 + 0.2 * x ** 2;

test.each([
  ["disc", (ranks) => disc(17, { degree: 2, center: [1, 2], ranks })],
  ["disc of quadrilaterals", (ranks) => disc(12, { cell: "quadrilateral", ranks })],
  ["ball", (ranks) => ball(4, { radius: 3, ranks })],
  ["ball of hexahedra", (ranks) => ball(4, { cell: "hexahedron", degree: 2, ranks })],
  ["octant", (ranks) => starShaped(7, lobes, { octant: true, ranks })],
  ["plane star", (ranks) => starShaped(15, lobes, { dimension: 2, degree: 2, ranks })],
  ["annulus", (ranks) => annulus(1, 2, [41, 20], { degree: 2, ranks })],
  ["narrow annulus", (ranks) => annulus(1, 2, [3, 300], { ranks })],
  ["shell", (ranks) => shell(1, 2, [1, 7], { ranks })],
  ["shell of hexahedra", (ranks) => shell(1, 2, [2, 17], { cell: "hexahedron", ranks })],
  ["torus", (ranks) => torus([24, 12], { degree: 2, ranks })],
  ["coarse disc", (ranks) => disc(2, { ranks })],
])("the %s that is made in parts is the whole one", (_, make) => {
  const [whole, parts] = [make(undefined), partsOf(4, make)];
  expectToCover(whole, parts);
  const orientations = whole.cellOrientations();
  for (const part of parts) {
    const signs = Array.from(part.distribution.cellNumbers, (cell) => orientations[cell]);
    expect([...part.cellOrientations()]).toEqual(signs);
  }
});

test("a rank makes its part of a ball that would be far too large as a whole", () => {
  const part = ball(200, { ranks: { ...ONE_RANK, rank: 9, size: 2 ** 16 } });
  expect(part.distribution.totalCells).toBe(48 * 200 ** 3);
  expect(part.cellCount).toBeLessThan(20_000);
});

test("a rank makes its part of a box that would be far too large as a whole", () => {
  const part = unitCube(1000, { ranks: { ...ONE_RANK, rank: 0, size: 2 ** 15 } });
  expect(part.distribution.totalCells).toBe(6e9);
  expect(part.cellCount).toBeLessThan(6 * 34 ** 3);
});

test("each rank needs a cell", () => {
  expect(() => partsOf(3, (ranks) => distribute(unitSquare(1), ranks))).toThrow("Each of the 3 ranks needs a cell");
  expect(() => distribute(unitSquare(1), 2)).toThrow("expects the ranks that world()");
});
