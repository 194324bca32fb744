import { dirichlet, field, functionSpace, mixedSpace, split } from "@weakform/assembly";
import { form, testFunction, testFunctions } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import {
  amg,
  complexPair,
  direct,
  fieldSplit,
  gmres,
  incompleteLU,
  pressureSchur,
  schurComplement,
  solve,
  ssor,
} from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { rough } from "./problems.js";

/** Solves by GMRES, checks the answer against a factorisation's, and gives the iterations. */
function iterationsFor(F, w, conditions, preconditioner) {
  solve(F, w, { dirichlet: conditions, solver: direct() });
  const exact = w.values.slice();
  w.values.fill(0);
  const solver = gmres({ preconditioner, tolerance: 1e-10, restart: 400 });
  const { linearIterations } = solve(F, w, { dirichlet: conditions, solver });
  const largest = (values) => Math.max(...values.map(Math.abs));
  expect(largest(exact.map((value, k) => value - w.values[k]))).toBeLessThan(1e-6 * largest(exact));
  return linearIterations;
}

function flow(n, viscosity = "1") {
  const mesh = rough(n);
  const W = mixedSpace({
    p: functionSpace(mesh, "Lagrange", 1),
    u: functionSpace(mesh, "Lagrange", 2, { shape: [2] }),
  });
  const w = field(W);
  const [[p, u], [q, v]] = [split(w), testFunctions(W)];
  const F = form(`(${viscosity}*inner(grad(u), grad(v)) - p*div(v) + q*div(u) - x[0]*v[1])*dx`, { u, p, v, q });
  return { W, w, F, walls: [dirichlet(W.sub("u"), ["left", "right", "bottom"], 0)] };
}

describe("byComponent", () => {
  const upper = (byComponent) =>
    schurComplement({
      first: { field: "u", solver: direct(), byComponent },
      second: { field: "p", solver: ssor() },
      factorisation: "upper",
    });

  test("changes nothing where the components are not coupled, whether or not they are fixed alike", () => {
    const { W, w, F, walls } = flow(5);
    for (const conditions of [walls, [...walls, dirichlet(W.sub("u").sub(0), "top", 0)]]) {
      const [whole, apart] = [false, true].map((flag) => iterationsFor(F, w, conditions, upper(flag)));
      expect(Math.abs(apart - whole)).toBeLessThanOrEqual(1);
    }
  });

  test("gives the solver scalar problems, and only one if the components are alike", () => {
    const { W, w, F, walls } = flow(5);
    const sizes = [];
    const spy = { description: "a spy", setUp: (matrix) => sizes.push(matrix.rowCount) && direct().setUp(matrix) };
    const recipe = schurComplement({
      first: { field: "u", solver: spy, byComponent: true },
      second: { field: "p", solver: ssor() },
    });
    iterationsFor(F, w, walls, recipe);
    expect(sizes.splice(0)).toEqual([121]);
    iterationsFor(F, w, [...walls, dirichlet(W.sub("u").sub(0), "top", 0)], recipe);
    expect(sizes).toEqual([121, 121]);
  });

  test("serves in a field split, through the steps of Newton's method", () => {
    const V = functionSpace(rough(14), "Lagrange", 2, { shape: [2] });
    const W = mixedSpace({ a: V, b: functionSpace(V.mesh, "Lagrange", 1) });
    const w = field(W);
    const [[a, b], [va, vb]] = [split(w), testFunctions(W)];
    const F = form("((1 + b**2)*inner(grad(a), grad(va)) + a[0]*va[1] - va[0] + b*vb - 9*a[0]*vb)*dx", {
      a,
      b,
      va,
      vb,
    });
    const blocks = [
      { field: "a", solver: amg(), byComponent: true },
      { field: "b", solver: ssor() },
    ];
    expect(iterationsFor(F, w, [dirichlet(W.sub("a"), "boundary", 0)], fieldSplit({ blocks }))).toBeLessThan(120);
  });

  test("is refused for a Schur complement", () => {
    const block = { field: "u", solver: amg(), byComponent: true };
    expect(() => schurComplement({ first: block, second: block })).toThrow(/only in its first block/);
  });
});

describe("pressureSchur", () => {
  const blocks = { first: { field: "u", solver: direct() }, second: { field: "p", solver: ssor() } };

  test("takes few iterations, however large the viscosity is and however it jumps", () => {
    for (const viscosity of ["1e-6", "1e9", "conditional(x[1] > 0.5, 1e4, 1)"]) {
      const { w, F, walls } = flow(8, viscosity);
      expect(iterationsFor(F, w, walls, pressureSchur(blocks))).toBeLessThan(45);
    }
  });

  test("says what is wrong with its fields", () => {
    const { w, F, walls } = flow(2);
    const attempt = (options) => () =>
      solve(F, w, { dirichlet: walls, solver: gmres({ preconditioner: pressureSchur(options) }) });
    expect(attempt({ ...blocks, second: { field: "q", solver: ssor() } })).toThrow(/got "q". The system has: p, u/);
    expect(attempt({ first: blocks.second, second: blocks.first })).toThrow(InputError);
  });
});

test("complexPair takes few iterations at any frequency", () => {
  const V = functionSpace(rough(8), "Lagrange", 1);
  const W = mixedSpace({ a: V, b: V });
  const w = field(W);
  const [[a, b], [va, vb]] = [split(w), testFunctions(W)];
  for (const omega of [0.1, -100, 1e4]) {
    const F = form("(dot(grad(a), grad(va)) + dot(grad(b), grad(vb)) + omega*(a*vb - b*va) - va)*dx", {
      a,
      b,
      va,
      vb,
      omega,
    });
    const conditions = ["a", "b"].map((name) => dirichlet(W.sub(name), "left", 0));
    expect(iterationsFor(F, w, conditions, complexPair({ fields: ["a", "b"], solver: direct() }))).toBeLessThan(16);
  }
  expect(() => complexPair({ fields: ["a"], solver: amg() })).toThrow(/two fields/);
});

test("incomplete factors along the flow take fewer iterations in an eddy", () => {
  const V = functionSpace(rough(20), "Lagrange", 2);
  const u = field(V);
  const F = form("(dot(grad(u), grad(v))/100 + dot(as_vector([x[1] - 0.5, 0.5 - x[0]]), grad(u))*5*v - x[0]*v)*dx", {
    u,
    v: testFunction(V),
  });
  const [given, downwind] = ["given", "downwind"].map((order) =>
    iterationsFor(F, u, [dirichlet(V, "boundary", 0)], incompleteLU({ order })),
  );
  expect(downwind).toBeLessThan(0.85 * given);
});
