// Newton's method without a matrix, on the thesis's "p-Laplacian" and on the usual one.
import {
  amg,
  bicgstab,
  blockMesh,
  dirichlet,
  evaluate,
  field,
  form,
  functionSpace,
  interpolate,
  plotField,
  solve,
  testFunction,
  twoLevelJacobi,
  unitSquare,
} from "weakform";
import { type Gallery, relativeDifference } from "../../api.js";

const EPSILON = 1e-10;
/** For u² ≫ ε, the integral of (ε + s²)^(−1/4) from 0 to u is 2 √u less this: 2 √π Γ(3/4) / Γ(1/4) ε^(1/4). */
const OFFSET = 1.19814 * EPSILON ** 0.25;
const MIDDLE = [0.5, 0.5];

/** As printed, the coefficient holds u and not its gradient. Kirchhoff's transformation then leads to Poisson's equation. */
export function pLaplacian({ full, compare, draw }: Gallery): void {
  const V = functionSpace(blockMesh(unitSquare(full ? 8 : 4, { cell: "quadrilateral" }), 8), "Lagrange", 1);
  const walls = [dirichlet(V, "boundary", 0)];
  const [u, w] = [field(V, { name: "u" }), field(V)];
  const equation = (flux: string): string =>
    `(inner(${flux}, grad(v)) - (1 + cos(2*pi*x[0])*sin(2*pi*x[1]))*v)*dx(degree=3)`;
  const scope = { u, w, v: testFunction(V), epsilon: EPSILON };
  solve(form(equation("grad(w)"), scope), w, { dirichlet: walls });

  for (const [name, square] of [
    ["∇u", "inner(grad(u), grad(u))"],
    ["u", "u**2"],
  ].slice(full ? 0 : 1)) {
    const F = form(equation(`(epsilon + ${square})**(-1/4)*grad(u)`), scope);
    const [assembled, matrixFree] = [amg(), twoLevelJacobi()].map((preconditioner, k) => {
      const solver = bicgstab({ preconditioner });
      interpolate(u, "w**2/4", { scope });
      solve(F, u, { dirichlet: walls, solver, inexact: true, matrixFree: k === 1 });
      return u.values.slice();
    });
    const miss = relativeDifference(matrixFree, assembled);
    compare(`p-Laplacian in ${name}: matrix-free less assembled`, miss, { exact: 0, absolute: 1e-8 });
  }
  const transformed = (evaluate(w, MIDDLE)[0] + OFFSET) ** 2 / 4;
  const ratio = evaluate(u, MIDDLE)[0] / transformed;
  compare("p-Laplacian in u: the middle value, over Kirchhoff's", ratio, { exact: 1, relative: 0.01 });
  draw("p-laplacian.png", () => plotField(u, { contours: true, title: "The p-Laplacian, p = 3/2" }));
}
