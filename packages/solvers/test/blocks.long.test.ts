import {
  assembleMatrix,
  Constraints,
  dirichlet,
  field,
  functionSpace,
  interpolate,
  interpolationMatrix,
  MatrixFreeOperator,
  mixedSpace,
} from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { factorise, galerkinProduct, sparseTranspose } from "@weakform/linalg";
import { blockMesh, mapMesh, perturb, scramble, unitCube, unitSquare } from "@weakform/mesh";
import {
  additive,
  amg,
  bicgstab,
  cg,
  chebyshev,
  direct,
  gmres,
  jacobi,
  macroCorrection,
  multiplicative,
  neumannNeumann,
  solve,
  solverContext,
  substructuring,
  twoLevelJacobi,
} from "@weakform/solvers";
import { expect, test } from "vitest";

const grid = (d, n) => (d === 2 ? unitSquare(n, { cell: "quadrilateral" }) : unitCube(n, { cell: "hexahedron" }));
const distorted = (d, n, k) => blockMesh(scramble(perturb(grid(d, n)), 1), k);
const LAPLACE = "inner(grad(u), grad(v))*dx";
const tolerance = 1e-11;
const SOLVERS = {
  "two-level Jacobi": gmres({ tolerance, preconditioner: twoLevelJacobi() }),
  "Neumann-Neumann": substructuring({ solver: gmres({ tolerance, preconditioner: neumannNeumann() }) }),
};

function difference(actual, expected) {
  const size = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return expected.reduce((most, value, k) => Math.max(most, Math.abs(value - actual[k])), 0) / size;
}

function solution(V, text, options) {
  const u = field(V);
  const c = interpolate(functionSpace(V.mesh, "DG", 0), "1.25 + 0.75*sin(900*x[0]*x[1])");
  const report = solve(form(text, { u, v: testFunction(V), c }), u, options);
  return { values: u.values, ...report };
}

const held = (V, value = "x[1]") => ({ dirichlet: [dirichlet(V, "left", value)] });
const PROBLEMS = {
  "a rough coefficient and a Robin side": () => {
    const V = functionSpace(distorted(2, 3, 3), "Lagrange", 2);
    return [V, `c*${LAPLACE} + u*v*ds("right") - v*dx`, held(V)];
  },
  "a nonlinear problem": () => {
    const V = functionSpace(distorted(2, 2, 3), "Lagrange", 1);
    return [V, `(1 + u**2)*${LAPLACE} - 3*v*dx`, held(V)];
  },
  "elasticity in 3D": () => {
    const V = functionSpace(blockMesh(scramble(grid(3, 2)), 2), "Lagrange", 1, { shape: [3] });
    return [V, "(inner(sym(grad(u)), grad(v)) + div(u)*div(v) - v[2])*dx", held(V, [0, 0, 0])];
  },
  "two coupled fields": () => {
    const mesh = distorted(2, 2, 3);
    const V = mixedSpace([functionSpace(mesh, "Lagrange", 2), functionSpace(mesh, "Lagrange", 1)]);
    return [V, `${LAPLACE} + ((u[1] - u[0])*v[1] - v[0])*dx`, held(V.sub(0))];
  },
  "a pure Neumann problem": () => {
    const V = functionSpace(distorted(2, 3, 4), "Lagrange", 1);
    return [V, `${LAPLACE} - (x[0] - 0.5)*v*dx`, { nullSpace: "constants" }];
  },
  "no interior unknowns": () => {
    const V = functionSpace(distorted(2, 3, 1), "Lagrange", 1);
    return [V, `${LAPLACE} - v*dx`, held(V)];
  },
};

test.each(Object.keys(PROBLEMS))("without a matrix, %s has the direct solution", (name) => {
  const [V, text, options] = PROBLEMS[name]();
  const expected = solution(V, text, { ...options, solver: direct() }).values;
  for (const solver of Object.values(SOLVERS)) {
    expect(difference(solution(V, text, { ...options, solver, matrixFree: true }).values, expected)).toBeLessThan(1e-8);
  }
});

test("the recipes compose with others, and take matrices too", () => {
  const [V, text, options] = PROBLEMS["a rough coefficient and a Robin side"]();
  const expected = solution(V, text, options).values;
  const smoother = chebyshev({ iterations: 3, preconditioner: jacobi() });
  const cycle = multiplicative([smoother, macroCorrection({ solver: amg() })], { symmetric: true });
  const onSides = cg({ tolerance, preconditioner: additive([jacobi(), macroCorrection()]) });
  for (const solver of [cg({ tolerance, preconditioner: cycle }), substructuring({ solver: onSides })]) {
    for (const matrixFree of [true, false]) {
      expect(difference(solution(V, text, { ...options, solver, matrixFree }).values, expected)).toBeLessThan(1e-8);
    }
  }
});

test("substructuring solves Stokes flow", () => {
  const mesh = distorted(2, 2, 2);
  const W = mixedSpace([functionSpace(mesh, "Lagrange", 2, { shape: [2] }), functionSpace(mesh, "Lagrange", 1)]);
  const text = "(inner(grad(u[:2]), grad(v[:2])) - u[2]*div(v[:2]) - v[2]*div(u[:2]) - x[0]*v[1])*dx";
  const options = held(W.sub(0), [0, 0]);
  const solver = substructuring({ solver: gmres({ tolerance, restart: 200 }) });
  const { values } = solution(W, text, { ...options, solver, matrixFree: true });
  expect(difference(values, solution(W, text, options).values)).toBeLessThan(1e-8);
});

test.each([
  [2, "Lagrange", 3, "jump(grad(u), n)*jump(grad(v), n)*dS"],
  [2, "Bernstein", 3, "u*v*ds"],
  [3, "Lagrange", 1, "u.dx(0)*v*dx"],
])("in %iD, for %s %i, the correction is that of the assembled transfer", (d, family, degree, term) => {
  const mesh = distorted(d, 3, 2);
  const V = functionSpace(mesh, family, degree);
  const a = form(`${LAPLACE} + ${term}`, { u: trialFunction(V), v: testFunction(V) });
  const coarse = functionSpace(mesh.macro, "Lagrange", 1);
  const prolongation = interpolationMatrix(coarse, V);
  const x = new Float64Array(V.dofCount).map((_, k) => Math.cos(k));
  const ours = new Float64Array(V.dofCount);
  macroCorrection()
    .setUp(new MatrixFreeOperator(a, held(V)), solverContext(V))
    .apply(x, ours);
  const constraints = new Constraints(coarse, held(coarse, 0).dirichlet);
  const [matrix, load] = [galerkinProduct(assembleMatrix(a), prolongation), sparseTranspose(prolongation).multiply(x)];
  constraints.eliminate(matrix, load);
  const expected = prolongation.multiply(factorise(matrix).solve(load));
  expect(difference(ours, expected)).toBeLessThan(1e-11);
});

function iterations(macro, k, solver) {
  const V = functionSpace(blockMesh(macro, k), "Lagrange", 1);
  const a = form(LAPLACE, { u: trialFunction(V), v: testFunction(V) });
  const operator = new MatrixFreeOperator(a, { dirichlet: [dirichlet(V, "boundary", 0)] });
  const load = new Float64Array(V.dofCount).map((_, dof) => Math.cos(dof * dof));
  const result = solver.setUp(operator, solverContext(V)).solve(load);
  expect(result.residual).toBeLessThan(1e-6);
  return result.iterations;
}

test("the coarse level bounds the iterations, whatever the units", () => {
  const neumann = (options) => substructuring({ solver: cg({ preconditioner: neumannNeumann(options) }) });
  for (const solver of [cg({ preconditioner: twoLevelJacobi() }), neumann()]) {
    const [few, many] = [8, 16].map((n) => iterations(grid(2, n), 4, solver));
    expect(many).toBeLessThan(1.3 * few);
    const tiny = mapMesh(grid(2, 8), (x) => [2 ** -20 * x[0], 2 ** -20 * x[1]]);
    expect(iterations(tiny, 4, solver)).toBe(few);
  }
  const [few, many] = [6, 12].map((n) => iterations(grid(2, n), 4, neumann({ coarseSolver: false })));
  expect(many).toBeGreaterThan(1.5 * few);
});

test("misuse is explained", () => {
  const V = functionSpace(distorted(2, 2, 2), "Lagrange", 1);
  const attempt =
    (space, solver, matrixFree, more = "") =>
    () =>
      solution(space, `${LAPLACE} + (u - 1)*v*dx${more}`, { solver, matrixFree });
  const plain = functionSpace(grid(2, 2), "Lagrange", 1);
  expect(attempt(plain, SOLVERS["two-level Jacobi"], true)).toThrow("on a mesh from blockMesh(macro, k)");
  expect(attempt(V, bicgstab({ preconditioner: neumannNeumann() }), true)).toThrow("Use it as substructuring(");
  expect(attempt(V, substructuring(), false)).toThrow("Solve with { matrixFree: true }");
  expect(attempt(V, substructuring(), true, " + avg(u)*avg(v)*dS")).toThrow("cannot divide integrals over dS");
  expect(() => twoLevelJacobi({ sweep: 2 })).toThrow('Did you mean "sweeps"');
  expect(() => neumannNeumann({ shift: 0 })).toThrow("as shift, but got 0");
});
