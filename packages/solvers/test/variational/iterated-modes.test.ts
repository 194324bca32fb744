import { dirichlet, functionSpace } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { unitCube } from "@weakform/mesh";
import { eigenmodes } from "@weakform/solvers";
import { expect, test } from "vitest";
import { distance, ELASTIC, rough } from "./problems.js";

function modesOf(space, stiffness, options) {
  const scope = { u: trialFunction(space), v: testFunction(space) };
  return eigenmodes(form(stiffness, scope), form("inner(u, v)*dx", scope), options);
}

const cube = functionSpace(unitCube(12), "Lagrange", 2);
const walls = { dirichlet: [dirichlet(cube, "boundary", 0)], count: 2 };

test("a large cube gets LOBPCG by default, and says why", () => {
  const { values, solver, reason, iterations } = modesOf(cube, "inner(grad(u), grad(v))*dx", walls);
  expect(distance(values, [3 * Math.PI ** 2, 6 * Math.PI ** 2])).toBeLessThan(5e-4);
  expect([solver, reason]).toEqual([expect.stringMatching(/^LOBPCG with/), expect.stringContaining("diffusion")]);
  expect(iterations).toBeLessThan(50);
});

test("a negative eigenvalue is not lost to the choice", () => {
  const { values } = modesOf(cube, "(inner(grad(u), grad(v)) - 45*u*v)*dx", walls);
  expect(distance(values, [3 * Math.PI ** 2 - 45, 6 * Math.PI ** 2 - 45])).toBeLessThan(2e-3);
});

test("LOBPCG widens its block when that holds only some of the six rigid motions", () => {
  const space = functionSpace(unitCube(4), "Lagrange", 2, { shape: [3] });
  const { values, iterations } = modesOf(space, "inner(sym(grad(u)), sym(grad(v)))*dx", { method: "lobpcg", count: 2 });
  expect(Math.max(...values.map(Math.abs))).toBeLessThan(1e-11);
  expect(iterations).toBeLessThan(100);
});

test("both methods agree for a free body, and for one that slides along a slanted wall", () => {
  const mesh = rough(6);
  for (let k = 0; k < mesh.coordinates.length; k += 2) mesh.coordinates[k] += 0.4 * mesh.coordinates[k + 1];
  const space = functionSpace(mesh, "Lagrange", 2, { shape: [2] });
  for (const conditions of [[], [dirichlet(space, "left", 0, { component: "normal" })]]) {
    const [first, second] = ["automatic", "lobpcg"].map((method) =>
      modesOf(space, ELASTIC, { method, count: 5, dirichlet: conditions }),
    );
    expect(distance(second.values, first.values)).toBeLessThan(1e-9);
    expect([first.solver, first.reason, second.reason]).toEqual([
      "shift-and-invert Lanczos",
      "a small system",
      undefined,
    ]);
  }
});
