import {
  field,
  functionSpace,
  MatrixAssembler,
  MatrixFreeOperator,
  mixedSpace,
  ScalarAssembler,
  VectorAssembler,
} from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { setThreadCount, threadCount } from "@weakform/runtime";
import { afterAll, expect, test } from "vitest";
import { noise, roughBox } from "./meshes.js";

const former = threadCount();
afterAll(() => setThreadCount(former));

const mesh = roughBox("triangle", 70);
const P3 = functionSpace(mesh, "Lagrange", 3);

test.each([
  [
    "cells and facets",
    mixedSpace([P3]),
    "exp(w[0])*inner(grad(u), grad(v))*dx(degree=10) + inner(jump(grad(u)), jump(grad(v)))*dS",
  ],
  [
    "a global unknown",
    mixedSpace([P3, functionSpace(mesh, "Real")]),
    "exp(w[0])*(u[0]*v[1] + u[1]*v[0] + u[0]*v[0])*dx(degree=14)",
  ],
])("threads give one thread's results to round-off, and the same bits each time: %s", (_, V, text) => {
  const w = field(V, { values: noise(V.dofCount) });
  const [u, v] = [trialFunction(V), testFunction(V)];
  const computations = () => {
    const matrix = new MatrixAssembler(form(text, { u, v, w }));
    const operator = new MatrixFreeOperator(form(text, { u, v, w }));
    const vector = new VectorAssembler(form(text, { u: w, v, w }));
    const scalar = new ScalarAssembler(form(text, { u: w, v: w, w }));
    expect([matrix, vector, scalar].map(({ memory }) => memory.arena.threads)).toEqual(
      new Array(3).fill(threadCount()),
    );
    return [
      () => matrix.assemble().multiply(w.values),
      () => operator.multiply(w.values),
      () => vector.assemble(),
      () => Float64Array.of(scalar.assemble()),
    ];
  };
  setThreadCount(1);
  const alone = computations().map((compute) => compute());
  setThreadCount(3);
  for (const [k, compute] of computations().entries()) {
    const first = compute();
    const size = alone[k].reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    expect(first.every((value, dof) => Math.abs(value - alone[k][dof]) < 1e-12 * size)).toBe(true);
    for (let round = 0; round < 8; round++) expect(compute().every((value, dof) => value === first[dof])).toBe(true);
  }
});
