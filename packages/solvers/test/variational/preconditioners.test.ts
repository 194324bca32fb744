import { dirichlet, errorNorm, field, functionSpace, mixedSpace, split } from "@weakform/assembly";
import { form, testFunction, testFunctions, trialFunction } from "@weakform/forms";
import { sparseMatrixFromRows } from "@weakform/linalg";
import { refine, unitSquare } from "@weakform/mesh";
import {
  amg,
  cg,
  direct,
  fieldSplit,
  fromForm,
  geometricMultigrid,
  gmres,
  minres,
  pMultigrid,
  schurComplement,
  solve,
  starPatches,
  twoLevelSchwarz,
  vanka,
  vertexStar,
} from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { distance, ELASTIC, POISSON, problem, rough, stokes } from "./problems.js";

/** The iterations of a solve, whose answer must be that of a factorisation. */
function iterations({ u, F, dirichlet }, preconditioner, method = cg) {
  const { linearIterations } = solve(F, u, { dirichlet, solver: method({ preconditioner, tolerance: 1e-9 }) });
  const iterated = u.values.slice();
  solve(F, u, { dirichlet, solver: direct() });
  expect(distance(iterated, u.values)).toBeLessThan(1e-6);
  return linearIterations;
}

function expectFlat(counts, most) {
  expect(Math.max(...counts), String(counts)).toBeLessThanOrEqual(most);
  expect(counts.at(-1), String(counts)).toBeLessThanOrEqual(1.2 * counts.at(-2) + 1);
}

test("star patches have the sizes that Marchena-Menendez and Kirby state", () => {
  const sizeOf = (cell, family) =>
    starPatches(functionSpace(rough(2, cell), family, 3), { interiorOnly: true }).map(({ length }) => length);
  expect([sizeOf("quadrilateral", "Serendipity"), sizeOf("quadrilateral", "Lagrange")]).toEqual([[9], [25]]);
  expect([sizeOf("hexahedron", "Serendipity"), sizeOf("hexahedron", "Lagrange")]).toEqual([[13], [125]]);
});

describe("iteration counts are flat", () => {
  test.each([
    ["triangle", "Lagrange", 2, POISSON],
    ["quadrilateral", "Serendipity", 4, POISSON],
    ["triangle", "RT", 2, "(inner(u, v) + div(u)*div(v) - x[1]*v[0])*dx"],
    ["quadrilateral", "N1curl", 1, "(inner(u, v) + inner(curl(u), curl(v)) - x[1]*v[0])*dx"],
  ])("in the mesh size: %s %s %d", (cell, family, degree, text) => {
    const problems = [2, 3].map((times) => problem(functionSpace(refine(rough(2, cell), times), family, degree), text));
    expectFlat(
      problems.map((given) => iterations(given, geometricMultigrid())),
      14,
    );
    expectFlat(
      problems.map((given) => iterations(given, twoLevelSchwarz())),
      40,
    );
  });

  test("in the degree", () => {
    const problems = [2, 4, 6].map((degree) =>
      problem(functionSpace(rough(4), "Lagrange", degree, { shape: [2] }), `${ELASTIC} - v[1]*dx`),
    );
    expectFlat(
      problems.map((given) => iterations(given, pMultigrid({ coarseSolver: amg() }))),
      14,
    );
    expectFlat(
      problems.map((given) => iterations(given, twoLevelSchwarz({ composition: "multiplicative" }))),
      14,
    );
  });

  test("on meshes that are not nested", () => {
    const meshes = [31, 15, 7, 3].map((n) => rough(n));
    const counts = [1, 0].map((level) =>
      iterations(
        problem(functionSpace(meshes[level], "Lagrange", 2), POISSON),
        geometricMultigrid({ meshes: meshes.slice(level + 1) }),
      ),
    );
    expectFlat(counts, 14);
  });

  test("for Stokes flow, by a Schur complement and by Vanka multigrid", () => {
    const counts = [1, 2].map((times) => {
      const { w, p, F, options } = stokes(refine(rough(3), times));
      const mass = form("p*q*dx", { p: trialFunction(p.space), q: testFunction(p.space) });
      const first = { field: "u", solver: geometricMultigrid() };
      const second = { field: "p", solver: fromForm(mass) };
      return [
        minres({ preconditioner: schurComplement({ first, second, factorisation: "diagonal", complement: "exact" }) }),
        gmres({ preconditioner: geometricMultigrid({ smoother: gmres({ iterations: 3, preconditioner: vanka() }) }) }),
      ].map((solver) => {
        w.values.fill(0);
        const { linearIterations } = solve(F, w, { ...options, solver });
        expect(errorNorm(p, "x[0] - 0.5")).toBeLessThan(1e-4);
        return linearIterations;
      });
    });
    expectFlat(
      counts.map(([schur]) => schur),
      70,
    );
    expectFlat(
      counts.map(([, monolithic]) => monolithic),
      15,
    );
  });
});

describe("on several copies of a space", () => {
  const V = functionSpace(refine(rough(3), 2), "Lagrange", 2);
  const W = mixedSpace([V, V]);
  const single = form("(u*v + 0.03*inner(grad(u), grad(v)))*dx", { u: trialFunction(V), v: testFunction(V) });

  test.each([
    geometricMultigrid(),
    pMultigrid(),
    twoLevelSchwarz(),
    fromForm(single, geometricMultigrid()),
    fieldSplit({
      blocks: ["0", "1"].map((name) => ({ field: name, solver: amg({ coarseSize: 30 }) })),
      composition: "multiplicative",
    }),
    fieldSplit({ blocks: [{ field: ["1", "0"], solver: pMultigrid() }] }),
  ])("$description solves the stages of Radau IIA", (preconditioner) => {
    const u = field(W);
    const [[a, b], [p, q]] = [split(u), testFunctions(W)];
    const text =
      "((a - 1)*p + (b - 1)*q + 0.1*inner(grad(5*a - b), grad(p))/12 + 0.1*inner(grad(3*a + b), grad(q))/4)*dx";
    const stages = { u, F: form(text, { a, b, p, q }), dirichlet: [dirichlet(W, "boundary", 0)] };
    expect(iterations(stages, preconditioner, gmres)).toBeLessThan(50);
  });
});

test("a preconditioner's form follows the time", () => {
  const space = functionSpace(rough(4), "Lagrange", 1);
  const same = form("(1 + t*x[0])*inner(grad(u), grad(v))*dx", { u: trialFunction(space), v: testFunction(space) });
  const { u, F, dirichlet } = problem(space, `(1 + t*x[0])*${POISSON}`);
  expect(solve(F, u, { dirichlet, time: 50, solver: cg({ preconditioner: fromForm(same) }) }).linearIterations).toBe(1);
});

test("preconditioners say what they lack", () => {
  const given = problem(functionSpace(unitSquare(2), "Lagrange", 1), POISSON);
  const other = functionSpace(given.space.mesh, "Lagrange", 2);
  const mass = form("u*v*dx", { u: trialFunction(other), v: testFunction(other) });
  expect(() => iterations(given, geometricMultigrid())).toThrow(/needs coarser meshes/);
  expect(() => iterations(given, vanka())).toThrow(/for mixed spaces/);
  expect(() => iterations(given, fromForm(mass))).toThrow(/lies in Lagrange 2, but its system/);
  expect(() => pMultigrid({ degrees: [1, 2] })).toThrow(/descending/);
  expect(() => vertexStar().setUp(sparseMatrixFromRows([[1]]))).toThrow(/needs the function space/);
});
