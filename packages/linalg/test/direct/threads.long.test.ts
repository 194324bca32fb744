import { factorise } from "@weakform/linalg";
import { Arena, setThreadCount, threadCount } from "@weakform/runtime";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { build, diffusion, generator, mixedPoisson, relativeError, wavy } from "./matrices.js";

const former = threadCount();
afterAll(() => setThreadCount(former));
afterEach(() => vi.restoreAllMocks());

/** Dense blocks along the diagonal, each coupled to the next. */
function chainOfBlocks(count: number, size: number, skew: number) {
  const random = generator(5);
  return build(count * size, (add) => {
    for (let row = 0; row < count * size; row++) {
      add(row, row, size / 10);
      for (let column = Math.max(0, size * (Math.floor(row / size) - 1)); column < row; column++) {
        const value = random() - 0.5;
        add(row, column, value);
        add(column, row, value + skew * random());
      }
    }
  });
}

const CASES = [
  ["Cholesky", "cholesky", "factoriseSubtree", () => diffusion(290)],
  ["LU", "lu", "factoriseSubtree", () => diffusion(290, { wind: 0.5 })],
  ["an indefinite matrix", "ldlt", "factoriseSubtree", () => diffusion(290, { shift: -0.05 })],
  ["a saddle point with delayed pivots", "ldlt", "factoriseSubtree", () => mixedPoisson(205).matrix],
  ["large symmetric fronts", "cholesky", "subtractProduct", () => chainOfBlocks(3, 301, 0)],
  ["large unsymmetric fronts", "lu", "subtractProduct", () => chainOfBlocks(3, 250, 0.1)],
] as const;

test.each(CASES)("threads change no bit of the answer for %s", async (_, method, kernel, make) => {
  setThreadCount(1);
  const matrix = make();
  const exact = wavy(matrix.rowCount);
  const rhs = matrix.multiply(exact);
  const unrefined = (factors) => {
    const solution = new Float64Array(rhs.length);
    factors.apply(rhs, solution);
    return solution;
  };
  const alone = factorise(matrix);
  const expected = unrefined(alone);
  expect(alone.method).toBe(method);
  expect(relativeError(expected, exact)).toBeLessThan(1e-6);

  setThreadCount(3);
  const run = vi.spyOn(Arena.prototype, "run");
  const together = factorise(matrix);
  expect(run.mock.calls.some(([job]) => job.kernel.routine.name === kernel && job.tasks.length > 1)).toBe(true);
  expect(relativeError(unrefined(together), expected)).toBe(0);
  // By now the workers have been started, and take their share.
  await new Promise((resolve) => setTimeout(resolve, 100));
  together.refactorise(matrix);
  expect(relativeError(unrefined(together), expected)).toBe(0);
  const flops = expect.closeTo(alone.statistics.flops, 0);
  expect(together.statistics).toEqual({ ...alone.statistics, flops });
  for (const factors of [alone, together]) factors.dispose();
});
