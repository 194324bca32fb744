import { amg, cg, chebyshev, gmres, jacobi } from "@weakform/iterative";
import { sparseMatrix, sparseSum } from "@weakform/linalg";
import { expect, test } from "vitest";
import {
  applied,
  build,
  diffusion,
  distance,
  dot,
  elasticity,
  grid,
  interpolation,
  noise,
  simplices,
  stokes,
  tridiagonal,
} from "./problems.js";

const [square, cube] = [simplices(2, 64, { scramble: true }), simplices(3, 12, { scramble: true })];
const checkerboard = (x) => (x.reduce((sum, value) => sum + Math.floor(4 * value), 0) % 2 ? 1e6 : 1);
const nowhere = () => false;
const ones = (length) => new Float64Array(length).fill(1);

/** The iterations to 1e-8, for a solution that is checked as well. */
function iterations(matrix, context = {}, options = {}, method = cg) {
  const load = matrix.multiply(noise(matrix.rowCount));
  const result = method({ preconditioner: amg({ coarseSize: 60, ...options }) })
    .setUp(matrix, context)
    .solve(load);
  expect(distance(matrix.multiply(result.solution), load)).toBeLessThan(1.1e-8);
  return result.iterations;
}

test("the count of iterations is flat in the mesh size", () => {
  const [coarse, fine] = [40, 320].map(
    (n) =>
      cg({ preconditioner: amg() })
        .setUp(grid(n))
        .solve(ones(n * n)).iterations,
  );
  expect(fine).toBeLessThanOrEqual(Math.min(13, coarse + 3));
});

test.each([
  ["triangles", square],
  ["tetrahedra", cube],
])("scrambled %s, with and without jumps of 1e6", (_, mesh) => {
  expect(iterations(diffusion(mesh))).toBeLessThanOrEqual(15);
  expect(iterations(diffusion(mesh, { coefficient: checkerboard }))).toBeLessThanOrEqual(18);
  expect(
    iterations(diffusion(mesh, { fixed: nowhere }), { nullSpace: [ones(mesh.points.length)] }),
  ).toBeLessThanOrEqual(15);
});

test("bilinear cells stretched a hundredfold", () => {
  const n = 60;
  const [stiffness, mass] = [
    [-1, 2, -1],
    [1, 4, 1],
  ];
  const matrix = build(n * n, (add) => {
    for (let k = 0; k < 9 * n * n; k++) {
      const [i, dx, dy] = [Math.floor(k / 9), k % 3, Math.floor(k / 3) % 3];
      const [x, y] = [(i % n) + dx - 1, Math.floor(i / n) + dy - 1];
      if (x >= 0 && y >= 0 && x < n && y < n)
        add(i, y * n + x, stiffness[dx] * mass[dy] + 1e4 * mass[dx] * stiffness[dy]);
    }
  });
  expect(iterations(matrix)).toBeLessThanOrEqual(15);
});

test("elasticity: clamped, on rollers, with jumps, unblocked and floating", () => {
  const mesh = simplices(3, 8, { scramble: true });
  for (const options of [{}, { fixed: (x, axis) => x[axis] === 0 }, { coefficient: (x) => (x[1] > 0.5 ? 1e6 : 1) }]) {
    const { matrix, modes } = elasticity(mesh, options);
    expect(iterations(matrix, { nearNullSpace: modes })).toBeLessThanOrEqual(20);
  }
  const { matrix, modes } = elasticity(simplices(2, 30), { fixed: nowhere });
  expect(iterations(matrix, { nullSpace: modes })).toBeLessThanOrEqual(20);
  expect(iterations(sparseMatrix(matrix.toCsr()), { nullSpace: modes })).toBeLessThanOrEqual(40);
});

test("many floating bodies need no more modes than one", () => {
  const size = 30 * 40;
  const matrix = build(size, (add) => {
    for (let i = 0; i < size; i++) {
      for (const j of [i - 1, i + 1].filter((other) => Math.floor(other / 40) === Math.floor(i / 40))) {
        add(i, j, -1);
        add(i, i, 1);
      }
    }
  });
  const nullSpace = Array.from({ length: 30 }, (_, body) => new Float64Array(size).fill(1, 40 * body, 40 * body + 40));
  for (const coarseSize of [200, 10]) expect(iterations(matrix, { nullSpace }, { coarseSize })).toBeLessThanOrEqual(15);
});

test("the cycle is symmetric, and no scaling of the matrix or of its unknowns changes it", () => {
  const matrix = diffusion(square, { coefficient: checkerboard });
  const [u, v] = [1, 2].map((seed) => noise(matrix.rowCount, seed));
  const cycle = amg().setUp(matrix);
  expect(dot(u, applied(cycle, v)) / dot(v, applied(cycle, u))).toBeCloseTo(1, 9);
  for (const unit of [1e-60, 1e60]) {
    const scaled = applied(amg().setUp(sparseSum(matrix, matrix, unit, 0)), u).map((value) => value * unit);
    expect(distance(scaled, applied(cycle, u))).toBeLessThan(1e-4);
  }
  const units = v.map((value, i) => (-1) ** i * 2 ** Math.round(20 * value));
  const { rowStarts, columns, values } = matrix;
  for (const [i, unit] of units.entries())
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) values[k] *= unit * units[columns[k]];
  const rescaled = amg().setUp(matrix, { nearNullSpace: [units.map((unit) => 1 / unit)] });
  const image = applied(
    rescaled,
    u.map((value, i) => value * units[i]),
  ).map((value, i) => value * units[i]);
  expect(distance(image, applied(cycle, u))).toBeLessThan(1e-4);
});

test("given prolongations come first, and other smoothers and mild convection work", () => {
  expect(
    amg()
      .setUp(grid(63), { prolongations: [interpolation(31)] })
      .levelSizes.slice(0, 2),
  ).toEqual([63 ** 2, 31 ** 2]);
  expect(iterations(grid(63), { prolongations: [interpolation(31)] })).toBeLessThanOrEqual(12);
  expect(
    iterations(grid(63), {}, { smoother: chebyshev({ iterations: 2, preconditioner: jacobi() }) }),
  ).toBeLessThanOrEqual(15);
  expect(iterations(grid(63, { wind: 0.3 }), {}, {}, gmres)).toBeLessThanOrEqual(20);
});

test("a dominant diagonal is left to the smoother", () => {
  const matrix = tridiagonal(3000, 1, 4, 1);
  expect(amg().setUp(matrix).levelSizes).toEqual([3000, 0]);
  expect(iterations(matrix)).toBeLessThanOrEqual(8);
  expect(iterations(sparseMatrix(tridiagonal(3000, 0, 4, 0).toCsr(), { blockSize: 3 }))).toBe(0);
});

test("an update keeps the levels for a mild change, and builds them anew for a strong one", () => {
  const cycle = amg().setUp(diffusion(square));
  const [sizes, x] = [cycle.levelSizes, noise(square.points.length)];
  const mild = diffusion(square, { coefficient: (point) => 7 + 3 * point[0] });
  cycle.update(mild);
  expect(cycle.levelSizes).toEqual(sizes);
  expect(
    cg({ preconditioner: { description: "kept", setUp: () => cycle } })
      .setUp(mild)
      .solve(x).iterations,
  ).toBeLessThanOrEqual(17);
  const strong = diffusion(square, { coefficient: checkerboard });
  cycle.update(strong);
  expect(applied(cycle, x)).toEqual(applied(amg().setUp(strong), x));
});

test("a saddle point is refused", () => {
  expect(() => amg().setUp(stokes(3).matrix)).toThrow("positive diagonal, but row 12 has 0");
});
