import { type FactoriseOptions, factorise, type SparseMatrix, sparseMatrixFromRows } from "@weakform/linalg";
import { InputError, onProgress, SolveError } from "@weakform/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SparseFactorisation } from "../../src/direct/sparse-factorisation.js";
import {
  addSpring,
  build,
  diffusion,
  generator,
  gridEdges,
  mixedPoisson,
  relativeError,
  scaled,
  wavy,
} from "./matrices.js";

const ORDERINGS = ["amd", "nestedDissection", "natural"] as const;

/** Checks the bare factors as well, whose faults refinement could hide. */
function expectSolved(matrix: SparseMatrix, options: FactoriseOptions = {}, tolerance = 1e-9) {
  const exact = wavy(matrix.rowCount);
  const rhs = matrix.multiply(exact);
  const factors = factorise(matrix, options);
  const unrefined = new Float64Array(rhs.length);
  factors.apply(rhs, unrefined);
  expect(relativeError(unrefined, exact)).toBeLessThan(1000 * tolerance);
  expect(relativeError(factors.solve(rhs), exact)).toBeLessThan(tolerance);
  return factors;
}

describe("methods", () => {
  test.each(ORDERINGS)("each solves a definite system in the %s ordering", (ordering) => {
    for (const method of ["cholesky", "ldlt", "lu"] as const) {
      const factors = expectSolved(diffusion(11, { dimension: 3 }), { method, ordering });
      expect(factors.method).toBe(method);
      expect(factors.statistics.ordering).toBe(ordering);
    }
  });

  test("auto follows symmetry, to round-off, and definiteness", () => {
    const noise = generator(1);
    const rounded = diffusion(20);
    rounded.values.set(rounded.values.map((value) => value * (1 + 1e-15 * noise())));
    expect(expectSolved(rounded).method).toBe("cholesky");
    expect(expectSolved(diffusion(20, { shift: -0.5 })).method).toBe("ldlt");
    expect(expectSolved(diffusion(20, { wind: 1e-9 })).method).toBe("lu");
    expect(
      expectSolved(
        scaled(
          diffusion(20),
          () => -1,
          () => 1,
        ),
      ).statistics.inertia?.negative,
    ).toBe(400);
  });

  test("the inertia counts the eigenvalues below a shift", () => {
    const n = 40;
    const modes = Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos((Math.PI * k) / n));
    for (const shift of [0.1, 1.7, 3.99, 6.5]) {
      const negative = modes.flatMap((a) => modes.filter((b) => a + b < shift)).length;
      const { inertia } = expectSolved(diffusion(n, { anchor: 0, shift: -shift })).statistics;
      expect(inertia).toEqual({ negative, positive: n * n - negative });
    }
  });

  test("tiny matrices", () => {
    expect(factorise(build(0, () => {})).solve(new Float64Array(0))).toHaveLength(0);
    expectSolved(sparseMatrixFromRows([[-3]]));
    // biome-ignore format: a matrix
    expect(expectSolved(sparseMatrixFromRows([[0, 2], [2, 0]])).statistics.inertia).toEqual({ positive: 1, negative: 1 });
  });

  test("a matrix of blocks", () => {
    const fill = (add: Parameters<typeof addSpring>[0]) => {
      gridEdges(12, 2, (from, to, axis) => addSpring(add, 3 * from + axis, 3 * to + 2, 1));
      for (let i = 0; i < 432; i++) add(i, i, 0.1);
    };
    expect(expectSolved(build(432, fill, 3)).method).toBe("cholesky");
  });
});

describe("pivoting", () => {
  test.each(ORDERINGS)("a saddle point in the %s ordering", (ordering) => {
    const { matrix, fluxCount } = mixedPoisson(14);
    expect(expectSolved(matrix, { ordering }).statistics.inertia).toEqual({ positive: fluxCount, negative: 196 });
    expectSolved(matrix, { ordering, method: "lu" });
  });

  test("a dense multiplier adds one row to the factor", () => {
    const size = 3600;
    const matrix = build(size + 1, (add) => {
      gridEdges(60, 2, (from, to) => addSpring(add, from + 1, to + 1, 1));
      for (let i = 1; i <= size; i++) {
        add(0, i, 1e-4);
        add(i, 0, 1e-4);
      }
    });
    const { entries } = expectSolved(matrix).statistics;
    expect(entries).toBeLessThan(1.1 * factorise(diffusion(60)).statistics.entries + size);
  });

  test("convection with hardly any diffusion", () => {
    expectSolved(diffusion(40, { wind: 1e5, shift: 10 }), {}, 1e-7);
  });

  test("growth that defeats refinement leads to stricter pivoting", () => {
    const size = 80;
    const matrix = build(size, (add) => {
      for (let i = 0; i < size; i++) {
        add(i, i, 1);
        add(i, (i + size - 1) % size, -6.1);
      }
      for (let i = 1; i < size - 2; i++) add(i, size - 1, 0.01 * Math.sin(i));
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) add(i, j, 0);
    });
    const factors = factorise(matrix, { ordering: "natural" });
    const exact = wavy(size);
    const unrefined = new Float64Array(size);
    factors.apply(matrix.multiply(exact), unrefined);
    expect(relativeError(unrefined, exact)).toBeGreaterThan(1);
    expect(relativeError(factors.solve(matrix.multiply(exact)), exact)).toBeLessThan(1e-13);
  });

  test("random matrices around a matching, with no help from the diagonal", () => {
    const shapes = fc.record({
      seed: fc.nat(),
      pairs: fc.integer({ min: 1, max: 250 }),
      extras: fc.integer({ min: 0, max: 5 }),
      isSymmetric: fc.boolean(),
      ordering: fc.constantFrom(...ORDERINGS),
    });
    const property = fc.property(shapes, ({ seed, pairs, extras, isSymmetric, ordering }) => {
      const random = generator(seed);
      const size = 2 * pairs;
      const places = Array.from({ length: size }, (_, i) => [random(), i]).sort(([a], [b]) => a - b);
      const sums = new Float64Array(size).fill(0.1);
      const matrix = build(size, (add) => {
        for (let i = 0; i < extras * size; i++) {
          const [row, column] = [Math.floor(random() * size), Math.floor(random() * size)];
          const value = (random() - 0.5) * 10 ** (-4 * random());
          add(row, column, value);
          if (isSymmetric) add(column, row, value);
          for (const line of [row, column]) sums[line] += Math.abs(value);
        }
        // The matching dominates, so the matrix is regular and has the matching's inertia.
        for (let i = 0; i < size; i++) {
          const [row, column] = [places[i][1], places[isSymmetric ? i ^ 1 : (i + 1) % size][1]];
          add(row, column, 1.1 * Math.max(sums[row], sums[column]));
        }
      });
      const { inertia } = expectSolved(matrix, { ordering }).statistics;
      if (isSymmetric) expect(inertia).toEqual({ positive: pairs, negative: pairs });
    });
    fc.assert(property, { numRuns: 120 });
  });

  test.each([true, false])("a dense matrix with a zero diagonal (symmetric: %s)", (isSymmetric) => {
    const random = generator(7);
    const matrix = build(451, (add) => {
      for (let i = 0; i < 451; i++) {
        for (let j = 0; j < i; j++) {
          const value = random() - 0.5;
          add(i, j, value);
          add(j, i, isSymmetric ? value : random() - 0.5);
        }
      }
    });
    expectSolved(matrix);
  });
});

describe("units", () => {
  const { matrix, fluxCount } = mixedPoisson(20);
  const byField = (flux: number, pressure: number) => (i: number) => (i < fluxCount ? flux : pressure);
  const byRegion = (factor: number) => (i: number) => (i > 2000 ? factor : 1);
  const erratic = (i: number) => 10 ** (20 * Math.sin(i * i));
  test.each([
    ["fields", matrix, byField(1e-20, 1e20), byField(1e-20, 1e20)],
    ["fields, the other way", matrix, byField(1e20, 1e-20), byField(1e20, 1e-20)],
    ["equations apart from unknowns", matrix, byField(1e20, 1), byField(1e-5, 1e-25)],
    ["every row and column", matrix, erratic, (i: number) => erratic(i + 1)],
    ["the whole", diffusion(20), () => 1e-120, () => 1e-120],
    ["a region's equations", diffusion(60, { wind: 0.01 }), byRegion(1e25), byRegion(1e-10)],
  ])("of %s do not matter", (_, plain, rows, columns) => {
    const exact = wavy(plain.rowCount).map((value, i) => value / columns(i));
    const system = scaled(plain, rows, columns);
    const factors = factorise(system);
    expect(relativeError(factors.solve(system.multiply(exact)), exact)).toBeLessThan(1e-9);
    expect(factors.statistics.entries).toBeLessThan(2.5 * factorise(plain).statistics.entries);
  });

  test.each([1e-8, 1e-16, 1e-40])("a compressibility of %s is not taken for a scale", (compressibility) => {
    expectSolved(mixedPoisson(20, { compressibility }).matrix);
  });
});

describe("reuse", () => {
  test("refactorise changes the method as the values need", () => {
    const factors = factorise(diffusion(20));
    const exact = wavy(400);
    const cases = [
      [{ wind: 3, shift: 1 }, "lu"],
      [{ shift: 2 }, "cholesky"],
      [{ shift: -1.3 }, "ldlt"],
    ] as const;
    for (const [options, method] of cases) {
      const matrix = diffusion(20, options);
      factors.refactorise(matrix);
      expect(factors.method).toBe(method);
      expect(relativeError(factors.solve(matrix.multiply(exact)), exact)).toBeLessThan(1e-9);
    }
  });

  test("a failed refactorisation leaves no stale factors, and can be made good", () => {
    const factors = factorise(diffusion(9));
    expect(() => factors.refactorise(diffusion(9, { anchor: 0 }))).toThrow(/singular/);
    expect(() => factors.solve(wavy(81))).toThrow(/last refactorisation failed/);
    factors.refactorise(diffusion(9));
    expect(relativeError(factors.solve(diffusion(9).multiply(wavy(81))), wavy(81))).toBeLessThan(1e-12);
  });

  test("the matrix may change afterwards, and the solution may overwrite the right-hand side", () => {
    const matrix = diffusion(9);
    const vector = matrix.multiply(wavy(81));
    const factors = factorise(matrix);
    matrix.values.fill(0);
    expect(factors.solve(vector, vector)).toBe(vector);
    expect(relativeError(vector, wavy(81))).toBeLessThan(1e-12);
    expect(factors.solve(new Float64Array(81)).every((value) => value === 0)).toBe(true);
  });

  test.each(["cholesky", "lu"] as const)("%s factors spread over many arenas give the same answer", (method) => {
    const matrix = diffusion(12, { dimension: 3 });
    const rhs = wavy(matrix.rowCount);
    const spread = new SparseFactorisation(matrix, { method, ordering: "auto" }, 50_000);
    expect(spread.statistics.bytes).toBeGreaterThan(10 * 50_000);
    spread.refactorise(matrix);
    expect(spread.solve(rhs)).toEqual(factorise(matrix, { method }).solve(rhs));
  });

  test.each([256, 257, 70_000])("a full row of %i entries finds its transpose", (size) => {
    const matrix = build(size, (add) => {
      for (let i = 0; i < size; i++) add(i, i, i === 0 ? size : 4);
      for (let i = 1; i < size; i++) {
        add(0, i, Math.sin(i));
        add(i, 0, Math.cos(i));
      }
    });
    expect(expectSolved(matrix).method).toBe("lu");
  });

  test("fits tells a pattern from another of the same size", () => {
    const withEntry = (column: number) =>
      build(3, (add) => {
        for (let i = 0; i < 3; i++) add(i, i, 2);
        add(0, column, 1);
      });
    const factors = factorise(withEntry(1));
    expect([1, 2].map((column) => factors.fits(withEntry(column)))).toEqual([true, false]);
  });

  test("long work reports its progress", () => {
    const fractions: (number | undefined)[] = [];
    const stop = onProgress(({ fraction }) => fractions.push(fraction));
    expectSolved(diffusion(17, { dimension: 3 }), { method: "lu", ordering: "natural" });
    stop();
    expect(fractions.length).toBeGreaterThan(1);
    expect(fractions).toEqual(fractions.toSorted());
    expect(fractions.at(-1)).toBe(1);
  });
});

describe("refusals", () => {
  test("bad arguments", () => {
    const matrix = diffusion(3);
    expect(() => factorise(matrix, { method: "choleski" as never })).toThrow(/Did you mean "cholesky"/);
    expect(() => factorise(matrix, { order: "amd" } as never)).toThrow(/no option "order"/);
    expect(() => factorise(sparseMatrixFromRows([[1, 2]]))).toThrow(/square matrix to factorise, but got 1 × 2/);
    expect(() => factorise(matrix.toCsr() as never)).toThrow(/Expected a SparseMatrix/);
    expect(() => factorise(matrix).solve(wavy(8))).toThrow(/Expected 9 entries/);
    expect(() => factorise(matrix).refactorise(diffusion(9, { dimension: 1 }))).toThrow(/pattern that was first/);
  });

  test("a method that does not suit the matrix", () => {
    expect(() => factorise(diffusion(5, { wind: 0.1 }), { method: "ldlt" })).toThrow(InputError);
    expect(() => factorise(diffusion(5, { shift: -1.1 }), { method: "cholesky" })).toThrow(/positive definite/);
  });

  test("numbers that are not finite", () => {
    const matrix = diffusion(5);
    const factors = factorise(matrix);
    expect(() => factors.solve(wavy(25).fill(Infinity, 3, 4))).toThrow(/has Infinity in row 3/);
    expect(factors.solve(wavy(25)).every(Number.isFinite)).toBe(true);
    for (const value of [Number.NaN, Infinity, -Infinity]) {
      for (const column of [6, 7, 8]) {
        const spoilt = matrix.clone();
        spoilt.values[matrix.indexOf(7, column)] = value;
        expect(() => factorise(spoilt)).toThrow(`has ${value} in row 7, column ${column}`);
      }
    }
    expect(() => factorise(sparseMatrixFromRows([[1e-200]])).solve(Float64Array.of(1e200))).toThrow(SolveError);
  });

  test("use after disposal", () => {
    const factors = factorise(diffusion(3));
    factors.dispose();
    expect(() => factors.solve(wavy(9))).toThrow(/disposed of/);
    expect(() => factors.refactorise(diffusion(3))).toThrow(/disposed of/);
  });
});
