import {
  assembleMatrix,
  assembleScalar,
  assembleVector,
  dirichlet,
  field,
  functionSpace,
  interpolate,
  MatrixFreeOperator,
  mixedSpace,
  VectorAssembler,
} from "@weakform/assembly";
import { constant, derivative, form, testFunction, trialFunction } from "@weakform/forms";
import {
  blockMesh,
  createMesh,
  icosahedralSphere,
  mapMesh,
  perturb,
  refine,
  scramble,
  unitCube,
  unitSquare,
} from "@weakform/mesh";
import { setThreadCount, threadCount } from "@weakform/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";

const grid = (d, n) => (d === 2 ? unitSquare(n, { cell: "quadrilateral" }) : unitCube(n, { cell: "hexahedron" }));
const sheared = (mesh) => mapMesh(mesh, (x) => Array.from(x, (value, k) => value + 0.3 * x[(k + 1) % x.length]));
/** Affine for x < 1/2, and multilinear beyond. */
const bent = (mesh) => mapMesh(mesh, (x) => Array.from(x, (value) => value + 0.4 * Math.max(0, x[0] - 0.5) * x[1]));
const SHAPES = { affine: sheared, multilinear: (mesh) => perturb(bent(mesh)), "partly affine": bent };

/** The same cells as a plain mesh, with its own numbering of the unknowns. */
function explicit({ coordinates, geometricDimension, blocks: [{ cell, vertices }] }) {
  return createMesh({ coordinates, geometricDimension, cells: [{ type: cell.type, nodes: vertices }] });
}

/** The unknowns in an order that depends only on their components and places. */
function sortedDofs(space) {
  const place = `x[0] + 0.70710678*x[1] + 0.318309886*x[${space.mesh.geometricDimension - 1}]**2`;
  const parts = space.components.map((_, k) => `${10 * k} + ${place}`);
  const { values } = interpolate(space, space.shape.length === 0 ? parts[0] : `as_vector([${parts}])`);
  return [...values.keys()].sort((a, b) => values[a] - values[b]);
}

function expectClose(actual, expected) {
  const size = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const miss = expected.reduce((most, value, k) => Math.max(most, Math.abs(value - actual[k])), 0);
  expect(actual.length).toBe(expected.length);
  expect(miss / size).toBeLessThan(1e-12);
}

const scalar = (p) => (mesh) => functionSpace(mesh, "Lagrange", p);
const vector = (p) => (mesh) => functionSpace(mesh, "Lagrange", p, { shape: [mesh.geometricDimension] });
const taylorHood = (mesh) => mixedSpace([vector(2)(mesh), scalar(1)(mesh)]);
const LAPLACE = "inner(grad(u), grad(v))*dx";

/** The residual, the Jacobian's action and its diagonal, in the sorted order. */
function results(mesh, makeSpace, text, isMatrixFree) {
  const V = makeSpace(mesh);
  const order = sortedDofs(V);
  const [u, x] = [field(V), new Float64Array(V.dofCount)];
  for (const [k, dof] of order.entries()) [u.values[dof], x[dof]] = [Math.sin(k), Math.cos(k * k)];
  const c = interpolate(functionSpace(mesh, "DG", 0), "2 + sin(40*x[0]*x[1])");
  const w = interpolate(scalar(2)(mesh), "2 + cos(9*x[0] + x[1])");
  const F = form(text, { u, v: testFunction(V), c, w, s: constant(0.7), d: mesh.dimension });
  const J = derivative(F, u, trialFunction(V));
  const operator = isMatrixFree ? new MatrixFreeOperator(J) : assembleMatrix(J);
  const assembler = new VectorAssembler(F);
  const vectors = [assembler.assemble(), operator.multiply(x), operator.diagonal()];
  const isInBlocks = isMatrixFree && [assembler, operator].every((part) => part.report()[0].macroCells > 0);
  return { isInBlocks, vectors: vectors.map((values) => order.map((dof) => values[dof])) };
}

function expectEquivalent(mesh, makeSpace, text, plain = explicit(mesh), isInBlocks = true) {
  const [ours, expected] = [results(mesh, makeSpace, text, true), results(plain, makeSpace, text, false)];
  expect(ours.isInBlocks).toBe(isInBlocks);
  for (const [k, values] of ours.vectors.entries()) expectClose(values, expected.vectors[k]);
}

test.each([
  ...[1, 2, 3, 7, 8, 20].flatMap((k) => [1, 2].map((p) => [2, p, k])),
  [2, 1, 50],
  [2, 4, 3],
  ...[1, 2, 3, 7].map((k) => [3, 1, k]),
  ...[1, 2, 3].map((k) => [3, 2, k]),
  [3, 3, 2],
])("Laplace in %iD, Q%i, k = %i is the assembled operator", (d, p, k) => {
  expectEquivalent(blockMesh(scramble(bent(grid(d, d === 2 && k < 20 ? 3 : 2)), k), k), scalar(p), LAPLACE);
});

test.each([2, 3])("in %iD the blocks are the cells that refine makes", (d) => {
  const macro = scramble(perturb(grid(d, 2)), 1);
  expectEquivalent(blockMesh(macro, 4), scalar(1), `${LAPLACE} + u*v*ds("left")`, refine(macro, 2));
});

const STOKES = "(c*inner(grad(u[:d]), grad(v[:d])) - u[d]*div(v[:d]) - v[d]*div(u[:d]))*dx";
const FORMS = [
  ["a coefficient for each micro cell", scalar(1), "(c*inner(grad(u), grad(v)) + exp(c*s)*u*v - u.dx(0)*v/(c + s))*dx"],
  ["a field and the position", scalar(1), "(w*inner(grad(u), grad(v)) + x[1]*u*v - sin(x[0])*v)*dx(degree=3)"],
  ["a nonlinear term", scalar(2), "((1 + u**2)*inner(grad(u), grad(v)) - c*v)*dx(degree=4)"],
  ["a condition", scalar(1), "conditional(And(gt(c, 2), lt(s, 1)), s, 3)*inner(grad(u), grad(v))*dx"],
  ["second derivatives", scalar(2), "inner(grad(grad(u)), grad(grad(v)))*dx(degree=3)"],
  ["elasticity", vector(1), "(c*inner(sym(grad(u)), grad(v)) + s*div(u)*div(v))*dx"],
  ["Stokes flow", taylorHood, STOKES],
  ["convection", taylorHood, `${STOKES} + dot(grad(u[:d])*u[:d], v[:d])*dx(degree=4)`],
  ["facet terms", scalar(1), `${LAPLACE} + w*u**2*v*ds + jump(grad(u), n)*jump(grad(v), n)*dS`],
  ["a discontinuous space", (mesh) => functionSpace(mesh, "DG", 0), "c*u*v*dx + jump(u)*jump(v)*dS"],
];

test.each(FORMS)("%s, on affine and multilinear macro cells", (_, makeSpace, text) => {
  expectEquivalent(blockMesh(scramble(bent(grid(2, 4)), 2), 3), makeSpace, text);
});

test.each([0, 1, 5, 6].map((k) => FORMS[k]))("%s, on hexahedra", (_, makeSpace, text) => {
  expectEquivalent(blockMesh(scramble(bent(grid(3, 2)), 3), 2), makeSpace, text);
});

test("any vertex order, shape and size", () => {
  const cases = [fc.nat(1000), fc.constantFrom(2, 3), fc.constantFrom(...Object.values(SHAPES)), fc.constantFrom(3, 4)];
  const holds = (seed, d, shape, k) =>
    expectEquivalent(blockMesh(scramble(shape(grid(d, 2)), seed), k), scalar(1), FORMS[0][2]);
  fc.assert(fc.property(...cases, holds), { numRuns: 8 });
});

test("a surface in space", () => {
  const surface = mapMesh(grid(2, 3), (x) => [x[0], x[1], Math.max(0, x[0] - 0.5) * x[1]]);
  expectEquivalent(blockMesh(scramble(surface), 3), scalar(2), FORMS[0][2]);
});

test("what does not fit goes cell by cell", () => {
  const mesh = blockMesh(scramble(bent(grid(2, 2))), 3);
  expectEquivalent(mesh, scalar(1), "h*u*v*dx", undefined, false);
  const flux = interpolate(functionSpace(mesh, "RT", 1), "x");
  expect(assembleScalar(form("div(flux)*dx - dot(x, n)*ds", { flux }))).toBeCloseTo(0, 12);
});

test.each([
  ["Bernstein", 3, undefined],
  ["DG", 1, undefined],
  ["DG", 2, "orthonormal"],
])("%s %i holds polynomials, and its action is that of its matrix", (family, degree, variant) => {
  const V = functionSpace(blockMesh(scramble(sheared(grid(2, 3))), 3), family, degree, { variant });
  const w = interpolate(V, `x[0]**${degree}`);
  expect(assembleScalar(form(`(w - x[0]**${degree})**2*dx`, { w }))).toBeLessThan(1e-26);
  const a = form(`${LAPLACE} + u*v*dx`, { u: trialFunction(V), v: testFunction(V) });
  expectClose(new MatrixFreeOperator(a).multiply(w.values), assembleMatrix(a).multiply(w.values));
});

test("regions, conditions, time and updates", () => {
  const macro = scramble(grid(2, 4));
  macro.defineRegion("steel", 2, (x) => x[0] < 0.6);
  const mesh = blockMesh(macro, 3);
  mesh.defineRegion("spot", 2, (x) => x[1] < 0.1);
  const V = scalar(2)(mesh);
  const c = interpolate(functionSpace(mesh, "DG", 0), 1);
  const a = form(`t*c*${LAPLACE}("steel") + u*v*dx("spot")`, { u: trialFunction(V), v: testFunction(V), c });
  const conditions = [dirichlet(V, "left", 0)];
  const operator = new MatrixFreeOperator(a, { dirichlet: conditions, time: 1 });
  expect(operator.report().map(({ macroCells }) => macroCells)).toEqual([8, undefined]);
  c.values.set(c.values.map((_, k) => 2 + Math.sin(k)));
  operator.update({ time: 3 });
  const x = new Float64Array(V.dofCount).map((_, k) => Math.cos(k));
  expectClose(operator.multiply(x), assembleMatrix(a, { dirichlet: conditions, time: 3 }).multiply(x));
});

test("an operator neither holds nor asks for anything of the micro cells", () => {
  const mesh = blockMesh(grid(2, 16), 16);
  for (const key of ["vertices", "nodes"]) Object.defineProperty(mesh.blocks[0], key, { get: () => expect.fail(key) });
  Object.defineProperty(mesh, "coordinates", { get: () => expect.fail("coordinates") });
  const V = scalar(1)(mesh);
  Object.defineProperty(V.leaves[0].dofMap, "cellNodes", { get: () => expect.fail("cellNodes") });
  const operator = new MatrixFreeOperator(form(LAPLACE, { u: trialFunction(V), v: testFunction(V) }));
  expect(Math.max(...operator.diagonal().subarray(0, 1000))).toBeCloseTo(8 / 3, 12);
  expect(operator.bytes / V.dofCount).toBeLessThan(20);
});

test.each([1e-6, 1e3])("a macro cell that is nearly affine is not taken for one, at the scale %d", (scale) => {
  const macro = mapMesh(grid(2, 2), (x) => [scale * x[0], scale * x[1] * (1 + 1e-10 * x[0])]);
  const V = scalar(1)(blockMesh(macro, 3));
  const a = form(LAPLACE, { u: trialFunction(V), v: testFunction(V) });
  const x = new Float64Array(V.dofCount).map((_, k) => Math.cos(k));
  expectClose(new MatrixFreeOperator(a).multiply(x), assembleMatrix(a).multiply(x));
});

test("threads give the same product", () => {
  const V = scalar(1)(blockMesh(scramble(perturb(grid(2, 20))), 8));
  const a = form(`${LAPLACE}(degree=6)`, { u: trialFunction(V), v: testFunction(V) });
  const x = new Float64Array(V.dofCount).map((_, k) => Math.cos(k));
  const before = threadCount();
  try {
    const [alone, shared] = [1, 2].map((count) => {
      setThreadCount(count);
      return new MatrixFreeOperator(a).multiply(x);
    });
    expectClose(shared, alone);
  } finally {
    setThreadCount(before);
  }
});

test.each(["micro", "macro"])("moving the %s cells is noticed", (which) => {
  const macro = grid(2, 2);
  const mesh = blockMesh(macro, 2);
  const V = scalar(1)(mesh);
  const load = form("v*dx", { v: testFunction(V) });
  const area = () => assembleVector(load).reduce((sum, value) => sum + value);
  const assembler = new VectorAssembler(load);
  expect(area()).toBeCloseTo(1, 14);
  const { coordinates } = which === "micro" ? mesh : macro;
  coordinates.set(coordinates.map((value) => 2 * value));
  expect(() => assembler.assemble()).toThrow("has moved since this was set up");
  expect(area()).toBeCloseTo(which === "micro" ? 4 : 1, 13);
});

test("bad input is refused", () => {
  expect(() => blockMesh(unitSquare(2), 4)).toThrow("expects quadrilaterals or hexahedra alone");
  expect(() => blockMesh(icosahedralSphere(0), 4)).toThrow("cells of type triangle");
  expect(() => blockMesh(grid(2, 2), 0)).toThrow("must be a whole number, 1 or more, but got 0");
  expect(() => blockMesh(grid(3, 2), 1000)).toThrow("a mesh holds at most");
  expect(() =>
    blockMesh(
      mapMesh(grid(2, 2), (x) => [...x], { degree: 2 }),
      2,
    ),
  ).toThrow("this one is curved");
  const v = testFunction(scalar(1)(blockMesh(grid(2, 3), 2)));
  expect(() => assembleVector(form("sqrt(1.7 - x[0] - x[1])*v*dx", { v }))).toThrow("NaN or infinite in macro cell 8");
});
