import { assembleScalar, dirichlet, errorNorm, field, functionSpace } from "@weakform/assembly";
import { expression, form, testFunction } from "@weakform/forms";
import { createMesh, extrude, perturb, refine, scramble, unitSquare } from "@weakform/mesh";
import { prolong, solve } from "@weakform/solvers";
import { describe, expect, it } from "vitest";

const grid = (count) =>
  Array.from({ length: count }, (_, k) => [(k % 3) / 2, Math.floor(k / 3) % 2, Math.floor(k / 6)]);
const meshes = {
  prisms: () => extrude(unitSquare(1), 2),
  "triangles and quadrilaterals": () =>
    createMesh({
      coordinates: grid(6).map((x) => x.slice(0, 2)),
      geometricDimension: 2,
      cells: [
        { type: "quadrilateral", nodes: [0, 1, 3, 4] },
        { type: "triangle", nodes: [1, 2, 5, 5, 4, 1] },
      ],
    }),
  "tetrahedra, prisms and hexahedra": () =>
    createMesh({
      coordinates: [...grid(12), [0.75, 0.5, 1.5]],
      geometricDimension: 3,
      cells: [
        { type: "tetrahedron", nodes: [7, 8, 11, 12, 12, 11, 10, 7] },
        { type: "hexahedron", nodes: [0, 1, 3, 4, 6, 7, 9, 10] },
        { type: "prism", nodes: [1, 2, 5, 7, 8, 11, 5, 4, 1, 11, 10, 7] },
      ],
    }),
};

const PENALTY = `- dot(avg(grad(u)), jump(v, n))*dS - dot(jump(u, n), avg(grad(v)))*dS + 90/avg(h)*jump(u)*jump(v)*dS
  - dot(grad(u), n)*v*ds - (u - g)*dot(grad(v), n)*ds + 180/h*(u - g)*v*ds`;

function poisson(mesh, family, degree, text) {
  const g = expression(text, { mesh });
  const V = functionSpace(mesh, family, degree);
  const u = field(V);
  const terms = `inner(grad(u), grad(v))*dx + div(grad(g))*v*dx ${family === "DG" ? PENALTY : ""}`;
  solve(form(terms, { u, v: testFunction(V), g }), u, {
    dirichlet: family === "DG" ? [] : [dirichlet(V, "boundary", g)],
  });
  return { u, error: errorNorm(u, g) };
}

describe.each(Object.entries(meshes))("on %s", (_, make) => {
  const mesh = refine(scramble(make(), 1));
  const last = `x[${mesh.dimension - 1}]`;

  it.each([
    ["Lagrange", 3],
    ["DG", 2],
  ])("%s of degree %d reproduces a polynomial, and follows refinement", (family, degree) => {
    const distorted = perturb(scramble(mesh, 2));
    const { u, error } = poisson(distorted, family, degree, `(1 + x[0] - 2*x[1] + ${last}/2)**${degree}`);
    expect(error).toBeLessThan(1e-9);
    const fine = prolong(functionSpace(refine(distorted), family, degree), u);
    expect(assembleScalar(form("jump(u)**2*dS", { u: fine }))).toBeLessThan(1e-17);
    expect(assembleScalar(form("u*dx", { u: fine }))).toBeCloseTo(assembleScalar(form("u*dx", { u })), 11);
  });

  it("Lagrange converges at the optimal rate", () => {
    const [coarse, fine] = [mesh, refine(mesh)].map(
      (level) => poisson(level, "Lagrange", 2, `sin(x[0] + x[1])*exp(${last})`).error,
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(2.8);
  });

  it("other families are refused by name", () => {
    for (const family of ["CR", "Hermite", ...(mesh.dimension === 3 ? ["RT", "N1curl"] : [])]) {
      expect(() => functionSpace(mesh, family, family === "Hermite" ? 3 : 1)).toThrow(/prism|quadrilateral|hexahedr/);
    }
  });
});
