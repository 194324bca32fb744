import { assembleMatrix, functionSpace, MatrixAssembler } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";

test("matrices that are kept share no memory with the work in between", () => {
  const V = functionSpace(unitSquare(4), "Lagrange", 1);
  const mass = form("u*v*dx", { u: trialFunction(V), v: testFunction(V) });
  const [first, work, second] = [assembleMatrix(mass), new MatrixAssembler(mass).assemble(), assembleMatrix(mass)];
  expect(first.values.buffer === second.values.buffer).toBe(true);
  expect(first.values.buffer === work.values.buffer).toBe(false);
});
