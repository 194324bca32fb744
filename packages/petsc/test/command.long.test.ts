import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bundled, launch, missing, root, scratchFolder } from "./support.js";

/** Its solution is (1 + t)(x² + y²), which the elements and the scheme hold. */
const HEAT = `mesh: {unitSquare: 3}
fields: {u: {family: Lagrange, degree: 2, test: v}}
let: {exact: '(1 + t)*dot(x, x)', f: 'Dt(exact) - div(grad(exact))'}
equation: (Dt(u)*v + inner(grad(u), grad(v)) - f*v)*dx
dirichlet: [{field: u, region: boundary, value: exact}]
initial: {u: exact}
time: {scheme: RadauIIA, stages: 2, step: 1, end: 1}
report: {mean: u*dx}
output: [u.vtu, run.pvd, mean.csv]
`;

const scratch = scratchFolder();
let command = "";
const solve = (ranks, flags, env) =>
  launch(ranks, [command, "solve", "heat.yaml", ...flags], { cwd: scratch.folder, env });

beforeAll(() => {
  command = bundled("./programs/command.ts", scratch.folder);
  writeFileSync(join(scratch.folder, "heat.yaml"), HEAT);
});
afterAll(() => scratch.remove());

const errorsIn = (text) => text.match(/^(error|Error): .*/gm);

test("a missing library says how to install it", () => {
  const { status, stderr } = solve(0, ["--petsc"], { WEAKFORM_PETSC: join(scratch.folder, "none.so") });
  expect(status).toBe(2);
  expect(stderr).toMatch(/PETSc cannot be loaded from .*apt-get install libpetsc-real3.18 openmpi-bin/);
});

describe.skipIf(missing)("with PETSc", () => {
  test("another library is refused", () => {
    expect(solve(0, ["--petsc"], { WEAKFORM_PETSC: "libm.so.6" }).stderr).toContain('"libm.so.6" is not PETSc');
  });

  test("two ranks print one result, and write their pieces", () => {
    const { status, stdout } = solve(2, ["--json", "--petsc-options", "-pc_type hypre"]);
    expect(status).toBe(0);
    const { unknowns, report, solver } = JSON.parse(stdout);
    expect({ unknowns, solver }).toEqual({ unknowns: 49, solver: "PETSc (-pc_type hypre)" });
    expect(report.mean).toBeCloseTo(4 / 3, 8);
    expect(readdirSync(scratch.folder)).toEqual(
      expect.arrayContaining(["u.pvtu", "u_p1.vtu", "run.pvd", "run_000001.pvtu", "run_000001_p1.vtu", "mean.csv"]),
    );
  });

  test("bad input on all ranks gives one message", () => {
    const { status, stderr } = solve(2, ["--petsc", "--output", "u.png"]);
    expect(status).toBe(2);
    expect(errorsIn(stderr)).toEqual([expect.stringContaining("needs the whole mesh on one rank")]);
  });

  test("a file that only one rank cannot write ends all, with one message", () => {
    mkdirSync(join(scratch.folder, "blocked_p1.vtu"));
    const { status, stderr } = solve(2, ["--petsc", "--output", "blocked.vtu"]);
    expect(status).toBe(2);
    expect(errorsIn(stderr)).toEqual([expect.stringContaining("blocked_p1.vtu")]);
  });

  test("an error on some ranks ends all, with one message", () => {
    const { status, stdout, stderr } = launch(3, [bundled("./programs/failing.ts", scratch.folder)]);
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(errorsIn(stderr)).toEqual(["Error: out of patience"]);
    expect(stderr).toContain("(on rank 1 of 3)");
  });

  test("the manual's field split gives Poiseuille's flow", () => {
    const [, text] = readFileSync(join(root, "docs/reference/distributed.md"), "utf8").match(/^```yaml\n(.*?)^```/ms);
    writeFileSync(join(scratch.folder, "stokes.yaml"), text);
    const { stdout, stderr } = launch(0, [command, "solve", "stokes.yaml", "--petsc", "--json"], {
      cwd: scratch.folder,
    });
    expect(stderr).not.toMatch(/warning|error/i);
    expect(JSON.parse(stdout).report.flow).toBeCloseTo(1 / 12, 8);
  });

  test("the manual's script runs on two ranks", () => {
    const [, code] = readFileSync(join(root, "docs/reference/distributed.md"), "utf8").match(/^```js\n(.*?)^```/ms);
    const source = join(scratch.folder, "sample.js");
    writeFileSync(source, code);
    const { status, stdout, stderr } = launch(2, [bundled(source, scratch.folder)], { cwd: scratch.folder });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout.trim().split("\n")).toHaveLength(1);
  });
});
