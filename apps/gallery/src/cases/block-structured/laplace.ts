import {
  type Form,
  type FunctionSpace,
  form,
  functionSpace,
  type Mesh,
  testFunction,
  trialFunction,
  unitCube,
  unitSquare,
} from "weakform";

/** The unit square or cube, with so many quadrilaterals or hexahedra along a side. */
export function grid(dimension: number, cells: number): Mesh {
  return dimension === 2 ? unitSquare(cells, { cell: "quadrilateral" }) : unitCube(cells, { cell: "hexahedron" });
}

/** The Laplace form, and its space. */
export function laplace(mesh: Mesh, degree = 1, measure = "dx"): { V: FunctionSpace; a: Form } {
  const V = functionSpace(mesh, "Lagrange", degree);
  return { V, a: form(`inner(grad(u), grad(v))*${measure}`, { u: trialFunction(V), v: testFunction(V) }) };
}

/** The largest difference between two vectors, relative to the largest entry of the second. */
export function difference(actual: Float64Array, expected: Float64Array): number {
  const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(expected.map((value, k) => value - actual[k])) / largest(expected);
}
