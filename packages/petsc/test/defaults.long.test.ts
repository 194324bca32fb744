import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bundled, launch, missing, scratchFolder } from "./support.js";

/** The most iterations that each case may take. A factorisation would take none. */
const MOST_ITERATIONS = {
  elasticity: 60,
  stokes: 80,
  buoyancy: 100,
  rubber: 200,
  darcy: 90,
  maxwell: 40,
  quadraticMaxwell: 60,
  eddy: 60,
};

describe.skipIf(missing)("with no options, PETSc iterates", () => {
  const scratch = scratchFolder();
  let program = "";
  beforeAll(() => {
    program = bundled("./programs/defaults.ts", scratch.folder);
  });
  afterAll(() => scratch.remove());

  test.each([
    [1, ["stokes", "darcy", "quadraticMaxwell"]],
    [3, ["elasticity", "rubber", "buoyancy", "maxwell", "eddy"]],
  ])("on %d ranks for %j", (ranks, names) => {
    const { stdout, stderr } = launch(ranks, [program, ...names]);
    expect(stdout, stderr).not.toBe("");
    for (const name of names) {
      const { linearIterations, error, warnings } = JSON.parse(stdout)[name];
      expect(warnings, name).toEqual([]);
      expect(error, name).toBeLessThan(1e-8);
      expect(linearIterations, name).toBeGreaterThan(0);
      expect(linearIterations, name).toBeLessThan(MOST_ITERATIONS[name]);
    }
  });
});
