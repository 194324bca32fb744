import { direct, eigenpairs, jacobi } from "@weakform/iterative";
import fc from "fast-check";
import { expect, test } from "vitest";
import { missedDirection } from "../src/eigen/completeness.js";
import { Pencil } from "../src/eigen/pencil.js";
import { trialOf } from "../src/eigen/verification.js";
import { build, diffusion, distance, dot, elasticity, grid, norm, simplices } from "./problems.js";

const diagonal = (entries) => build(entries.length, (add) => entries.map((value, i) => add(i, i, value)));
const line = (n) => Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)));
const square = (n) =>
  line(n)
    .flatMap((a) => line(n).map((b) => a + b))
    .sort((a, b) => a - b);

test("LOBPCG finds the double eigenvalues of a square, also where the count parts them", () => {
  for (const count of [1, 2, 9]) {
    const { values, vectors, iterations } = eigenpairs(grid(30), { count, method: "lobpcg" });
    expect(distance(values, square(30).slice(0, count))).toBeLessThan(1e-12);
    expect(iterations).toBeLessThan(30);
    for (const [i, vector] of vectors.entries()) expect(dot(vector, vectors[0])).toBeCloseTo(Number(i === 0), 10);
  }
});

test("it agrees with the Lanczos method on scrambled meshes with excluded unknowns, and changes no matrix", () => {
  const property = fc.property(fc.integer({ min: 3, max: 12 }), fc.integer({ min: 1, max: 4 }), (n, count) => {
    const mesh = simplices(2, n, { scramble: true });
    const exclude = [...mesh.points.keys()].filter((i) => mesh.points[i][0] === 0);
    const [matrix, mass] = [{}, { coefficient: () => 0, mass: 1 }].map((terms) =>
      diffusion(mesh, { ...terms, fixed: () => false }),
    );
    const before = [matrix.values.slice(), mass.values.slice()];
    const [first, second] = [undefined, jacobi()].map((preconditioner) =>
      eigenpairs(matrix, { mass, exclude, count, preconditioner }),
    );
    expect(distance(second.values, first.values)).toBeLessThan(1e-11);
    expect(exclude.every((row) => second.vectors[0][row] === 0)).toBe(true);
    expect([matrix.values, mass.values]).toEqual(before);
  });
  fc.assert(property, { numRuns: 5, seed: 1 });
});

test("it finds the rigid motions of a free body, all of them or some", () => {
  const { matrix } = elasticity(simplices(3, 4, { scramble: true }), { fixed: () => false });
  const { values: expected } = eigenpairs(matrix, { count: 8 });
  expect(distance(eigenpairs(matrix, { count: 8, preconditioner: direct() }).values, expected)).toBeLessThan(1e-10);
  expect(norm(eigenpairs(matrix, { count: 3, method: "lobpcg" }).values)).toBeLessThan(1e-12 * expected[6]);
});

test("the test for missed eigenvalues finds any that is left out, even the twin of one that is known", () => {
  const [matrix, mass] = [grid(12), diagonal(new Array(144).fill(1))];
  const pencil = new Pencil(matrix, mass, new Uint8Array(144));
  const pairs = eigenpairs(matrix, { count: 6 }).vectors.map((vector) => trialOf(pencil, vector, 0, 1e-8).pair);
  const preconditioner = jacobi().setUp(matrix);
  expect(missedDirection(pencil, preconditioner, pairs, 6, 1e-9)).toBeUndefined();
  for (const left of [0, 1, 2, 3]) {
    const direction = missedDirection(pencil, preconditioner, pairs.toSpliced(left, 1), 5, 1e-9);
    expect(Math.abs(dot(direction, pairs[left].vector))).toBeGreaterThan(0.3 * norm(direction));
  }
});

test("what LOBPCG cannot do is refused", () => {
  const method = "lobpcg";
  expect(() => eigenpairs(grid(4), { method, target: "largest" })).toThrow("only the smallest");
  expect(() => eigenpairs(diagonal([1, 2]), { method, mass: diagonal([1, 0]) })).toThrow("unknown 1 has none");
  expect(() => eigenpairs(grid(4), { method: "lanczos", preconditioner: jacobi() })).toThrow("takes no preconditioner");
  expect(() => eigenpairs(grid(4), { method: "lobcpg" as never })).toThrow('Did you mean "lobpcg"');
});

test("the Lanczos method finds many eigenvalues in a few long runs", () => {
  expect(distance(eigenpairs(grid(16), { count: 70 }).values, square(16).slice(0, 70))).toBeLessThan(1e-12);
});
