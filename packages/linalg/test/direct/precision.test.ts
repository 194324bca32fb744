import { factorise, SingularMatrixError, type SparseMatrix } from "@weakform/linalg";
import { onWarning } from "@weakform/runtime";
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

const ROUNDED = ["mixed", "single"] as const;

function errorOf(
  factors: SparseFactorisation | ReturnType<typeof factorise>,
  matrix: SparseMatrix,
  exact = wavy(matrix.rowCount),
) {
  return relativeError(factors.solve(matrix.multiply(exact)), exact);
}

describe.each(ROUNDED)("factors in %s precision", (precision) => {
  test.each([
    ["cholesky", diffusion(9, { dimension: 3 })],
    ["ldlt", diffusion(30, { shift: -0.5 })],
    ["ldlt", mixedPoisson(14).matrix],
    ["lu", diffusion(30, { wind: 3, shift: 0.1 })],
  ])("take about half the memory, and solve as well as doubles, by %s", (method, matrix) => {
    const [factors, doubles] = [factorise(matrix, { precision }), factorise(matrix)];
    const exact = wavy(matrix.rowCount);
    const unrefined = new Float64Array(exact.length);
    factors.apply(matrix.multiply(exact), unrefined);
    expect(relativeError(unrefined, exact)).toBeGreaterThan(1e-9);
    expect(relativeError(unrefined, exact)).toBeLessThan(0.05);
    expect(errorOf(factors, matrix)).toBeLessThan(10 * errorOf(doubles, matrix));
    expect([factors.method, factors.statistics.precision]).toEqual([method, precision]);
    expect(factors.statistics.bytes).toBeLessThan(0.8 * doubles.statistics.bytes);
  });

  test("solve dense matrices of any size and block size, with pivots off the diagonal", () => {
    const shapes = fc.record({
      nodes: fc.integer({ min: 1, max: 30 }),
      block: fc.integer({ min: 1, max: 5 }),
      isSymmetric: fc.boolean(),
    });
    const property = fc.property(shapes, ({ nodes, block, isSymmetric }) => {
      const [size, random] = [2 * nodes * block, generator(nodes)];
      const fill = (add) => {
        for (let i = 0; i < size; i++) {
          for (let j = 0; j < i; j++) {
            const value = random() - 0.5 + (i + j === size - 1 ? size : 0);
            add(i, j, value);
            add(j, i, isSymmetric ? value : value + random());
          }
        }
      };
      const matrix = build(size, fill, block);
      const factors = factorise(matrix, { precision });
      expect(errorOf(factors, matrix)).toBeLessThan(1e-13);
      expect(factors.statistics.precision).toBe(precision);
    });
    fc.assert(property, { numRuns: 10, seed: 1 });
  });

  test("keep to numbers far outside the range of floats, and to a penalty", () => {
    const erratic = (i: number) => 10 ** (60 * Math.sin(i * i));
    const matrix = scaled(diffusion(20, { anchor: 1e30 }), erratic);
    const factors = factorise(matrix, { precision });
    expect(
      errorOf(
        factors,
        matrix,
        wavy(400).map((value, i) => value / erratic(i)),
      ),
    ).toBeLessThan(1e-12);
    expect(factors.statistics.precision).toBe(precision);
  });

  test("find each entry of a solution that decays through a hundred decades", () => {
    const matrix = diffusion(60, { dimension: 1, shift: 50 });
    const load = new Float64Array(60).fill(1, 0, 1);
    expect(relativeError(factorise(matrix, { precision }).solve(load), factorise(matrix).solve(load))).toBeLessThan(
      1e-12,
    );
  });

  test("leave singular and nearly singular matrices to doubles", () => {
    const singular = [
      diffusion(30, { anchor: 0 }),
      diffusion(30, { anchor: 0, wind: 0.3 }),
      mixedPoisson(12, { hasOutlet: false }).matrix,
    ];
    const failure = (matrix: SparseMatrix, options = {}) => {
      try {
        return factorise(matrix, options);
      } catch (error) {
        return error instanceof SingularMatrixError && [error.message, error.nullVector];
      }
    };
    for (const matrix of singular)
      expect(failure(matrix, { precision })).toEqual([expect.any(String), failure(matrix)[1]]);
    const warnings: string[] = [];
    const stop = onWarning((message) => warnings.push(message));
    const { statistics } = factorise(diffusion(30, { anchor: 0, shift: 2e-14 }), { precision });
    stop();
    expect([statistics.precision, ...warnings]).toEqual(["double", expect.stringContaining("nearly singular")]);
  });

  test("name a right-hand side that is not finite, and solve for zero", () => {
    const factors = factorise(diffusion(5), { precision });
    expect(() => factors.solve(wavy(25).fill(Number.NaN, 3, 4))).toThrow(/has NaN in row 3/);
    expect(factors.solve(new Float64Array(25))).toEqual(new Float64Array(25));
  });
});

test("a condition number of 1e10 is too much for single precision, but not for mixed", () => {
  const conductivity = (node: number) => (Math.floor(node / 20) > 9 ? 1e8 : 1);
  const matrix = diffusion(20, { conductivity });
  const factors = ROUNDED.map((precision) => factorise(matrix, { precision }));
  for (const own of factors) expect(errorOf(own, matrix)).toBeLessThan(1e-5);
  expect(factors.map(({ statistics }) => statistics.precision)).toEqual(["mixed", "double"]);
});

test("auto keeps doubles for a small matrix, and an unknown precision is refused", () => {
  expect(factorise(diffusion(40), { precision: "auto" }).statistics.precision).toBe("double");
  expect(() => factorise(diffusion(3), { precision: "singel" as never })).toThrow('Did you mean "single"');
});

test.each(["double", "single"] as const)(
  "one sweep solves for several vectors as for each alone, in %s",
  (precision) => {
    for (const matrix of [diffusion(17, { wind: 2, shift: 1 }), mixedPoisson(9).matrix]) {
      const factors = new SparseFactorisation(matrix, { precision }, 20_000);
      const loads = Array.from({ length: 7 }, (_, k) => wavy(matrix.rowCount).map((value) => value ** k));
      for (const count of [2, 7]) {
        const together = loads.slice(0, count).map((load) => load.slice());
        factors.applyToAll(together, together);
        for (const [k, solution] of together.entries()) {
          const alone = new Float64Array(matrix.rowCount);
          factors.apply(loads[k], alone);
          expect(solution).toEqual(alone);
        }
      }
    }
  },
);

test("a change of signs makes the real form of a complex symmetric matrix symmetric", () => {
  const withDamping = (skew: number) =>
    build(800, (add) => {
      for (const part of [0, 400]) gridEdges(20, 2, (from, to) => addSpring(add, part + from, part + to, 1));
      for (let i = 0; i < 800; i++) add(i, i, -0.7);
      for (let i = 0; i < 20; i++) {
        add(i, 400 + i, -0.3);
        add(400 + i, i, i === 5 ? skew : 0.3);
      }
    });
  const matrices = [0.3, -0.3, 0.31].map(withDamping);
  const factors = matrices.map((matrix) => new SparseFactorisation(matrix, { mayChangeSigns: true }));
  expect(factors.map(({ method }) => method)).toEqual(["ldlt", "lu", "lu"]);
  for (const [k, own] of factors.entries()) expect(errorOf(own, matrices[k])).toBeLessThan(1e-11);
  expect(factors[0].statistics.inertia).toBeUndefined();
  expect(factorise(matrices[0]).method).toBe("lu");
});

test("unknowns that only zeros couple cause no fill, and may be coupled later", () => {
  const coupled = diffusion(12, { dimension: 3, shift: 0.1 });
  const isFixed = (node: number) => node % 3 === 1;
  const fixed = scaled(coupled, (node) => (isFixed(node) ? 0 : 1));
  for (let node = 0; node < 12 ** 3; node++) if (isFixed(node)) fixed.values[fixed.indexOf(node, node)] = 1;
  const factors = factorise(fixed);
  expect(factors.statistics.flops).toBeLessThan(0.25 * factorise(coupled).statistics.flops);
  expect(errorOf(factors, fixed)).toBeLessThan(1e-13);
  factors.refactorise(coupled);
  expect(errorOf(factors, coupled)).toBeLessThan(1e-13);
});

test("the same entries fit in blocks of another size", () => {
  const fill = (add) => {
    for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) add(i, j, i === j ? 9 : Math.sin(i + 2 * j));
  };
  const [factors, plain] = [factorise(build(6, fill, 3)), scaled(build(6, fill), (i) => i + 1)];
  factors.refactorise(plain);
  expect(errorOf(factors, plain)).toBeLessThan(1e-14);
});
