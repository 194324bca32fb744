import { dirichlet, errorNorm, field, functionSpace, interpolate, mixedSpace, split } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { SingularMatrixError } from "@weakform/linalg";
import { blockMesh, extrude, refine, unitCube } from "@weakform/mesh";
import { setThreadCount, threadCount } from "@weakform/runtime";
import { cg, geometricMultigrid, pMultigrid, solve, VariationalSolver } from "@weakform/solvers";
import { describe, expect, onTestFinished, test } from "vitest";
import { ELASTICITY, expectAsAssembled, POISSON, solved } from "./matrix-free.js";
import { rough } from "./problems.js";

const lagrange = (mesh, degree, shape = []) => functionSpace(mesh, "Lagrange", degree, { shape });

describe("the iterations of multigrid without matrices stay flat", () => {
  function expectFlat(spaces, text, preconditioner, most, left = 0) {
    const counts = spaces.map((space) => {
      const iterations = [];
      const monitor = (iteration) => iterations.push(iteration);
      solved(space, text, left, { matrixFree: true, solver: cg({ preconditioner, monitor }) });
      return Math.max(...iterations);
    });
    expect(Math.max(...counts), `${counts}`).toBeLessThanOrEqual(Math.min(most, 1.5 * counts[0] + 1));
  }

  test.each([
    ["triangle", 6, [2, 4, 8], 14],
    ["quadrilateral", 6, [2, 4, 8], 12],
    ["tetrahedron", 3, [2, 3, 4], 14],
    ["hexahedron", 3, [2, 4, 6], 12],
  ])("as the degree rises on a %s", (cell, n, degrees, most) => {
    const spaces = degrees.map((degree) => lagrange(rough(n, cell), degree));
    expectFlat(spaces, POISSON, pMultigrid(), most);
  });

  test.each([
    ["triangle", [2, 3, 5], 14],
    ["hexahedron", [1, 2, 3], 12],
  ])("under refinement of a %s", (cell, times, most) => {
    const spaces = times.map((count) => lagrange(refine(rough(2, cell), count), 2));
    expectFlat(spaces, POISSON, geometricMultigrid(), most);
  });

  test("for elasticity on meshes with no parents", () => {
    const spaces = [3, 5, 8].map((n) => lagrange(rough(n, "tetrahedron"), 2, [3]));
    expectFlat(spaces, ELASTICITY, pMultigrid(), 22);
  });

  test("for discontinuous elements", () => {
    const text = `${POISSON} + 1200*jump(u)*jump(v)*dS + (1200*u*v - dot(grad(u), n)*v - dot(grad(v), n)*u)*ds
      - (dot(avg(grad(u)), jump(v, n)) + dot(avg(grad(v)), jump(u, n)))*dS`.replace("\n", "");
    const spaces = [3, 4].map((degree) => functionSpace(rough(8, "quadrilateral"), "DG", degree));
    expectFlat(spaces, text, pMultigrid(), 30, null);
  });
});

describe("with no option, solve", () => {
  const V = lagrange(rough(7, "hexahedron"), 4);
  const EXACT = "x[0]**2 - x[1]**2 + x[0]*x[1]*x[2]";

  test("goes without a matrix at a high degree, and says why", () => {
    const u = field(V);
    const F = form("-1e-30*inner(grad(w), grad(v))*dx", { w: trialFunction(V), v: testFunction(V) });
    const solver = new VariationalSolver(F, u, { dirichlet: [dirichlet(V, "boundary", `t*(${EXACT})`)] });
    for (const time of [3, 1]) {
      const report = solver.solve({ time });
      expect(report).toMatchObject({
        solver: "CG with matrix-free multigrid",
        reason: "diffusion, which costs less without a matrix",
      });
      expect(report.linearIterations).toBeLessThan(16);
    }
    expect(errorNorm(u, EXACT)).toBeLessThan(1e-9);
  });

  test("gives the same bits each time on two threads, and one thread's answer to the tolerance", () => {
    const former = threadCount();
    onTestFinished(() => setThreadCount(former));
    const [alone, first, second] = [1, 2, 2].map((threads) => {
      setThreadCount(threads);
      return solved(V, POISSON, 0).values;
    });
    expect(first.every((value, k) => value === second[k])).toBe(true);
    expect(first.every((value, k) => Math.abs(value - alone[k]) < 1e-9)).toBe(true);
  });

  test("does so on a block mesh", () => {
    const W = lagrange(blockMesh(rough(2, "hexahedron"), 4), 4);
    const u = field(W);
    const F = form("inner(grad(u), grad(v))*dx", { u, v: testFunction(W) });
    expect(solve(F, u, { dirichlet: [dirichlet(W, "boundary", EXACT)] }).solver).toBe("CG with matrix-free multigrid");
    expect(errorNorm(u, EXACT)).toBeLessThan(1e-9);
  });

  test("does so in Newton's method", () => {
    const u = field(V);
    const text = "(1 + u**2)*inner(grad(u), grad(v))*dx + 10*(x[0] + 3*x[1])*2*v*dx";
    const report = solve(form(text, { u, v: testFunction(V) }), u, {
      dirichlet: [dirichlet(V, "boundary", "x[0] + 3*x[1]")],
    });
    expect(report.solver).toBe("CG with matrix-free multigrid");
    expect(errorNorm(u, "x[0] + 3*x[1]")).toBeLessThan(1e-8);
  });

  test("refuses a singular system, and solves it once the null space is declared", () => {
    const text = "inner(grad(u), grad(v))*dx - v.dx(0)*dx";
    expect(() => solved(V, text, null)).toThrow(SingularMatrixError);
    const u = field(V);
    const report = solve(form(text, { u, v: testFunction(V) }), u, { nullSpace: "constants" });
    expect(report.solver).toBe("CG with matrix-free multigrid");
    expect(errorNorm(u, "x[0] - 0.5")).toBeLessThan(1e-8);
  });

  test("falls back on the matrix where the diagonal does not smooth", () => {
    const W = lagrange(unitCube(7, { cell: "hexahedron" }), 4);
    const [u, exact] = [field(W), interpolate(W, "sin(40*x[1] + 30*x[2])*(1 + x[0])")];
    const text = "((u - exact).dx(0)*v.dx(0) + 1e-5*inner(grad(u - exact), grad(v)))*dx";
    const conditions = [dirichlet(W, "left", exact)];
    const { solver } = solve(form(text, { u, v: testFunction(W), exact }), u, { dirichlet: conditions });
    expect(solver).toMatch(/after giving up matrix-free multigrid$/);
    expect(errorNorm(u, exact)).toBeLessThan(1e-8);
  });

  test("finds a null vector that is no constant", () => {
    const text =
      "(1 if abs(x[0] - 0.5) > 0.2 else 0)*inner(grad(u), grad(v))*dx + (1 if abs(x[0] - 0.5) < 0.21 else 0)*u.dx(1)*v.dx(1)*dx";
    expect(() => solved(lagrange(unitCube(7, { cell: "hexahedron" }), 4), text, 1)).toThrow(SingularMatrixError);
  });
});

describe("with the option matrixFree and no solver, a large system gets multigrid", () => {
  const FREE = { matrixFree: true };

  test.each([
    ["refined tetrahedra of degree 1", () => lagrange(refine(rough(3, "tetrahedron"), 3), 1), POISSON],
    ["prisms", () => lagrange(extrude(rough(12), 12), 2), POISSON],
    ["elasticity", () => lagrange(refine(rough(4, "hexahedron")), 2, [3]), ELASTICITY],
  ])("for %s", (_, spaceOf, text) => {
    const { solver, linearIterations } = expectAsAssembled(spaceOf(), text, 0, FREE);
    expect(solver).toBe("CG with matrix-free multigrid");
    expect(linearIterations).toBeLessThan(60);
  });

  test("for Stokes flow, with the pressure first and in other units", () => {
    const mesh = rough(13, "tetrahedron");
    const W = mixedSpace({ p: lagrange(mesh, 1), u: lagrange(mesh, 2, [3]) });
    const w = field(W);
    const [q, v] = split(testFunction(W));
    const text = "(1e6*inner(grad(u), grad(v)) - p*div(v) + q*div(u))*dx";
    const flow = ["x[1]*(1 - x[1])", 0, 0];
    const walls = dirichlet(W.sub("u"), ["left", "top", "bottom", "front", "back"], flow);
    const report = solve(form(text, { p: w.sub("p"), u: w.sub("u"), q, v }), w, { ...FREE, dirichlet: [walls] });
    expect(report.reason).toBe("diffusion with a pressure, without a matrix as was asked");
    expect(report.solver).not.toMatch("giving up");
    expect(report.linearIterations).toBeLessThan(200);
    expect(errorNorm(w.sub("u"), flow)).toBeLessThan(1e-8);
    expect(errorNorm(w.sub("p"), "2e6*(1 - x[0])")).toBeLessThan(1);
  });
});
