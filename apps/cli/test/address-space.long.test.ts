import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, saved } from "./support.js";

const COMMAND = join(ROOT, "apps/cli/dist/main.js");
const POISSON = `mesh: {unitSquare: 80}
fields: {u: {family: Lagrange, degree: 2, test: v}}
equation: inner(grad(u), grad(v))*dx - v*dx
dirichlet: [{field: u, region: [left, right], value: 0}]
report: {mean: u*dx}
`;

function limited(gigabytes, ...args) {
  const script = `ulimit -v ${gigabytes * 1e6}; exec "$@"`;
  const options = { cwd: join(ROOT, "packages/weakform"), encoding: "utf8" } as const;
  return spawnSync("bash", ["-c", script, "bash", process.execPath, ...args], options);
}

describe.runIf(process.platform === "linux" && existsSync(COMMAND))("under ulimit -v", () => {
  test.each([4, 32])("of %i GB the built command solves", (gigabytes) => {
    const { stdout } = limited(gigabytes, COMMAND, "solve", saved(POISSON), "--json");
    expect(JSON.parse(stdout).report.mean).toBeCloseTo(1 / 12, 9);
  });

  test("it keeps its exit code", () => {
    expect(limited(4, COMMAND, "solve", "missing.yaml").status).toBe(2);
  });

  test("a program is told of the limit and of the flag that helps", () => {
    const program = `const { Arena } = await import("@weakform/runtime");
      const kept = [1, 2, 3].map(() => new Arena("the matrix").allocate(Float64Array, 1e6));`;
    const args = ["--input-type=module", "--eval", program];
    expect(limited(16, ...args).stderr).toMatch(/limited to 15 GiB \(ulimit -v\).*--disable-wasm-trap-handler/);
    expect(limited(16, "--disable-wasm-trap-handler", ...args).status).toBe(0);
  });
});
