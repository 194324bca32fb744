import { dirichlet, errorNorm, field, functionSpace, interpolate, mixedSpace, split } from "@weakform/assembly";
import { constant, form, testFunction, testFunctions, trialFunction } from "@weakform/forms";
import { annulus, icosahedralSphere, rectangle, submesh, unitCube, unitSquare } from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import { amg, cg, direct, eigenmodes, gmres, jacobi, minres, solve, ssor } from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { distance, ELASTIC, POISSON, problem, rough, stokes } from "./problems.js";

const LAPLACE = "inner(grad(u), grad(v))";
const linear = (mesh, options = {}) => functionSpace(mesh, "Lagrange", 1, options);
const twoPieces = (n) => submesh(unitSquare(n), ([x]) => Math.abs(x - 0.5) > 1 / 6, { test: "midpoint" });

function warningsOf(work) {
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  try {
    work();
  } finally {
    stop();
  }
  return warnings;
}

describe("a Dirichlet condition with no effect", () => {
  const { u, F, space } = problem(linear(unitSquare(4)), POISSON);

  test("is refused", () => {
    const { mesh } = space;
    expect(() => dirichlet(functionSpace(mesh, "DG", 1), "left", 0)).toThrow(/constrains nothing.*weakly/);
    expect(() => dirichlet(space, ([x]) => x > 2, 0)).toThrow(/constrains nothing/);
    expect(() => dirichlet(linear(icosahedralSphere(0)), "boundary", 0)).toThrow(/has no boundary/);
    for (const other of [functionSpace(mesh, "Lagrange", 2), linear(unitSquare(4))]) {
      expect(() => solve(F, u, { dirichlet: [dirichlet(other, "left", 0)] })).toThrow(/another space/);
    }
    for (const value of [0, 1, constant(0)]) {
      expect(() => dirichlet(space, value, "on_boundary")).toThrow(/the region and then the value/);
    }
  });

  test("draws a warning if later ones overrule it", () => {
    const [lid, walls] = [dirichlet(space, "top", 1), dirichlet(space, "boundary", 0)];
    expect(warningsOf(() => solve(F, u, { dirichlet: [lid, walls] }))).toEqual([
      expect.stringMatching(/condition 1 on "top" has no effect/),
    ]);
    expect(warningsOf(() => solve(F, u, { dirichlet: [walls, lid, lid] }))).toEqual([]);
  });
});

describe.each([
  ["the default", {}],
  ["CG", { solver: cg() }],
  ["multigrid", { solver: cg({ preconditioner: amg() }) }],
  ["no matrix", { matrixFree: true }],
])("a singular system is reported, with %s", (_, options) => {
  test("cells that no term covers", () => {
    const mesh = unitSquare(4);
    mesh.defineRegion("steel", 2, ([x]) => x <= 0.5);
    const { u, F, space } = problem(linear(mesh), `(${LAPLACE} - v)*dx("steel")`);
    const conditions = [dirichlet(space, "left", 0)];
    expect(() => solve(F, u, { ...options, dirichlet: conditions })).toThrow(/no term of the equation involves u/);
  });

  test("a piece that floats, beside one that is held or has the declared constant", () => {
    const space = linear(twoPieces(6));
    for (const load of ["x[1]", "x[0]"]) {
      const { u, F } = problem(space, `(${LAPLACE} - (${load} - 0.5)*v)*dx`);
      for (const more of [{ dirichlet: [dirichlet(space, "left", 0)] }, { nullSpace: "constants" }]) {
        expect(() => solve(F, u, { ...options, ...more })).toThrow(/singular.*each connected piece/);
      }
    }
  });

  test("a body on rollers", () => {
    const { u, F, space } = problem(linear(rough(3), { shape: [2] }), `${ELASTIC} - v[0]*ds("right")`);
    const conditions = [dirichlet(space, "left", 0, { component: 0 })];
    expect(() => solve(F, u, { ...options, dirichlet: conditions })).toThrow(/rigid body/);
  });

  test("gradients under curl-curl", () => {
    const space = functionSpace(unitSquare(4), "N1curl", 1);
    const { u, F, dirichlet } = problem(space, "(inner(curl(u), curl(v)) - v[0])*dx");
    expect(() => solve(F, u, { ...options, dirichlet })).toThrow(/singular.*leaves gradients free/);
  });
});

test.each([cg({ preconditioner: ssor() }), cg({ preconditioner: amg() })])(
  "a piece of a large mesh that floats is found by $description",
  (solver) => {
    const { u, F, space } = problem(linear(twoPieces(90)), `${LAPLACE}*dx`);
    expect(() => solve(F, u, { solver, dirichlet: [dirichlet(space, "left", 1)] })).toThrow(/singular/);
  },
);

test("the search for a null vector stays out of the report and the monitor", () => {
  const { u, F, dirichlet } = problem(linear(rough(5)), POISSON);
  let calls = 0;
  const { linearIterations } = solve(F, u, { dirichlet, solver: cg({ monitor: () => calls++ }) });
  expect(calls).toBe(linearIterations + 1);
});

test("a thin layer that no term covers draws a warning, unless it is held", () => {
  const mesh = unitSquare(4);
  mesh.defineRegion("gap", 2, ([x]) => x >= 0.25 && x <= 0.5);
  mesh.defineRegion("rest", 2, () => true, { except: "gap" });
  const { u, F, space, dirichlet: walls } = problem(linear(mesh), `${LAPLACE}*dx("rest") - v*dx`);
  expect(warningsOf(() => solve(F, u, { dirichlet: walls }))).toEqual([expect.stringMatching(/covers 8 of the 32/)]);
  expect(warningsOf(() => solve(F, u, { dirichlet: [...walls, dirichlet(space, "gap", 0)] }))).toEqual([]);
});

describe("data out of balance", () => {
  const neumann = (centre) => problem(linear(unitSquare(6)), `(${LAPLACE} - (x[0] - ${centre})*v)*dx`);

  test("by a little draws a warning", () => {
    const warnings = ({ u, F }) => warningsOf(() => solve(F, u, { nullSpace: "constants" }));
    expect(warnings(neumann(0.5))).toEqual([]);
    expect(warnings(neumann(0.4999))).toEqual([expect.stringMatching(/out of balance by 0.04\d%, which is dropped/)]);
  });

  test("is not hidden by a pin", () => {
    const corner = ([x, y]) => x + y === 0;
    const warnings = ({ u, F, space }) => warningsOf(() => solve(F, u, { dirichlet: [dirichlet(space, corner, 0)] }));
    expect(warnings(neumann(0.5))).toEqual([]);
    expect(warnings(neumann(0.25))).toEqual([expect.stringMatching(/u is fixed at one point only.*source of 0.25/)]);
    const { w, F, options } = stokes(rough(3), { boundary: "as_vector([x[0], 0])" });
    const conditions = [...options.dirichlet, dirichlet(w.space.sub("p"), corner, 0)];
    expect(warningsOf(() => solve(F, w, { dirichlet: conditions }))).toEqual([expect.stringMatching(/^p is fixed/)]);
  });

  test("is told from a transpose that has another null space", () => {
    const { u, F } = problem(linear(unitSquare(4)), `(${LAPLACE} + u.dx(0)*v - v)*dx - n[0]*v*ds`);
    expect(() => solve(F, u, { nullSpace: "constants" })).toThrow(/its transpose.*"Real"/);
  });
});

describe("an unstable pair", () => {
  const equalOrder = (mesh) => [linear(mesh, { shape: [2] }), linear(mesh)];

  test.each([direct(), minres()])("that is singular is refused by $description", (solver) => {
    const mesh = unitSquare(4, { cell: "quadrilateral" });
    const { w, F, options } = stokes(mesh, { pair: equalOrder(mesh), boundary: 0 });
    expect(() => solve(F, w, { ...options, solver })).toThrow(/singular.*stable pair/);
  });

  test("that is regular draws a warning, unless it is stabilised", () => {
    const mesh = annulus(1, 2, [7, 3]);
    const warnings = (more) => {
      const { w, F } = stokes(mesh, { pair: equalOrder(mesh), more });
      return warningsOf(() => solve(F, w, { dirichlet: [dirichlet(w.space.sub("u"), "inner", 0)] }));
    };
    expect(warnings("v[1]*dx")).toEqual([expect.stringMatching(/u in Lagrange 1 \[2\] and p in Lagrange 1 are not/)]);
    expect(warnings("(v[1] + h**2/12*inner(grad(p), grad(q)))*dx")).toEqual([]);
  });
});

test("a cavity's gradients draw a warning", () => {
  const space = functionSpace(unitSquare(3), "N1curl", 1);
  const scope = { u: trialFunction(space), v: testFunction(space) };
  const [a, m] = ["inner(curl(u), curl(v))*dx", "inner(u, v)*dx"].map((text) => form(text, scope));
  const options = { dirichlet: [dirichlet(space, "boundary", 0)] };
  expect(warningsOf(() => eigenmodes(a, m, options))).toEqual([expect.stringMatching(/gradients/)]);
  expect(warningsOf(() => eigenmodes(a, m, { ...options, target: { above: 0 } }))).toEqual([]);
});

describe("no rows hide behind others:", () => {
  test.each([{ solver: cg() }, { matrixFree: true }])("those of a penalty (%#)", (options) => {
    const { u, F } = problem(linear(rough(5)), `(${LAPLACE} - 10*v)*dx + 1e10*(u - 1)*v*ds`);
    solve(F, u);
    const expected = u.values.slice();
    solve(F, interpolate(u, 0), options);
    expect(distance(u.values, expected)).toBeLessThan(1e-6);
  });

  test.each([{ solver: gmres({ preconditioner: jacobi() }) }, { matrixFree: true }])(
    "those of a heated steel part a micrometre long (%#)",
    (options) => {
      const mesh = rough(4);
      mesh.coordinates.set(mesh.coordinates.map((x) => 1e-6 * x));
      const W = mixedSpace({ u: linear(mesh, { shape: [2] }), T: linear(mesh) });
      const w = field(W);
      const [[u, T], [v, s]] = [split(w), testFunctions(W)];
      const F = form(`8e10*(${ELASTIC}) - 6e6*T*div(v)*dx + 50*inner(grad(T), grad(s))*dx`, { u, T, v, s });
      const exact = "6e6*100/(5*8e10)*x";
      const conditions = [dirichlet(W.sub("T"), "top", 100), dirichlet(W.sub("u"), ([x, y]) => x + y === 0, 0)];
      conditions.push(dirichlet(W.sub("u"), "left", 0, { component: 0 }));
      solve(F, w, { ...options, dirichlet: conditions });
      expect(errorNorm(u, exact) / errorNorm(field(u.space), exact)).toBeLessThan(1e-6);
    },
  );
});

test("CG keeps to the range of a pure-Neumann system in layered rock", () => {
  const mesh = unitSquare(42);
  const k = interpolate(functionSpace(mesh, "DG", 0), "conditional(abs(x[1] - 0.5) < 1/6, 1e-18, 1e-12)");
  const { u, F } = problem(linear(mesh), `k*${LAPLACE}*dx - 1e-18*n[1]*v*ds`, null, { k });
  solve(F, u, { nullSpace: "constants", solver: cg({ preconditioner: amg(), tolerance: 1e-12 }) });
  expect(Math.max(...u.values)).toBeCloseTo(1 / 6 + 1e-6 / 3, 7);
});

test("a matrix that cannot fit is refused before it is compiled", () => {
  const { u, F } = problem(functionSpace(unitCube(14), "Lagrange", 6, { shape: [4] }), "inner(u, v)*dx", null);
  expect(() => solve(F, u, { matrixFree: false })).toThrow(
    /Out of memory: the matrix of 2456500 unknowns needs 6.15 GiB or more/,
  );
});

test.each([1, -1])("a column that stays straight beyond Euler's load draws a warning, with the sign %i", (sign) => {
  const V = functionSpace(rectangle([0, 0], [20, 1], [20, 1], { cell: "quadrilateral" }), "Lagrange", 2, {
    shape: [2],
  });
  const strain = "(sym(grad(u)) + grad(u).T*grad(u)/2)";
  // With E = 1 and ν = 0, Euler's load is π² E I / (2 L)².
  const euler = Math.PI ** 2 / 12 / 40 ** 2;
  const warningsAt = (share) => {
    const u = field(V);
    const text = `sign*(derivative(inner(${strain}, ${strain})/2*dx, u, v) + load*v[0]*ds("right"))`;
    const F = form(text, { sign, u, v: testFunction(V), load: share * euler });
    return warningsOf(() => solve(F, u, { dirichlet: [dirichlet(V, "left", 0)] }));
  };
  for (const share of [-5, 0.95]) expect(warningsAt(share)).toEqual([]);
  for (const share of [1.05, 4, 8.5, 30]) expect(warningsAt(share)).toEqual([expect.stringMatching(/unstable/)]);
});

test.each([
  ["no solver", undefined],
  ["a solver", cg({ preconditioner: jacobi() })],
])("without a matrix and with %s named, a large body's loose part is found", (_, solver) => {
  const mesh = twoPieces(48);
  const V = functionSpace(mesh, "Lagrange", 2);
  expect(V.dofCount).toBeGreaterThan(5000);
  const u = field(V);
  const F = form("dot(grad(u), grad(v))*dx", { u, v: testFunction(V) });
  const options = { dirichlet: [dirichlet(V, "left", 300)], matrixFree: true, solver };
  expect(() => solve(F, u, options)).toThrow(/singular/);
});
