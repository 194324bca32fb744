import { distribute, scramble, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ONE_RANK } from "../src/distribution/ranks.js";

/** Making parts needs no messages, so one process can make them all. */
const partsOf = (size, make) => Array.from({ length: size }, (_, rank) => make({ ...ONE_RANK, rank, size }));

function cornersOf({ blocks: [{ nodes, count }], coordinates, geometricDimension: axes }, cell) {
  const width = nodes.length / count;
  return Array.from(nodes.subarray(cell * width, (cell + 1) * width), (node) =>
    coordinates.slice(node * axes, (node + 1) * axes),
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
  for (const region of ["boundary", "left", "right"]) {
    const shares = parts.map(
      (part) => part.distribution.owned(dimension - 1, part.select(region, dimension - 1)).length,
    );
    expect(shares.reduce((sum, share) => sum + share)).toBe(whole.select(region, dimension - 1).length);
  }
}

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
  [unitCube, 7, { cell: "prism" }],
])("a box that is made in parts is the box (%#)", (generator, divisions, options) => {
  expectToCover(
    generator(divisions, options),
    partsOf(5, (ranks) => generator(divisions, { ...options, ranks })),
  );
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
