import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { bundled, launch, missing, scratchFolder } from "./support.js";

const POISSON = `mesh: {unitSquare: 4}
fields: {u: {family: Lagrange, degree: 2, test: v}}
equation: inner(grad(u), grad(v))*dx - v*dx
dirichlet: [{field: u, region: [left, right], value: 0}]
report: {mean: u*dx}
`;

describe.skipIf(missing)("PETSc's options", () => {
  const scratch = scratchFolder();
  let command = "";
  beforeAll(() => {
    command = bundled("./programs/command.ts", scratch.folder);
    writeFileSync(join(scratch.folder, "poisson.yaml"), POISSON);
  });
  afterAll(() => scratch.remove());

  function put(name, text) {
    writeFileSync(join(scratch.folder, name), text);
    onTestFinished(() => rmSync(join(scratch.folder, name)));
  }

  const run = (options, { env = {}, ranks = 0 } = {}) =>
    launch(ranks, [command, "solve", "poisson.yaml", "--json", "--petsc-options", options], {
      cwd: scratch.folder,
      env,
    });

  function solved(options, settings = {}) {
    const { stdout, stderr } = run(options, settings);
    const { report, linearIterations } = JSON.parse(stdout);
    expect(report.mean).toBeCloseTo(1 / 12, 8);
    return { linearIterations, stderr };
  }

  test("come from a file, whose slips draw the warning in its place", () => {
    put("options.txt", "# A comment\n-pc_type jacobi\n-ksp_rtoll 1e-3\n");
    const { linearIterations, stderr } = solved("-options_file options.txt");
    expect(linearIterations).toBeGreaterThan(1);
    expect(stderr).toContain("PETSc has not used -ksp_rtoll.");
  });

  test("in a missing file are bad input", () => {
    expect(run("-options_file none.txt")).toMatchObject({ status: 2, stderr: expect.stringContaining("none.txt") });
  });

  test("come from PETSC_OPTIONS_YAML and .petscrc, and those of the command win", () => {
    const env = { PETSC_OPTIONS_YAML: "{ksp_type: cg, pc_type: jacobi}" };
    expect(solved("", { env }).linearIterations).toBeGreaterThan(1);
    put(".petscrc", "-ksp_type cg\n-pc_type jacobi\n");
    expect(solved("").linearIterations).toBeGreaterThan(1);
    expect(solved("-ksp_type preonly -pc_type lu").linearIterations).toBe(0);
  });

  test("that print leave the JSON alone, on two ranks too", () => {
    const options = "-ksp_converged_reason -pc_type hypre -pc_hypre_boomeramg_print_statistics";
    const { stderr } = solved(options, { ranks: 2, env: { PETSC_OPTIONS: "-log_view" } });
    for (const text of ["CONVERGED_RTOL", "BoomerAMG", "Performance Summary"]) expect(stderr).toContain(text);
  });
});
