import { Constraints, dirichlet, errorNorm, field, functionSpace, norm } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { scramble, unitSquare } from "@weakform/mesh";
import { amg, cg, eigenmodes, solve } from "@weakform/solvers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { column, joinedSides, links } from "./links.js";

const LAPLACE = "inner(grad(u), grad(v))*dx";
const spaceOf = (n, options = {}) => functionSpace(scramble(unitSquare(n, options), 3), "Lagrange", 1);

function solved(V, text, conditions, options = {}) {
  const u = field(V);
  return { u, ...solve(form(text, { u, v: testFunction(V) }), u, { dirichlet: conditions, ...options }) };
}

test.each([
  ["factors", {}],
  ["multigrid", { solver: cg({ preconditioner: amg(), tolerance: 1e-12 }) }],
  ["no matrix", { matrixFree: true }],
])("sides that equations join are those of a periodic mesh, by %s", (_, options) => {
  const [V, P] = [spaceOf(30), spaceOf(30, { periodic: "x" })];
  for (const text of [`${LAPLACE} - 9*x[0]**3*v*dx`, `${LAPLACE} + (u**3 - 9*x[0]**3)*v*dx`]) {
    const tied = solved(V, text, [dirichlet(V, "bottom", 1), joinedSides(V, 30)], options);
    const periodic = solved(P, text, [dirichlet(P, "bottom", 1)], options);
    expect(norm(tied.u) / norm(periodic.u)).toBeCloseTo(1, 9);
    expect(tied.linearIterations).toBeLessThanOrEqual(1.5 * periodic.linearIterations);
  }
});

test("they have its modes and its null space", () => {
  const [V, P] = [spaceOf(8), spaceOf(8, { periodic: "x" })];
  const [found, expected] = [V, P].map((space) => {
    const scope = { u: trialFunction(space), v: testFunction(space) };
    const conditions = space === V ? [joinedSides(V, 8)] : [];
    return eigenmodes(form(`${LAPLACE} + u*v*dx`, scope), form("u*v*dx", scope), { dirichlet: conditions, count: 4 })
      .values;
  });
  for (const [k, value] of expected.entries()) expect(found[k] / value).toBeCloseTo(1, 9);
  expect(() => solved(V, LAPLACE, [joinedSides(V, 8, 2)])).toThrow("up to a constant");
  expect(
    errorNorm(solved(V, LAPLACE, [joinedSides(V, 8, 2)], { nullSpace: "constants" }).u, "2*x[0] - 1"),
  ).toBeLessThan(1e-12);
});

test("a chain of equations makes a floating electrode, which spreads a point charge", () => {
  const V = spaceOf(6);
  const right = column(V, 1, 6);
  const chain = links(
    V,
    right.slice(1).map((dof, k) => [
      [
        [dof, 1],
        [right[k], -1],
      ],
      0,
    ]),
  );
  const { u } = solved(V, `${LAPLACE} - 3*v*dP(at=[1, 0.5])`, [dirichlet(V, "left", 0), chain]);
  expect(errorNorm(u, "3*x[0]")).toBeLessThan(1e-12);
});

test("equations that contradict each other are refused", () => {
  const V = spaceOf(2);
  expect(() => new Constraints(V, [dirichlet(V, "bottom", 0), joinedSides(V, 2, 1)])).toThrow("contradict");
});

test("any equations hold after impose, which is a projection whose transpose is restrict", () => {
  const V = functionSpace(unitSquare(2), "Lagrange", 1, { shape: [2] });
  const weight = fc.integer({ min: 1, max: 9 }).map((k) => (k % 2 ? k / 4 : -k / 4));
  const terms = fc.uniqueArray(fc.tuple(fc.nat(V.dofCount - 1), weight), {
    minLength: 1,
    maxLength: 4,
    selector: ([dof]) => dof,
  });
  const wall = dirichlet(V, "bottom", 0, { component: "normal" });
  const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
  fc.assert(
    fc.property(fc.array(terms, { maxLength: 10 }), (rows) => {
      const known = field(V).values.map((_, k) => Math.sin(k));
      new Constraints(V, [wall]).impose(known);
      const sumIn = (vector, row) => row.reduce((sum, [dof, factor]) => sum + factor * vector[dof], 0);
      const constraints = new Constraints(V, [
        wall,
        links(
          V,
          rows.map((row) => [row, sumIn(known, row)]),
        ),
      ]);
      const [x, y] = [3, 5].map((seed) => known.map((_, k) => Math.cos(seed * k * k)));
      const [imposed, cleared, restricted, kept] = [x.slice(), x.slice(), y.slice(), known.slice()];
      for (const vector of [imposed, kept]) constraints.impose(vector);
      constraints.clear(cleared);
      constraints.restrict(restricted);
      for (const row of rows) expect(sumIn(imposed, row)).toBeCloseTo(sumIn(known, row), 9);
      for (const [k, value] of known.entries()) expect(kept[k]).toBeCloseTo(value, 9);
      expect(dot(cleared, y)).toBeCloseTo(dot(x, restricted), 9);
    }),
  );
});
