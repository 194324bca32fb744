import {
  assembleMatrix,
  assembleScalar,
  assembleVector,
  elementTensors,
  field,
  functionSpace,
  MatrixAssembler,
  MatrixFreeOperator,
  mixedSpace,
} from "@weakform/assembly";
import { argument, constant, form, split, testFunction, trialFunction } from "@weakform/forms";
import { describe, expect, test } from "vitest";
import { SCHEDULES } from "../../compiler/src/api.js";
import { noise, SMALL_MESHES } from "./meshes.js";
import { oracle } from "./oracle.js";

const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

function contract({ count, shape, dofs, values }, vectors) {
  const size = values.length / count;
  return values.reduce((sum, value, flat) => {
    let product = value;
    for (let axis = shape.length - 1, rest = flat % size; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      product *= vectors[axis][dofs[axis][Math.floor(flat / size) * shape[axis] + (rest % shape[axis])]];
    }
    return sum + product;
  }, 0);
}

/** The meshes on which every schedule is forced in turn. On the others the cost model picks. */
const ALL_SCHEDULES = ["triangles", "tetrahedra", "hexahedra", "curved quadrilaterals"];

/** Every sink, and the matrix-free product and diagonal, against the plain evaluator. */
function expectAgreementOf(text, space, scope = {}, schedules = ["auto"]) {
  const w = field(space, { values: noise(space.dofCount, 9) });
  const names = { u: trialFunction(space), v: testFunction(space), w, c: constant(0.7), ...scope };
  const F = form(text, names);
  const vectors = F.arguments.map((source, k) => noise(source.space.dofCount, k + 1));
  const { value, size } = oracle(F, vectors);
  expect(size).toBeGreaterThan(0);
  for (const schedule of schedules) {
    const isDense = schedule === "auto" || F.rank > 2;
    const results = isDense
      ? [elementTensors(F, { schedule }).reduce((sum, tensors) => sum + contract(tensors, vectors), 0)]
      : [];
    if (F.rank === 0) results.push(assembleScalar(F, { schedule }));
    if (F.rank === 1) results.push(dot(vectors[0], assembleVector(F, { schedule })));
    if (F.rank === 2) results.push(dot(vectors[0], assembleMatrix(F, { schedule }).multiply(vectors[1])));
    for (const result of results) expect(Math.abs(result - value) / size, schedule).toBeLessThan(1e-11);
  }
  if (F.rank !== 2) return;
  const operators = (schedules.length > 1 ? [true, false] : [undefined]).flatMap((storeFactors) => [
    new MatrixFreeOperator(F, { storeFactors }),
    new MatrixAssembler(F, { changing: [w], storeFactors }).assemble(),
  ]);
  for (const operator of operators) {
    expect(Math.abs(dot(vectors[0], operator.multiply(vectors[1])) - value) / size).toBeLessThan(1e-11);
  }
  if (F.arguments[0].space !== F.arguments[1].space) return;
  const [free, assembled] = operators.map((operator) => dot(vectors[0], operator.diagonal()));
  expect(Math.abs(free - assembled) / size).toBeLessThan(1e-11);
}

describe.each(Object.entries(SMALL_MESHES))("on %s", (name, makeMesh) => {
  const schedules = ALL_SCHEDULES.includes(name) ? SCHEDULES : ["auto"];
  const expectAgreement = (text, space, scope) => expectAgreementOf(text, space, scope, schedules);
  const mesh = makeMesh();
  const shape = [mesh.geometricDimension];

  test("a scalar form with constant coefficients", () => {
    expectAgreement("(inner(grad(u), grad(v)) + c*u*v)*dx(degree=4)", functionSpace(mesh, "Lagrange", 2));
  });

  test("variable coefficients, second derivatives and conditionals", () => {
    const text = `(exp(w)*u.dx(0)*v + conditional(x[0] > 0.4, w**2*u, -u/h)*div(grad(v))
      + inner(grad(grad(w))*grad(u), grad(v)))*dx(degree=3)`;
    expectAgreement(text, functionSpace(mesh, "Lagrange", 3));
  });

  test("polynomial coefficients", () => {
    const V = functionSpace(mesh, "Lagrange", 1, { shape });
    expectAgreement("(inner(grad(u)*w, v) + x[0]*w[0]*inner(u, v))*dx(degree=3)", V);
  });

  test("a vector and a functional", () => {
    const V = functionSpace(mesh, "Lagrange", 2, { shape });
    expectAgreement("(inner(sym(grad(w))*w, v) + sin(x[0])*div(v) + c*v[0])*dx(degree=3)", V);
    expectAgreement("sqrt(1 + inner(grad(w), grad(w)))*dx(degree=3)", V);
  });

  test("boundary and interior facets", () => {
    const text = `(dot(grad(u), n)*v + w*u*v/h)*ds(degree=3) + u('-')*v('+')*dS(degree=2)
      + (w('-')*dot(avg(grad(u)), jump(v, n)) + jump(div(grad(u)))*jump(grad(v), n)/avg(h))*dS(degree=3)`;
    expectAgreementOf(text, functionSpace(mesh, "DG", 2), {}, name === "triangles" ? schedules : ["auto"]);
  });

  test("a nested mixed space with a symmetric tensor and a global constant", () => {
    const S = functionSpace(mesh, "DG", 1, { shape: [2, 2], symmetric: true });
    const V = functionSpace(mesh, "Lagrange", 2, { shape });
    const W = mixedSpace([mixedSpace([V, S]), functionSpace(mesh, "Real")]);
    const parts = (whole) => [...split(split(whole)[0]), split(whole)[1]];
    const [[a, s, r], [b, T, q]] = [parts(trialFunction(W)), parts(testFunction(W))];
    expectAgreement(
      "(w[1]*inner(grad(a), grad(b)) + s[1, 0]*div(b) + r*tr(T) + q*a[0] + s[0, 1]*T[1, 0])*dx(degree=3)",
      W,
      { a, s, r, b, T, q },
    );
  });

  test("a rectangular matrix and a third-order tensor", () => {
    const V = functionSpace(mesh, "Lagrange", 1, { shape });
    const Q = functionSpace(mesh, "Lagrange", 1);
    expectAgreement("div(u)*q*dx(degree=2)", V, { q: testFunction(Q) });
    expectAgreement("exp(w)*z*dot(grad(u), grad(v))*dx(degree=2)", Q, { z: argument(Q, 2) });
  });
});

const SIMPLICES = [
  "triangles",
  "tetrahedra",
  "curved triangles",
  "curved tetrahedra",
  "a curved surface",
  "an icosahedron",
];

describe.each(SIMPLICES)("Piola maps on %s", (name) => {
  test.each(["RT", "N1curl"])("%s", (family) => {
    const text =
      "(inner(grad(u), grad(v)) + dot(w, u)*div(v))*dx(degree=2) + dot(u('-'), n('-'))*v('+')[0]*dS(degree=2)";
    expectAgreementOf(text, functionSpace(SMALL_MESHES[name](), family, 2));
  });
});

test.each([
  ["Argyris", 5, "triangles"],
  ["Bell", 5, "triangles"],
  ["Morley", 2, "triangles"],
  ["Hermite", 3, "tetrahedra"],
  ["Hermite", 3, "curved triangles"],
  ["Serendipity", 3, "quadrilaterals"],
  ["Serendipity", 4, "hexahedra"],
])("the transforms of %s %i on %s", (family, degree, name) => {
  const V = functionSpace(SMALL_MESHES[name](), family, degree, { shape: [name.includes("hedra") ? 1 : 2] });
  expectAgreementOf(
    "(inner(grad(grad(u)), grad(grad(v))) + w[0]*u[-1]*v[0])*dx(degree=2) + jump(u[0].dx(0))*v('-')[-1]*dS(degree=1)",
    V,
  );
  expectAgreementOf("inner(grad(w), grad(v))*ds(degree=2)", V);
});

test("the cell normal and its derivatives on a curved surface", () => {
  const mesh = SMALL_MESHES["a curved surface"]();
  expectAgreementOf(
    "(div(CellNormal(m))*u*v + dot(cross(CellNormal(m), grad(u)), grad(v)))*dx(degree=3)",
    functionSpace(mesh, "Lagrange", 2),
    { m: mesh },
  );
});
