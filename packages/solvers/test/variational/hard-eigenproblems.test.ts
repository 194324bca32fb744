import { dirichlet, field, functionSpace } from "@weakform/assembly";
import { expression, form, testFunction, trialFunction } from "@weakform/forms";
import { box, unitInterval, unitSquare } from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import { direct, eigenmodes, solve } from "@weakform/solvers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rough } from "./problems.js";

const LAPLACE = "inner(grad(u), grad(v))*dx";
const MASS = "inner(u, v)*dx";
const ABOVE = { above: 0 };

function valuesOf(space, stiffness, mass, { fixed, ...options }) {
  const scope = { u: trialFunction(space), v: testFunction(space) };
  const conditions = fixed ? [dirichlet(space, fixed, 0)] : [];
  return [...eigenmodes(form(stiffness, scope), form(mass, scope), { ...options, dirichlet: conditions }).values];
}

function expectRatios(values, exact, tolerance) {
  expect(values).toHaveLength(exact.length);
  for (const [k, value] of values.entries()) expect(Math.abs(value / exact[k] - 1)).toBeLessThan(tolerance);
}

function graded(mesh, power) {
  mesh.coordinates.set(mesh.coordinates.map((x) => x ** power));
  return mesh;
}

describe("above zero", () => {
  function strip(thickness, options) {
    const mesh = box([0, 0, 0], [1, 0.1, thickness], [16, 1, 1], { cell: "hexahedron" });
    const space = functionSpace(mesh, "Lagrange", 2, { shape: [3] });
    const values = valuesOf(space, "inner(sym(grad(u)), sym(grad(v)))*dx", MASS, options);
    // In these units, beam theory gives the square roots 3.516 for a cantilever and 22.37 for a free beam.
    return values.map((value) => Math.sqrt((12 * value) / thickness ** 2));
  }

  test("a thin strip keeps its first mode, clamped or free", () => {
    expectRatios(strip(1e-3, { target: ABOVE, fixed: "left" }), [3.516], 0.01);
    expectRatios(strip(1e-3, { target: ABOVE }), [22.37], 0.01);
  });

  test("one whose first mode is lost in round-off says so", () => {
    expect(() => strip(1e-4, { target: ABOVE, fixed: "left" })).toThrow("Round-off in the matrices is too large");
    const warnings: string[] = [];
    const stop = onWarning((message) => warnings.push(message));
    strip(1e-4, { fixed: "left" });
    stop();
    expect(warnings).toEqual([expect.stringContaining("little larger than round-off")]);
  });

  test("neither the grading of a string nor its units matter", () => {
    const decade = fc.integer({ min: -12, max: 12 });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 6 }), decade, decade, fc.boolean(), (power, a, m, isFree) => {
        const space = functionSpace(graded(unitInterval(30), power), "Lagrange", 4);
        const options = { count: 2, target: ABOVE, fixed: isFree ? undefined : "left" };
        const exact = (isFree ? [1, 2] : [0.5, 1.5]).map((k) => (k * Math.PI) ** 2 * 10 ** (a - m));
        expectRatios(valuesOf(space, `1e${a}*${LAPLACE}`, `1e${m}*${MASS}`, options), exact, 1e-4);
      }),
      { numRuns: 8, seed: 1 },
    );
  });

  test("the gradients of a graded cavity are passed over, and its modes are not", () => {
    const space = functionSpace(graded(unitSquare(8), 7), "N1curl", 2);
    const values = valuesOf(space, "inner(curl(u), curl(v))*dx", MASS, { count: 3, target: ABOVE, fixed: "boundary" });
    expectRatios(
      values,
      [1, 1, 2].map((k) => k * Math.PI ** 2),
      0.01,
    );
  });

  test("a penalty hides no mode", () => {
    const space = functionSpace(rough(4), "Lagrange", 3);
    expectRatios(valuesOf(space, `${LAPLACE} + 1e20*u*v*ds`, MASS, { target: ABOVE }), [2 * Math.PI ** 2], 1e-3);
  });
});

describe("a singular mass", () => {
  test("a tank sloshes, with all of its finite modes and no more", () => {
    const space = functionSpace(unitSquare(4), "Lagrange", 3);
    const slosh = (count) => valuesOf(space, LAPLACE, "u*v*ds('top')", { count });
    for (const [still, ...waves] of [slosh(3), slosh(13)]) {
      expect(Math.abs(still)).toBeLessThan(1e-10);
      expectRatios(
        waves.slice(0, 2),
        [1, 2].map((k) => k * Math.PI * Math.tanh(k * Math.PI)),
        2e-3,
      );
    }
    expect(() => slosh(14)).toThrow("only 13 of 14");
  });

  test("its null space may mix the components", () => {
    const mesh = rough(3);
    const stiffness = `${LAPLACE} + ${MASS}`;
    const scalar = valuesOf(functionSpace(mesh, "Lagrange", 2), stiffness, `5*${MASS}`, { count: 45 });
    const space = functionSpace(mesh, "Lagrange", 2, { shape: [2] });
    expectRatios(valuesOf(space, stiffness, "(u[0] + 2*u[1])*(v[0] + 2*v[1])*dx", { count: 45 }), scalar, 1e-8);
  });
});

test("a slender column buckles at Euler's load, at the default tolerance", () => {
  const mesh = box([0, 0, 0], [1, 0.01, 0.03], [16, 1, 1], { cell: "hexahedron" });
  const space = functionSpace(mesh, "Lagrange", 2, { shape: [3] });
  const sigma = (w) => expression("1e3*sym(grad(w))", { w });
  const scope = { sigma, u: field(space), du: trialFunction(space), v: testFunction(space) };
  const pinned = [1, 2].map((component) => dirichlet(space, "right", 0, { component }));
  const options = { dirichlet: [dirichlet(space, "left", 0), ...pinned] };
  const a = form("inner(sigma(du), grad(v))*dx", scope);
  solve(form('a == -v[0]*ds("right")', { ...scope, a }), scope.u, { ...options, solver: direct() });
  const geometric = form("-inner(sigma(u), grad(du).T*grad(v))*dx", scope);
  const { values } = eigenmodes(geometric, a, { ...options, count: 6, target: "largest" });
  expectRatios([1 / values[5]], [(4.4934 ** 2 * 1e3 * 0.01 ** 2) / 12], 0.02);
});

test("a symmetric matrix may have a zero diagonal, but a skew one is still refused", () => {
  const space = functionSpace(unitSquare(8), "Lagrange", 3, { shape: [2] });
  const basin = (sign) =>
    valuesOf(space, `(v[0]*u[1].dx(0) ${sign} v[1]*u[0].dx(0))*dx`, `${LAPLACE} + ${MASS}`, {
      target: "largest",
      fixed: "boundary",
    });
  expectRatios(basin("-"), [0.5 / Math.sqrt(2 * Math.PI ** 2 + 1)], 1e-4);
  expect(() => basin("+")).toThrow("symmetric matrix");
});
