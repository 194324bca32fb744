import { dirichlet, field, functionSpace, mixedSpace, split } from "@weakform/assembly";
import { form, testFunction, testFunctions } from "@weakform/forms";
import { perturb, scramble, unitCube, unitSquare } from "@weakform/mesh";

/** The unit box, distorted and with its numbering scrambled. */
export function rough(n, cell = "triangle") {
  const generator = cell.endsWith("hedron") ? unitCube : unitSquare;
  return scramble(perturb(generator(n, { cell }), 0.15, 1), 1);
}

/** A residual in the field u and the test function v, with a value on the whole boundary unless that is null. */
export function problem(space, text, boundary = 0, scope = {}) {
  const u = field(space, { name: "u" });
  const F = form(text, { u, v: testFunction(space), ...scope });
  return { u, F, space, dirichlet: boundary === null ? [] : [dirichlet(space, "boundary", boundary)] };
}

export const POISSON = "inner(grad(u), grad(v))*dx - v*dx";
export const ELASTIC = "(2*inner(sym(grad(u)), sym(grad(v))) + 1.5*div(u)*div(v))*dx";

/** Enclosed flow. By default u = (y², x²) and p = x − 1/2, which degrees 2 and 1 hold exactly. */
export function stokes(
  mesh,
  {
    nu = 1,
    pair = undefined,
    boundary = "as_vector([x[1]**2, x[0]**2])",
    more = "(1 - 2*nu)*v[0]*dx - 2*nu*v[1]*dx",
  } = {},
) {
  const [V, Q] = pair ?? [
    functionSpace(mesh, "Lagrange", 2, { shape: [mesh.dimension] }),
    functionSpace(mesh, "Lagrange", 1),
  ];
  const W = mixedSpace({ u: V, p: Q });
  const w = field(W);
  const [[u, p], [v, q]] = [split(w), testFunctions(W)];
  const F = form(`(nu*inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx - (${more})`, { u, p, v, q, nu });
  return {
    w,
    u,
    p,
    F,
    options: { dirichlet: [dirichlet(W.sub("u"), "boundary", boundary)], nullSpace: { p: "constants" } },
  };
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const distance = (actual, expected) =>
  largest(actual.map((value, k) => value - expected[k])) / largest(expected);
