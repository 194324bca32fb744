import { eigenpairs } from "@weakform/iterative";
import { DenseMatrix, sparseMatrixFromRows, sparseSum, symmetricEigen } from "@weakform/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  build,
  diffusion,
  distance,
  dot,
  elasticity,
  grid,
  noise,
  norm,
  simplices,
  stokes,
  tridiagonal,
} from "./problems.js";

const diagonal = (entries) => build(entries.length, (add) => entries.map((value, i) => add(i, i, value)));
const line = (n) => Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)));
const ascending = (a, b) => a - b;
const nearest = (values, target, count) =>
  values
    .toSorted((a, b) => Math.abs(a - target) - Math.abs(b - target))
    .slice(0, count)
    .sort(ascending);

test("the double eigenvalues of a square, at both ends and inside", () => {
  const matrix = grid(20);
  const exact = line(20).flatMap((a) => line(20).map((b) => a + b));
  for (const [target, centre, count] of [
    ["smallest", 0, 17],
    ["largest", 8, 6],
    [1.3, 1.3, 5],
    [4, 4, 20],
  ]) {
    const { values, vectors } = eigenpairs(matrix, { count, target });
    expect(distance(values, nearest(exact, centre, count))).toBeLessThan(1e-12);
    for (const [i, vector] of vectors.entries()) {
      expect(
        distance(
          matrix.multiply(vector),
          vector.map((entry) => entry * values[i]),
        ),
      ).toBeLessThan(1e-8);
      for (const [j, other] of vectors.entries()) expect(dot(vector, other)).toBeCloseTo(Number(i === j), 12);
    }
  }
});

test("small indefinite matrices agree with the dense solver", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 12 }),
      fc.nat(999),
      fc.constantFrom("smallest", "largest", 0.123),
      (size, seed, target) => {
        const entries = noise(size * size, seed).map((value) => Math.round(3 * value));
        const rows = Array.from({ length: size }, (_, i) =>
          Array.from({ length: size }, (_, j) => entries[Math.max(i, j) * size + Math.min(i, j)]),
        );
        const count = 1 + (seed % size);
        const exact = nearest(
          [...symmetricEigen(DenseMatrix.fromRows(rows)).values],
          { smallest: -99, largest: 99 }[target] ?? target,
          count,
        );
        const { values } = eigenpairs(sparseMatrixFromRows(rows), { count, target });
        for (const [i, value] of values.entries()) expect(value).toBeCloseTo(exact[i], 9);
      },
    ),
    { numRuns: 40 },
  );
});

test("an eigenvalue more multiple than the block is wide is found in full", () => {
  const entries = Array.from({ length: 400 }, (_, i) => (i % 13 === 0 ? 1 : 2 + i * i));
  expect(distance(eigenpairs(diagonal(entries), { count: 33 }).values, nearest(entries, 0, 33))).toBeLessThan(1e-12);
});

test("a free body has six zero eigenvalues, in any units", () => {
  const { matrix } = elasticity(simplices(3, 4, { scramble: true }), { fixed: () => false });
  const [first, second] = [
    [1, 1],
    [1e11, 1e-18],
  ].map(([stiffness, density]) => {
    const mass = diagonal(new Array(matrix.rowCount).fill(density));
    return eigenpairs(sparseSum(matrix, matrix, stiffness, 0), { mass, count: 8 }).values.map(
      (value) => (value * density) / stiffness,
    );
  });
  expect(norm(first.subarray(0, 6))).toBeLessThan(1e-12 * first[6]);
  expect(distance(second, first)).toBeLessThan(1e-11);
});

test("a membrane's eigenvalues converge at second order, without its Dirichlet unknowns", () => {
  const [coarse, fine] = [12, 24].map((n) => {
    const mesh = simplices(2, n, { scramble: true, jitter: 0 });
    const exclude = [...mesh.points.keys()].filter((i) => mesh.points[i].some((x) => x === 0 || x === 1));
    const mass = diffusion(mesh, { coefficient: () => 0, mass: 1, fixed: () => false });
    const { values, vectors } = eigenpairs(diffusion(mesh), { mass, exclude, count: 4 });
    expect(exclude.every((i) => vectors[0][i] === 0)).toBe(true);
    expect(dot(vectors[3], mass.multiply(vectors[3]))).toBeCloseTo(1, 12);
    return distance(
      values,
      [2, 5, 5, 8].map((k) => k * Math.PI ** 2),
    );
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
});

test("massless unknowns and constraints are allowed", () => {
  // With every other mass gone, each pair of springs acts as one of half the stiffness.
  const mass = diagonal(Array.from({ length: 201 }, (_, i) => i % 2));
  const { values } = eigenpairs(tridiagonal(201, -1, 2, -1), { mass, count: 5 });
  expect(
    distance(
      values,
      line(100)
        .slice(0, 5)
        .map((value) => value / 2),
    ),
  ).toBeLessThan(1e-11);

  // The first Stokes eigenvalue of the unit square is 52.3447, and the second is double.
  const { matrix, context } = stokes(24);
  const inertia = diagonal(
    Array.from({ length: matrix.rowCount }, (_, i) => (i < context.fields.u.length ? 24 ** -2 : 0)),
  );
  const flow = eigenpairs(matrix, { mass: inertia, count: 3, exclude: [context.fields.p[0]] }).values;
  expect(Math.abs(flow[0] / 52.3447 - 1)).toBeLessThan(0.01);
  expect(flow[1] / flow[2]).toBeCloseTo(1, 10);
});

test("unfit input is named", () => {
  expect(() => eigenpairs(grid(3, { wind: 1 }))).toThrow("symmetric matrix");
  expect(() => eigenpairs(grid(3), { count: 10 })).toThrow("count up to 9");
  expect(() => eigenpairs(grid(3), { target: "smalest" })).toThrow('Did you mean "smallest"?');
  expect(() => eigenpairs(grid(3), { mass: grid(3, { shift: 3 }) })).toThrow("positive semidefinite");
  expect(() => eigenpairs(diagonal([1, 0]), { mass: diagonal([1, 0]) })).toThrow("share a null vector");
  expect(() => eigenpairs(diagonal([1, 2, 3]), { mass: diagonal([1, 0, 1]), count: 3 })).toThrow("only 2 of 3");
});

test("the lowest eigenvalues above a bound, wherever it lies", () => {
  const exact = line(9)
    .flatMap((a) => line(9).map((b) => a + b))
    .sort(ascending);
  const agrees = (above) => {
    const { values } = eigenpairs(grid(9), { count: 3, target: { above } });
    expect(distance(values, exact.filter((value) => value > above).slice(0, 3))).toBeLessThan(1e-9);
  };
  fc.assert(
    fc.property(fc.integer({ min: -20, max: 70 }), (tenths) => agrees(tenths / 10 + 0.013)),
    { numRuns: 15 },
  );
  expect(() => eigenpairs(grid(9), { count: 3, target: { above: 7.7 } })).toThrow("above 7.7, but there are 1");
  expect(() => eigenpairs(grid(9), { target: { abov: 1 } })).toThrow('Did you mean "above"?');
});
