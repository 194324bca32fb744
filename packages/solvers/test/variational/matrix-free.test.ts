import {
  assembleMatrix,
  assembleVector,
  dirichlet,
  functionSpace,
  interpolate,
  MatrixAssembler,
  MatrixFreeOperator,
  mixedSpace,
  split,
} from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { createMesh, refine, unitCube, unitSquare } from "@weakform/mesh";
import { amg, cg, chebyshev, geometricMultigrid, gmres, jacobi, pMultigrid, solve } from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { isCoercive } from "../../src/automatic/coercivity.js";
import { formsBehind } from "../../src/levels/source.js";
import { MatrixFreeDecision } from "../../src/matrix-free/decision.js";
import { matrixSizeOf } from "../../src/matrix-free/matrix-size.js";
import { fieldPairsOf } from "../../src/variational/structure.js";
import { bilinear, ELASTICITY, expectAsAssembled, POISSON } from "./matrix-free.js";
import { problem, rough } from "./problems.js";

describe("the multigrid recipes, given an operator without entries,", () => {
  const lagrange = (mesh, degree, shape = []) => functionSpace(mesh, "Lagrange", degree, { shape });
  const free = (preconditioner, method = cg) => ({
    matrixFree: true,
    solver: method({ preconditioner, tolerance: 1e-10 }),
  });

  test.each([
    ["pMultigrid", pMultigrid()],
    ["geometricMultigrid", geometricMultigrid()],
    ["amg", amg()],
    ["a W-cycle of two sweeps", pMultigrid({ cycle: "W", sweeps: 2, coarseSolver: geometricMultigrid() })],
    ["another smoother", pMultigrid({ smoother: chebyshev({ iterations: 3, preconditioner: jacobi() }) })],
    ["meshes that do not nest", geometricMultigrid({ meshes: [rough(5, "quadrilateral")] })],
  ])("solve a nonlinear problem by %s", (_, recipe) => {
    const V = lagrange(refine(rough(2, "quadrilateral"), 2), 4);
    const text = "(1 + u**2 + x[0])*inner(grad(u), grad(v))*dx - 5*v*dx";
    const { steps, linearIterations } = expectAsAssembled(V, text, "x[1]", free(recipe, gmres));
    expect(linearIterations / steps.length).toBeLessThan(30);
  });

  test.each([1e-40, -3, 1e40])("do not mind a factor of %d", (factor) => {
    const text = `${factor}*(inner(grad(u), grad(v)) - v)*dx`;
    const report = expectAsAssembled(lagrange(rough(4), 3), text, 0, free(pMultigrid(), gmres));
    expect(report.linearIterations).toBeLessThan(15);
  });

  test("take the form's own rule where a lower one would miss a coefficient", () => {
    // The conductivity is large only near the sides of the cells, where the lower rule has no point.
    const k = "(1e4 if cos(8*pi*x[0]) > 0.9 else 1)";
    const text = `${k}*inner(grad(u), grad(v))*dx(degree=16) - v*dx`;
    const V = lagrange(unitSquare(4, { cell: "quadrilateral" }), 2);
    expect(expectAsAssembled(V, text, 0, free(pMultigrid())).linearIterations).toBeLessThan(40);
  });

  test("keep a declared null space", () => {
    const V = lagrange(rough(6), 2, [2]);
    const text = "inner(sym(grad(u)), grad(v))*dx - div(v)*x[0]*dx";
    const report = expectAsAssembled(V, text, null, free(pMultigrid()), { nullSpace: "rigidMotions" });
    expect(report.linearIterations).toBeLessThan(25);
  });

  test("serve under bounds and on a slanted wall", () => {
    const V = lagrange(rough(6), 2);
    expectAsAssembled(V, POISSON, 0, free(pMultigrid()), { bounds: [0, 0.05] });
    const W = lagrange(rough(6), 2, [2]);
    const conditions = [dirichlet(W, "left", 0), dirichlet(W, "bottom", 0, { component: "normal" })];
    expectAsAssembled(W, ELASTICITY, null, free(pMultigrid()), { dirichlet: conditions });
  });

  test("need no context with a MatrixFreeOperator, and give a symmetric cycle", () => {
    const V = lagrange(rough(4), 4);
    const operator = new MatrixFreeOperator(bilinear(V), { dirichlet: [dirichlet(V, "left", 0)] });
    const cycle = pMultigrid().setUp(operator);
    expect(cycle.levelSizes).toEqual([289, 81, 25]);
    expect(cycle.isVariable).toBe(true);
    const loads = ["v*dx", "x[0]*v*ds"].map((text) => assembleVector(form(text, { v: testFunction(V) })));
    const [first, second] = loads.map((load, k) => {
      const image = new Float64Array(load.length);
      cycle.apply(load, image);
      return image.reduce((sum, value, row) => sum + value * loads[1 - k][row], 0);
    });
    expect(first / second).toBeCloseTo(1, 4);
  });

  test("refuse an operator with no form, and a saddle point", () => {
    const opaque = { rowCount: 4, columnCount: 4, apply: (x, y) => y.set(x) };
    expect(() => amg().setUp(opaque)).toThrow(
      "amg needs the entries of a SparseMatrix or the form behind the operator",
    );
    const mesh = rough(3);
    const W = mixedSpace([lagrange(mesh, 2), lagrange(mesh, 2)]);
    const { F, u } = problem(W, "(u[0]*v[0] + u[1]*v[0] + u[0]*v[1] - v[1])*dx", null);
    expect(() => solve(F, u, free(pMultigrid(), gmres))).toThrow("needs a diagonal of one sign");
  });
});

describe("a form is taken to be regular without a test", () => {
  const isProven = (text, { mesh = rough(3), region = "left" } = {}) => {
    const V = functionSpace(mesh, "Lagrange", 2);
    const k = interpolate(functionSpace(mesh, "DG", 0), "x[0] - 0.2");
    const a = form(text, { u: trialFunction(V), v: testFunction(V), k });
    const operator = new MatrixFreeOperator(a, { dirichlet: region ? [dirichlet(V, region, 0)] : [] });
    return isCoercive(formsBehind("a test", operator, {}));
  };
  const STIFF = "inner(grad(u), grad(v))";

  test.each([`${STIFF}*dx`, `-2*${STIFF}*dx - u*v*ds`, `(k + 1)*${STIFF}*dx + u*v*dx`])("if it is %s", (text) =>
    expect(isProven(text)).toBe(true),
  );

  test.each([
    `k*${STIFF}*dx`,
    `max_value(k, 0)*${STIFF}*dx`,
    `(1 + x[0])*${STIFF}*dx`,
    `${STIFF}*dx - 20*u*v*dx`,
    `${STIFF}*dx - u*v*ds`,
    `${STIFF}*dx + u.dx(0)*v*dx`,
    `${STIFF}*dx(degree=0)`,
    "u.dx(1)*v.dx(1)*dx",
    "(u.dx(0) + 0.1*u.dx(1))*(v.dx(0) + 0.1*v.dx(1))*dx",
    "u*v*ds",
  ])("but not if it is %s", (text) => expect(isProven(text)).toBe(false));

  test("nor if a piece of the mesh is not held, or has no diffusion", () => {
    const coordinates = [0, 0, 1, 0, 0, 1, 2, 0, 3, 0, 2, 1];
    const mesh = createMesh({
      geometricDimension: 2,
      coordinates,
      cells: [{ type: "triangle", nodes: [0, 1, 2, 3, 4, 5] }],
    });
    mesh.defineRegion("first", 2, ([x]) => x < 1.5);
    expect(isProven(`${STIFF}*dx`, { mesh, region: "boundary" })).toBe(true);
    expect(isProven(`${STIFF}*dx`, { mesh, region: "first" })).toBe(false);
    expect(isProven(`${STIFF}*dx("first")`, { mesh, region: "boundary" })).toBe(false);
    expect(isProven(`${STIFF}*dx`, { region: null })).toBe(false);
  });
});

describe("before anything is assembled", () => {
  test.each([
    ["tetrahedron", ["Lagrange", 2], "u*v*dx"],
    ["hexahedron", ["Lagrange", 2, { shape: [3] }], "div(u)*div(v)*dx"],
    ["tetrahedron", ["N1curl", 1], "dot(u, v)*dx"],
    ["tetrahedron", ["DG", 1], "u*v*dx + jump(u)*jump(v)*dS"],
  ])("the entries of a matrix on a %s with %j are foreseen", (cell, element, text) => {
    const V = functionSpace(unitCube(3, { cell, periodic: ["x", "y", "z"] }), ...element);
    const a = bilinear(V, text);
    expect(matrixSizeOf(fieldPairsOf(a, V), V).entries).toBeCloseTo(assembleMatrix(a).values.length, 6);
  });

  test.each(["inner(grad(u), grad(v))", "inner(sym(grad(u)), grad(v))"])(
    "so are those of Stokes flow with %s",
    (viscous) => {
      const mesh = unitCube(3, { periodic: ["x", "y", "z"] });
      const W = mixedSpace([functionSpace(mesh, "Lagrange", 2, { shape: [3] }), functionSpace(mesh, "Lagrange", 1)]);
      const [[u, p], [v, q]] = [split(trialFunction(W)), split(testFunction(W))];
      const a = form(`(${viscous} - p*div(v) - q*div(u))*dx`, { u, p, v, q });
      // The pressure's rows have room for a diagonal besides.
      const foreseen = matrixSizeOf(fieldPairsOf(a, W), W, [a]).entries;
      expect(foreseen / new MatrixAssembler(a, {}, true).matrix.values.length).toBeCloseTo(1, 2);
    },
  );

  test("a matrix is kept if the degree is low, or the system small, or the user has asked for it", () => {
    const isOpen = (n, degree, options = {}) => {
      const space = functionSpace(unitCube(n, { cell: "hexahedron" }), "Lagrange", degree);
      const forms = [bilinear(space)];
      const couplings = fieldPairsOf(forms[0], space);
      return MatrixFreeDecision.pending({ space, forms, couplings, options }) !== undefined;
    };
    expect(isOpen(8, 4)).toBe(true);
    expect([
      isOpen(32, 1),
      isOpen(4, 4),
      isOpen(8, 4, { matrixFree: false }),
      isOpen(8, 4, { solver: cg() }),
    ]).not.toContain(true);
  });

  test("a system that fits neither way is refused with the cause", () => {
    const V = functionSpace(unitCube(10, { cell: "hexahedron" }), "Lagrange", 8);
    const { F, u } = problem(V, "(inner(grad(u), grad(v)) - 900*u*v - v)*dx", null);
    expect(() => solve(F, u)).toThrow(/531441 unknowns needs about 5\.\d+ GiB.* does not serve an indefinite operator/);
  });
});
