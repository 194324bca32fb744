import { referenceCell } from "@weakform/elements";
import { randomStream } from "@weakform/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { CellBlock } from "../src/block.js";
import { CellMap, type Geometry } from "../src/geometry/cell-map.js";
import { latticePoints } from "../src/geometry/shape-functions.js";
import { CellInspector, checkCellShapes } from "../src/geometry/validity.js";
import { CellInverse } from "../src/location/cell-inverse.js";

/** A flattened and sheared tetrahedron, one of whose further nodes is moved by up to `bend` in reference coordinates. */
function bentCell(degree: number, bend: number, seed: number): [Geometry, CellBlock] {
  const random = randomStream(seed);
  const points = latticePoints("tetrahedron", degree);
  const moved = 4 + (seed % (points.length - 4));
  const placed = points.flatMap((point, node) => {
    const [x, y, z] = point.map((value) => (node === moved ? value + (bend * (2 * random() - 1)) / degree : value));
    return [3 + x + 0.7 * y, y - 0.4 * z, 0.05 * z + 0.02 * x];
  });
  const nodes = Int32Array.from(points.keys());
  const block = { cell: referenceCell("tetrahedron"), count: 1, offset: 0, degree, nodes, vertices: nodes.slice(0, 4) };
  return [{ coordinates: Float64Array.from(placed), geometricDimension: 3 }, block];
}

const anyDegree = fc.integer({ min: 2, max: 3 });

test("the bound on a cell's bend passes no cell that the full test refuses", () => {
  const verdicts = new Set<string | undefined>();
  const property = fc.property(anyDegree, fc.integer({ min: 0, max: 70 }), fc.nat(), (degree, percent, seed) => {
    const [geometry, block] = bentCell(degree, percent / 100, seed);
    const fault = new CellInspector(geometry, block).fault(0);
    verdicts.add(fault);
    if (fault) expect(() => checkCellShapes(geometry, [block])).toThrow(fault);
    else checkCellShapes(geometry, [block]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(verdicts).toEqual(new Set([undefined, "folded"]));
});

test("a curved cell holds the points of its bulges", () => {
  const property = fc.property(anyDegree, fc.nat(), (degree, seed) => {
    const [geometry, block] = bentCell(degree, 0.12, seed);
    const [map, inverse] = [new CellMap(geometry, block).load(0), new CellInverse(geometry, block)];
    for (const point of latticePoints("tetrahedron", 4)) {
      expect(inverse.holds(0, map.position(map.shape.at(point)), 1e-9)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
