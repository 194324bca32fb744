import { Constraints, dirichlet, field, functionSpace, interpolate } from "@weakform/assembly";
import { scramble, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";

/** The nodes that a predicate holds, and those at which another is true. */
function heldAndExpected(mesh, predicate, expected = predicate) {
  const V = functionSpace(scramble(mesh, 5), "Lagrange", 2);
  const axes = Array.from({ length: mesh.dimension }, (_, axis) => interpolate(V, `x[${axis}]`).values);
  const pointOf = (dof) => axes.map((values) => Math.round(values[dof] * 8) / 8);
  return [
    [...new Constraints(V, [dirichlet(V, predicate, 0)]).dofs],
    [...axes[0].keys()].filter((dof) => expected(pointOf(dof))),
  ];
}

test.each([
  ["an inner support", unitInterval(4), ([x]) => x === 0 || x === 0.5 || x === 1],
  ["an inner line", unitSquare(4), ([x]) => x === 0.5],
  ["an inner point", unitSquare(4), ([x, y]) => x === 0.5 && y === 0.5],
  ["a side and a far corner", unitSquare(4), ([x, y]) => x === 0 || (x === 1 && y === 1)],
  ["four sides and a point", unitSquare(4), ([x, y]) => x * (1 - x) * y * (1 - y) === 0 || (x === 0.5 && y === 0.5)],
  ["a face and a far edge", unitCube(4), ([x, y]) => x === 0 || (x === 1 && y === 1)],
  ["an inner plane", unitCube(2), ([x]) => x === 0.5],
  ["an inner line in a solid", unitCube(2), ([x, y]) => x === 0.5 && y === 0.5],
])("a predicate holds %s, and no more", (_, mesh, predicate) => {
  const [held, wanted] = heldAndExpected(mesh, predicate);
  expect(held).toEqual(wanted);
});

test("a predicate that holds whole cells means their part of the boundary", () => {
  const [held, wanted] = heldAndExpected(
    unitSquare(4),
    ([x]) => x <= 0.5,
    ([x, y]) => x <= 0.5 && x * y * (1 - y) === 0,
  );
  expect(held).toEqual(wanted);
});

test("a list of components of a vector fixes each, in the list's order", () => {
  const V = functionSpace(unitCube(1), "Lagrange", 1, { shape: [3] });
  const u = field(V, { values: new Float64Array(V.dofCount).fill(7) });
  new Constraints(V, [dirichlet(V, "boundary", [5, 6], { component: [2, 0] })]).impose(u.values);
  expect([...u.values]).toEqual(new Array(8).fill([6, 7, 5]).flat());
  expect(() => dirichlet(V, "left", 0, { component: [1, 1] })).toThrow("each component once");
  expect(() => dirichlet(V, "left", 0, { component: [1, 3] })).toThrow("parts 0 to 2");
});
