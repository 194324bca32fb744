import { assembleMatrix, functionSpace } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { factorise } from "@weakform/linalg";
import { perturb, scramble, unitSquare } from "@weakform/mesh";
import { condensed, solverContext } from "@weakform/solvers";
import { expect, test } from "vitest";

test.for([[[]], [[2]]])("a condensed solver of shape %j follows new values, units and patterns", ([shape]) => {
  const V = functionSpace(scramble(perturb(unitSquare(3), 0.2, 1), 2), "Lagrange", 5, { shape });
  const matrixOf = (text) => assembleMatrix(form(text, { u: trialFunction(V), v: testFunction(V) }));
  const load = new Float64Array(V.dofCount).map((_, k) => Math.sin(k * k));
  const solver = condensed().setUp(matrixOf("inner(u, v)*dx"), solverContext(V));
  for (const text of [
    "(inner(grad(u), grad(v)) + inner(u + 30*u.dx(0), v))*dx",
    "1e-30*(inner(grad(u), grad(v)) - 900*inner(u, v))*dx",
    "1e30*(inner(u, v)*dx + inner(avg(u), avg(v))*dS)",
  ]) {
    const matrix = matrixOf(text);
    solver.update(matrix);
    const [computed, expected] = [solver.solve(load).solution, factorise(matrix).solve(load)];
    expect(Math.hypot(...computed.map((value, k) => value - expected[k])) / Math.hypot(...expected)).toBeLessThan(
      1e-10,
    );
  }
  expect(() => solver.update(matrixOf("inner(u, v)*ds"))).toThrow("cannot be condensed");
});
