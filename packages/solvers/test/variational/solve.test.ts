import {
  assembleMatrix,
  assembleScalar,
  dirichlet,
  errorNorm,
  field,
  functionSpace,
  interpolate,
  norm,
} from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { createMesh, rectangle, unitCube, unitSquare } from "@weakform/mesh";
import {
  amg,
  cg,
  condense,
  condensed,
  direct,
  iteratedPenalty,
  PenaltySolver,
  project,
  solve,
  twoLevelSchwarz,
  VariationalSolver,
} from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { distance, ELASTIC, POISSON, problem, rough, stokes } from "./problems.js";

const scalars = (n = 5, degree = 2) => functionSpace(rough(n), "Lagrange", degree);
const vectors = (n = 4, degree = 2) => functionSpace(rough(n), "Lagrange", degree, { shape: [2] });
const multigrid = cg({ preconditioner: amg({ coarseSize: 20 }), tolerance: 1e-11 });

describe("linear problems", () => {
  test.each([1e-9, 1, 1e6])("are solved alike on a domain of size %d, in a field or a trial function", (size) => {
    const space = functionSpace(rectangle([0, 0], [size, size], 4), "Lagrange", 2);
    for (const scope of [{}, { u: trialFunction(space) }]) {
      for (const solver of [undefined, multigrid]) {
        const { u, F, dirichlet } = problem(space, "inner(grad(u), grad(v))*dx + 4*v*dx", "dot(x, x)", scope);
        u.values.fill(solver ? 1e30 : Number.NaN);
        expect(solve(F, u, { dirichlet, solver }).steps).toEqual([]);
        expect(errorNorm(u, "dot(x, x)") / norm(u)).toBeLessThan(1e-10);
      }
    }
  });

  test("project takes text and functions", () => {
    expect(
      errorNorm(
        project(scalars(), (x) => x[0] * x[1]),
        "x[0]*x[1]",
      ),
    ).toBeLessThan(1e-12);
    expect(errorNorm(project(functionSpace(rough(2), "RT", 1), "x"), "x")).toBeLessThan(1e-12);
  });

  test("mistakes are named", () => {
    const { u, F, space, dirichlet } = problem(scalars(), POISSON);
    expect(() => solve(u, F)).toThrow(/a form and then the field/);
    expect(() => solve(F, field(space))).toThrow(/does not depend on the unknown/);
    expect(() => solve(F, u, { dirichlets: dirichlet })).toThrow(/Did you mean "dirichlet"/);
    expect(() => solve(F, u, { dirichlet, solver: amg() })).toThrow(/only a preconditioner/);
    expect(() => solve(F, u, { dirichlet, solver: cg })).toThrow(/call it/);
    expect(() => solve(F, u, { dirichlet, picard: true })).toThrow(/in a trial function/);
  });
});

describe.each([
  ["a factorisation", undefined],
  ["multigrid", multigrid],
  ["plain CG", cg({ tolerance: 1e-12 })],
])("null spaces, with %s", (_, solver) => {
  const NEUMANN = "inner(grad(u), grad(v))*dx + 2*v*dx - 2*x[0]*n[0]*v*ds";

  test("a missing one is reported even under a balanced load", () => {
    const neumann = problem(scalars(), NEUMANN, null);
    expect(() => solve(neumann.F, neumann.u, { solver })).toThrow(/u is determined only up to a constant/);
    const body = problem(vectors(), `${ELASTIC} - dot(n, v)*ds`, null);
    const pin = dirichlet(body.space, (x) => x[0] + x[1] === 0, 0);
    expect(() => solve(body.F, body.u, { solver, dirichlet: [pin] })).toThrow(/rigid body/);
  });

  test("constants give the solution of mean zero", () => {
    const { u, F } = problem(scalars(), NEUMANN, null);
    for (const nullSpace of ["constants", [3]]) {
      solve(F, u, { solver, nullSpace });
      expect(errorNorm(u, "x[0]**2 - 1/3")).toBeLessThan(1e-9);
    }
  });

  test("a free body under pressure only swells", () => {
    const { u, F } = problem(vectors(), `${ELASTIC} - 5*dot(n, v)*ds`, null);
    const repeated = new VariationalSolver(F, u, { solver, nullSpace: "rigidMotions" });
    repeated.solve();
    expect(errorNorm(u, "x - as_vector([0.5, 0.5])")).toBeLessThan(1e-9);
    const { coordinates } = u.space.mesh;
    coordinates.set(coordinates.map((value, k) => value * (k % 2 ? 3 : 1)));
    repeated.solve();
    expect(errorNorm(u, "x - as_vector([0.5, 1.5])")).toBeLessThan(1e-9);
  });

  test("unbalanced data and a false null space are refused", () => {
    const { u, F, dirichlet } = problem(scalars(), POISSON);
    expect(() => solve(F, u, { solver, nullSpace: "constants" })).toThrow(/no solution.*out of balance/);
    expect(() => solve(F, u, { solver, dirichlet, nullSpace: "constants" })).toThrow(/declared for u is not one/);
    expect(() => solve(F, u, { solver, nullSpace: "constant" })).toThrow(/Did you mean "constants"/);
    const twisted = problem(vectors(), `${ELASTIC} - (x[0] - 0.5)*v[1]*dx`, null);
    expect(() => solve(twisted.F, twisted.u, { solver, nullSpace: "rigidMotions" })).toThrow(/out of balance/);
  });
});

test("enclosed flow gets the pressure of mean zero, and a net inflow is refused", () => {
  const { w, p, F, options } = stokes(rough(4), { nu: 1e-3 });
  expect(() => solve(F, w, { dirichlet: options.dirichlet })).toThrow(/p is determined only up to a constant/);
  expect(() => solve(F, w, { ...options, nullSpace: "constants" })).toThrow(/say which field/);
  solve(F, w, options);
  expect(errorNorm(p, "x[0] - 0.5")).toBeLessThan(1e-10);
  for (const more of ["v[0]*dx", "-inner(dot(grad(u), u), v)*dx"]) {
    const leaking = stokes(rough(4), { boundary: "as_vector([x[0], 0])", more });
    expect(() => solve(leaking.F, leaking.w, leaking.options)).toThrow(/out of balance/);
  }
});

describe("the choice of solver", () => {
  const space = functionSpace(rough(11, "tetrahedron"), "Lagrange", 2);
  const EXACT = "x[0] + x[1]*x[2]";

  test.each([
    ["inner(grad(u), grad(v))*dx", /^CG with algebraic multigrid$/],
    ["-1e-20*inner(grad(u), grad(v))*dx", /^CG with algebraic multigrid$/],
    ["(inner(grad(u), grad(v)) + 20*(u.dx(0) - 1)*v)*dx", /^GMRES with algebraic multigrid$/],
    [`(inner(grad(u), grad(v)) - 900*(u - (${EXACT}))*v)*dx`, /^a sparse direct factorisation$/],
    // Waves that come from the facets are not read from the form.
    [`inner(grad(u), grad(v))*dx - 40*avg(u - (${EXACT}))*avg(v)*dS`, /after giving up/],
    [`(1 + (u - (${EXACT}))**2)*inner(grad(u), grad(v))*dx`, /algebraic multigrid/],
  ])("%s", (text, choice) => {
    const { u, F, dirichlet } = problem(space, text, EXACT);
    expect(solve(F, u, { dirichlet }).solver).toMatch(choice);
    expect(distance(u.values, interpolate(space, EXACT).values)).toBeLessThan(1e-8);
  });

  test("is as accurate as a factorisation under a contrast of a million", () => {
    const k = interpolate(
      functionSpace(space.mesh, "DG", 0),
      "conditional(sin(9*x[0])*sin(9*x[1])*sin(9*x[2]) > 0.2, 1e6, 1)",
    );
    const { u, F, dirichlet } = problem(space, `k*${POISSON}`, "x[0]", { k });
    solve(F, u, { dirichlet, solver: direct() });
    const expected = u.values.slice();
    expect(solve(F, interpolate(u, 0), { dirichlet }).solver).toMatch(/^CG/);
    expect(distance(u.values, expected)).toBeLessThan(1e-7);
  });

  test("finds a piece of the mesh that floats", () => {
    const { coordinates, blocks } = unitCube(9);
    const shifted = coordinates.map((value) => value + 2);
    const nodes = [...blocks[0].nodes, ...blocks[0].nodes.map((node) => node + coordinates.length / 3)];
    const mesh = createMesh({
      coordinates: [...coordinates, ...shifted],
      geometricDimension: 3,
      cells: [{ type: "tetrahedron", nodes }],
    });
    const { u, F } = problem(functionSpace(mesh, "Lagrange", 2), "inner(grad(u), grad(v))*dx", null);
    const wall = dirichlet(u.space, (x) => x[0] === 0, 1);
    expect(() => solve(F, u, { dirichlet: [wall] })).toThrow(/singular.*each connected piece/);
  });

  test("factorises a small system", () => {
    const { u, F, dirichlet } = problem(scalars(), POISSON);
    expect(solve(F, u, { dirichlet })).toMatchObject({ solver: "a sparse direct factorisation", linearIterations: 0 });
  });
});

describe("static condensation", () => {
  test.each([direct(), multigrid, cg({ preconditioner: twoLevelSchwarz(), tolerance: 1e-11 })])(
    "keeps the solution with $description",
    (solver) => {
      const { u, F, dirichlet } = problem(
        functionSpace(rough(4, "quadrilateral"), "Lagrange", 4, { shape: [2] }),
        `${ELASTIC} - v[0]*dx`,
        "x",
      );
      solve(F, u, { dirichlet });
      const expected = u.values.slice();
      solve(F, interpolate(u, 0), { dirichlet, solver: condensed({ solver }) });
      expect(distance(u.values, expected)).toBeLessThan(1e-9);
    },
  );

  test("takes the bubbles out of the MINI element, under Newton's method", () => {
    const mesh = rough(4);
    const pair = [functionSpace(mesh, "MINI", { shape: [2] }), functionSpace(mesh, "Lagrange", 1)];
    const { w, F, options } = stokes(mesh, {
      pair,
      nu: 0.1,
      boundary: 0,
      more: "(x[1]*v[0] - inner(dot(grad(u), u), v))*dx",
    });
    solve(F, w, options);
    const expected = w.values.slice();
    solve(F, interpolate(w, 0), { ...options, solver: condensed() });
    expect(distance(w.values, expected)).toBeLessThan(1e-10);
    const mass = assembleMatrix(form("inner(u, v)*dx", { u: trialFunction(w.space), v: testFunction(w.space) }));
    expect(condense(mass, w.space).matrix.rowCount).toBe(3 * mesh.vertexCount);
  });

  test("refuses singular and coupled interiors, and solves where all is interior", () => {
    const mesh = rough(2);
    const pair = [functionSpace(mesh, "Lagrange", 4, { shape: [2] }), functionSpace(mesh, "DG", 1)];
    const { w, p, F, options } = stokes(mesh, { pair });
    expect(() => solve(F, w, { ...options, solver: condensed() })).toThrow(/cannot be condensed.*fields/);
    solve(F, w, { ...options, solver: condensed({ fields: ["u"] }) });
    expect(errorNorm(p, "x[0] - 0.5")).toBeLessThan(1e-10);
    const coupled = problem(pair[1], "(u - 1)*v*dx + jump(u)*jump(v)*dS", null);
    expect(() => solve(coupled.F, coupled.u, { solver: condensed() })).toThrow(/coupled.*dS/);
    expect(errorNorm(project(pair[1], "x[0]", { solver: condensed() }), "x[0]")).toBeLessThan(1e-13);
  });
});

describe("iterated penalty", () => {
  test.each([1e-6, 1e6])("finds a solenoidal flow and its pressure at the viscosity %d", (nu) => {
    const flow = "as_vector([x[1]**2, x[0]**2])";
    const text = `nu*(inner(grad(u), grad(v)) + 2*v[0] + 2*v[1] - 3*x[0]**2*v[0])*dx`;
    // At a corner that lies in one triangle, every divergence vanishes, and so would the pressure.
    const space = functionSpace(unitSquare(2, { diagonal: "crossed" }), "Lagrange", 4, { shape: [2] });
    const { u, F, dirichlet } = problem(space, text, flow, { nu });
    const { pressure, iterations } = iteratedPenalty(F, u, { dirichlet });
    expect(iterations).toBeLessThan(10);
    expect(errorNorm(u, flow)).toBeLessThan(1e-9);
    expect(assembleScalar(form("(p/nu - x[0]**3 + 0.25)**2*dx", { p: pressure, nu }))).toBeLessThan(1e-14);
  });

  test("keeps its factors and its pressure from one solve to the next", () => {
    const flow = "(1 + t)*as_vector([x[1]**2, x[0]**2])";
    const { u, F, dirichlet } = problem(vectors(2, 4), "inner(grad(u), grad(v))*dx", flow);
    let factorisations = 0;
    const setUp = (matrix, context) => {
      factorisations++;
      return Object.assign(direct().setUp(matrix, context), { update: () => factorisations++ });
    };
    const solver = new PenaltySolver(F, u, { dirichlet, solver: { description: "counted", setUp } });
    expect(solver.solve({ time: 0 }).iterations).toBeGreaterThan(1);
    expect(solver.solve({ time: 0 }).iterations).toBe(1);
    const first = u.values.slice();
    solver.solve({ time: 1 });
    expect(
      distance(
        u.values,
        first.map((value) => 2 * value),
      ),
    ).toBeLessThan(1e-8);
    expect(factorisations).toBe(1);
  });

  test("takes convection and a fluid at rest, and refuses a net flux", () => {
    const space = vectors(2, 4);
    const moving = problem(
      space,
      "(0.1*inner(grad(u), grad(v)) + inner(dot(grad(u), u), v))*dx",
      "as_vector([x[0], -x[1]])",
    );
    iteratedPenalty(moving.F, moving.u, { dirichlet: moving.dirichlet });
    expect(errorNorm(moving.u, "as_vector([x[0], -x[1]])")).toBeLessThan(1e-9);
    const rest = problem(space, "(inner(grad(u), grad(v)) + v[1])*dx");
    iteratedPenalty(rest.F, rest.u, { dirichlet: rest.dirichlet });
    expect(norm(rest.u)).toBeLessThan(1e-12);
    expect(() => iteratedPenalty(rest.F, rest.u, { dirichlet: [dirichlet(space, "boundary", "x")] })).toThrow(
      /no net flux/,
    );
  });
});
