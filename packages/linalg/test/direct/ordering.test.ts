import { factorise, type SparseMatrix } from "@weakform/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compress } from "../../src/direct/ordering/compress.js";
import { nestedDissection } from "../../src/direct/ordering/dissection/nested-dissection.js";
import { minimumDegree } from "../../src/direct/ordering/minimum-degree.js";
import { analyse } from "../../src/direct/symbolic/analyse.js";
import { eliminationTree } from "../../src/direct/symbolic/elimination-tree.js";
import { type Add, addSpring, build, diffusion, generator, gridEdges } from "./matrices.js";

function patternOf(matrix: SparseMatrix) {
  const diagonalEntries = Int32Array.from({ length: matrix.rowCount }, (_, row) => matrix.indexOf(row, row));
  return { size: matrix.rowCount, rowStarts: matrix.rowStarts, columns: matrix.columns, diagonalEntries };
}

function compressed(size: number, fill: (add: Add) => void) {
  return compress(patternOf(build(size, fill)));
}

test("orderings are permutations, whose column counts are those of elimination by hand", () => {
  const sizes = fc.integer({ min: 1, max: 300 });
  const property = fc.property(fc.nat(), sizes, fc.integer({ min: 0, max: 5 }), (seed, size, density) => {
    const random = generator(seed);
    const { graph } = compressed(size, (add) => {
      const pick = () => Math.floor(random() * size);
      for (let edge = 0; edge < (density * size) / 2; edge++) addSpring(add, pick(), pick(), 1);
    });
    graph.weights.set(graph.weights.map(() => 1 + 3 * random()));
    for (const ordering of [minimumDegree, nestedDissection]) {
      const { order, borders } = eliminationTree(graph, ordering(graph));
      expect(new Set(order).size).toBe(graph.size);
      const { starts, neighbours, weights } = graph;
      const sets = Array.from(order, (_, node) => new Set(neighbours.subarray(starts[node], starts[node + 1])));
      const expected = order.map((node) => {
        for (const a of sets[node]) {
          sets[a].delete(node);
          for (const b of sets[node]) if (a !== b) sets[a].add(b);
        }
        return [...sets[node]].reduce((sum, other) => sum + weights[other], 0);
      });
      expect(borders).toEqual(expected);
    }
  });
  fc.assert(property, { numRuns: 40 });
});

test("fields numbered one after the other share their nodes, even one without a diagonal block", () => {
  const nodes = 100;
  const { graph, unknowns } = compressed(3 * nodes, (add) => {
    gridEdges(10, 2, (from, to) => {
      for (const row of [from, to].flatMap((node) => [node, node + nodes, node + 2 * nodes])) {
        for (const column of [from, to].flatMap((node) => [node, node + nodes, node + 2 * nodes])) {
          if (row < 2 * nodes || column < 2 * nodes) add(row, column, 1);
        }
      }
    });
  });
  expect(graph.size).toBe(nodes);
  expect([...unknowns.members.subarray(3, 6)]).toEqual([1, 101, 201]);
});

test("minimum degree orders a tree without fill", () => {
  const random = generator(3);
  const { graph } = compressed(2000, (add) => {
    for (let node = 1; node < 2000; node++) addSpring(add, node, Math.floor(random() * node), 1);
  });
  expect(Math.max(...eliminationTree(graph, minimumDegree(graph)).borders)).toBe(1);
});

test("on a square grid both orderings beat George's 829 n³ / 84 multiplications", () => {
  for (const ordering of ["amd", "nestedDissection"] as const) {
    expect(factorise(diffusion(127), { ordering }).statistics.flops / 2).toBeLessThan((829 / 84) * 127 ** 3);
  }
});

test("auto takes nested dissection for a large solid, where it is the better", () => {
  const matrix = diffusion(34, { dimension: 3 });
  const { ordering, tree } = analyse(patternOf(matrix), "auto", 1);
  expect(ordering).toBe("nestedDissection");
  expect(tree.flops).toBeLessThan(0.8 * analyse(patternOf(matrix), "amd", 1).tree.flops);
});
