// The BDM₁-P₀ mixed method for σ = −α grad u, div σ = f on (−1, 1)², where α jumps from 10 to 1 at x = 0.
import {
  assembleScalar,
  bisect,
  dirichlet,
  errorNorm,
  expression,
  type Field,
  field,
  form,
  functionSpace,
  type Mesh,
  mixedSpace,
  norm,
  plotField,
  rectangle,
  type Scope,
  solve,
  split,
  testFunctions,
} from "weakform";
import { type Gallery, rate } from "../api.js";

/** Table 1. Its last three errors in u are printed ten times too small, as its own column of ratios shows. */
const TABLE = [
  { flux: 1.6968e-1, u: 4.9712e-1 },
  { flux: 4.2091e-2, u: 2.44e-1 },
  { flux: 1.06e-2, u: 1.2118e-1 },
  { flux: 2.663e-3, u: 6.0481e-2 },
  { flux: 6.6739e-4, u: 3.0226e-2 },
  { flux: 1.6705e-4, u: 1.5111e-2 },
  { flux: 4.1788e-5, u: 7.5555e-3 },
];

function dataOn(mesh: Mesh): Scope {
  const alpha = expression("10 if x[0] < 0 else 1", { mesh });
  const exactU = expression("(x[0]**2*x[1]**2 + x[0])/alpha + x[1]", { alpha });
  const exactFlux = expression("-alpha*grad(exactU)", { alpha, exactU });
  return { alpha, exactU, exactFlux, f: expression("div(exactFlux)", { exactFlux }) };
}

function solveOn(mesh: Mesh, family: string): { u: Field; sigma: Field; fluxError: number; uError: number } {
  const W = mixedSpace([functionSpace(mesh, family, 1), functionSpace(mesh, "DG", 0)]);
  const w = field(W);
  const [sigma, u] = split(w);
  const [tau, v] = testFunctions(W);
  const scope = { ...dataOn(mesh), sigma, u, tau, v };

  // The table's digits depend on the paper's rules: the centroid for the load, and two Gauss points on edges.
  const F = form(
    `(dot(sigma, tau)/alpha - div(tau)*u - div(sigma)*v)*dx + f*v*dx(degree=1)
     + exactU*dot(tau, n)*ds(("left", "right", "bottom"), degree=3)`,
    scope,
  );
  solve(F, w, { dirichlet: [dirichlet(W.sub(0), "top", "exactFlux", { scope })] });

  const fluxError = norm(expression("(sigma - exactFlux)/sqrt(alpha)", scope));
  return { u, sigma, fluxError, uError: errorNorm(u, "exactU", { scope }) };
}

/** Table 1, the constants that it is computed from, and the rates of the Raviart-Thomas element. */
export function run({ full, compare, draw }: Gallery): void {
  const meshes = [rectangle([-1, -1], [1, 1], 2, { diagonal: "crossed" })];
  while (meshes.length < (full ? 7 : 5)) meshes.push(bisect(bisect(meshes[meshes.length - 1])));

  const integral = (text: string): number => assembleScalar(form(text, dataOn(meshes[0])));
  compare("edges of the coarsest mesh", meshes[0].entityCount(1), { printed: 28 });
  compare("(σ/α, σ)", integral("exactFlux**2/alpha*dx"), { printed: 1993 / 75, relative: 1e-12 });
  compare("(u, u)", integral("exactU**2*dx"), { printed: 18131 / 7500, relative: 1e-12 });

  for (const [level, mesh] of meshes.entries()) {
    const { u, sigma, fluxError, uError } = solveOn(mesh, "BDM");
    if (level === 3)
      draw("solution.png", () => plotField(u, { label: "u", arrows: sigma, title: "Potential and flux" }));
    const h = level === 0 ? "h = 1" : `h = 1/${2 ** level}`;
    // The paper finds its errors by expanding the square, which costs the last two flux errors a digit.
    compare(`flux error, ${h}`, fluxError, { printed: TABLE[level].flux, relative: level < 5 ? 1e-4 : 1e-3 });
    const note = level < 4 ? "" : " (exponent corrected)";
    compare(`error in u, ${h}${note}`, uError, { printed: TABLE[level].u, relative: 1e-4 });
  }

  const lowest = meshes.slice(2, 4).map((mesh) => solveOn(mesh, "RT"));
  compare("RT, rate of the flux", rate(lowest.map(({ fluxError }) => fluxError)), { exact: 1, absolute: 0.1 });
  compare("RT, rate of u", rate(lowest.map(({ uError }) => uError)), { exact: 1, absolute: 0.1 });
}
