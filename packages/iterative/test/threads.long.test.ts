import { amg, cg, gmres } from "@weakform/iterative";
import { SparseMatrix } from "@weakform/linalg";
import { Arena, setThreadCount, threadCount } from "@weakform/runtime";
import { afterAll, expect, test } from "vitest";
import { applied, diffusion, distance, dot, elasticity, grid, noise, simplices } from "./problems.js";

const former = threadCount();
afterAll(() => setThreadCount(former));

/** The matrix in shared memory, as if it were large. */
function shared(matrix, threads) {
  setThreadCount(threads);
  const arena = new Arena("a test", 1e9);
  const copy = new SparseMatrix(matrix, arena);
  arena.seal();
  copy.values.set(matrix.values);
  return copy;
}

const checkerboard = (x) => (x.reduce((sum, value) => sum + Math.floor(4 * value), 0) % 2 ? 1e6 : 1);
const scrambled = (dimension, n) => simplices(dimension, n, { scramble: true });

test.each([
  ["a grid", () => grid(200), cg],
  ["a grid with wind", () => grid(180, { wind: 0.2 }), gmres],
  ["scrambled triangles with jumps", () => diffusion(scrambled(2, 140), { coefficient: checkerboard }), cg],
  ["an elastic solid", () => elasticity(scrambled(3, 10)), cg],
])("threads solve %s as one does, and alike in every run", (_, make, method) => {
  const made = make();
  const { matrix = made, modes } = made;
  const load = matrix.multiply(noise(matrix.rowCount));
  const solve = (operator) => {
    const solver = method({ preconditioner: amg() }).setUp(operator, { nearNullSpace: modes });
    const result = solver.solve(load);
    solver.dispose();
    return result;
  };
  setThreadCount(1);
  const alone = solve(matrix);
  expect(distance(solve(shared(matrix, 1)).solution, alone.solution)).toBe(0);

  const large = shared(matrix, 3);
  const { size } = large.storage.arena;
  const [first, second] = [solve(large), solve(large)];
  expect(distance(matrix.multiply(first.solution), load)).toBeLessThan(1.1e-8);
  expect(first.iterations).toBeLessThanOrEqual(alone.iterations + 1);
  expect(distance(second.solution, first.solution)).toBe(0);
  expect(large.storage.arena.size).toBe(size);
  expect(distance(large.values, matrix.values)).toBe(0);
});

test("a cycle on threads is symmetric, also after an update", () => {
  const matrix = shared(grid(180), 3);
  const cycle = amg({ sweeps: 2 }).setUp(matrix);
  const [u, v] = [1, 2].map((seed) => noise(matrix.rowCount, seed));
  const before = dot(u, applied(cycle, v));
  expect(dot(v, applied(cycle, u)) / before).toBeCloseTo(1, 10);
  matrix.values.set(matrix.values.map((value) => 2 * value));
  cycle.update(matrix);
  expect(dot(v, applied(cycle, u)) / before).toBeCloseTo(0.5, 4);
});
