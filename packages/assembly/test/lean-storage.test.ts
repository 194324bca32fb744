import { form, testFunction, testFunctions, trialFunctions } from "@weakform/forms";
import { createMesh, type Mesh, perturb, scramble, unitCube, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  assembleScalar,
  assembleVector,
  functionSpace,
  interpolate,
  MatrixAssembler,
  mixedSpace,
} from "../src/index.js";

const STOKES = "(inner(grad(u), grad(v)) + (1 + x[0])*u[0]*v[0] - p*div(v) - q*div(u))*dx + dot(jump(u), jump(v))*dS";

function matrices(mesh: Mesh, degree: number, isPressureFirst: boolean, text: string): MatrixAssembler["matrix"][] {
  const parts = [functionSpace(mesh, "Lagrange", degree, { shape: [mesh.dimension] }), functionSpace(mesh, "DG", 1)];
  const ordered = <Item>(items: Item[]): Item[] => (isPressureFirst ? items.toReversed() : items);
  const space = mixedSpace(ordered(parts));
  const [[u, p], [v, q]] = [ordered([...trialFunctions(space)]), ordered([...testFunctions(space)])];
  return [false, true].map((isLean) => new MatrixAssembler(form(text, { u, p, v, q }), {}, isLean).assemble());
}

test("a lean matrix has the same entries, and none between components that no term joins", () => {
  const meshes = [unitSquare(2), unitSquare(2, { cell: "quadrilateral" }), unitCube(1)];
  const property = fc.property(
    fc.constantFrom(...meshes),
    fc.constantFrom(1, 3),
    fc.boolean(),
    fc.nat(99),
    (grid, degree, isPressureFirst, seed) => {
      const [full, lean] = matrices(
        scramble(perturb(grid, 0.1, seed), seed),
        grid.dimension === 3 ? 2 : degree,
        isPressureFirst,
        STOKES,
      );
      expect(lean.values.length).toBeLessThan(0.9 * full.values.length);
      const x = new Float64Array(full.columnCount).map((_, k) => Math.sin(k + 1));
      const [expected, found] = [full.multiply(x), lean.multiply(x)];
      expect(Math.max(...found.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(1e-12);
      const { rowStarts, columns } = lean;
      expect(columns.every((column, k) => rowStarts.includes(k) || column > columns[k - 1])).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test("one term that joins components, on any measure, keeps all entries", () => {
  const [full, lean] = matrices(unitSquare(2), 1, false, `${STOKES} + u[0]*v[1]*ds("left")`);
  expect([lean.columns, lean.values]).toEqual([full.columns, full.values]);
});

test("long lists of nodes, which go through a window, serve a mesh with an unused node before and after it moves", () => {
  const grid = unitSquare(220);
  const coordinates = Float64Array.from([9, 9, ...grid.coordinates]);
  const cells = [{ type: "triangle" as const, nodes: grid.blocks[0].nodes.map((node) => node + 1) }];
  const mesh = createMesh({ coordinates, geometricDimension: 2, cells });
  const space = functionSpace(mesh, "Lagrange", 1);
  const [u, v] = [interpolate(space, "x[0] + 2*x[1]"), testFunction(space)];
  for (const area of [1, 4]) {
    expect(assembleScalar(form("u*u*dx", { u }))).toBeCloseTo((8 / 3) * area, 11);
    const load = assembleVector(form("u*v*dx", { u, v }));
    expect(load.reduce((sum, entry, dof) => sum + entry * u.values[dof], 0)).toBeCloseTo((8 / 3) * area, 11);
    mesh.coordinates.set(mesh.coordinates.map((x) => 2 * x));
  }
});
