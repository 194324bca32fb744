import fc from "fast-check";
import { expect, test } from "vitest";
import { compress } from "../../src/direct/ordering/compress.js";
import { nestedDissection } from "../../src/direct/ordering/dissection/nested-dissection.js";
import { Skeleton } from "../../src/direct/ordering/dissection/skeleton.js";
import { identity } from "../../src/direct/ordering/graph.js";
import { paddedPattern } from "../../src/direct/symbolic/pattern.js";
import { build, generator } from "./matrices.js";

/** The graph of quadratic triangles on a square, with its nodes in random order. */
function quadraticTriangles(cells: number, seed: number) {
  const [side, random] = [2 * cells + 1, generator(seed)];
  const numbers = Array.from({ length: side ** 2 }, (_, node) => [random(), node]).sort(([a], [b]) => a - b);
  const matrix = build(side ** 2, (add) => {
    for (let cell = 0; cell < 2 * cells ** 2; cell++) {
      const corner = 2 * ((cell >> 1) % cells) + 2 * side * Math.floor((cell >> 1) / cells);
      const [along, across] = cell % 2 ? [1, side] : [side, 1];
      const offsets = [0, along, 2 * along, along + across, 2 * along + across, 2 * (along + across)];
      const nodes = offsets.map((offset) => numbers[corner + offset][1]);
      for (const row of nodes) for (const column of nodes) add(row, column, 1);
    }
  });
  return compress(paddedPattern(matrix)).graph;
}

test("the skeleton of a quadratic mesh is its vertices, and their separators separate all nodes", () => {
  const property = fc.property(fc.integer({ min: 6, max: 12 }), fc.nat(), (cells, seed) => {
    const graph = quadraticTriangles(cells, seed);
    const [skeleton, nodes] = [new Skeleton(graph), identity(graph.size)];
    const { size, starts, neighbours } = skeleton.within(nodes);
    // A vertex on the boundary may be dominated by one inside.
    expect(size).toBeLessThanOrEqual((cells + 1) ** 2);
    expect(size).toBeGreaterThanOrEqual((cells - 1) ** 2);
    const bisection = new Uint8Array(size).fill(1).fill(0, 0, size >> 3);
    for (let edge = 0; edge < starts[size >> 3]; edge++)
      if (bisection[neighbours[edge]] === 1) bisection[neighbours[edge]] = 2;
    const parts = new Uint8Array(graph.size);
    skeleton.extend(nodes, bisection, parts);
    const joinsSides = (node: number) =>
      graph.neighbours
        .subarray(graph.starts[node], graph.starts[node + 1])
        .some((other) => parts[node] + parts[other] === 1);
    expect(nodes.some(joinsSides)).toBe(false);
    expect(new Set(parts).size).toBe(3);
    expect(new Set(nestedDissection(graph)).size).toBe(graph.size);
  });
  fc.assert(property, { numRuns: 8, seed: 1 });
});
