import { discreteCurl, discreteGradient, errorNorm, field, functionSpace } from "@weakform/assembly";
import { expression } from "@weakform/forms";
import { perturb, scramble, unitCube, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";

const rough = (cell) => scramble(perturb((cell.endsWith("hedron") ? unitCube : unitSquare)(2, { cell }), 0.15, 1), 1);

test.each(
  ["triangle", "quadrilateral", "tetrahedron", "hexahedron"].flatMap((cell) => [1, 2].map((degree) => [cell, degree])),
)("the discrete gradient and curl give a field's own derivative: %s, degree %i", (cell, degree) => {
  const mesh = rough(cell);
  const [scalars, edges, faces] = ["Lagrange", "N1curl", "RT"].map((family) => functionSpace(mesh, family, degree));
  for (const [matrixOf, from, to, derivative] of [
    [discreteGradient, scalars, edges, "grad(u)"],
    [discreteCurl, mesh.dimension === 3 ? edges : scalars, faces, "curl(u)"],
  ]) {
    const [u, image] = [field(from), field(to)];
    u.values.set(u.values.map((_, k) => Math.sin(k * k)));
    image.values.set(matrixOf(from, to).multiply(u.values));
    expect(errorNorm(image, expression(derivative, { u }))).toBeLessThan(1e-11);
  }
});

test("they refuse spaces of another kind", () => {
  const V = functionSpace(unitSquare(1), "Lagrange", 1);
  expect(() => discreteGradient(V, V)).toThrow("expects an H1 space and then an Hcurl space");
});
