import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  assembleMatrix,
  assembleScalar,
  assembleVector,
  bisect,
  boundaryMesh,
  box,
  createMesh,
  dirichlet,
  errorNorm,
  extrude,
  field,
  form,
  formatCheckpoint,
  formatMsh,
  functionSpace,
  interval,
  makePeriodic,
  mapMesh,
  parseCheckpoint,
  parseMesh,
  randomField,
  rectangle,
  refine,
  scramble,
  solve,
  submesh,
  testFunction,
  trialFunction,
  unitCube,
  unitSquare,
} from "weakform";

const integral = (text, scope) => assembleScalar(form(text, scope));
const counts = (mesh) => Array.from({ length: mesh.dimension + 1 }, (_, dimension) => mesh.entityCount(dimension));
const dimensionOf = (cell) => ({ interval: 1, triangle: 2, quadrilateral: 2 })[cell] ?? 3;
const CELLS = ["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism"];

/** Unit boxes, so many along each axis. */
function grid(cell, widths, periodic = true) {
  if (cell === "interval") return interval(0, widths[0], widths, { periodic });
  return (widths.length === 2 ? rectangle : box)(
    widths.map(() => 0),
    widths,
    widths,
    { cell, periodic },
  );
}

const linksOf = (widths) =>
  widths.map((width, axis) => ({
    from: (x) => x[axis] === 0,
    map: (x) => x.map((t, k) => (k === axis ? t + width : t)),
  }));

/** A torus has as many entities for each box as one that is three boxes wide, and its fields have no jumps. */
function expectTorus(mesh, cell, boxes) {
  const wide = counts(grid(cell, new Array(mesh.dimension).fill(3)));
  expect(counts(mesh)).toEqual(wide.map((count) => (count * boxes) / 3 ** mesh.dimension));
  expect(mesh.boundaryFacets().length).toBe(0);
  expect(mesh.cellOrientations().length).toBe(mesh.cellCount);
  const u = randomField(functionSpace(mesh, "Lagrange", 3));
  // The gradient of a continuous periodic function has the mean 0.
  for (let axis = 0; axis < mesh.dimension; axis++) expect(integral(`u.dx(${axis})*dx`, { u })).toBeCloseTo(0, 10);
  expect(integral("jump(u)**2*dS", { u })).toBeLessThan(1e-24);
}

describe("a period of one or two cells", () => {
  test.each(CELLS)("makes a torus of %s cells, however the mesh is made and numbered", (cell) => {
    const length = dimensionOf(cell);
    const allWidths = fc.array(fc.integer({ min: 1, max: 2 }), { minLength: length, maxLength: length });
    const property = fc.property(allWidths, fc.nat(1e6), (widths, seed) => {
      const boxes = widths.reduce((a, b) => a * b);
      const open = scramble(grid(cell, widths, false), seed);
      const joined = makePeriodic(open, linksOf(widths));
      const inTurn = linksOf(widths).reduce((mesh, link) => makePeriodic(mesh, link), open);
      const read = parseMesh(formatMsh(joined), { periodic: true });
      const restored = parseCheckpoint(formatCheckpoint({ mesh: inTurn })).mesh;
      for (const mesh of [scramble(grid(cell, widths), seed), submesh(joined, () => true), read, restored]) {
        expectTorus(mesh, cell, boxes);
      }
      expect(restored.select("left", length - 1)).toEqual(restored.select("right", length - 1));
      expectTorus(refine(joined), cell, boxes * 2 ** length);
    });
    fc.assert(property, { numRuns: 2, examples: [[new Array(length).fill(1), 1]] });
  });

  test.each([
    ["triangle", "RT", "jump(u, n)"],
    ["quadrilateral", "RT", "jump(u, n)"],
    ["hexahedron", "RT", "jump(u, n)"],
    ["tetrahedron", "N1curl", "cross(jump(u), n('+'))"],
    ["hexahedron", "N1curl", "cross(jump(u), n('+'))"],
    ["triangle", "Argyris", "jump(grad(u))"],
  ])("keeps the traces of %s %s together", (cell, family, jump) => {
    const mesh = scramble(grid(cell, [1, 2, 1].slice(0, dimensionOf(cell))), 3);
    const u = randomField(functionSpace(mesh, family, family === "Argyris" ? 5 : 2));
    expect(integral(`inner(${jump}, ${jump})*dS`, { u })).toBeLessThan(1e-20);
  });

  test.each(CELLS.slice(1))("solves a slice of %s cells exactly, with continuous and with broken elements", (cell) => {
    const periodic = ["y", "z"].slice(0, dimensionOf(cell) - 1);
    const mesh = scramble(
      (periodic.length === 1 ? unitSquare : unitCube)([3, 1, 2].slice(0, dimensionOf(cell)), { cell, periodic }),
    );
    const penalty =
      "(200*jump(u)*jump(v) - dot(avg(grad(u)), jump(v, n)) - dot(jump(u, n), avg(grad(v))))*dS" +
      " + (200*u*v - Dn(u)*v - u*Dn(v))*ds";
    for (const family of ["Lagrange", "DG"]) {
      const V = functionSpace(mesh, family, 2);
      const [u, v] = [field(V), testFunction(V)];
      const isBroken = family === "DG";
      const equation = form(`(inner(grad(u), grad(v)) - v)*dx${isBroken ? ` + ${penalty}` : ""}`, { u, v });
      solve(equation, u, { dirichlet: isBroken ? [] : [dirichlet(V, "boundary", 0)] });
      expect(errorNorm(u, "x[0]*(1 - x[0])/2")).toBeLessThan(1e-10);
    }
  });

  test.each(["triangle", "quadrilateral", "hexahedron"])("assembles a %s that repeats its unknowns", (cell) => {
    for (const family of ["Lagrange", "DG"]) {
      const V = functionSpace(grid(cell, [1, 1, 2].slice(0, dimensionOf(cell))), family, 2);
      const [w, v] = [randomField(V), testFunction(V)];
      const text = "(inner(grad(u), grad(v)) + u*v)*dx + (u.dx(0)('+')*v('-') + u('-')*v.dx(1)('-'))*dS";
      const product = assembleMatrix(form(text, { u: trialFunction(V), v })).multiply(w.values);
      for (const [k, entry] of assembleVector(form(text, { u: w, v })).entries())
        expect(product[k]).toBeCloseTo(entry, 11);
    }
  });

  test("is kept by extrusion and by the boundary", () => {
    for (const simplices of [false, true]) {
      const slab = extrude(scramble(grid("triangle", [1, 2])), 2, { simplices });
      expect(counts(boundaryMesh(slab))).toEqual([4, 12, 8]);
      expect(integral("jump(u)**2*dS", { u: randomField(functionSpace(slab, "Lagrange", 3)) })).toBeLessThan(1e-24);
    }
  });

  test("may be a rotation, as in a wedge of one cell", () => {
    const [cos, sin] = [Math.cos(0.1), Math.sin(0.1)];
    const polar = ([r, angle]) => [r * Math.cos(angle), r * Math.sin(angle)];
    const open = mapMesh(rectangle([1, 0], [2, 0.1], [8, 1]), polar, { degree: 3 });
    const wedge = makePeriodic(open, { from: "bottom", map: ([x, y]) => [cos * x - sin * y, sin * x + cos * y] });
    const V = functionSpace(wedge, "Lagrange", 3);
    const [u, v] = [field(V), testFunction(V)];
    const exact = "ln(dot(x, x))";
    solve(form("inner(grad(u), grad(v))*dx", { u, v }), u, { dirichlet: [dirichlet(V, "boundary", exact)] });
    expect(errorNorm(u, exact)).toBeLessThan(1e-6);
    expect(() => parseMesh(formatMsh(wedge), { periodic: true })).toThrow("if makePeriodic is given its map");
  });

  test("is refused at the tip of a sector, and by bisect", () => {
    const cells = [{ type: "triangle", nodes: [0, 1, 2] }];
    const tip = createMesh({ coordinates: [0, 0, 1, 0, 0, 1], geometricDimension: 2, cells });
    expect(() => makePeriodic(tip, { from: (x) => x[1] === 0, map: ([x, y]) => [-y, x] })).toThrow("tip of a sector");
    expect(() => bisect(grid("triangle", [2, 4]))).toThrow("Refine it uniformly first");
    expect(bisect(refine(grid("triangle", [2, 4]))).boundaryFacets().length).toBe(0);
  });
});
