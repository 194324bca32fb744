import { direct } from "@weakform/iterative";
import { SingularMatrixError } from "@weakform/linalg";
import { expect, test } from "vitest";
import { build, distance, noise } from "./problems.js";

const SIDE = 13;
const SIZE = SIDE ** 3;
/** The natural ordering makes factors dear, as those of a large mesh are. */
const REUSING = { reuse: true, ordering: "natural" } as const;

/** A cube of springs, each of which `change` makes stiffer or softer, with more springs to the ground. */
function lattice(change: number, ground = 0.01) {
  const scrambled = (node: number) => (node * 101) % SIZE;
  return build(SIZE, (add) => {
    for (let node = 0; node < SIZE; node++) {
      add(node, node, ground);
      for (const step of [1, SIDE, SIDE ** 2]) {
        if (Math.floor(node / step) % SIDE === SIDE - 1) continue;
        const [a, b] = [scrambled(node), scrambled(node + step)];
        const stiffness = Math.exp(change * Math.sin(node * step));
        for (const row of [a, b])
          for (const column of [a, b]) add(row, column, row === column ? stiffness : -stiffness);
      }
    }
  });
}

const exact = noise(SIZE, 1);

test("old factors serve a near matrix, to full accuracy or to a tolerance, and a far one gets new factors", () => {
  const solver = direct(REUSING).setUp(lattice(0));
  const near = lattice(0.03);
  solver.update(near);
  const [full, rough] = [{}, { tolerance: 1e-4 }].map((options) => solver.solve(near.multiply(exact), options));
  expect(distance(full.solution, exact)).toBeLessThan(1e-13);
  expect(rough.residual).toBeLessThan(1e-4);
  expect(rough.iterations).toBeGreaterThan(0);
  expect(rough.iterations).toBeLessThan(full.iterations / 2);

  const far = lattice(5);
  solver.update(far);
  const { solution, iterations } = solver.solve(far.multiply(exact));
  expect(distance(solution, exact)).toBeLessThan(1e-11);
  expect(iterations).toBe(0);
});

test("many solves with one matrix earn it factors of its own", () => {
  const solver = direct(REUSING).setUp(lattice(0));
  solver.update(lattice(0.03));
  const counts = Array.from({ length: 20 }, () => solver.solve(exact).iterations);
  expect(counts[0]).toBeGreaterThan(0);
  expect(counts.at(-1)).toBe(0);
});

test("a matrix that has become singular is reported, in any units, though it is near in all other modes", () => {
  for (const unit of [1, 1e12]) {
    const solver = direct(REUSING).setUp(lattice(0, 1e-6));
    const floating = lattice(0, 0);
    floating.values.set(floating.values.map((value) => unit * value));
    expect(() => solver.update(floating)).toThrow(SingularMatrixError);
  }
});

test("a declared null space is kept through a sequence, in single precision", () => {
  const nullSpace = [new Float64Array(SIZE).fill(1)];
  const solver = direct({ ...REUSING, precision: "single" }).setUp(lattice(0, 0), { nullSpace });
  const matrix = lattice(0.02, 0);
  solver.update(matrix);
  const mean = exact.reduce((sum, value) => sum + value) / SIZE;
  expect(
    distance(
      solver.solve(matrix.multiply(exact)).solution,
      exact.map((value) => value - mean),
    ),
  ).toBeLessThan(1e-11);
  expect(() => direct({ reuse: "yes" as never })).toThrow("true or false");
});
