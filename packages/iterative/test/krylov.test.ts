import { bicgstab, ConvergenceError, cg, chebyshev, fgmres, gmres, minres } from "@weakform/iterative";
import { sparseMatrixFromRows, sparseSum } from "@weakform/linalg";
import { InputError, SolveError } from "@weakform/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applied, build, diffusion, distance, dot, failure, grid, noise, simplices, tridiagonal } from "./problems.js";

const inverseDiagonal = {
  description: "a diagonal of one's own",
  setUp(matrix) {
    const diagonal = matrix.diagonal();
    const apply = (x, y) => y.set(x.map((value, i) => value / diagonal[i]));
    return { rowCount: diagonal.length, columnCount: diagonal.length, apply };
  },
};

describe.each(Object.entries({ cg, minres, gmres, fgmres, bicgstab, chebyshev }))("%s", (_, method) => {
  const mesh = simplices(2, 7, { scramble: true });

  test("finds a known solution in any units, and reports its true residual", () => {
    const base = diffusion(mesh);
    const exponent = fc.integer({ min: -60, max: 60 });
    fc.assert(
      fc.property(exponent, exponent, fc.boolean(), (matrixExponent, solutionExponent, isPreconditioned) => {
        const matrix = sparseSum(base, base, 10 ** matrixExponent, 0);
        const exact = noise(matrix.rowCount).map((value) => value * 10 ** solutionExponent);
        const seen = [];
        const preconditioner = isPreconditioned ? inverseDiagonal : undefined;
        const solver = method({ preconditioner, tolerance: 1e-11, monitor: (i) => seen.push(i) }).setUp(matrix);
        const result = solver.solve(matrix.multiply(exact));
        expect(distance(result.solution, exact)).toBeLessThan(1e-8);
        expect(result.residual).toBeLessThanOrEqual(1e-11);
        expect(seen).toEqual(result.residuals.map((_, i) => i));
        expect(solver.solve(matrix.multiply(exact), { guess: exact }).iterations).toBe(0);
      }),
      { numRuns: 8 },
    );
  });

  test("is not misled by Dirichlet rows of another scale", () => {
    const matrix = diffusion(mesh, { coefficient: () => 1e-20 });
    for (const [i, x] of mesh.points.entries()) if (x[0] === 0) matrix.values[matrix.indexOf(i, i)] = 1;
    const exact = noise(matrix.rowCount);
    expect(distance(method().setUp(matrix).solve(matrix.multiply(exact)).solution, exact)).toBeLessThan(1e-5);
  });

  test("solves a singular system with its null space, and refuses one without a solution", () => {
    const matrix = diffusion(mesh, { fixed: () => false });
    const ones = new Float64Array(matrix.rowCount).fill(1);
    const exact = matrix.multiply(noise(matrix.rowCount));
    const solver = method({ preconditioner: inverseDiagonal, tolerance: 1e-11 }).setUp(matrix, { nullSpace: [ones] });
    const load = matrix.multiply(exact);
    const unbalanced = load.map((value) => value + 0.01);
    expect(distance(solver.solve(load).solution, exact)).toBeLessThan(1e-8);
    expect(() => solver.solve(unbalanced)).toThrow("has no solution");
    expect(distance(solver.solve(unbalanced, { project: true }).solution, exact)).toBeLessThan(1e-8);
    expect(() => method({ maxIterations: 500 }).setUp(matrix).solve(unbalanced)).toThrow(SolveError);
    expect(() =>
      method()
        .setUp(diffusion(mesh), { nullSpace: [ones] })
        .solve(load),
    ).toThrow("vector 0 of nullSpace");
  });

  test("fails with its history, and works again afterwards", () => {
    const matrix = grid(9);
    const error = failure(() => method({ maxIterations: 3 }).setUp(matrix).solve(noise(81)));
    expect(error).toBeInstanceOf(ConvergenceError);
    expect([error.reason, error.residuals.length]).toEqual(["iterations", 4]);
    const solver = method().setUp(matrix);
    expect(failure(() => solver.solve(noise(81).fill(Number.NaN, 3, 4))).reason).toBe("nan");
    matrix.values[0] = Number.NaN;
    expect(failure(() => solver.solve(noise(81))).reason).toBe("nan");
    matrix.values[0] = 4;
    expect(solver.solve(noise(81)).residual).toBeLessThan(1e-8);
    expect(solver.solve(new Float64Array(81), { guess: noise(81) }).solution).toEqual(new Float64Array(81));
  });
});

test("CG estimates the extreme eigenvalues of the second difference", () => {
  const { spectrum } = cg({ tolerance: 1e-12 })
    .setUp(tridiagonal(50, -1, 2, -1))
    .solve(noise(50));
  expect(spectrum.smallest).toBeCloseTo(2 - 2 * Math.cos(Math.PI / 51), 10);
  expect(spectrum.largest).toBeCloseTo(2 + 2 * Math.cos(Math.PI / 51), 10);
});

test("CG refuses indefinite and nonsymmetric matrices, which the other methods solve", () => {
  const [indefinite, convective, exact] = [grid(12, { shift: 1 }), grid(12, { wind: 5 }), noise(144)];
  expect(failure(() => cg().setUp(indefinite).solve(exact)).reason).toBe("indefinite");
  expect(failure(() => cg().setUp(convective)).reason).toBe("nonsymmetric");
  const cases = [
    [minres(), indefinite],
    [gmres(), indefinite],
    [gmres({ restart: 5 }), convective],
    [bicgstab(), convective],
    [gmres({ restart: 144 }), tridiagonal(144, -1, 0, 1)],
  ];
  for (const [solver, matrix] of cases) {
    const { solution } = solver.setUp(matrix).solve(matrix.multiply(exact), { tolerance: 1e-11 });
    expect(distance(solution, exact)).toBeLessThan(1e-8);
  }
});

test("BiCGStab recovers from a breakdown, and reports one that lasts", () => {
  const solve = (rows) => bicgstab().setUp(sparseMatrixFromRows(rows)).solve(Float64Array.of(1, 0)).solution;
  expect(
    distance(
      solve([
        [0, 1],
        [1, 0],
      ]),
      [0, 1],
    ),
  ).toBeLessThan(1e-8);
  expect(
    failure(() =>
      solve([
        [0, 0],
        [0, 1],
      ]),
    ).reason,
  ).toBe("breakdown");
});

test("MINRES and full GMRES have the same residuals", () => {
  const [first, second] = [minres, gmres].map((method) =>
    method({ iterations: 15 })
      .setUp(grid(12, { shift: 1 }))
      .solve(noise(144)),
  );
  expect(distance(first.residuals, second.residuals)).toBeLessThan(1e-10);
});

test("restarted GMRES reports stagnation on a cyclic shift", () => {
  const shift = build(20, (add) => noise(20).map((_, i) => add((i + 1) % 20, i, 1)));
  const error = failure(() =>
    gmres({ restart: 5 })
      .setUp(shift)
      .solve(new Float64Array(20).fill(1, 0, 1)),
  );
  expect([error.reason, error.residuals.length]).toEqual(["stagnation", 6]);
});

test("Chebyshev damps by its polynomial, and reports divergence", () => {
  const matrix = sparseMatrixFromRows([
    [1, 0],
    [0, 2.5],
  ]);
  const smoother = chebyshev({ iterations: 3, spectrum: [1, 3] }).setUp(matrix);
  const cubic = (t) => 4 * t ** 3 - 3 * t;
  const expected = [1, 2.5].map((value) => (1 - cubic(2 - value) / cubic(2)) / value);
  expect(distance(applied(smoother, Float64Array.of(1, 1)), expected)).toBeLessThan(1e-14);
  expect(smoother.isVariable).toBe(false);
  expect(
    failure(() =>
      chebyshev({ spectrum: [0.1, 1] })
        .setUp(grid(5))
        .solve(noise(25)),
    ).reason,
  ).toBe("divergence");
});

test("a tolerance below rounding is flagged, and an inexact operator cannot fake convergence", () => {
  const matrix = grid(30);
  const load = new Float64Array(900).fill(1);
  const result = cg({ tolerance: 1e-17 }).setUp(matrix).solve(load);
  expect(result.limitedByRounding).toBe(true);
  expect(result.residual).toBeLessThan(1e-13);
  const rounded = { rowCount: 900, columnCount: 900, apply: (x, y) => matrix.apply(x.map(Math.fround), y) };
  expect(failure(() => cg({ tolerance: 1e-10 }).setUp(rounded).solve(load)).reason).toBe("stagnation");
});

test("an inner iteration serves as a preconditioner", () => {
  const matrix = grid(20);
  for (const outer of [cg, gmres, fgmres]) {
    const solver = outer({ preconditioner: cg({ tolerance: 0.01 }) });
    expect(solver.setUp(matrix).solve(noise(400)).iterations).toBeLessThanOrEqual(5);
  }
  expect(gmres({ preconditioner: cg({ iterations: 2 }) }).description).toBe("GMRES with 2 iterations of CG");
});

test("earlier solves give the guess, also after an update", () => {
  const matrix = grid(15);
  const [first, second] = [noise(225, 1), noise(225, 2)];
  const solver = cg({ earlierSolves: 4, tolerance: 1e-12 }).setUp(matrix);
  solver.solve(first);
  solver.solve(second);
  const mixed = first.map((value, i) => 3 * value - second[i]);
  expect(solver.solve(mixed, { tolerance: 1e-10 }).iterations).toBe(0);
  matrix.values.set(matrix.values.map((value) => 2 * value));
  solver.update();
  const { solution, iterations } = solver.solve(mixed, { tolerance: 1e-10 });
  expect(iterations).toBe(0);
  expect(distance(matrix.multiply(solution), mixed)).toBeLessThan(1e-10);
});

test("a nonsymmetric singular matrix is judged by its left null space", () => {
  const matrix = sparseMatrixFromRows([
    [1, -1, 0],
    [-2, 4, -2],
    [0, -4, 4],
  ]);
  const context = { nullSpace: [Float64Array.of(1, 1, 1)], leftNullSpace: [Float64Array.of(4, 2, 1)] };
  const { solution } = gmres()
    .setUp(matrix, context)
    .solve(Float64Array.of(1, -2, 0));
  expect(distance(solution, [2 / 3, -1 / 3, -1 / 3])).toBeLessThan(1e-12);
  expect(dot(solution, context.nullSpace[0])).toBeCloseTo(0, 14);
});

test("bad options are named", () => {
  expect(() => cg({ tolerence: 1e-3 })).toThrow('Did you mean "tolerance"?');
  expect(() => cg({ tolerance: 0 })).toThrow("between 0 and 1");
  expect(() => cg({ preconditioner: cg })).toThrow("a function: call it");
  expect(() => cg({ iterations: 2, tolerance: 0.1 })).toThrow("but got both");
  expect(() => cg().setUp(grid(2), { nullspace: [] })).toThrow('Did you mean "nullSpace"?');
  expect(() => cg().setUp(sparseMatrixFromRows([[1, 2]]))).toThrow("square matrix, but got 1 × 2");
  expect(() => cg().setUp(grid(2)).solve(noise(3))).toThrow(InputError);
  expect(() => cg().setUp(grid(2)).solve(noise(4), noise(4))).toThrow("{ guess: x }");
  expect(() => cg().setUp(grid(2)).update(grid(3))).toThrow("Set the solver up anew");
});

test("a field in small units does not hide behind another", () => {
  const { rowStarts, columns, values } = grid(8);
  const matrix = build(128, (add) => {
    for (let i = 0; i < 64; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        add(i, columns[k], values[k] + (columns[k] === i ? 50 : 0));
        add(64 + i, 64 + columns[k], 1e-24 * values[k]);
      }
    }
  });
  const fields = { stiff: Array.from({ length: 64 }, (_, i) => i), soft: Array.from({ length: 64 }, (_, i) => 64 + i) };
  const exact = noise(128).map((value, i) => (i < 64 ? value : 1e12 * value));
  for (const method of [cg, minres, gmres, bicgstab]) {
    const { solution } = method({ preconditioner: inverseDiagonal })
      .setUp(matrix, { fields })
      .solve(matrix.multiply(exact));
    expect(distance(solution.subarray(64), exact.subarray(64))).toBeLessThan(1e-6);
  }
});
