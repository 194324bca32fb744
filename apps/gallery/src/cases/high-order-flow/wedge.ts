// The exact flow of Jeffery and Hamel into a wedge of 45°, at viscosity 1.
import {
  constant,
  createMesh,
  dirichlet,
  evaluate,
  type Field,
  form,
  functionSpace,
  interpolate,
  interval,
  refine,
  solve,
  testFunction,
} from "weakform";

/** The converging solution of U″ + 4U + U² = 6C, with U = 0 on both walls. */
export function profile(C: number): Field {
  const V = functionSpace(interval(0, Math.PI / 4, 24), "Lagrange", 12);
  const U = interpolate(V, -2 - Math.sqrt(4 + 6 * C));
  const F = form("(U.dx(0)*v.dx(0) + (6*C - 4*U - U**2)*v)*dx", { U, v: testFunction(V), C: constant(C) });
  solve(F, U, { dirichlet: [dirichlet(V, "boundary", 0)] });
  return U;
}

/** The interpolant of U(θ) x / r², on four triangles that have been refined so many times. */
export function wedgeFlow(U: Field, degree: number, refinements: number): Field {
  const coarse = createMesh({
    geometricDimension: 2,
    coordinates: [1, 0, 2, 0, 2, 2, 1, 1, 1.5, 1],
    cells: [{ type: "triangle", nodes: [0, 1, 2, 3].map((corner) => [corner, (corner + 1) % 4, 4]) }],
  });
  const V = functionSpace(refine(coarse, refinements), "Lagrange", degree, { shape: [2] });
  const angles = interpolate(V, "as_vector([1, 1])*atan2(x[1], x[0])").values;
  const speeds = evaluate(
    U,
    Array.from(angles, (angle) => [angle]),
    { outside: "nearest" },
  );
  const flow = interpolate(V, "x/dot(x, x)");
  flow.values.set(flow.values.map((value, k) => value * speeds[k]));
  return flow;
}
