import { type FactoriseOptions, factorise, SingularMatrixError, type SparseMatrix } from "@weakform/linalg";
import { onWarning } from "@weakform/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { build, diffusion, generator, gridEdges, mixedPoisson, relativeError, scaled, wavy } from "./matrices.js";

function failure(matrix: SparseMatrix, options?: FactoriseOptions) {
  try {
    factorise(matrix, options);
  } catch (error) {
    if (error instanceof SingularMatrixError) return error as Required<SingularMatrixError>;
    throw error;
  }
  throw new Error("The matrix passed for regular.");
}

describe("singular matrices", () => {
  test("a floating Laplacian, at any size and scale", () => {
    const cases = fc.record({
      n: fc.integer({ min: 2, max: 70 }),
      exponent: fc.integer({ min: -40, max: 40 }),
      isUniform: fc.boolean(),
      method: fc.constantFrom("auto", "cholesky", "ldlt", "lu"),
    });
    const property = fc.property(cases, ({ n, exponent, isUniform, method }) => {
      const conductivity = (node: number) => 10 ** (exponent + (isUniform ? 0.3 : Math.sin(node * node)));
      const { nullVector } = failure(diffusion(n, { anchor: 0, conductivity }), { method });
      expect(relativeError(nullVector, new Float64Array(n * n).fill(1))).toBeLessThan(1e-8);
    });
    fc.assert(property, { numRuns: 60 });
  });

  test("convection without a boundary condition", () => {
    const { nullVector } = failure(diffusion(50, { anchor: 0, wind: 0.3 }));
    expect(relativeError(nullVector, new Float64Array(2500).fill(1))).toBeLessThan(1e-6);
  });

  test("a truss that can turn about its one pin", () => {
    const n = 25;
    const position = (node: number) => [(node % n) + 0.2 * Math.sin(node), Math.floor(node / n)];
    const matrix = build(2 * n * n, (add) => {
      const addBar = (from: number, to: number) => {
        const direction = position(to).map((coordinate, axis) => coordinate - position(from)[axis]);
        const stretch = direction.flatMap((part, axis) => [
          [2 * to + axis, part],
          [2 * from + axis, -part],
        ]);
        for (const [row, a] of stretch) for (const [column, b] of stretch) add(row, column, a * b);
      };
      gridEdges(n, 2, (from, to, axis) => {
        addBar(from, to);
        if (axis === 0 && to + n < n * n) addBar(from, to + n);
      });
      for (const axis of [0, 1]) add(axis, axis, 1);
    });
    const { nullVector } = failure(matrix);
    const angle = nullVector[2 * 30 + 1] / position(30)[0];
    expect(nullVector[2 * 600]).toBeCloseTo(-angle * position(600)[1], 8);
    expect(Math.abs(angle)).toBeGreaterThan(0.01);
  });

  test.each([1e-15, 1, 1e21])("enclosed flow with resistance %s blames the pressure", (resistance) => {
    for (const method of ["ldlt", "lu"] as const) {
      const { matrix, fluxCount } = mixedPoisson(30, { resistance, hasOutlet: false });
      const { row, message } = failure(matrix, { method });
      expect(row).toBeGreaterThanOrEqual(fluxCount);
      expect(message).toContain(`do not determine unknown ${row}`);
    }
  });

  test("an empty row, whether or not it stores zeros", () => {
    const zeroed = failure(scaled(diffusion(5), (i) => (i === 11 ? 0 : 1)));
    expect([zeroed.row, zeroed.nullVector.indexOf(1)]).toEqual([11, 11]);
    expect(failure(build(2, (add) => add(0, 0, 1))).message).toContain("row 1 is empty");
    expect(
      failure(
        scaled(
          diffusion(5),
          () => 1,
          (i) => (i === 4 ? 0 : 1),
        ),
      ).message,
    ).toContain("column 4 is empty");
  });

  test("random products of too few terms", () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 60 }), fc.boolean(), (seed, size, isSymmetric) => {
      const random = generator(seed);
      const sparseVector = () => Array.from({ length: 4 }, () => [Math.floor(random() * size), random() - 0.5]);
      const matrix = build(size, (add) => {
        for (let term = 1; term < size; term++) {
          const left = sparseVector();
          const right = isSymmetric ? left : sparseVector();
          for (const [row, a] of left) for (const [column, b] of right) add(row, column, (-1) ** term * a * b);
        }
      });
      failure(matrix);
    });
    fc.assert(property, { numRuns: 200 });
  });
});

describe("ill-conditioned matrices", () => {
  const inclusion = (n: number, contrast: number) => (node: number) =>
    Math.abs((node % n) - n / 2) < n / 4 && Math.abs(node / n - n / 2) < n / 4 ? contrast : 1;
  const beam = (size: number) =>
    build(size, (add) => {
      for (let centre = -1; centre < size - 1; centre++) {
        const stencil = [
          [centre - 1, 1],
          [centre, -2],
          [centre + 1, 1],
        ].filter(([node]) => node >= 0);
        for (const [row, a] of stencil) for (const [column, b] of stencil) add(row, column, a * b);
      }
    });

  // Each tolerance is the condition number of the equilibrated matrix times the round-off, or less.
  test.each([
    ["a cantilever of 1,000 cells", beam(1000), 1e-3],
    ["a floating inclusion of contrast 1e9", diffusion(100, { conductivity: inclusion(100, 1e9) }), 1e-3],
    ["a penalty of 1e30", diffusion(50, { anchor: 1e30 }), 1e-11],
    ["a reaction of 1e-11", diffusion(50, { anchor: 0, shift: 1e-11 }), 1e-4],
    [
      "enclosed, slightly compressible flow",
      mixedPoisson(20, { hasOutlet: false, compressibility: 1e-11 }).matrix,
      1e-5,
    ],
  ])("%s solves without a warning", (_, matrix, tolerance) => {
    const warnings: string[] = [];
    const stop = onWarning((message) => warnings.push(message));
    const exact = wavy(matrix.rowCount);
    const solution = factorise(matrix).solve(matrix.multiply(exact));
    stop();
    expect(relativeError(solution, exact)).toBeLessThan(tolerance);
    expect(warnings).toEqual([]);
  });

  test("one on the brink draws a warning", () => {
    const warnings: string[] = [];
    const stop = onWarning((message) => warnings.push(message));
    factorise(diffusion(30, { anchor: 0, shift: 2e-14 }));
    stop();
    expect(warnings).toEqual([expect.stringMatching(/nearly singular \(condition number about 4e\+14\)/)]);
  });
});
