import { dirichlet, field, functionSpace, interpolate, norm } from "@weakform/assembly";
import { form, testFunction } from "@weakform/forms";
import { mapMesh, unitSquare } from "@weakform/mesh";
import { cg, gmres } from "@weakform/solvers";
import {
  backwardEuler,
  bdf,
  dirk,
  gaussLegendre,
  radauIIA,
  rk4,
  stagePreconditioner,
  timeStepper,
} from "@weakform/time";
import { describe, expect, test } from "vitest";
import { joinedSides } from "../../solvers/test/variational/links.js";

describe.each([
  ["radauIIA(2)", { scheme: radauIIA(2) }],
  ["gaussLegendre(2)", { scheme: gaussLegendre(2) }],
  ["dirk(2)", { scheme: dirk(2) }],
  ["bdf(2)", { scheme: bdf(2) }],
  ["rk4()", { scheme: rk4() }],
  [
    "stages without a matrix",
    { matrixFree: true, solver: gmres({ preconditioner: stagePreconditioner(), tolerance: 1e-12 }) },
  ],
])("%s", (_, options) => {
  function stepped(V, text, conditions) {
    const u = field(V);
    timeStepper(form(text, { u, v: testFunction(V) }), u, { step: 0.05, dirichlet: conditions, ...options }).advanceTo(
      0.2,
    );
    return norm(u);
  }

  test.each(["Dt(u)", "Dt(u) + dot(u, u)*u", "Dt(u, 2)"])(
    "moves an inclined wall as it moves an upright one: %s",
    (inertia) => {
      const text = `(inner(${inertia} - x, v) + 0.01*inner(grad(u), grad(v)))*dx`;
      const upright = functionSpace(unitSquare(3), "Lagrange", 1, { shape: [2] });
      const mesh = mapMesh(unitSquare(3), ([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
      const inclined = functionSpace(mesh, "Lagrange", 1, { shape: [2] });
      const expected = stepped(upright, text, [dirichlet(upright, "bottom", "-t**3", { component: 1 })]);
      expect(
        stepped(inclined, text, [dirichlet(inclined, "bottom", "t**3", { component: "normal" })]) / expected,
      ).toBeCloseTo(1, 9);
    },
  );

  test("steps sides that equations join as those of a periodic mesh", () => {
    const text = "((Dt(u) - x[0]**2)*v + 0.01*inner(grad(u), grad(v)))*dx";
    const [V, P] = [{}, { periodic: "x" }].map((kind) => functionSpace(unitSquare(4, kind), "Lagrange", 1));
    expect(stepped(V, text, [joinedSides(V, 4)]) / stepped(P, text, [])).toBeCloseTo(1, 9);
  });
});

test("a wall that the mesh turns within a step is refused", () => {
  const V = functionSpace(unitSquare(2), "Lagrange", 1, { shape: [2] });
  const { coordinates } = V.mesh;
  const start = coordinates.slice();
  const update = (t) => coordinates.set(start.map((value, k) => (k % 2 ? value + t * start[k - 1] : value)));
  const u = field(V);
  const F = form("inner(Dt(u) - x, v)*dx", { u, v: testFunction(V) });
  const conditions = [dirichlet(V, "bottom", 0, { component: "normal" })];
  expect(() => timeStepper(F, u, { step: 0.1, update, dirichlet: conditions }).advance()).toThrow("turns a boundary");
});

test("a step whose solution is not unique is refused under an iteration too", () => {
  const V = functionSpace(unitSquare(3), "N1curl", 1);
  const u = interpolate(V, "as_vector([-x[1]**2, x[0]])");
  const F = form("inner(curl(Dt(u) + u), curl(v))*dx", { u, v: testFunction(V) });
  expect(() => timeStepper(F, u, { step: 0.1, scheme: backwardEuler(), solver: cg() }).advance()).toThrow(
    "leaves gradients free",
  );
});
