import { dirichlet, functionSpace, mixedSpace } from "@weakform/assembly";
import { form, testFunction, testFunctions, trialFunction, trialFunctions } from "@weakform/forms";
import { rectangle, unitInterval, unitSquare } from "@weakform/mesh";
import { onWarning, SolveError } from "@weakform/runtime";
import { eigenmodes } from "@weakform/solvers";
import { expect, test } from "vitest";

const ELASTIC = "inner(sym(grad(u)), sym(grad(v)))*dx";
const GEOMETRIC = "inner(u.dx(0), v.dx(0))*dx";

/** The eigenvalue of greatest size, and the warnings or the error that came with it. */
function outcome(space, a, m, options) {
  const scope = { u: trialFunction(space), v: testFunction(space) };
  let said = "";
  const stop = onWarning((message) => {
    said += message;
  });
  try {
    return { value: Math.max(...eigenmodes(form(a, scope), form(m, scope), options).values.map(Math.abs)), said };
  } catch (error) {
    if (error instanceof SolveError) return { value: Number.NaN, said: error.message };
    throw error;
  } finally {
    stop();
  }
}

/** For each way to ask for the first mode of a clamped strip, its error against Euler's load. */
function strip(cells, thickness) {
  const mesh = rectangle([0, 0], [1, thickness], [cells, 1], { cell: "quadrilateral" });
  const space = functionSpace(mesh, "Lagrange", 2, { shape: [2] });
  const euler = 48 / (Math.PI * thickness) ** 2;
  const ways = [
    [GEOMETRIC, { target: "largest" }],
    [`-${GEOMETRIC}`, { target: "smallest" }],
    ["(u[1].dx(0)*v[1].dx(0) - u[0].dx(0)*v[0].dx(0))*dx", { target: "largest", count: 3 }],
    [GEOMETRIC, { target: 0.9 * euler }],
    [GEOMETRIC, { target: { above: euler / 2 } }],
  ];
  return ways.map(([a, options]) => {
    const { value, said } = outcome(space, a, ELASTIC, { ...options, dirichlet: [dirichlet(space, "left", 0)] });
    return { error: Math.abs(value / euler - 1), said };
  });
}

test.each([
  [10, 2e-3],
  [10, 1e-3],
  [40, 1e-3],
])("a strip of %i cells and the thickness %f buckles at Euler's load", (cells, thickness) => {
  for (const { error, said } of strip(cells, thickness)) {
    expect(error).toBeLessThan(0.01);
    expect(said).toBe("");
  }
});

test.each([5e-4, 2e-4, 5e-5, 1e-5])("at the thickness %f, round-off is named as the cause", (thickness) => {
  for (const { said } of strip(10, thickness)) expect(said).toMatch(/round-off.*very thin structures/i);
});

test("a beam of 2,000 cells buckles at Euler's load", () => {
  const space = functionSpace(unitInterval(2000), "Hermite", 3);
  const options = { target: "largest", dirichlet: [dirichlet(space, "left", 0, { clamped: true })] };
  const { value } = outcome(space, "u.dx(0)*v.dx(0)*dx", "u.dx(0, 0)*v.dx(0, 0)*dx", options);
  expect((value * Math.PI ** 2) / 4).toBeCloseTo(1, 2);
});

test("a free pressure is told to be fixed at a vertex, which gives the Stokes eigenvalue", () => {
  const mesh = unitSquare(8);
  const W = mixedSpace({
    u: functionSpace(mesh, "Lagrange", 2, { shape: [2] }),
    p: functionSpace(mesh, "Lagrange", 1),
  });
  const [[u, p], [v, q]] = [trialFunctions(W), testFunctions(W)];
  const a = form("(inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx", { u, p, v, q });
  const m = form("inner(u, v)*dx", { u, v });
  const walls = dirichlet(W.sub("u"), "boundary", 0);
  expect(() => eigenmodes(a, m, { dirichlet: [walls] })).toThrow(/pressure.*Dirichlet condition.*one vertex/);
  const pin = dirichlet(W.sub("p"), ([x, y]) => x === 0 && y === 0, 0);
  expect(eigenmodes(a, m, { dirichlet: [walls, pin] }).values[0] / 52.3447).toBeCloseTo(1, 2);
});
