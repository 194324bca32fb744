import {
  Constraints,
  dirichlet,
  errorNorm,
  evaluate,
  field,
  functionSpace,
  interpolate,
  mixedSpace,
  norm,
  split,
} from "@weakform/assembly";
import { expression, form, testFunction, testFunctions } from "@weakform/forms";
import { refine, scramble, unitSquare } from "@weakform/mesh";
import { solve } from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { ballSector, bent, integral, moved, rateOf, roughBox } from "./support.js";
import { spaceOf } from "./table.js";

const TURN = {
  1: [[-1]],
  2: [
    [0.8, -0.6],
    [0.6, 0.8],
  ],
  3: [
    [2 / 3, 2 / 3, 1 / 3],
    [1 / 3, -2 / 3, 2 / 3],
    [2 / 3, -1 / 3, -2 / 3],
  ],
};

/** A mesh turned, scaled by `size` and renumbered, with `X` for its former coordinates. */
function placed(mesh, size) {
  if (size === undefined) return { mesh, size: 1, X: expression("x", { mesh }) };
  const turn = TURN[mesh.dimension];
  const map = (X) => turn.map((row) => size * row.reduce((sum, entry, axis) => sum + entry * X[axis], 2));
  const copy = moved(scramble(mesh, 7), map);
  const origin = map([0, 0, 0]);
  return { mesh: copy, size, X: expression("dot(x - origin, turn)/size", { copy, origin, turn, size }, copy) };
}

/** Corners of several angles, and no side along an axis. */
const kite = (n) => moved(roughBox("triangle", n), ([x, y]) => [x + 0.3 * y, y - 0.2 * x]);

const MEMBRANE = "inner(grad(u), grad(v))*dx";
const PLATE = "inner(grad(grad(u)), grad(grad(v)))*dx";

const SECOND_ORDER = [
  { family: "Hermite", degree: 3, cell: "interval", order: 4 },
  { family: "Hermite", degree: 3, cell: "triangle", order: 4 },
  { family: "Hermite", degree: 3, cell: "tetrahedron", order: 4 },
  { family: "own Hermite", degree: 3, cell: "triangle", order: 4 },
  { family: "Argyris", degree: 5, cell: "triangle", order: 6 },
  { family: "Bell", degree: 5, cell: "triangle", order: 5 },
  { family: "HCT", degree: 3, cell: "triangle", order: 4 },
];

describe.for(SECOND_ORDER)("Poisson with $family $degree on a $cell", ({ family, degree, cell, order }) => {
  const coarse = roughBox(cell, cell === "tetrahedron" ? 2 : 4);

  /** The right side is natural. The data agree with the solution only on the boundary, so extra constraints show. */
  function relativeError({ mesh, X, size }) {
    const V = spaceOf(mesh, family, degree);
    const u = field(V);
    const exact = expression("exp(sum(X)/2 + X[0])", { X });
    const bubble = Array.from({ length: mesh.dimension }, (_, axis) => `X[${axis}]*(1 - X[${axis}])`).join("*");
    const g = expression(`exact + 9*${bubble}`, { exact, X });
    const F = form(`${MEMBRANE} + div(grad(exact))*v*dx(degree=8) - Dn(exact)*v*ds(2, degree=8)`, {
      u,
      v: testFunction(V),
      exact,
    });
    solve(F, u, { dirichlet: [dirichlet(V, [1, 3, 4, 5, 6].slice(0, 2 * mesh.dimension - 1), g)] });
    return errorNorm(u, exact, { degree: 2 * degree + 2 }) / size ** (mesh.dimension / 2);
  }

  test("is the same on a turned and scaled mesh, and converges there", () => {
    const errors = [coarse, refine(coarse)].map((mesh) => relativeError(placed(mesh, 1e-6)));
    expect(errors[0] / relativeError(placed(coarse))).toBeCloseTo(1, 4);
    expect(rateOf(errors)).toBeGreaterThan(order - 0.7);
  });
});

const FOURTH_ORDER = [
  { family: "Morley", order: 2 },
  { family: "own Morley", order: 2 },
  { family: "HCT", order: 4 },
  { family: "Bell", order: 5 },
  { family: "Argyris", order: 6 },
];

describe.for(FOURTH_ORDER)("a plate of $family elements", ({ family, order }) => {
  const coarse = roughBox("triangle", 4);

  /** Clamped on the left, simply supported at the bottom and top, and free on the right. */
  function relativeError({ mesh, X, size }) {
    const V = spaceOf(mesh, family);
    const u = field(V);
    // The slope on the clamped side is cubic. Bell's element can follow no other to better than fourth order.
    const exact = expression("exp(X[0])*(1 + X[1]**3) + cos(2*X[1]) + X[0]**2*sin(2*X[1] - X[0])", { X });
    const M = expression("grad(grad(exact))", { exact });
    const F = form(
      `${PLATE} - div(div(M))*v*dx(degree=10) + dot(div(M), n)*v*ds("right", degree=10)
       - dot(M*n, grad(v))*ds("right", degree=10) - dot(M*n, n)*Dn(v)*ds(("bottom", "top"), degree=10)`,
      { u, v: testFunction(V), M },
    );
    const scope = { exact, X };
    const clamped = dirichlet(V, "left", "exact + 9*X[0]**2", { scope, clamped: true });
    const supported = dirichlet(V, ["bottom", "top"], "exact + 9*X[1]*(1 - X[1])", { scope });
    solve(F, u, { dirichlet: [supported, clamped] });
    return errorNorm(u, exact, { degree: 12 }) / size;
  }

  test("with three kinds of side is the same on a turned and scaled mesh, and converges there", () => {
    const errors = [coarse, refine(coarse)].map((mesh) => relativeError(placed(mesh, 1e3)));
    expect(errors[0] / relativeError(placed(coarse))).toBeCloseTo(1, 3);
    expect(rateOf(errors)).toBeGreaterThan(order - 0.5);
  });

  test("reproduces a quadratic on a skew domain, from a callback in time, by Newton's method", () => {
    const V = spaceOf(kite(2), family);
    const u = field(V);
    const exact = expression("2*(1 + x[0] - 2*x[1])**2 + x[1]", { V });
    const F = form(`${PLATE} + (u**3 - exact**3)*v*dx`, { u, v: testFunction(V), exact });
    const edge = dirichlet(V, "boundary", ([x, y], t) => t * (1 + x - 2 * y) ** 2 + y, { clamped: true });
    solve(F, u, { dirichlet: [edge], time: 2 });
    expect(errorNorm(u, exact)).toBeLessThan(1e-9);
  });

  test("rests on its corners and bends under a point load alike in any position", () => {
    const [upright, turned] = [undefined, 50].map((scale) => {
      const { mesh, size } = placed(corneredSquare(), scale);
      const V = spaceOf(mesh, family);
      const u = field(V);
      solve(form(`${PLATE} - v*dP("load")`, { u, v: testFunction(V) }), u, { dirichlet: [dirichlet(V, "feet", 0)] });
      return integral('u*dP("load")', { u }) / size ** 2;
    });
    // Pure twist: u = k x y has the energy k², so the load at (1, 1) gives k = 1/2.
    expect([upright, turned]).toEqual([expect.closeTo(0.5, 8), expect.closeTo(0.5, 8)]);
  });
});

function corneredSquare() {
  const mesh = unitSquare(2);
  mesh.defineRegion("feet", 0, ([x, y]) => x % 1 === 0 && y % 1 === 0 && x + y < 2);
  mesh.defineRegion("load", 0, ([x, y]) => x + y === 2);
  return mesh;
}

test("Morley is clamped on turned tetrahedra", () => {
  const { mesh, X } = placed(roughBox("tetrahedron", 2), 3);
  const V = functionSpace(mesh, "Morley");
  const u = field(V);
  const exact = expression("(1 + sum(X) + X[0])**2", { X });
  solve(form(PLATE, { u, v: testFunction(V) }), u, { dirichlet: [dirichlet(V, "boundary", exact, { clamped: true })] });
  expect(errorNorm(u, exact) / norm(exact)).toBeLessThan(1e-11);
});

test("a Hermite cantilever has the exact deflection", () => {
  const V = functionSpace(roughBox("interval", 3), "Hermite");
  const u = field(V);
  const root = dirichlet(V, "left", "1 + 2*x[0]", { clamped: true });
  solve(form(`${PLATE} - v*ds("right")`, { u, v: testFunction(V) }), u, { dirichlet: [root] });
  expect(evaluate(u, [[1]])[0]).toBeCloseTo(3 + 1 / 3, 11);
});

describe.for(["own Hermite", "Argyris", "HCT"])("%s on slanted sides", (family) => {
  const { mesh, X } = placed(roughBox("triangle", 2), 2);
  const scope = { X, a: expression("X[0]**3 - X[0]*X[1] + 1", { X }), b: expression("X[1]**2*X[0] - 2", { X }) };
  const off = "7*X[0]*(1 - X[0])*X[1]*(1 - X[1])";

  test("in a vector space, with conditions on single components", () => {
    const V = spaceOf(mesh, family, undefined, { shape: [2] });
    const u = field(V);
    const exact = expression("[a, b]", scope);
    const stress = (w) => expression("sym(grad(w)) + div(w)*Identity(2)", { w });
    const names = { u, v: testFunction(V), exact, stress };
    const F = form("inner(stress(u), grad(v))*dx + dot(div(stress(exact)), v)*dx - dot(stress(exact)*n, v)*ds", names);
    const conditions = [
      dirichlet(V, "left", `[a + ${off}, b - ${off}]`, { scope }),
      dirichlet(V, "top", `b + ${off}`, { scope, component: 1 }),
    ];
    solve(F, u, { dirichlet: conditions });
    expect(errorNorm(u, exact)).toBeLessThan(1e-10);
  });

  test("in a mixed space whose diagonal blocks are empty", () => {
    const W = mixedSpace([spaceOf(mesh, family), spaceOf(mesh, family)]);
    const w = field(W);
    const [u, p] = split(w);
    const [v, q] = testFunctions(W);
    const text = "(dot(grad(u), grad(q)) + dot(grad(p), grad(v)) + div(grad(a))*q + div(grad(b))*v)*dx";
    const condition = dirichlet(W, "boundary", `[a + ${off}, b + ${off}]`, { scope });
    solve(form(text, { ...scope, u, p, v, q }), w, { dirichlet: [condition] });
    expect(errorNorm(u, scope.a) + errorNorm(p, scope.b)).toBeLessThan(1e-10);
  });

  test("beside a vector field, with a condition on its own part", () => {
    const W = mixedSpace({ flux: functionSpace(mesh, "BDM", 2), u: spaceOf(mesh, family) });
    const w = field(W);
    const [flux, u] = split(w);
    const [tau, v] = testFunctions(W);
    const text = "(dot(flux - grad(u), tau - grad(v)) + (div(flux) - div(grad(a)))*div(tau))*dx";
    const conditions = [
      dirichlet(W.sub("u"), ["left", "top"], `a + ${off}`, { scope }),
      dirichlet(W.sub("flux"), ["right", "bottom"], "grad(a) + perp(n)", { scope }),
    ];
    solve(form(text, { ...scope, flux, u, tau, v }), w, { dirichlet: conditions });
    expect(errorNorm(u, scope.a) + errorNorm(flux, "grad(a)", { scope })).toBeLessThan(1e-10);
  });
});

test("own Hermite, with a penalty on interior facets, solves a plate exactly", () => {
  const V = spaceOf(kite(2), "own Hermite");
  const u = field(V);
  const exact = expression("(1 + x[0] - 2*x[1])**3", { V });
  const bending = (w) => expression("dot(grad(grad(w))*n, n)", { w });
  const F = form(
    `${PLATE} - (avg(bending(u))*jump(grad(v), n) + avg(bending(v))*jump(grad(u), n))*dS
     + 40/avg(h)*jump(grad(u), n)*jump(grad(v), n)*dS - bending(exact)*Dn(v)*ds`,
    { u, v: testFunction(V), exact, bending },
  );
  solve(F, u, { dirichlet: [dirichlet(V, "boundary", exact)] });
  expect(errorNorm(u, exact)).toBeLessThan(1e-10);
});

describe("Hermite on curved cells", () => {
  function errorOn(mesh, exact, zeroOn = []) {
    const V = functionSpace(mesh, "Hermite");
    const u = field(V);
    const F = form(`${MEMBRANE} + div(grad(${exact}))*v*dx`, { u, v: testFunction(V) });
    solve(F, u, { dirichlet: [dirichlet(V, "boundary", exact), ...zeroOn.map((side) => dirichlet(V, side, 0))] });
    return errorNorm(u, exact, { degree: 8 });
  }

  test("converges on a bent square, whose corners stay corners", () => {
    const exact = "exp(x[0] - x[1]/2)";
    expect(rateOf([4, 8].map((n) => errorOn(bent(unitSquare(n)), exact)))).toBeGreaterThan(3.4);
    const V = functionSpace(bent(roughBox("triangle", 4)), "Hermite");
    const u = interpolate(V, "1 + x[0] + 2*x[1]");
    new Constraints(V, [dirichlet(V, "boundary", 0)]).impose(u.values);
    const corner = [[0, 0.06 * Math.sin(1)]];
    expect(Math.hypot(...evaluate(expression("grad(u)", { u }), corner))).toBeLessThan(1e-12);
  });

  // Quadratic facets meet at slight angles. Were those corners, u = 0 would force grad u = 0 at every boundary vertex.
  test.for([
    { name: "disc", dimension: 2, divisions: [4, 8] },
    { name: "ball", dimension: 3, divisions: [2, 4] },
  ])("does not lock on a $name with zero data", ({ dimension, divisions }) => {
    const isRound = (x) => Math.hypot(...x) > 1 - 1e-9;
    const errors = divisions.map((n) =>
      errorOn(scramble(ballSector(dimension, n), 1), "(1 - x**2)*exp(x[0])", [isRound]),
    );
    expect(rateOf(errors)).toBeGreaterThan(3);
  });
});

test("a callback's derivatives along a side come from that side alone", () => {
  const V = functionSpace(roughBox("triangle", 3), "Argyris");
  const valuesOf = (value) => new Constraints(V, [dirichlet(V, "bottom", value)]).values;
  const expected = valuesOf("sin(x[0])");
  const differences = valuesOf(([x, y]) => (y === 0 ? Math.sin(x) : 5)).map((value, dof) => value - expected[dof]);
  expect(Math.hypot(...differences)).toBeLessThan(1e-9);
});
