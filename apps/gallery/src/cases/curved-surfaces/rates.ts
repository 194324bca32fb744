// Elliptic problems on the unit sphere and in the unit disc.
import {
  dirichlet,
  disc,
  errorNorm,
  type Field,
  field,
  form,
  functionSpace,
  icosahedralSphere,
  plotConvergence,
  solve,
  testFunction,
} from "weakform";
import { type Gallery, rate } from "../../api.js";
import { lifted } from "./geometry.js";

/** Constant along each normal, so that its value on the mesh is that at the lifted point. */
const ON_SPHERE = "x[0]*x[1]/dot(x, x)";
const IN_DISC = "(1 - dot(x, x)**2)";

function onSphere(level: number, degree: number): Field {
  const V = functionSpace(lifted(icosahedralSphere(level), degree), "Lagrange", degree);
  const u = field(V);
  const F = form(`inner(grad(u), grad(v))*dx - 6*${ON_SPHERE}*v*dx(degree=8)`, { u, v: testFunction(V) });
  solve(F, u, { nullSpace: "constants" });
  return u;
}

function inDisc(level: number, degree: number): Field {
  const V = functionSpace(lifted(disc(2 ** (level + 1)), degree), "Lagrange", degree);
  const u = field(V);
  const F = form(`(inner(grad(u), grad(v)) + (10*u - 16*dot(x, x) - 10*${IN_DISC})*v)*dx`, { u, v: testFunction(V) });
  solve(F, u, { dirichlet: [dirichlet(V, "boundary", 0)] });
  return u;
}

const PROBLEMS = [
  { name: "sphere", solution: onSphere, exact: ON_SPHERE },
  { name: "disc", solution: inDisc, exact: IN_DISC },
];

/** Elements and geometry of degree p converge with the order p + 1 in L², and p in H¹. */
export function rates({ full, compare, draw }: Gallery): void {
  const levels = full ? [2, 3, 4, 5] : [2, 3];
  for (const { name, solution, exact } of PROBLEMS) {
    const curves: Record<string, number[]> = {};
    for (const degree of [1, 2]) {
      const solutions = levels.map((level) => solution(level, degree));
      for (const norm of ["L2", "H1"] as const) {
        const errors = solutions.map((u) => errorNorm(u, exact, { norm }));
        const printed = norm === "L2" ? degree + 1 : degree;
        compare(`${name}, P${degree}, ${norm} rate`, rate(errors), { printed, absolute: 0.15 });
        curves[`P${degree}, ${norm}`] = errors;
      }
    }
    const sizes = levels.map((level) => 2 ** -level);
    draw(`${name}-errors.svg`, () => plotConvergence(sizes, curves, { title: `Errors on the ${name}` }));
  }
}
