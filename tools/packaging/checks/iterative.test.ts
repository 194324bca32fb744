import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { packageNamed } from "../scripts/workspace.js";
import { Project, tarballOf } from "./project.js";

const NAMES = ["iterative", "linalg", "runtime"];
const SIDE = 150;

/** The lower triangle of the five-point Laplacian on a square grid, as Matrix Market text. */
function laplacian() {
  const entries = [];
  for (let row = 1; row <= SIDE ** 2; row++) {
    entries.push(`${row} ${row} 4`);
    if ((row - 1) % SIDE > 0) entries.push(`${row} ${row - 1} -1`);
    if (row > SIDE) entries.push(`${row} ${row - SIDE} -1`);
  }
  const sizes = `${SIDE ** 2} ${SIDE ** 2} ${entries.length}`;
  return ["%%MatrixMarket matrix coordinate real symmetric", sizes, ...entries, ""].join("\n");
}

/** The product of two parabolas that vanish around the grid. Its second differences are known exactly. */
const PROGRAM = `
import { readFileSync } from "node:fs";
import { amg, cg } from "@weakform/iterative";
import { parseMatrixMarket } from "@weakform/linalg";

const matrix = parseMatrixMarket(readFileSync("laplacian.mtx"));
const parabola = (k) => (k + 1) * (${SIDE} - k);
const onGrid = (f) => new Float64Array(matrix.rowCount).map((_, k) => f(parabola(k % ${SIDE}), parabola(Math.floor(k / ${SIDE}))));
const exact = onGrid((p, q) => p * q);
const { solution, iterations } = cg({ preconditioner: amg() }).setUp(matrix).solve(onGrid((p, q) => 2 * (p + q)));
const error = solution.reduce((most, value, k) => Math.max(most, Math.abs(value / exact[k] - 1)), 0);
console.log(JSON.stringify({ iterations, error }));
`;

test("iterative, installed with its two dependencies alone, solves a Matrix Market file by multigrid", async () => {
  const project = new Project();
  const tarballs = NAMES.map((name) => `"${tarballOf(packageNamed(`@weakform/${name}`))}"`);
  await project.run(`npm install --no-audit --no-fund --prefer-offline ${tarballs.join(" ")}`);
  expect(readdirSync(project.path("node_modules/@weakform")).sort()).toEqual(NAMES);

  project.write("laplacian.mtx", laplacian());
  project.write("solve.js", PROGRAM);
  const { stdout, stderr } = await project.run("node solve.js");
  const { iterations, error } = JSON.parse(stdout);
  expect(stderr).toBe("");
  expect(error).toBeLessThan(1e-6);
  // Without multigrid it takes hundreds, and with a factorisation in its place one.
  expect(iterations).toBeGreaterThan(2);
  expect(iterations).toBeLessThan(30);
});
