import { amg, fieldSplit, incompleteLU, jacobi, ssor } from "@weakform/iterative";
import { sparseMatrixFromTriplets } from "@weakform/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";

/** Diffusion with a wind on a grid, for each of some interleaved components, times that component's factor. */
function gridMatrix(side, factors, wind) {
  const [rows, columns, values] = [[], [], []];
  const neighbours = [
    [0, 0, 4.1],
    [1, 0, wind - 1],
    [-1, 0, -wind - 1],
    [0, 1, -1],
    [0, -1, -1],
  ];
  for (let node = 0; node < side * side; node++) {
    for (const [di, dj, value] of neighbours) {
      const [i, j] = [(node % side) + di, Math.floor(node / side) + dj];
      if (Math.min(i, j) < 0 || Math.max(i, j) >= side) continue;
      for (const [component, factor] of factors.entries()) {
        rows.push(node * factors.length + component);
        columns.push((j * side + i) * factors.length + component);
        values.push(factor * value);
      }
    }
  }
  return sparseMatrixFromTriplets({ rowCount: side * side * factors.length, rows, columns, values });
}

test("components that are swept together get what each would get alone from the mean of their matrices", () => {
  const recipes = [
    amg({ coarseSize: 10 }),
    amg({ coarseSize: 10, smoother: jacobi({ damping: 0.6 }) }),
    ssor(),
    incompleteLU({ order: "downwind" }),
  ];
  const factors = fc.array(fc.constantFrom(1, 1.25, 1.5), { minLength: 2, maxLength: 4 });
  const property = (solver, own, side, wind) => {
    const [count, whole] = [own.length, gridMatrix(side, own, wind)];
    const fields = { u: { indices: Int32Array.from({ length: whole.rowCount }, (_, k) => k), blockSize: count } };
    const together = fieldSplit({ blocks: [{ field: "u", solver, byComponent: true }] }).setUp(whole, { fields });
    const alone = solver.setUp(gridMatrix(side, [own.reduce((sum, factor) => sum + factor) / count], wind));
    const load = new Float64Array(whole.rowCount).map((_, k) => Math.sin(k * k));
    const [found, expected] = [new Float64Array(load.length), new Float64Array(side * side)];
    together.apply(load, found);
    for (let component = 0; component < count; component++) {
      alone.apply(
        load.filter((_, k) => k % count === component),
        expected,
      );
      for (const [node, value] of expected.entries()) expect(found[node * count + component]).toBeCloseTo(value, 5);
    }
  };
  fc.assert(
    fc.property(
      fc.constantFrom(...recipes),
      factors,
      fc.integer({ min: 3, max: 14 }),
      fc.constantFrom(0, 0.5),
      property,
    ),
    { numRuns: 40 },
  );
});
