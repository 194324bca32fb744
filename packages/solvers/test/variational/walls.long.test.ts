import {
  assembleScalar,
  assembleSystem,
  dirichlet,
  errorNorm,
  evaluate,
  field,
  functionSpace,
  mixedSpace,
  norm,
  split,
} from "@weakform/assembly";
import { expression, form, testFunction, testFunctions, trialFunction } from "@weakform/forms";
import { factorise } from "@weakform/linalg";
import { ball, disc, mapMesh, perturb, scramble, unitSquare } from "@weakform/mesh";
import { amg, cg, eigenmodes, fromForm, gmres, pMultigrid, solve } from "@weakform/solvers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ELASTIC, rough } from "./problems.js";

/** The rows of a rotation, by Euler's angles. */
function rotation(dimension, [a, b]) {
  const [c, s, C, S] = [Math.cos(a), Math.sin(a), Math.cos(b), Math.sin(b)];
  if (dimension === 2)
    return [
      [c, -s],
      [s, c],
    ];
  return [
    [c, -s * C, s * S],
    [s, c * C, -c * S],
    [0, S, C],
  ];
}

const turned = (mesh, R) => mapMesh(mesh, (x) => R.map((row) => row.reduce((sum, entry, k) => sum + entry * x[k], 0)));
const vectors = (mesh, degree, family = "Lagrange") => functionSpace(mesh, family, degree, { shape: [mesh.dimension] });
const slip = (V, region, value = 0) => dirichlet(V, region, value, { component: "normal" });
const angles = fc.tuple(fc.double({ min: 0, max: 6.3, noNaN: true }), fc.double({ min: 0, max: 6.3, noNaN: true }));

describe.each([
  ["triangle", 1, "Lagrange"],
  ["triangle", 3, "Bernstein"],
  ["quadrilateral", 2, "Lagrange"],
  ["tetrahedron", 2, "Lagrange"],
  ["hexahedron", 1, "Lagrange"],
])("a turned box of %ss, degree %i, %s", (cell, degree, family) => {
  const box = rough(2, cell);

  test("passes the patch test with normal values on all sides, edges and corners", () => {
    fc.assert(
      fc.property(angles, (turn) => {
        const R = rotation(box.dimension, turn);
        const V = vectors(turned(box, R), degree, family);
        const D = R.map((_, i) => R.map((_, j) => (i === j ? 0.1 * (i + 1) : 0)));
        const exact = expression("as_matrix(R)*as_matrix(D)*as_matrix(R).T*x", { R, D }, V.mesh);
        for (const value of [exact, expression("dot(exact, n)", { exact })]) {
          const u = field(V);
          solve(form(ELASTIC, { u, v: testFunction(V) }), u, { dirichlet: [slip(V, "boundary", value)] });
          expect(errorNorm(u, exact)).toBeLessThan(1e-12);
        }
      }),
      { numRuns: 3 },
    );
  });

  test("passes it with tangential values and a normal load", () => {
    const R = rotation(box.dimension, [0.4, 1.1]);
    const V = vectors(turned(box, R), degree, family);
    const exact = expression("0.3*x + x[0]*Identity(d)[1, :]", { d: box.dimension }, V.mesh);
    const u = field(V);
    const load = "dot(n, (2*sym(grad(w)) + 1.5*div(w)*Identity(d))*n)*dot(n, v)*ds";
    const F = form(`${ELASTIC} - ${load}`, { u, v: testFunction(V), w: exact, d: box.dimension });
    solve(F, u, { dirichlet: [dirichlet(V, "boundary", exact, { component: "tangential" })] });
    expect(errorNorm(u, exact)).toBeLessThan(1e-12);
  });
});

/** Flow with friction in the unit disc or ball. It slides along the wall, under the exact solution's shear. */
function roundFlow(mesh, regions = ["boundary"], pressure = 0) {
  const W = mixedSpace({ u: vectors(mesh, 2), p: functionSpace(mesh, "Lagrange", 1) });
  const w = field(W);
  const [[u, p], [v, q]] = [split(w), testFunctions(W)];
  const swirl =
    mesh.dimension === 2 ? "as_vector([-x[1], x[0]])*(1 + dot(x, x))" : "as_vector([-x[1], x[0], 0])*(1 + x[2])";
  const exact = expression(swirl, {}, mesh);
  const F = form(
    "(inner(u - w, v) + inner(grad(u), grad(v)) + inner(div(grad(w)), v) - (p - P)*div(v) - q*div(u))*dx - dot(grad(w)*n, v)*ds",
    { u, p, v, q, w: exact, P: pressure },
  );
  solve(F, w, { dirichlet: regions.map((region) => slip(W.sub("u"), region)), nullSpace: { p: "constants" } });
  return { u, error: errorNorm(u, exact) / norm(u), leak: assembleScalar(form("dot(u, n)*ds", { u })) };
}

/** Moves the vertices along the wall too, so that no symmetry helps. */
function uneven(mesh, degree) {
  const twist = ([x, y, z]) => {
    const angle = 0.3 * x + 0.2 * (z ?? y);
    const plane = [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
    return z === undefined ? plane : [...plane, z];
  };
  return scramble(mapMesh(mesh, twist, { degree }), 2);
}

// The orders are 2 with straight sides and 2.5 with curved ones, whose normals alternate about the true one by h².
test.each([
  ["a polygon", (n) => uneven(disc(n, { degree: 1 }), 1), 4, 1.8],
  ["a curved disc", (n) => uneven(disc(n, { degree: 2 }), 2), 4, 2.4],
  ["a polyhedron", (n) => uneven(ball(n, { degree: 1 }), 1), 2, 1.8],
  ["a curved ball", (n) => uneven(ball(n, { degree: 2 }), 2), 2, 2.4],
])("slip in %s neither locks nor leaks", (_, meshOf, n, rate) => {
  const [coarse, fine] = [n, 2 * n].map((count) => roundFlow(meshOf(count)));
  expect(fine.error).toBeLessThan(0.03);
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(rate);
  expect(Math.abs(fine.leak)).toBeLessThan(1e-12);
});

test.each([1, 2])("a large constant pressure drives no flow along a wall of degree %i", (degree) => {
  const mesh = uneven(ball(2, { degree }), degree);
  expect(roundFlow(mesh, ["boundary"], 1e5).error).toBeCloseTo(roundFlow(mesh).error, 8);
});

test("a round wall in two conditions has no corner between them", () => {
  const mesh = uneven(disc(4, { degree: 1 }), 1);
  expect(roundFlow(mesh, [([, y]) => y > -0.3, ([, y]) => y < 0.3]).error).toBeCloseTo(roundFlow(mesh).error, 12);
});

test("a kink of 30 degrees between flat sides is a corner", () => {
  const mesh = mapMesh(unitSquare(8), ([x, y]) => [x, y + Math.max(0, x - 0.5) * Math.tan(Math.PI / 6)]);
  const V = vectors(mesh, 1);
  const u = field(V);
  solve(form("inner(u - as_vector([1, 0]), v)*dx", { u, v: testFunction(V) }), u, { dirichlet: [slip(V, "bottom")] });
  expect(Math.hypot(...evaluate(u, [0.5, 0]))).toBeLessThan(1e-14);
  expect(Math.hypot(...evaluate(u, [0.75, 0.25 * Math.tan(Math.PI / 6)]))).toBeGreaterThan(0.5);
});

describe("a sliding block gives what it gives along the axes", () => {
  const LOAD = "dot(x, x)*dot(n, v)*ds('top')";
  function block(R, n = 4, degree = 2) {
    const V = vectors(turned(unitSquare(n), R), degree);
    const isUpright = R[0][0] === 1;
    const conditions = isUpright
      ? ["left", "bottom"].map((side, component) => dirichlet(V, side, 0, { component }))
      : [slip(V, ["left", "bottom"])];
    return { V, conditions, scope: { u: trialFunction(V), v: testFunction(V) } };
  }
  const [upright, inclined] = [0, 0.7].map((angle) => rotation(2, [angle, 0]));
  function solved(R, optionsFor = () => ({}), n = 4, more = "") {
    const { V, conditions, scope } = block(R, n);
    const u = field(V);
    const F = form(`${ELASTIC} + ${LOAD}${more}`, { ...scope, u });
    const report = solve(F, u, { dirichlet: conditions, ...optionsFor(form(ELASTIC, scope)) });
    return { size: norm(u), ...report };
  }

  test.each([
    ["factors", () => ({})],
    ["p-multigrid", () => ({ solver: cg({ preconditioner: pMultigrid(), tolerance: 1e-12 }) })],
    ["no matrix", () => ({ matrixFree: true })],
  ])("by %s", (_, options) => {
    for (const more of ["", " + dot(u, u)*dot(u, v)*dx"]) {
      expect(solved(inclined, options, 4, more).size / solved(upright, undefined, 4, more).size).toBeCloseTo(1, 9);
    }
  });

  test("by the matrix of assembleSystem", () => {
    const { V, conditions, scope } = block(inclined);
    const { matrix, vector } = assembleSystem(form(ELASTIC, scope), form(`-(${LOAD})`, scope), {
      dirichlet: conditions,
    });
    expect(norm(field(V, { values: factorise(matrix).solve(vector) })) / solved(upright).size).toBeCloseTo(1, 11);
  });

  test("with a preconditioner from a form, which is tied alike", () => {
    const options = (a) => ({ matrixFree: true, solver: gmres({ preconditioner: fromForm(a) }) });
    expect(solved(inclined, options).linearIterations).toBeLessThanOrEqual(
      solved(upright, options).linearIterations + 1,
    );
  });

  test("in about as many multigrid iterations", () => {
    const options = () => ({ solver: cg({ preconditioner: amg() }) });
    for (const n of [16, 48]) {
      const [along, across] = [upright, inclined].map((R) => solved(R, options, n).linearIterations);
      expect(across).toBeLessThanOrEqual(1.3 * along);
    }
  });

  test("in its modes", () => {
    const [expected, found] = [upright, inclined].map((R) => {
      const { conditions, scope } = block(R);
      return eigenmodes(form(ELASTIC, scope), form("inner(u, v)*dx", scope), { dirichlet: conditions, count: 4 })
        .values;
    });
    for (const [k, value] of expected.entries()) expect(found[k] / value).toBeCloseTo(1, 9);
  });
});

test("a body that can slide along its one wall is refused", () => {
  const V = vectors(turned(unitSquare(4), rotation(2, [0.3, 0])), 1);
  for (const solver of [undefined, cg()]) {
    const u = field(V, { name: "u" });
    const F = form(`${ELASTIC} + dot(n, v)*ds("top")`, { u, v: testFunction(V) });
    expect(() => solve(F, u, { dirichlet: [slip(V, "bottom")], solver })).toThrow("u can move freely");
  }
});

test("a later condition wins the nodes that it shares with a wall, and so does a later wall", () => {
  const V = vectors(turned(unitSquare(2), rotation(2, [Math.atan2(3, 4), 0])), 1);
  const atOrigin = (conditions) => {
    const u = field(V);
    solve(form("inner(u, v)*dx", { u, v: testFunction(V) }), u, { dirichlet: conditions });
    const [x, y] = evaluate(u, [0, 0]);
    return { normal: 0.6 * x - 0.8 * y, x };
  };
  const [wall, side] = [slip(V, "bottom"), dirichlet(V, "left", [1, 0])];
  expect(atOrigin([wall, side])).toEqual({ normal: expect.closeTo(0.6, 12), x: expect.closeTo(1, 12) });
  expect(atOrigin([side, wall]).normal).toBeCloseTo(0, 12);
});

test("a normal value on H(div) is the flux, and a JavaScript function gives a normal value", () => {
  const mesh = perturb(unitSquare(3), 0.1);
  for (const [V, value] of [
    [functionSpace(mesh, "RT", 1), "2 + x[0]"],
    [vectors(mesh, 2), ([x]) => 2 + x],
  ]) {
    const u = field(V);
    solve(form("inner(u, v)*dx", { u, v: testFunction(V) }), u, { dirichlet: [slip(V, "boundary", value)] });
    expect(assembleScalar(form("dot(u, n)*ds", { u }))).toBeCloseTo(10, 12);
  }
});

test("what has no normal part is refused, and so is a bound that a wall would break", () => {
  const mesh = turned(unitSquare(2), rotation(2, [0.3, 0]));
  const V = vectors(mesh, 1);
  mesh.defineRegion("all", 1, () => true);
  expect(() => slip(functionSpace(mesh, "Lagrange", 1), "left")).toThrow("needs one vector field with 2 components");
  expect(() => slip(functionSpace(mesh, "N1curl", 1), "left")).toThrow("cannot be fixed alone");
  expect(() => slip(V, "all")).toThrow("needs facets of the boundary");
  expect(() => dirichlet(V, "left", 0, { component: "nromal" })).toThrow('"normal"');
  const u = field(V);
  const F = form("inner(u - as_vector([1, 1]), v)*dx", { u, v: testFunction(V) });
  expect(() => solve(F, u, { dirichlet: [slip(V, "bottom")], bounds: [null, 0.5] })).toThrow(
    "A bound cannot act there",
  );
  solve(F, u, { dirichlet: [slip(V, "bottom")], bounds: [null, 5] });
});
