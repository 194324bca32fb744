import { assembleMatrix, field, functionSpace, interpolate, interpolationMatrix, mixedSpace } from "@weakform/assembly";
import { levelTransfer, SinglePrecisionOperator } from "@weakform/assembly/internal";
import { constant, form, testFunction, trialFunction } from "@weakform/forms";
import { dot, largestEntry, randomVector } from "@weakform/linalg/internal";
import { bisect, extrude, perturb, refine, scramble, unitCube, unitSquare } from "@weakform/mesh";
import { Arena } from "@weakform/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";

function rough(cell, n, seed = 1) {
  if (cell === "prism") return scramble(perturb(extrude(unitSquare(n), n), 0.15, seed), seed);
  const generator = cell.endsWith("hedron") ? unitCube : unitSquare;
  return scramble(perturb(generator(n, { cell }), 0.15, seed), seed);
}

function expectClose(floats, doubles) {
  const error = largestEntry(doubles.map((value, k) => value - floats[k]));
  expect(error).toBeLessThan(1e-5 * largestEntry(doubles));
  expect(floats.every(Number.isFinite)).toBe(true);
}

const ELASTIC = "(exp(f)*inner(sym(grad(u)), grad(v)) + c*div(u)*div(v))*dx";

test.each([
  ["hexahedron", ["Lagrange", 3], "(1 + f**2)*inner(grad(u), grad(v))*dx + c*u*v*ds"],
  ["tetrahedron", ["Lagrange", 2, { shape: [3] }], ELASTIC],
  ["quadrilateral", ["Lagrange", 4, { shape: [2] }], `${ELASTIC} + cell_avg(div(u))*div(v)*dx`],
  ["prism", ["Lagrange", 2], "inner(grad(u), grad(v))*dx + u.dx(0)*v*dx + u*v*dP(at=[0.3, 0.3, 0.3])"],
  ["triangle", ["DG", 2], "inner(grad(u), grad(v))*dx + jump(u)*jump(v)/avg(h)*dS - dot(avg(grad(u)), jump(v, n))*dS"],
  [
    "triangle",
    ["Lagrange", 1, { shape: [2] }],
    "inner(grad(u) if f > 0.5 else c*grad(u).T, grad(v))*dx + cell_avg(u[0])*v[1]*dx",
  ],
  ["triangle", ["Hermite", 3], "inner(grad(u), grad(v))*dx"],
  ["quadrilateral", ["N1curl", 2], "(curl(u)*curl(v) + dot(u, v))*dx"],
])("the action in floats on a %s with %j is that of the matrix", (cell, element, text) => {
  const mesh = rough(cell, 3);
  const V = functionSpace(mesh, ...element);
  const [f, c] = [field(functionSpace(mesh, "Lagrange", 1)), constant(1)];
  const a = form(text, { u: trialFunction(V), v: testFunction(V), f, c });
  const operator = new SinglePrecisionOperator(a, false);
  // The data are read at the update, and not before.
  interpolate(f, "x[0]");
  c.value = 3;
  operator.update({});
  const matrix = assembleMatrix(a);
  operator.withDiagonal((diagonal) => expectClose(diagonal, matrix.diagonal()));
  const x = randomVector(V.dofCount, 1);
  operator.operand.view.set(x);
  operator.accumulate();
  expectClose(operator.result.view, matrix.multiply(x));
});

function expectTransfer(coarse, fine) {
  const arena = new Arena("a test");
  const transfer = levelTransfer(arena, coarse, fine);
  const vector = arena.allocate(Float32Array, fine.dofCount);
  const matrix = interpolationMatrix(coarse, fine);
  const [x, y] = [randomVector(coarse.dofCount, 1), randomVector(fine.dofCount, 2)];
  const image = matrix.multiply(x);
  transfer.prolong(Float32Array.from(x), vector);
  expectClose(vector.view, image);

  const restricted = new Float32Array(coarse.dofCount).fill(Number.NaN);
  vector.view.set(y);
  transfer.restrict(vector, restricted);
  expect(dot(x, Float64Array.from(restricted))).toBeCloseTo(dot(y, image), 3);

  // A coarse function that keeps clear of the unknowns that are reached vanishes at the marked ones.
  const isMarked = Uint8Array.from(y, (value) => Number(value > 0.95));
  const reached = transfer.reaching(isMarked);
  const rest = matrix.multiply(x.map((value, dof) => (reached[dof] ? 0 : value)));
  expect(largestEntry(rest.filter((_, dof) => isMarked[dof]))).toBeLessThan(1e-12);
  expect(reached).toContain(0);
}

test("transfers cell by cell are interpolation and its transpose, between degrees and between meshes", () => {
  const cells = fc.constantFrom("triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism");
  const property = fc.property(
    cells,
    fc.integer({ min: 1, max: 2 }),
    fc.boolean(),
    fc.nat(),
    (cell, low, byMesh, seed) => {
      const mesh = rough(cell, 2, seed);
      const spaceOn = (own, degree) =>
        mixedSpace([functionSpace(own, "Lagrange", degree), functionSpace(own, "Lagrange", low, { shape: [2] })]);
      expectTransfer(spaceOn(mesh, low), byMesh ? spaceOn(refine(mesh), low) : spaceOn(mesh, low + 1));
    },
  );
  fc.assert(property, { numRuns: 12, seed: 3 });
});

test("transfers serve bisected meshes, meshes that do not nest, and discontinuous elements", () => {
  const mesh = rough("triangle", 4);
  const coarse = functionSpace(mesh, "Lagrange", 2);
  expectTransfer(coarse, functionSpace(bisect(bisect(mesh, [0, 5]), [1, 2]), "Lagrange", 2));
  expectTransfer(coarse, functionSpace(rough("triangle", 7), "Lagrange", 2));
  expectTransfer(coarse, functionSpace(mesh, "DG", 3));
});
