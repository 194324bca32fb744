import { dirichlet, errorNorm, functionSpace } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { eigenmodes } from "@weakform/solvers";
import { expect, test } from "vitest";
import { distance, ELASTIC, rough } from "./problems.js";

function modesOf(space, stiffness, options) {
  const scope = { u: trialFunction(space), v: testFunction(space) };
  return eigenmodes(form(stiffness, scope), form("inner(u, v)*dx", scope), options);
}
const walls = (space) => [dirichlet(space, "boundary", 0)];
const inUnitsOf = (values, power) => values.map((value) => value / Math.PI ** power);

test("a membrane has its lowest modes, double ones included", () => {
  const space = functionSpace(rough(5), "Lagrange", 4);
  const { values, modes } = modesOf(space, "inner(grad(u), grad(v))*dx", { dirichlet: walls(space), count: 4 });
  expect(distance(inUnitsOf(values, 2), [2, 5, 5, 8])).toBeLessThan(1e-4);
  expect(errorNorm(modes[0], "2*sin(pi*x[0])*sin(pi*x[1])")).toBeLessThan(1e-4);
});

test("a free body has three rigid modes, and a shift passes over the gradients in a cavity", () => {
  const { values } = modesOf(functionSpace(rough(3), "Lagrange", 2, { shape: [2] }), ELASTIC, { count: 4 });
  expect(distance(values, [0, 0, 0, values[3]])).toBeLessThan(1e-9);
  const space = functionSpace(rough(4), "N1curl", 3);
  const cavity = modesOf(space, "inner(curl(u), curl(v))*dx", { dirichlet: walls(space), count: 3, target: 14 });
  expect(distance(inUnitsOf(cavity.values, 2), [1, 1, 2])).toBeLessThan(1e-4);
});

test("a simply supported plate has the same modes when it is turned", () => {
  const mesh = rough(4);
  for (let k = 0; k < mesh.coordinates.length; k += 2) {
    const [x, y] = mesh.coordinates.subarray(k);
    mesh.coordinates.set([0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y], k);
  }
  const space = functionSpace(mesh, "Argyris");
  const { values } = modesOf(space, "inner(grad(grad(u)), grad(grad(v)))*dx", { dirichlet: walls(space), count: 3 });
  expect(distance(inUnitsOf(values, 4), [4, 25, 25])).toBeLessThan(1e-3);
  expect(() => modesOf(space, "v*dx", {})).toThrow(/two bilinear forms/);
});
