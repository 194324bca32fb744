import fc from "fast-check";
import { expect, test } from "vitest";
import {
  assembleScalar,
  boundaryMesh,
  dirichlet,
  errorNorm,
  evaluate,
  field,
  form,
  formatMsh,
  functionSpace,
  interpolate,
  lineIntegral,
  mapMesh,
  norm,
  parseMesh,
  perturb,
  project,
  refine,
  scramble,
  solve,
  testFunction,
  unitCube,
  unitSquare,
} from "weakform";

/** Numbers from a problem on a distorted box, whose data are all written relative to its corner. */
function answers(cell, degree, seed, offset) {
  const generator = cell === "triangle" || cell === "quadrilateral" ? unitSquare : unitCube;
  const base = scramble(perturb(generator(2, { cell }), 0.2, seed), seed);
  const mesh = parseMesh(formatMsh(mapMesh(base, (x) => x.map((t) => t + offset), { degree })));
  const at = (...point) => point.slice(0, mesh.dimension).map((t) => t + offset);
  const scope = { c: offset };
  const data = "(x[0] - c)**2 + (x[1] - c)";
  const V = functionSpace(mesh, "Lagrange", 2);
  const [u, v] = [field(V), testFunction(V)];
  solve(form("(inner(grad(u), grad(v)) - v)*dx + u*v*ds", { u, v }), u, {
    dirichlet: [dirichlet(V, "left", data, { scope })],
  });
  const fine = interpolate(functionSpace(refine(mesh), "DG", 1), u);
  return [
    norm(u, { norm: "H2" }),
    errorNorm(u, data, { scope, norm: "H1" }),
    errorNorm(u, fine),
    norm(project(functionSpace(mesh, "DG", 0), fine)),
    norm(interpolate(functionSpace(boundaryMesh(mesh), "DG", 0), "u.dx(0)", { scope: { u } })),
    assembleScalar(form("jump(grad(u), n)**2/avg(h)*dS + dot(grad(u), n)*ds", { u })),
    ...evaluate(u, [at(0.3, 0.4, 0.6), at(1, 1, 1), at(1, 0.3, 0)]),
    ...lineIntegral(u, [at(0, 0.1, 0.2), at(1, 0.8, 0.7)]),
    ...lineIntegral("u.dx(0)", [at(0, 0.1, 0.2), at(1, 0.8, 0.7)], { scope: { u } }),
  ];
}

test.each([
  ["triangle", 1],
  ["triangle", 2],
  ["quadrilateral", 1],
  ["hexahedron", 1],
])("no answer on %s cells of degree %d depends on an offset of the coordinates", (cell, degree) => {
  const property = fc.property(fc.nat(1e6), fc.constantFrom(1e6, -3e6), (seed, offset) => {
    const near = answers(cell, degree, seed, 0);
    // The coordinates themselves are rounded to 1e-9 of a cell.
    for (const [k, far] of answers(cell, degree, seed, offset).entries()) {
      expect(Math.abs(far / near[k] - 1), `answer ${k}`).toBeLessThan(1e-6);
    }
  });
  fc.assert(property, { numRuns: 1 });
});
