import { afterAll, beforeEach, expect, test } from "vitest";
import * as weakform from "weakform";

const { dirichlet, errorNorm, field, form, functionSpace, solve, split, testFunction } = weakform;
const CAUSE = "joined by a rotation or a reflection";
const ELASTICITY = "(2*inner(sym(grad(u)), grad(v)) + lame*div(u)*div(v))*dx";

let warnings = [];
afterAll(weakform.onWarning((message) => warnings.push(message)));
beforeEach(() => {
  warnings = [];
});
const doubts = () => warnings.filter((message) => message.includes("part across the axis"));

/** A sector of a tube, between the radii 1 and 2. Its ends are "bottom" and "top". */
function tube({ angle = 0.5, length = 1, cell = "hexahedron" } = {}) {
  const box = weakform.box([1, 0, 0], [2, angle, length], [4, 2, 2], { cell, periodic: "y" });
  return weakform.mapMesh(box, ([r, turn, z]) => [r * Math.cos(turn), r * Math.sin(turn), z], { degree: 2 });
}
const vectorsOn = (mesh) => functionSpace(mesh, "Lagrange", 2, { shape: [3] });
const isEnd = (z) => (x) => Math.abs(x[2] - z) < 1e-9;

/** The tube is sheared along its axis. */
function sheared(mesh) {
  const V = vectorsOn(mesh);
  const [u, v, exact] = [field(V), testFunction(V), [0, 0, "ln(x[0]**2 + x[1]**2)"]];
  return { u, exact, equation: form(ELASTICITY, { u, v, lame: 1 }), dirichlet: [dirichlet(V, "boundary", exact)] };
}

test.each(["hexahedron", "tetrahedron"])("a sector of %s cells is sheared along its axis", (cell) => {
  const { u, exact, equation, dirichlet } = sheared(tube({ cell }));
  solve(equation, u, { dirichlet });
  expect(errorNorm(u, exact)).toBeLessThan(3e-4);
  u.values.fill(0);
  new weakform.VariationalSolver(equation, u, { dirichlet }).solve();
  expect(errorNorm(u, exact)).toBeLessThan(3e-4);
  // The error of the discretisation has a small part across the axis.
  expect(doubts()).toHaveLength(2);
  expect(() => weakform.assembleVector(equation)).toThrow(CAUSE);
});

test("the reaction of a sheared sector is its share of the tube's", () => {
  const { u, exact, equation } = sheared(tube());
  const [inner, outer] = ["left", "right"].map((side) => dirichlet(u.space, side, exact));
  solve(equation, u, { dirichlet: [inner, outer, dirichlet(u.space, ["bottom", "top"], 0, { component: [0, 1] })] });
  // The shear stress 2/r acts on the area r/2.
  expect(weakform.reaction(equation, outer)[2]).toBeCloseTo(1, 3);
  u.values.set(u.values.map((value, k) => (k % 3 === 0 ? 1 : value)));
  expect(() => weakform.reaction(equation, outer)).toThrow(CAUSE);
});

test("a body force drives a flow along the axis", () => {
  const mesh = tube();
  const W = weakform.mixedSpace([vectorsOn(mesh), functionSpace(mesh, "Lagrange", 1)]);
  const w = field(W);
  const [[u, p], [v, q]] = [split(w), split(testFunction(W))];
  const exact = [0, 0, "-(x[0]**2 + x[1]**2)"];
  const stokes = form("(inner(grad(u), grad(v)) - p*div(v) - q*div(u) - 4*v[2])*dx", { u, p, v, q });
  const walls = [dirichlet(W.sub(0), "left", exact), dirichlet(W.sub(0), "right", exact)];
  solve(stokes, w, { dirichlet: walls });
  expect(weakform.norm(weakform.expression("u - as_vector([0, 0, -(x[0]**2 + x[1]**2)])", { u }))).toBeLessThan(1e-3);
  expect(doubts()).toEqual([]);
});

test.each([
  [0.5, 1],
  [0.02, 1],
  [0.5, 1000],
])("a stretched tube is refused if it narrows (angle %d, length %d), and its field is left alone", (angle, length) => {
  const V = vectorsOn(tube({ angle, length }));
  const [u, v] = [field(V), testFunction(V)];
  const ends = [dirichlet(V, isEnd(0), [0, 0, 0]), dirichlet(V, isEnd(length), [0, 0, length])];
  expect(() => solve(form(ELASTICITY, { u, v, lame: 1 }), u, { dirichlet: ends })).toThrow(CAUSE);
  expect(u.values.some(Boolean)).toBe(false);
  solve(form(ELASTICITY, { u, v, lame: 0 }), u, { dirichlet: ends });
  expect(errorNorm(u, [0, 0, "x[2]"])).toBeLessThan(1e-6 * length ** 1.5);
});

test("steps in time go on until the solution leaves the axis", () => {
  const V = vectorsOn(tube());
  const [u, v] = [field(V), testFunction(V)];
  const loads = "(2*v[2] + conditional(t > 0.2, 5, 0)*(x[0]*v[0] + x[1]*v[1]))*dx";
  const equation = form(`inner(Dt(u, 2), v)*dx + ${ELASTICITY} - ${loads}`, { u, v, lame: 1 });
  const stepper = weakform.timeStepper(equation, u, { step: 0.1 });
  stepper.advanceTo(0.2);
  expect(() => stepper.advance()).toThrow(CAUSE);
  expect(errorNorm(u, [0, 0, 0.04])).toBeLessThan(1e-10);
});
