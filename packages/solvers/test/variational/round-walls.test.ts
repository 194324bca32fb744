import {
  assembleScalar,
  dirichlet,
  errorNorm,
  field,
  functionSpace,
  mixedSpace,
  norm,
  split,
} from "@weakform/assembly";
import { form, testFunction, testFunctions } from "@weakform/forms";
import { annulus, ball, mapMesh, unitSquare } from "@weakform/mesh";
import { triangulate } from "@weakform/mesh/polygon";
import { onWarning } from "@weakform/runtime";
import { amg, cg, solve } from "@weakform/solvers";
import { afterEach, beforeEach, describe, expect, test } from "vitest";

const STRAIN = "(2*inner(sym(grad(u)), sym(grad(v))) + div(u)*div(v))*dx";
const SLIP = { component: "normal" };
const ROTATION = "as_vector([-x[1], x[0]])";
/** The disc's displacement under the load (0, -1): it has no normal part and no shear stress at the wall. */
const SAG = "as_vector([x[0]*x[1]/4, (x[1]**2 - x[0]**2 - 1)/8])";

const graded = (degree) =>
  triangulate({ boundary: { center: [0, 0], radius: 1 } }, { size: ([x]) => 0.2 + 0.1 * x, degree });

function solved(mesh, degree, terms, options = {}, conditions = (V) => [dirichlet(V, "boundary", 0, SLIP)]) {
  const V = functionSpace(mesh, "Lagrange", degree, { shape: [mesh.dimension] });
  const [u, v] = [field(V), testFunction(V)];
  solve(form(`${STRAIN} + ${terms}`, { u, v }), u, { ...options, dirichlet: conditions(V) });
  return u;
}

let warnings = [];
let stop = () => {};
beforeEach(() => {
  warnings = [];
  stop = onWarning((message) => warnings.push(message));
});
afterEach(() => stop());

describe("a rotation that only the mesh's errors hold", () => {
  test.each([
    ["straight", 2, () => graded(1)],
    ["curved", 2, () => graded(2)],
    ["curved", 1, () => annulus(1, 2, [24, 4], { degree: 2 })],
  ])("is refused on %s cells at degree %i", (_, degree, mesh) => {
    expect(() => solved(mesh(), degree, "v[1]*dx")).toThrow(/curved slip wall.*nullSpace: "rigidMotions"/);
  });

  test("is warned of where the wall might be oval, or friction is slight", () => {
    solved(ball(2, { degree: 1 }), 1, "v[1]*dx");
    solved(graded(1), 2, "v[1]*dx + 1e-3*inner(u, v)*ds");
    expect(warnings).toEqual([expect.stringMatching(/false rotation/), expect.stringMatching(/false rotation/)]);
  });

  test("is not reported if the shape, friction or a pin holds it", () => {
    solved(
      mapMesh(graded(2), ([x, y]) => [1.02 * x, y]),
      2,
      "v[1]*dx",
    );
    solved(graded(2), 2, "v[1]*dx + 0.01*inner(u, v)*ds");
    solved(graded(1), 2, "v[1]*dx", {}, (V) => [
      dirichlet(V, "boundary", 0, SLIP),
      dirichlet(V, ([x]) => x > 1 - 1e-9, 0, { component: 1 }),
    ]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ["by kind", { nullSpace: "rigidMotions" }],
    ["in a list", { nullSpace: [ROTATION] }],
    ["under multigrid", { nullSpace: "rigidMotions", solver: cg({ preconditioner: amg() }) }],
    ["without a matrix", { nullSpace: "rigidMotions", matrixFree: true, solver: cg() }],
  ])("can be declared %s", (_, options) => {
    const u = solved(graded(2), 2, "v[1]*dx", options);
    expect(errorNorm(u, SAG)).toBeLessThan(1e-4);
    expect(Math.abs(assembleScalar(form("dot(u, n)*ds", { u })))).toBeLessThan(1e-9);
    expect(warnings).toEqual([]);
  });

  test("is declared in vain under a torque, with friction, or beside a motion that is held", () => {
    const nullSpace = "rigidMotions";
    expect(() => solved(graded(2), 2, `dot(${ROTATION}, v)*dx`, { nullSpace })).toThrow(/no solution/);
    expect(() => solved(graded(2), 2, "v[1]*dx + 0.01*inner(u, v)*ds", { nullSpace })).toThrow(/is not one/);
    expect(() => solved(graded(2), 2, "v[1]*dx", { nullSpace: [ROTATION, [1, 0]] })).toThrow(/is not one/);
  });

  test("can be declared beside the constant of a pressure", () => {
    const mesh = ball(2, { degree: 2 });
    const W = mixedSpace({
      u: functionSpace(mesh, "Lagrange", 2, { shape: [3] }),
      p: functionSpace(mesh, "Lagrange", 1),
    });
    const w = field(W);
    const [[u, p], [v, q]] = [split(w), testFunctions(W)];
    const F = form("(2*inner(sym(grad(u)), grad(v)) - p*div(v) - q*div(u) + v[1])*dx", { u, p, v, q });
    const conditions = [dirichlet(W.sub("u"), "boundary", 0, SLIP)];
    expect(() => solve(F, w, { dirichlet: conditions, nullSpace: { p: "constants" } })).toThrow(/u: "rigidMotions"/);
    solve(F, w, { dirichlet: conditions, nullSpace: { u: "rigidMotions", p: "constants" } });
    expect(norm(u)).toBeLessThan(2e-3);
    expect(errorNorm(p, "-x[1]")).toBeLessThan(0.05);
  });
});

test("rigidMotions keeps the translation that a roller leaves free", () => {
  const u = solved(unitSquare(2), 1, "-8/3*v[0]*ds('right')", { nullSpace: "rigidMotions" }, (V) => [
    dirichlet(V, "left", 0, SLIP),
  ]);
  expect(errorNorm(u, ["x[0]", "(0.5 - x[1])/3"])).toBeLessThan(1e-12);
});

test.each([
  ["slides", "v[1]*dx", () => []],
  ["lifts off", "-v[1]*dx", (V) => [dirichlet(V, "left", 0, SLIP)]],
])("a body in contact that %s is not told to declare a null space", (_, load, conditions) => {
  const attempt = () => solved(unitSquare(2), 1, load, { bounds: [[null, "-x[1]"], null] }, conditions);
  expect(attempt).toThrow(/^(?!.*nullSpace).*contact stops no sliding.*lifts it off/);
});

test("the p-Laplacian at zero is said to have no slope", () => {
  const V = functionSpace(unitSquare(2), "Lagrange", 1);
  const [u, v] = [field(V), testFunction(V)];
  const F = form("(sqrt(inner(grad(u), grad(u)))*inner(grad(u), grad(v)) - v)*dx", { u, v });
  expect(() => solve(F, u, { dirichlet: [dirichlet(V, "boundary", 0)] })).toThrow(
    /singular: at the present state.*guess/,
  );
});
