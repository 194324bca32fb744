import { assembleScalar, functionSpace, interpolate, moveMesh } from "@weakform/assembly";
import { form } from "@weakform/forms";
import { curveMesh, icosahedralSphere, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { hybrid, roughBox } from "./meshes.js";

const measure = (mesh) => assembleScalar(form("1*dx", { mesh }));

test.for([
  ["cubic triangles", () => curveMesh(roughBox("triangle", 3), { degree: 3 })],
  ["quadratic hexahedra", () => curveMesh(roughBox("hexahedron", 2), { degree: 2 })],
  ["mixed cells", () => curveMesh(hybrid(), { degree: 2 })],
  ["a surface", () => icosahedralSphere(0, { degree: 2 })],
])("each node goes to a field's value there, on %s", ([, make]) => {
  const mesh = make();
  const expected = mesh.coordinates.map((x) => x + 0.1 * x * x);
  const V = functionSpace(mesh, "Lagrange", mesh.blocks[0].degree, {
    shape: [mesh.geometricDimension],
    variant: "equispaced",
  });
  moveMesh(mesh, interpolate(V, "x + 0.1*elem_mult(x, x)"));
  for (const [k, value] of expected.entries()) expect(mesh.coordinates[k]).toBeCloseTo(value, 12);
});

test("a formula reads the present place and the time, and periodic sides stay apart", () => {
  const mesh = unitSquare(3, { periodic: true });
  for (const time of [2, 3]) moveMesh(mesh, "t*x + shift", { time, scope: { shift: [1, 0] } });
  expect(measure(mesh)).toBeCloseTo(36, 11);
});

test("a bad move is refused, and leaves the mesh as it was", () => {
  const mesh = unitSquare(4);
  const before = mesh.coordinates.slice();
  const foreign = interpolate(functionSpace(unitSquare(2), "Lagrange", 1, { shape: [2] }), "x");
  expect(() => moveMesh(mesh, "as_vector([abs(x[0] - 0.5), x[1]])")).toThrow(/turned cell .* inside out/);
  expect(() => moveMesh(mesh, "x/x[0]")).toThrow(/not finite/);
  expect(() => moveMesh(mesh, "x[0]")).toThrow(/position of shape \[2\]/);
  expect(() => moveMesh(mesh, foreign)).toThrow(/lies on the mesh to move/);
  expect(mesh.coordinates).toEqual(before);
});
