import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadMesh } from "@weakform/io";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CASES } from "./programs/cases.js";
import { bundled, launch, missing, scratchFolder } from "./support.js";

describe.skipIf(missing)("a script", () => {
  let scratch: ReturnType<typeof scratchFolder>;
  const results = {};
  const ON_ONE_RANK = "null space|field split|hypre";

  beforeAll(() => {
    scratch = scratchFolder();
    const program = bundled("./programs/ranks.ts", scratch.folder);
    for (const [ranks, filter] of [
      [0, ON_ONE_RANK],
      [3, ""],
    ]) {
      const cwd = join(scratch.folder, String(ranks));
      mkdirSync(cwd);
      const { status, stdout, stderr } = launch(ranks, [program, filter], { cwd });
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      results[ranks] = JSON.parse(stdout);
    }
  }, 600_000);
  afterAll(() => scratch.remove());

  test.each(Object.keys(CASES))("agrees on three ranks with our own solvers on the whole mesh: %s", async (name) => {
    const expected = await CASES[name]();
    const runs = new RegExp(ON_ONE_RANK).test(name) ? [results[0], results[3]] : [results[3]];
    for (const { numbers } of runs) {
      expect(numbers[name]).toEqual(expected.map(() => expect.any(Number)));
      for (const [k, value] of expected.entries()) {
        expect(Math.abs(numbers[name][k] - value)).toBeLessThanOrEqual(1e-8 * Math.abs(value));
      }
    }
  });

  test.each([0, 3])("tells what is wrong, and frees its solvers, on %i ranks", (ranks) => {
    const { errors, warnings, leaked } = results[ranks];
    expect(errors).toMatchObject({
      singular: expect.stringMatching(/singular.*nullSpace/),
      singularIteration: expect.stringMatching(/singular.*up to a constant/),
      inexact: expect.stringMatching(/^SolveError: .*do not make an accurate solver/),
      impatient: expect.stringMatching(/^SolveError: .*DIVERGED_ITS after 2 iterations/),
      unknownType: expect.stringMatching(/^InputError: PETSc refuses its options: .*hyper/),
      notOptions: expect.stringMatching(/^InputError: Expected PETSc's options as text/),
      outside: expect.stringMatching(/^InputError: .*outside the mesh/),
    });
    // The case with Hermite elements, which only several ranks run, is held on a polygon.
    const polygon = ranks === 0 ? [] : [expect.stringContaining("a polygon that seems to stand for a curve")];
    expect(warnings).toEqual([...polygon, expect.stringContaining("PETSc has not used -ksp_rtoll.")]);
    expect(leaked).toBe(0);
  });

  test("refuses what would see only one rank's part", () => {
    expect(results[3].errors).toMatchObject({
      serialSolver: expect.stringContaining("needs a solver that spans the ranks"),
      serialFunction: expect.stringContaining("bisect needs a whole mesh"),
    });
  });

  test("writes a piece for each rank, and their list", async () => {
    const read = (file) => readFileSync(join(scratch.folder, "3", file));
    const pieces = [...String(read("u.pvtu")).matchAll(/Source="(.*?)"/g)].map(([, file]) => file);
    expect(pieces).toEqual(["u_p0.vtu", "u_p1.vtu", "u_p2.vtu"]);
    expect(String(read("u.pvtu"))).toMatch(/Name="u".*Name="vtkGhostType"/s);
    for (const piece of pieces) expect((await loadMesh(read(piece))).cellCount).toBeGreaterThan(72 / 3);
    expect(String(read("series.pvd"))).toContain('file="series_000000.pvtu"');
    expect(readdirSync(join(scratch.folder, "3")).filter((file) => file.startsWith("series_"))).toHaveLength(4);
    expect(readdirSync(join(scratch.folder, "0"))).toContain("u_p0.vtu");
  });
});
