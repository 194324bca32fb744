// Entries of matrices on structured meshes, and rates of convergence.
import {
  assembleMatrix,
  Constraints,
  dirichlet,
  errorNorm,
  type Field,
  field,
  form,
  functionSpace,
  type Mesh,
  plotField,
  shell,
  solve,
  testFunction,
  trialFunction,
  unitCube,
  unitSquare,
} from "weakform";
import { type Gallery, rate } from "../../api.js";

/** The entries that do not cancel, among the unknowns that are free. */
function nonzeros(mesh: Mesh, degree: number, isReduced: boolean): number {
  const V = functionSpace(mesh, "Lagrange", degree);
  const text = degree === 1 ? "inner(grad(u), grad(v))*dx" : "(inner(grad(u), grad(v)) + exp(x[0])*u*v)*dx";
  const walls = isReduced ? [dirichlet(V, "boundary", 0)] : [];
  const { values } = assembleMatrix(form(text, { u: trialFunction(V), v: testFunction(V) }), { dirichlet: walls });
  return values.filter((value) => Math.abs(value) > 1e-12).length - new Constraints(V, walls).dofs.length;
}

/** The paper's counts at n = 6 and 10 in 3D include round-off, so those are recomputed. */
export function counts({ compare }: Gallery): void {
  compare("P1, n = 96: nonzeros", nonzeros(unitSquare(96), 1, false), { printed: 46657 });
  compare("P1, n = 96, reduced: nonzeros", nonzeros(unitSquare(96), 1, true), { printed: 44745 });
  compare("P1 in 3D, n = 8, reduced: nonzeros", nonzeros(unitCube(8), 1, true), { printed: 2107 });
  compare("P1 in 3D, n = 10, reduced: nonzeros", nonzeros(unitCube(10), 1, true), { recomputed: 4617 });
  compare("P2, n = 32, reduced: nonzeros", nonzeros(unitSquare(32), 2, true), { printed: 44085 });
}

function compareRates({ compare }: Gallery, label: string, solutions: Field[], exact: string): void {
  const { degree } = solutions[0].space;
  for (const [norm, order] of [
    ["L2", degree + 1],
    ["H1", degree],
  ] as const) {
    const errors = solutions.map((u) => errorNorm(u, exact, { norm }));
    compare(`${label}: rate in ${norm}`, rate(errors), { exact: order, absolute: 0.2 });
  }
}

/** Reaction and diffusion with variable coefficients, and a given flux on one side. */
export function rates(gallery: Gallery): void {
  const exact = "exp(x[0] + 2*x[1])";
  const flux = `(1 + x[0]*x[1])*grad(${exact})`;
  const text = `((1 + x[0]*x[1])*inner(grad(u), grad(v)) + (1 + x[0])*(u - ${exact})*v + div(${flux})*v)*dx
    - dot(${flux}, n)*v*ds("top")`;
  for (const degree of [1, 2]) {
    const solutions = [8, 16].map((n) => {
      const V = functionSpace(unitSquare(n), "Lagrange", degree);
      const u = field(V);
      solve(form(text, { u, v: testFunction(V) }), u, {
        dirichlet: [dirichlet(V, ["left", "right", "bottom"], exact)],
      });
      return u;
    });
    compareRates(gallery, `P${degree} reaction-diffusion`, solutions, exact);
  }
}

/** Poisson's equation between the radii 1 and 2. */
export function sphericalShell(gallery: Gallery): void {
  const r = "sqrt(dot(x, x))";
  const load = `2*pi*cos(pi*${r})/${r} - pi**2*sin(pi*${r})`;
  const solutions = (gallery.full ? [3, 4] : [1, 2]).map((level) => {
    const V = functionSpace(shell(1, 2, [level, 2 ** level]), "Lagrange", 1);
    const u = field(V, { name: "u" });
    const F = form(`(inner(grad(u), grad(v)) - (${load})*v)*dx(degree=3)`, { u, v: testFunction(V) });
    solve(F, u, { dirichlet: [dirichlet(V, "boundary", 0)] });
    return u;
  });
  compareRates(gallery, "shell", solutions, `sin(pi*(${r} - 1))`);
  gallery.draw("shell.png", () => plotField(solutions[1], { slice: { x: 0, z: 0 }, title: "The spherical shell" }));
}
