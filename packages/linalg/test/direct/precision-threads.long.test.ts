import { factorise } from "@weakform/linalg";
import { setThreadCount, threadCount } from "@weakform/runtime";
import { afterAll, expect, test } from "vitest";
import { diffusion, relativeError, wavy } from "./matrices.js";

const former = threadCount();
afterAll(() => setThreadCount(former));

test.each([
  ["single", 0],
  ["single", 0.5],
  ["mixed", 0],
] as const)("threads change no bit of factors in %s precision, with the wind %s", async (precision, wind) => {
  const matrix = diffusion(290, { wind, shift: 0.01 });
  const exact = wavy(matrix.rowCount);
  const [alone, together] = [new Float64Array(exact.length), new Float64Array(exact.length)];
  setThreadCount(1);
  factorise(matrix, { precision }).apply(matrix.multiply(exact), alone);
  setThreadCount(3);
  const factors = factorise(matrix, { precision });
  // By now the workers have been started, and take their share.
  await new Promise((resolve) => setTimeout(resolve, 100));
  factors.refactorise(matrix);
  factors.apply(matrix.multiply(exact), together);
  expect(factors.statistics.precision).toBe(precision);
  expect(relativeError(alone, exact)).toBeLessThan(1e-3);
  expect(relativeError(together, alone)).toBe(0);
  factors.dispose();
});
