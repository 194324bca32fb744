import {
  assembleMatrix,
  assembleScalar,
  assembleVector,
  evaluate,
  functionSpace,
  interpolate,
  MatrixFreeOperator,
} from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { unitInterval } from "@weakform/mesh";
import { expect, test } from "vitest";
import { bent, hybrid, noise, roughBox } from "./meshes.js";

test.each([
  ["curved triangles", () => bent(roughBox("triangle", 2))],
  ["hexahedra", () => roughBox("hexahedron", [2, 1, 1])],
  ["mixed cells", hybrid],
])("values at quadrature points stand for a formula under that rule, on %s", (_, make) => {
  const mesh = make();
  const [V, Q] = [functionSpace(mesh, "Lagrange", 2), functionSpace(mesh, "Quadrature", 3)];
  const k = interpolate(Q, ([x, y]) => Math.exp(x - y));
  interpolate(k, "max_value(k, 1)", { scope: { k } });
  const scope = { u: trialFunction(V), v: testFunction(V), k };
  const operand = noise(V.dofCount);
  const plain = form("max_value(exp(x[0] - x[1]), 1)*inner(grad(u), grad(v))*dx(degree=3)", scope);
  const expected = [...assembleMatrix(plain).multiply(operand)].map((value) => expect.closeTo(value, 11));
  const a = form("k*inner(grad(u), grad(v))*dx", scope);
  for (const schedule of ["auto", "tensor", "sumFactorisation"]) {
    expect([...assembleMatrix(a, { schedule }).multiply(operand)]).toEqual(expected);
  }
  expect([...new MatrixFreeOperator(a).multiply(operand)]).toEqual(expected);
});

test("the unknowns are the Gauss points' values, whose weights are their integrals, and the nearest holds between", () => {
  const Q = functionSpace(unitInterval(1), "Quadrature", 5);
  const k = interpolate(Q, "x[0]");
  const offset = Math.sqrt(0.15);
  expect([...k.values]).toEqual([0.5 - offset, 0.5, 0.5 + offset].map((value) => expect.closeTo(value, 14)));
  const weights = assembleVector(form("18*q*dx", { q: testFunction(Q) }));
  expect([...weights]).toEqual([5, 8, 5].map((value) => expect.closeTo(value, 13)));
  expect([...evaluate(k, [0, 0.6])]).toEqual([k.values[0], k.values[1]]);
});

test("derivatives, and two rules in one integral, are refused", () => {
  const mesh = roughBox("triangle", 1);
  const [k, m] = [1, 4].map((degree) => interpolate(functionSpace(mesh, "Quadrature", degree), "x[0]"));
  for (const text of ["k.dx(0)*dx", "div(grad(m))*dx"]) {
    expect(() => assembleScalar(form(text, { k, m }))).toThrow("no derivatives");
  }
  expect(() => assembleScalar(form("k*m*dx", { k, m }))).toThrow("Quadrature 1 and Quadrature 4 each need their own");
});

test("an integrand of any degree takes the rule of its values at quadrature points", () => {
  const k = interpolate(functionSpace(unitInterval(1), "Quadrature", 1), 2);
  // The midpoint rule.
  expect(assembleScalar(form("k*(2*x[0])**150*dx", { k }))).toBeCloseTo(2, 12);
});
