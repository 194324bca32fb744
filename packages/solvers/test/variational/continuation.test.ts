import { assembleScalar, dirichlet, field, functionSpace, mixedSpace, split } from "@weakform/assembly";
import { constant, form, testFunction, testFunctions } from "@weakform/forms";
import { unitInterval, unitSquare } from "@weakform/mesh";
import { NewtonError, solve } from "@weakform/solvers";
import { expect, test } from "vitest";

test("convection in a heated cavity converges from zero, to the flow that steps in the Rayleigh number reach", () => {
  const mesh = unitSquare(7);
  const [P1, P2] = [1, 2].map((degree) => functionSpace(mesh, "Lagrange", degree));
  const W = mixedSpace({ u: functionSpace(mesh, "Lagrange", 2, { shape: [2] }), p: P1, T: P2 });
  const [w, Ra] = [field(W), constant(1e6)];
  const [[u, p, T], [v, q, s]] = [split(w), testFunctions(W)];
  const flow = "0.71*inner(grad(u), grad(v)) + dot(grad(u)*u, v) - p*div(v) - q*div(u) - 0.71*Ra*T*v[1]";
  const F = form(`(${flow} + dot(grad(T), grad(s)) + dot(u, grad(T))*s)*dx`, { u, p, T, v, q, s, Ra });
  const walls = [dirichlet(W.sub("u"), "boundary", 0), dirichlet(W.sub("T"), ["left", "right"], "0.5 - x[0]")];
  const options = { dirichlet: walls, nullSpace: { p: "constants" } };
  const nusselt = () => assembleScalar(form("(u[0]*T - T.dx(0))*dx", { u, T }));

  expect(() => solve(F, w, { ...options, maxIterations: 50 })).toThrow(NewtonError);
  const { continuation } = solve(F, w, options);
  expect(continuation.length).toBeGreaterThan(1);
  expect(continuation.at(-1)).toBe(1);
  const unaided = nusselt();

  w.values.fill(0);
  for (const value of [1e3, 1e4, 3e4, 1e5, 2e5, 5e5, 1e6]) {
    Ra.value = value;
    expect(solve(F, w, options).continuation).toBeUndefined();
  }
  expect(unaided).toBeCloseTo(nusselt(), 8);
});

test("a problem with no solution still fails, says where its path ends, and leaves the field alone", () => {
  const V = functionSpace(unitInterval(4), "Lagrange", 1);
  const u = field(V);
  // The stage s solves u − u² = 1.25 s, which has roots up to s = 1/5.
  const F = form("(u.dx(0)*v.dx(0) + (u - u**2 - 1.25)*v)*dx", { u, v: testFunction(V) });
  expect(() => solve(F, u)).toThrow(/had a solution up to (19\.\d|20)%/);
  expect(u.values.every((value) => value === 0)).toBe(true);
});
