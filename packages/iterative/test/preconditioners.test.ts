import {
  additive,
  additiveSchwarz,
  bicgstab,
  blockJacobi,
  builtFrom,
  cg,
  chebyshev,
  coarseCorrection,
  direct,
  fgmres,
  fieldSplit,
  gmres,
  incompleteCholesky,
  incompleteLU,
  jacobi,
  minres,
  multigrid,
  multiplicative,
  schurComplement,
  ssor,
} from "@weakform/iterative";
import {
  DenseLU,
  DenseMatrix,
  galerkinProduct,
  SingularMatrixError,
  sparseMatrix,
  sparseMatrixFromRows,
  sparseSum,
  sparseTranspose,
} from "@weakform/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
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

const table = (size, entry) =>
  DenseMatrix.fromRows(Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j))));
const windows = (size, width) =>
  Array.from({ length: size - width + 1 }, (_, i) => Array.from({ length: width }, (_, j) => i + j));
const iterations = (solver, matrix, context) =>
  solver.setUp(matrix, context).solve(matrix.multiply(noise(matrix.rowCount))).iterations;
const matrixFree = (matrix) => ({
  rowCount: matrix.rowCount,
  columnCount: matrix.rowCount,
  apply: (x, y) => matrix.apply(x, y),
});
const transfers = (n) => (n > 3 ? [interpolation((n - 1) / 2), ...transfers((n - 1) / 2)] : []);

const halves = { fields: { a: windows(49, 20)[0], b: windows(49, 29)[20] } };
const recipes = {
  jacobi: jacobi(),
  blockJacobi: blockJacobi({ blockSize: 7 }),
  ssor: ssor({ relaxation: 1.3 }),
  incompleteCholesky: incompleteCholesky(),
  incompleteLU: incompleteLU(),
  direct: direct(),
  chebyshev: chebyshev({ iterations: 3, preconditioner: jacobi() }),
  schwarz: additiveSchwarz({ patches: windows(49, 9), damping: "overlap" }),
  twoLevel: additive([jacobi(), coarseCorrection({ prolongation: interpolation(3) })]),
  multiplicative: multiplicative([ssor(), coarseCorrection({ prolongation: interpolation(3) })], { symmetric: true }),
  multigrid: multigrid({ prolongations: [interpolation(3), interpolation(1)], cycle: "W", sweeps: 2 }),
  fieldSplit: fieldSplit({
    blocks: [
      { field: "a", solver: ssor() },
      { field: "b", solver: direct() },
    ],
    composition: "symmetric",
  }),
  schur: schurComplement({ first: { field: "a", solver: direct() }, second: { field: "b", solver: ssor() } }),
};

test.each(Object.entries(recipes))("%s is symmetric, positive, free of units, and follows an update", (_, recipe) => {
  const matrix = diffusion(simplices(2, 6), { mass: 1, fixed: () => false });
  const [u, v] = [noise(49, 1), noise(49, 2)];
  const operator = recipe.setUp(matrix, halves);
  expect(dot(u, applied(operator, v)) / dot(v, applied(operator, u))).toBeCloseTo(1, 9);
  expect(dot(u, applied(operator, u))).toBeGreaterThan(0);
  for (const unit of [2 ** -200, 2 ** 200]) {
    const scaled = applied(recipe.setUp(sparseSum(matrix, matrix, unit, 0), halves), u);
    expect(
      distance(
        scaled.map((value) => value * unit),
        applied(operator, u),
      ),
    ).toBeLessThan(1e-9);
  }
  const solver = cg({ preconditioner: recipe }).setUp(matrix, halves);
  const changed = diffusion(simplices(2, 6), { coefficient: (x) => 1 + 50 * x[0], mass: 1, fixed: () => false });
  matrix.values.set(changed.values);
  solver.update();
  const fresh = cg({ preconditioner: recipe }).setUp(changed, halves);
  expect(distance(solver.solve(u).residuals, fresh.solve(u).residuals)).toBeLessThan(1e-6);
  solver.dispose();
  expect(() => solver.solve(u)).toThrow("disposed");
});

describe("relaxation", () => {
  test("block Jacobi and SSOR follow their formulas for every block size", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 5 }), fc.nat(1000), fc.boolean(), (blockSize, seed, isSymmetric) => {
        const size = 4 * blockSize;
        const [entries, x, relaxation] = [noise(size * size, seed), noise(size), 1.2];
        const entry = (i, j) => (isSymmetric && j > i ? entry(j, i) : entries[i * size + j] + (i === j ? 2 : 0));
        const matrix = sparseMatrixFromRows(table(size, entry).toRows(), { blockSize });
        const side = (i, j) => Math.sign(Math.floor(j / blockSize) - Math.floor(i / blockSize));
        const part = (kept) =>
          table(size, (i, j) => entry(i, j) * (side(i, j) === 0 ? 1 / relaxation : Number(side(i, j) === kept)));
        const jacobiStep = new DenseLU(part(0)).solve(x);
        expect(distance(applied(blockJacobi({ damping: relaxation }).setUp(matrix), x), jacobiStep)).toBeLessThan(
          1e-12,
        );
        const expected = new DenseLU(part(1)).solve(part(0).apply(new DenseLU(part(-1)).solve(x)));
        const found = applied(ssor({ relaxation }).setUp(matrix), x).map((value) => value / (2 - relaxation));
        expect(distance(found, expected)).toBeLessThan(1e-12);
      }),
      { numRuns: 30 },
    );
  });

  test("incomplete factors are exact without fill, and reproduce the entries of the pattern with it", () => {
    expect(iterations(cg({ preconditioner: incompleteCholesky() }), tridiagonal(50, -1, 2, -1))).toBe(1);
    const matrix = grid(4, { wind: 2 });
    const operator = incompleteLU().setUp(matrix);
    const product = new DenseLU(
      table(16, (i, j) => applied(operator, new Float64Array(16).fill(1, j, j + 1))[i]),
    ).inverse();
    const onPattern = table(16, (i, j) => (matrix.indexOf(i, j) < 0 ? 0 : product.get(i, j)));
    expect(distance(onPattern.values, table(16, (i, j) => matrix.get(i, j)).values)).toBeLessThan(1e-13);
  });

  test("incomplete Cholesky survives Kershaw's matrix", () => {
    const matrix = sparseMatrixFromRows([
      [3, -2, 0, 2],
      [-2, 3, -2, 0],
      [0, -2, 3, -2],
      [2, 0, -2, 3],
    ]);
    expect(iterations(cg({ preconditioner: incompleteCholesky() }), matrix)).toBeLessThanOrEqual(4);
  });

  test("unfit matrices are named", () => {
    expect(() => jacobi().setUp(stokes(3).matrix)).toThrow("entry of row 12 is zero");
    expect(() => ssor().setUp(matrixFree(grid(3)))).toThrow("builtFrom");
    expect(() => incompleteCholesky().setUp(grid(3, { wind: 1 }))).toThrow("Use incompleteLU");
    expect(() => incompleteCholesky().setUp(tridiagonal(3, 1, -2, 1))).toThrow("must be positive definite");
  });
});

describe("direct", () => {
  test("solves floating structures and closed flows", () => {
    const body = elasticity(simplices(3, 3), { fixed: () => false });
    for (const { matrix, context } of [{ matrix: body.matrix, context: { nullSpace: body.modes } }, stokes(5)]) {
      const exact = matrix.multiply(noise(matrix.rowCount));
      const solver = direct().setUp(matrix, context);
      solver.update();
      expect(distance(solver.solve(matrix.multiply(exact)).solution, exact)).toBeLessThan(1e-11);
      expect(() => solver.solve(context.nullSpace[0])).toThrow("has no solution");
      expect(() => direct().setUp(matrix)).toThrow(SingularMatrixError);
    }
  });

  test("notices a missing left null space, and a new pattern", () => {
    const matrix = sparseMatrixFromRows([
      [1, -1, 0],
      [-2, 4, -2],
      [0, -4, 4],
    ]);
    const singular = direct().setUp(matrix, { nullSpace: [Float64Array.of(1, 1, 1)] });
    expect(() => singular.solve(Float64Array.of(1, -1, 0))).toThrow("leftNullSpace");
    const solver = direct().setUp(tridiagonal(9, -1, 2, -1));
    solver.update(grid(3));
    expect(distance(solver.solve(grid(3).multiply(noise(9))).solution, noise(9))).toBeLessThan(1e-14);
  });
});

describe("Schwarz", () => {
  test("sums the exact solves on indefinite, nonsymmetric patches", () => {
    const patchSets = fc.array(fc.uniqueArray(fc.nat(23), { minLength: 2, maxLength: 24 }), { maxLength: 5 });
    fc.assert(
      fc.property(patchSets, fc.integer({ min: 1, max: 3 }), (patches, blockSize) => {
        const [entries, x, expected] = [noise(576), noise(24, 1), new Float64Array(24)];
        const dense = table(24, (i, j) => (i === j && i % 2 ? 0 : entries[24 * i + j]));
        for (const patch of patches) {
          const local = new DenseLU(table(patch.length, (i, j) => dense.get(patch[i], patch[j]))).solve(
            patch.map((i) => x[i]),
          );
          for (const [i, index] of patch.entries()) expected[index] += 0.5 * local[i];
        }
        const operator = additiveSchwarz({ patches, damping: 0.5 }).setUp(
          sparseMatrixFromRows(dense.toRows(), { blockSize }),
        );
        for (const [i, value] of applied(operator, x).entries()) expect(value).toBeCloseTo(expected[i], 6);
      }),
      { numRuns: 30 },
    );
  });

  test("with a coarse space has a condition number that the mesh does not change", () => {
    const condition = (n) => {
      const patches = noise((n - 1) ** 2).reduce((all, _, k) => {
        const i = k + Math.floor(k / (n - 1));
        all.push([i, i + 1, i + n, i + n + 1]);
        return all;
      }, []);
      const preconditioner = additive([additiveSchwarz({ patches }), coarseCorrection()]);
      return cg({ preconditioner })
        .setUp(grid(n), { prolongations: transfers(n) })
        .solve(noise(n * n)).spectrum.condition;
    };
    expect(condition(63) / condition(31)).toBeLessThan(1.1);
  });

  test("Vanka patches precondition Stokes flow, and bad patches are named", () => {
    const { matrix, context, patches } = stokes(8);
    const vanka = gmres({ preconditioner: additiveSchwarz({ patches }) });
    expect(iterations(vanka, matrix, context)).toBeLessThan(0.7 * iterations(gmres(), matrix, context));
    expect(() => additiveSchwarz({ patches: [[0], [112]] }).setUp(matrix)).toThrow("singular on patch 1");
    expect(() => additiveSchwarz({ patches: [[999]] }).setUp(matrix)).toThrow("in patch 0, but got 999");
  });
});

describe("multigrid", () => {
  test.each([
    ["Gauss-Seidel", {}],
    ["a W-cycle", { cycle: "W" }],
    ["damped Jacobi", { smoother: jacobi({ damping: 0.8 }), sweeps: 2, cycle: "W" }],
    ["Chebyshev", { smoother: chebyshev({ iterations: 2, preconditioner: jacobi() }) }],
    ["an inner iteration", { coarseSolver: cg({ iterations: 5 }), smoother: (level) => (level ? ssor() : undefined) }],
  ])("with %s converges at a rate that the mesh does not change", (_, options) => {
    const solver = cg({ preconditioner: multigrid(options) });
    for (const n of [15, 127])
      expect(iterations(solver, grid(n), { prolongations: transfers(n) })).toBeLessThanOrEqual(11);
  });

  test("is the textbook cycle, for a nonsymmetric matrix in blocks too", () => {
    const matrix = sparseMatrix(grid(7, { wind: 1 }).toCsr(), { blockSize: 7 });
    const [prolongation, x] = [interpolation(3), noise(49)];
    const sweep = (sign) => ({
      description: "a triangle",
      setUp: () =>
        direct().setUp(
          sparseMatrixFromRows(
            table(49, (i, j) => (sign * (Math.floor(j / 7) - Math.floor(i / 7)) >= 0 ? matrix.get(i, j) : 0)).toRows(),
          ),
        ),
    });
    const correction = coarseCorrection({ prolongation, operator: galerkinProduct(matrix, prolongation) });
    const expected = applied(multiplicative([sweep(-1), sweep(-1), correction, sweep(1), sweep(1)]).setUp(matrix), x);
    expect(
      distance(applied(multigrid({ prolongations: [prolongation], sweeps: 2 }).setUp(matrix), x), expected),
    ).toBeLessThan(1e-12);
  });

  test("takes given operators, a matrix-free finest level, Dirichlet rows and null spaces", () => {
    const smoother = chebyshev({ iterations: 2 });
    const given = multigrid({ prolongations: transfers(31), operators: [grid(15), grid(7)], smoother });
    expect(
      cg({ preconditioner: given })
        .setUp(matrixFree(grid(31)))
        .solve(noise(961)).iterations,
    ).toBeLessThanOrEqual(11);

    const prolongations = [15, 7, 3, 1].map((m) => interpolation(m, 1));
    const level = (n, fixed) => diffusion(simplices(2, n, { jitter: 0 }), { fixed });
    const onBoundary = (x) => x.includes(0) || x.includes(1);
    const operators = [16, 8, 4, 2].map((n) => level(n, onBoundary));
    for (const options of [{ prolongations }, { prolongations, operators }]) {
      expect(iterations(cg({ preconditioner: multigrid(options) }), level(32, onBoundary))).toBeLessThanOrEqual(11);
    }
    const nullSpace = [new Float64Array(33 * 33).fill(1)];
    for (const factor of [1, 0.7]) {
      const scaled = prolongations.map((matrix) => sparseSum(matrix, matrix, factor, 0));
      const solver = cg({ preconditioner: multigrid({ prolongations: scaled }) });
      expect(
        iterations(
          solver,
          level(32, () => false),
          { nullSpace },
        ),
      ).toBeLessThanOrEqual(11);
    }
    expect(() => multigrid({ prolongations: prolongations.toReversed() }).setUp(grid(33))).toThrow("finest first");
  });
});

describe("Schur complements", () => {
  const first = { field: "u", solver: direct() };
  const identity = (size, value) => build(size, (add) => noise(size).map((_, i) => add(i, i, value)));

  // Murphy, Golub and Wathen, "A note on preconditioning for indefinite linear systems", give these counts.
  test.each([
    ["diagonal", 3],
    ["lower", 2],
    ["upper", 2],
    ["full", 1],
  ])("exact %s factors need %i iterations", (factorisation, count) => {
    for (const sign of [1, -1]) {
      const { matrix, context } = stokes(6, { sign });
      const second = { field: "p", solver: cg({ tolerance: 1e-13 }) };
      const preconditioner = schurComplement({ first, second, factorisation, complement: "exact" });
      expect(iterations(fgmres({ preconditioner }), matrix, context)).toBe(count);
    }
  });

  test("the pressure mass matrix frees MINRES from the mesh and the viscosity", () => {
    const counts = [
      [16, 1],
      [32, 1],
      [32, 1e-6],
    ].map(([n, viscosity]) => {
      const { matrix, context } = stokes(n, { viscosity });
      const second = { field: "p", solver: jacobi() };
      const preconditioner = schurComplement({
        first,
        second,
        factorisation: "diagonal",
        complement: identity(n * n, 1 / viscosity),
      });
      const force = noise(matrix.rowCount).fill(0, context.fields.u.length);
      return minres({ preconditioner }).setUp(matrix, context).solve(force).iterations;
    });
    expect(Math.max(...counts) / Math.min(...counts)).toBeLessThan(1.25);
  });

  test("an inexact matrix-free complement, and the assembled one, reach the solution", () => {
    const { matrix, context } = stokes(12);
    const exact = matrix.multiply(noise(matrix.rowCount));
    const inexact = bicgstab({
      preconditioner: builtFrom(identity(144, 1), direct()),
      tolerance: () => 0.01,
      earlierSolves: 1,
    });
    for (const [complement, solver] of [
      ["exact", inexact],
      ["diagonal", direct()],
    ]) {
      const preconditioner = schurComplement({ first, second: { field: "p", solver }, complement });
      const { solution } = gmres({ preconditioner, tolerance: 1e-11 })
        .setUp(matrix, context)
        .solve(matrix.multiply(exact));
      expect(distance(solution, exact)).toBeLessThan(1e-8);
    }
  });
});

test("field splitting solves triangular systems at once, and hands each block its context", () => {
  const matrix = tridiagonal(49, -1, 2, 0);
  const seen = [];
  const spy = { description: "a spy", setUp: (block, context) => seen.push(context) && direct().setUp(block) };
  const blocks = ["a", "b"].map((field) => ({ field, solver: spy }));
  const space = Symbol();
  expect(
    iterations(gmres({ preconditioner: fieldSplit({ blocks }) }), matrix, {
      ...halves,
      space,
      nearNullSpace: [noise(49)],
    }),
  ).toBe(2);
  expect(seen[1]).toMatchObject({ space, nearNullSpace: [noise(49).slice(20)] });
  expect(
    iterations(gmres({ preconditioner: fieldSplit({ blocks, composition: "multiplicative" }) }), matrix, halves),
  ).toBe(1);
  const nested = fieldSplit({
    blocks: [{ field: ["b", "a"], solver: fieldSplit({ blocks, composition: "multiplicative" }) }],
  });
  expect(iterations(gmres({ preconditioner: nested }), matrix, halves)).toBe(1);
  expect(() => fieldSplit({ blocks: blocks.slice(1) }).setUp(matrix, halves)).toThrow("unknown 0 is in 0");
  expect(() => fieldSplit({ blocks: [{ field: "c", solver: spy }] }).setUp(matrix, halves)).toThrow(
    "Its fields are: a, b",
  );
});

test("the Galerkin product of a matrix too large for one turn agrees with the plain one", () => {
  const [plain, prolongation, x] = [grid(255, { wind: 1 }), interpolation(127), noise(255 ** 2)];
  const blocked = sparseMatrix(plain.toCsr(), { blockSize: 5 });
  const multiply = { description: "the matrix itself", setUp: (matrix) => matrix };
  const found = applied(coarseCorrection({ prolongation, solver: multiply }).setUp(blocked), x);
  const operator = galerkinProduct(plain, prolongation);
  const expected = prolongation.multiply(operator.multiply(sparseTranspose(prolongation).multiply(x)));
  expect(distance(found, expected)).toBeLessThan(1e-14);
});
