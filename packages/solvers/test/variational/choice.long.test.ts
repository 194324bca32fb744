import { dirichlet, errorNorm, field, functionSpace, interpolate, mixedSpace, split } from "@weakform/assembly";
import { constant, expression, form, spatialCoordinate, testFunction, testFunctions } from "@weakform/forms";
import { direct, gmres } from "@weakform/iterative";
import { unitCube } from "@weakform/mesh";
import { solve } from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { Planner } from "../../src/automatic/planner.js";
import { Signs } from "../../src/automatic/signs.js";
import { fieldStartsOf } from "../../src/spaces/parts.js";
import { rough } from "./problems.js";

/** Solves by the method that a large system of this kind would get. The test function of the field `a` is `va`. */
function planned(mesh, elements, text, { fixed = {}, scope = {} } = {}) {
  const names = Object.keys(elements);
  const W = mixedSpace(Object.fromEntries(names.map((name) => [name, functionSpace(mesh, ...elements[name])])));
  const w = field(W);
  const [unknowns, tests] = [split(w), testFunctions(W)];
  const named = names.flatMap((name, k) => [
    [name, unknowns[k]],
    [`v${name}`, tests[k]],
  ]);
  let reason = "";
  const solver = {
    description: "the planned method",
    setUp(matrix, context) {
      const signs = new Signs(matrix.diagonal(), fieldStartsOf(W));
      const planner = new Planner(W, context, signs);
      const method = planner.plan(matrix);
      reason = method.reason ?? method;
      const options = { preconditioner: method.preconditioner, tolerance: 1e-8, restart: 300, maxIterations: 600 };
      const inner = signs.during(matrix, () => gmres(options).setUp(matrix, planner.context));
      const solve = (load) => signs.during(matrix, () => inner.solve(signs.equations(load)));
      return { ...matrix, solve, apply() {}, update() {}, dispose() {} };
    },
  };
  const F = form(text, { ...Object.fromEntries(named), ...scope });
  const conditions = Object.entries(fixed).map(([name, region]) => dirichlet(W.sub(name), region, 0));
  const { linearIterations } = solve(F, w, { solver, dirichlet: conditions });
  const found = w.values.slice();
  solve(F, w, { dirichlet: conditions });
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const error = largest(found.map((value, k) => value - w.values[k])) / largest(w.values);
  return { reason, iterations: linearIterations, error };
}

const vector = (degree, size = 2) => ["Lagrange", degree, { shape: [size] }];
const P1 = ["Lagrange", 1];
/** The coefficient, with a jump by the factor `contrast` across the middle. */
const K = "conditional(x[0] > 0.5, contrast, 1)";
const STRAIN = "inner(sym(grad(u)), sym(grad(vu)))";
const WIND = "as_vector([1, 0.4])";
const LOAD = "dot(as_vector([x[1], 1, x[0]**2]), vu)";

// The reason, the cell and its two divisions, the fields, the form, the fixed sides, and the most iterations.
const ROWS = [
  [
    "diffusion",
    "triangle",
    [16, 32],
    { u: ["Lagrange", 2] },
    `(${K}*dot(grad(u), grad(vu)) - vu)*dx`,
    { u: "right" },
    25,
  ],
  [
    "a leading mass term",
    "triangle",
    [8, 16],
    { u: P1 },
    `(${K}*u*vu + 1e-7*dot(grad(u), grad(vu)) - x[1]*vu)*dx`,
    {},
    15,
  ],
  [
    "elasticity",
    "triangle",
    [12, 24],
    { u: vector(2) },
    `(${K}*(2*${STRAIN} + div(u)*div(vu)) - vu[1])*dx`,
    { u: "right" },
    40,
  ],
  [
    "diffusion with a pressure",
    "triangle",
    [8, 16],
    { u: vector(2), p: P1 },
    `(${K}*inner(grad(u), grad(vu)) - p*div(vu) - vp*div(u) - vu[1])*dx`,
    { u: ["left", "right", "bottom"] },
    70,
  ],
  [
    "elasticity with a pressure",
    "triangle",
    [8, 16],
    { p: P1, u: vector(2) },
    `(-1e9*${K}*${STRAIN} - p*div(vu) + vp*(div(u) - p/(1e13*${K})) + 1e9*vu[1])*dx`,
    { u: ["left", "right"] },
    80,
  ],
  [
    "a saddle point",
    "triangle",
    [8, 16],
    { u: ["RT", 1], p: ["DG", 0] },
    `(dot(u, vu)/${K} - p*div(vu) + vp*div(u) - vp)*dx`,
    {},
    45,
  ],
  [
    "a curl-curl operator",
    "tetrahedron",
    [4, 8],
    { u: ["N1curl", 1] },
    `(${K}*dot(curl(u), curl(vu)) + 1e-3*dot(u, vu) - ${LOAD})*dx`,
    { u: "boundary" },
    30,
  ],
  [
    "a curl-curl operator",
    "hexahedron",
    [2, 4],
    { u: ["N1curl", 2] },
    `(dot(curl(u), curl(vu)) + ${K}*dot(u, vu) - ${LOAD})*dx`,
    { u: "left" },
    40,
  ],
  [
    "a div-div operator",
    "tetrahedron",
    [3, 6],
    { u: ["RT", 1] },
    `(div(u)*div(vu) + ${K}*dot(u, vu) - ${LOAD})*dx`,
    { u: "left" },
    40,
  ],
  [
    "a div-div operator",
    "triangle",
    [6, 12],
    { u: ["BDM", 1] },
    `(${K}*div(u)*div(vu) + dot(u, vu) - x[0]*vu[1])*dx`,
    {},
    40,
  ],
  [
    "a curl-curl operator for a complex field",
    "tetrahedron",
    [3, 6],
    { u: ["N1curl", 1], w: ["N1curl", 1] },
    `(dot(curl(u), curl(vu)) + dot(curl(w), curl(vw)) + ${K}*(dot(u, vw) - dot(w, vu)) - ${LOAD})*dx`,
    { u: "boundary", w: "boundary" },
    40,
  ],
  [
    "diffusion for a complex field",
    "triangle",
    [16, 32],
    { c: P1, m: P1 },
    `((c - x[0])*vc + 1e-5*dot(grad(m), grad(vc)) + 1e3*(m*vm + ${K}/1e3*c*vm - 1e-2*dot(grad(c), grad(vm))))*dx`,
    {},
    30,
  ],
  [
    "a curl-curl operator with a gauge",
    "tetrahedron",
    [9, 14],
    { p: P1, u: ["N1curl", 1] },
    `(1e6*(${K}*dot(curl(u), curl(vu)) + dot(grad(p), vu) - ${LOAD}) - 3*dot(u, grad(vp)))*dx`,
    { u: "boundary", p: "boundary" },
    70,
  ],
  [
    "diffusion, with unknowns that all cells share",
    "triangle",
    [16, 32],
    { c: ["Real", 0], u: ["Lagrange", 2] },
    `(${K}*dot(grad(u), grad(vu)) + c*vu + u*vc - x[1]**2*vu)*dx`,
    {},
    25,
  ],
  [
    "elasticity, with unknowns that all cells share",
    "triangle",
    [12, 24],
    { u: vector(2), c: ["Real", 0, { shape: [2] }], r: ["Real", 0] },
    `(${K}*${STRAIN} + dot(c + r*perp(x), vu) + dot(u, vc + vr*perp(x)) - x[0]**2*vu[0])*dx`,
    {},
    40,
  ],
  [
    "diffusion with a pressure, with unknowns that all cells share",
    "triangle",
    [8, 16],
    { u: vector(2), p: P1, c: ["Real", 0] },
    `(${K}*inner(grad(u), grad(vu)) - p*div(vu) - vp*div(u) + c*vp + p*vc - x[0]*vu[1])*dx`,
    { u: "boundary" },
    70,
  ],
];

describe("the iterations stay level as the mesh is refined and a coefficient jumps", () => {
  test.each(ROWS)("%s, on a %s", (reason, cell, [coarse, fine], elements, text, fixed, most) => {
    const runs = [
      [coarse, 1],
      [fine, 1],
      [fine, 1e3],
    ].map(([n, contrast]) => planned(rough(n, cell), elements, text, { fixed, scope: { contrast } }));
    for (const run of runs) {
      expect(run.reason).toBe(reason);
      expect(run.iterations).toBeLessThanOrEqual(most);
      expect(run.error).toBeLessThan(1e-5);
    }
    expect(runs[1].iterations).toBeLessThanOrEqual(1.4 * runs[0].iterations + 3);
  });
});

test.each([
  // Each pair lies on one side of the change to the method for fine meshes.
  [30, [30, 60], 45],
  [300, [12, 24], 110],
])("the iterations for flow at a Reynolds number of %d stay level", (Re, divisions, most) => {
  const text = `(inner(grad(u), grad(vu))/${Re} + dot(grad(u)*${WIND}, vu) - p*div(vu) - vp*div(u) - x[0]*vu[1])*dx`;
  const fixed = { u: ["left", "top", "bottom"] };
  const [coarse, fine] = divisions.map((n) => planned(rough(n), { u: vector(2), p: P1 }, text, { fixed }));
  expect(fine.reason).toBe("incompressible flow with inertia");
  expect(fine.error).toBeLessThan(1e-5);
  expect(fine.iterations).toBeLessThan(Math.min(most, 1.4 * coarse.iterations + 3));
});

test.each([
  ["an indefinite operator, as of waves", "dot(grad(u), grad(vu)) - 200*u*vu"],
  ["an indefinite operator, as of waves", "200*u*vu - dot(grad(u), grad(vu))"],
  ["diffusion", "dot(grad(u), grad(vu)) - 2*u*vu"],
  ["diffusion", "-1e-12*(u.dx(0)*vu.dx(0) + 3*u.dx(1)*vu.dx(1))"],
  ["strong convection", `dot(grad(u), grad(vu))/200 + dot(${WIND}, grad(u))*vu`],
  ["strong convection", `dot(grad(u), grad(vu))/200 - dot(${WIND}, grad(vu))*u`],
])("%s is read from %s", (reason, terms) => {
  expect(planned(rough(8), { u: P1 }, `(${terms} - vu)*dx`, { fixed: { u: "boundary" } }).reason).toBe(reason);
});

test("a multiplier fixes the pressure of a flow on a mesh that is coarse for it", () => {
  const terms = `inner(grad(u), grad(vu))/100 + dot(grad(u)*${WIND}, vu) - p*div(vu) - vp*div(u) + c*vp + p*vc`;
  const elements = { u: vector(2), p: P1, c: ["Real", 0] };
  const { reason, iterations, error } = planned(rough(10), elements, `(${terms} - x[1]*vu[0])*dx`, {
    fixed: { u: "boundary" },
  });
  expect(reason).toBe("incompressible flow with inertia, with unknowns that all cells share");
  expect(iterations).toBeLessThan(150);
  expect(error).toBeLessThan(1e-5);
});

test("a large magnetic field in SI units, whose gauge vanishes, is found by iterations", () => {
  const mesh = unitCube(19);
  const W = mixedSpace({ A: functionSpace(mesh, "N1curl", 1), p: functionSpace(mesh, ...P1) });
  const w = field(W);
  const [[A, p], [v, q]] = [split(w), testFunctions(W)];
  const F = form("(8e5*dot(curl(A), curl(v)) + dot(grad(p), v) + dot(A, grad(q)) - v[2])*dx", { A, p, v, q });
  const report = solve(F, w, { dirichlet: ["A", "p"].map((name) => dirichlet(W.sub(name), "boundary", 0)) });
  expect(report.solver).toMatch(/^GMRES with auxiliary spaces/);
});

test("a large nonlinear system of two fields reaches the exact solution by iterations", () => {
  const V = functionSpace(rough(29, "hexahedron"), "Lagrange", 1);
  const W = mixedSpace({ a: V, b: V });
  const w = field(W);
  const [[a, b], [va, vb]] = [split(w), testFunctions(W)];
  const terms = "dot(grad(a), grad(va)) + dot(grad(b), grad(vb)) + 20*((a**3 - x[0]**3)*va + (a*b - x[0]*x[1])*vb)";
  const conditions = [dirichlet(W.sub("a"), "boundary", "x[0]"), dirichlet(W.sub("b"), "boundary", "x[1]")];
  const report = solve(form(`(${terms})*dx(degree=3)`, { a, b, va, vb }), w, { dirichlet: conditions });
  expect(report.solver).toMatch(/^GMRES with multiplicative field splitting/);
  expect(errorNorm(w.sub("b"), "x[1]")).toBeLessThan(1e-9);
});

test("a large rubber block, twisted far, is loaded in stages and never factorised", () => {
  const V = functionSpace(rough(8, "tetrahedron"), ...vector(2, 3));
  const [u, load] = [field(V), constant(1)];
  const F = "(Identity(3) + grad(u))";
  const energy = `(inner(${F}, ${F})/2 - ln(det(${F})) + 4*ln(det(${F}))**2)*dx(degree=4)`;
  const residual = form(`derivative(${energy}, u, v)`, { u, v: testFunction(V) });
  const turn =
    "(cos(load) - 1)*(x[1] - 0.5) - sin(load)*(x[2] - 0.5), sin(load)*(x[1] - 0.5) + (cos(load) - 1)*(x[2] - 0.5)";
  const twist = expression(`as_vector([0.1*load, ${turn}])`, { load, x: spatialCoordinate(V.mesh) });
  const options = { dirichlet: [dirichlet(V, "left", 0), dirichlet(V, "right", twist)] };
  const report = solve(residual, u, options);
  expect(report.solver).toBe("CG with algebraic multigrid");
  expect(report.continuation.length).toBeGreaterThan(1);
  expect(report.steps.map(({ iteration }) => iteration)).toEqual(report.steps.map((_, k) => k + 1));

  // From there, a factorisation finds nothing left to correct.
  const found = u.values.slice();
  solve(residual, u, { ...options, solver: direct() });
  expect(Math.max(...found.map((value, k) => Math.abs(value - u.values[k])))).toBeLessThan(1e-9);
});

test("a large conductor that floats in round-off on a far poorer one is not taken for regular", () => {
  const V = functionSpace(unitCube(24), "Lagrange", 1);
  const k = interpolate(functionSpace(V.mesh, "DG", 0), "conditional(x[0] > 0.5, 1, 1e-19)");
  const u = field(V);
  const F = form("(k*dot(grad(u), grad(v)) - k*(x[1] - 0.5)*v)*dx", { u, k, v: testFunction(V) });
  expect(() => solve(F, u, { dirichlet: [dirichlet(V, "left", 0)] })).toThrow(/singular/);
});
