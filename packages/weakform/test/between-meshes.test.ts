import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  annulus,
  assembleScalar,
  bisect,
  boundaryMesh,
  createMesh,
  dirichlet,
  disc,
  errorNorm,
  expression,
  field,
  form,
  functionSpace,
  interpolate,
  interpolationMatrix,
  mapMesh,
  mixedSpace,
  moveMesh,
  norm,
  onWarning,
  perturb,
  project,
  prolong,
  randomField,
  rectangle,
  refine,
  scramble,
  solve,
  submesh,
  testFunction,
  unitCube,
  unitInterval,
  unitSquare,
} from "weakform";

const CELLS = ["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism"];
const seeds = fc.integer({ min: 1, max: 1e6 });
const check = (property, numRuns = 2) => fc.assert(property, { numRuns });
const integral = (text, scope) => assembleScalar(form(text, scope));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const expectRatio = (got, wanted, tolerance = 1e-10) => expect(Math.abs(got / wanted - 1)).toBeLessThan(tolerance);

function boxOf(cell, n) {
  if (cell === "interval") return unitInterval(n);
  return (cell === "triangle" || cell === "quadrilateral" ? unitSquare : unitCube)(n, { cell });
}
const rough = (cell, n, seed) => scramble(perturb(boxOf(cell, n), 0.2, seed), seed);
const shifted = (mesh, offset) => mapMesh(mesh, (x) => x.map((t) => t + offset));
const broken = (mesh, degree = 1, shape = []) => functionSpace(mesh, "DG", degree, { shape });

/** Interpolates by both ways, which must agree. */
function carried(source, space, options = {}) {
  const result = interpolate(space, source, options);
  const product = interpolationMatrix(source.space, space, options).multiply(source.values);
  expect(largest(product.map((value, k) => value - result.values[k]))).toBeLessThan(1e-6 * largest(product));
  return result;
}

describe("a source that jumps is read from the right cell", () => {
  test.each(CELLS)("through any chain of twins and refinements of %s cells, at any offset", (cell) => {
    const steps = fc.array(fc.constantFrom("scramble", "refine", "submesh"), { minLength: 1, maxLength: 3 });
    check(
      fc.property(seeds, steps, fc.constantFrom(0, 1e6), (seed, chain, offset) => {
        const mesh = shifted(rough(cell, 2, seed), offset);
        const source = randomField(broken(mesh), { seed });
        const made = { scramble: (m) => scramble(m, seed), refine, submesh: (m) => submesh(m, () => true) };
        const target = [...new Set(chain)].reduce((last, step) => made[step](last), mesh);
        expectRatio(norm(carried(source, broken(target))), norm(source), offset ? 1e-7 : 1e-10);
      }),
      3,
    );
  });

  test.each(CELLS.slice(1))("on the boundary of %s cells, refined before or after", (cell) => {
    const mesh = rough(cell, 2, 3);
    const u = randomField(broken(mesh));
    for (const surface of [boundaryMesh(mesh), scramble(refine(boundaryMesh(mesh))), boundaryMesh(refine(mesh))]) {
      expectRatio(norm(carried(u, broken(surface))) ** 2, integral("u**2*ds", { u }));
    }
  });

  test("a submesh and its cut see their own side", () => {
    const mesh = unitSquare(4);
    const step = "conditional(x[0] < 0.5, 1, 100)";
    for (const source of [mesh, scramble(refine(mesh))].map((own) => interpolate(broken(own, 0), step))) {
      for (const [value, half] of [
        [1, submesh(mesh, ([x]) => x <= 0.5)],
        [100, submesh(mesh, ([x]) => x >= 0.5)],
      ]) {
        expectRatio(integral("u*dx", { u: carried(source, broken(half)) }), value / 2);
        expectRatio(integral("u*dx", { u: carried(source, functionSpace(half, "Lagrange", 2)) }), value / 2);
        const cut = refine(boundaryMesh(half, "cut"));
        expectRatio(integral("u*dx", { u: carried(source, broken(cut)) }), value);
        expectRatio(errorNorm(field(broken(cut)), source), value);
        expectRatio(integral("u*dx", { u: project(broken(cut), source) }), value);
      }
    }
  });

  test.each([
    ["N1curl", "u", [2]],
    ["RT", "u", [2]],
    ["CR", "u", []],
    ["Lagrange", "grad(u)", [2]],
    ["Lagrange", "x[0]*u.dx(1) + w", []],
  ])("%s, as %s", (family, text, shape) => {
    const mesh = rough("triangle", 3, 5);
    const u = randomField(functionSpace(mesh, family, 1));
    const w = randomField(broken(mesh));
    const target = broken(scramble(bisect(mesh, [0, 5])), 1, shape);
    const scope = { u, w: interpolate(broken(refine(mesh)), w) };
    expectRatio(norm(interpolate(target, text, { scope })), norm(expression(text, { u, w })));
  });

  test("on an interface with no chosen side, a jump draws a warning", () => {
    const warnings = [];
    onTestFinished(onWarning((message) => warnings.push(message)));
    const mesh = scramble(unitSquare(4));
    const target = broken(boundaryMesh(mesh, ([x]) => x === 0.5));
    interpolate(target, interpolate(broken(refine(mesh), 0), "conditional(x[1] < 0.5, 1, 100)"));
    expect(warnings).toEqual([]);
    interpolate(target, interpolate(broken(mesh, 0), "conditional(x[0] < 0.5, 1, 100)"));
    expect(warnings).toEqual([expect.stringContaining('boundaryMesh(side, "cut")')]);
  });

  test("on a twin whose nodes a file has rounded to single precision", () => {
    const mesh = rough("triangle", 5, 2);
    const cells = [{ type: "triangle", nodes: mesh.blocks[0].nodes }];
    const twin = scramble(createMesh({ coordinates: mesh.coordinates.map(Math.fround), geometricDimension: 2, cells }));
    const source = randomField(broken(mesh));
    expectRatio(norm(carried(source, broken(twin))), norm(source), 1e-5);
  });

  test("on curved cells, and beyond the source where nodes were snapped", () => {
    const mesh = annulus(1, 2, [8, 2], { degree: 2 });
    const u = randomField(broken(mesh, 2));
    const rule = { degree: 12 };
    expectRatio(norm(carried(u, broken(scramble(refine(mesh, 1, { snap: false })), 2)), rule), norm(u, rule));
    expectRatio(norm(carried(u, broken(boundaryMesh(mesh), 2)), rule) ** 2, integral("u**2*ds(degree=12)", { u }));
    const constants = randomField(broken(disc(2), 0));
    const snapped = carried(constants, broken(refine(constants.space.mesh)), { outside: "nearest" });
    expect(norm(snapped, { norm: "H1semi" })).toBeLessThan(1e-10);
  });

  test("the matrix follows a refined mesh that has moved", () => {
    const mesh = unitSquare(2);
    const fine = refine(mesh);
    moveMesh(fine, "x/2");
    const u = carried(interpolate(functionSpace(mesh, "Lagrange", 1), "x[0]"), functionSpace(fine, "Lagrange", 1));
    expect(errorNorm(u, "x[0]")).toBeLessThan(1e-14);
  });
});

describe("integrals of fields on other meshes", () => {
  test("a fine sine against two cells", () => {
    const fine = interpolate(functionSpace(unitInterval(401), "Lagrange", 2), "sin(20*pi*x[0])");
    const coarse = field(functionSpace(unitInterval(2), "Lagrange", 1));
    expectRatio(errorNorm(coarse, fine), norm(fine));
    expectRatio(errorNorm(fine, coarse), norm(fine));
  });

  test("a convergence study with boundary layers", () => {
    const solveOn = (mesh) => {
      const V = functionSpace(mesh, "Lagrange", 1);
      const [u, v] = [field(V), testFunction(V)];
      solve(form("(1e-6*u.dx(0)*v.dx(0) + u*v - v)*dx", { u, v }), u, { dirichlet: [dirichlet(V, "boundary", 0)] });
      return u;
    };
    const mesh = unitInterval(8);
    expect(errorNorm(solveOn(mesh), solveOn(refine(mesh, 10)), { norm: "H1" })).toBeCloseTo(31.41016, 4);
  });

  test.each(CELLS)("are those on the finer of two nested meshes of %s cells", (cell) => {
    const mesh = rough(cell, 2, 7);
    const coarse = randomField(functionSpace(mesh, "Lagrange", 1));
    const fine = randomField(broken(refine(mesh)), { seed: 1 });
    const twin = interpolate(broken(scramble(fine.space.mesh)), fine);
    const lifted = prolong(functionSpace(fine.space.mesh, "Lagrange", 1), coarse);
    const wanted = norm("lifted - fine", { scope: { lifted, fine }, norm: "H1", degree: 10 });
    expectRatio(errorNorm(coarse, twin, { norm: "H1" }), wanted, 1e-6);
    expectRatio(errorNorm(twin, coarse, { norm: "H1" }), wanted, 1e-6);
    // The error of a projection is orthogonal to the space.
    const best = project(coarse.space, twin);
    expectRatio(errorNorm(best, twin) ** 2 + norm(best) ** 2, norm(fine) ** 2, 1e-8);
  });

  test.each([
    ["interval", "interval"],
    ["triangle", "triangle"],
    ["quadrilateral", "triangle"],
    ["tetrahedron", "hexahedron"],
    ["prism", "prism"],
  ])("are exact on unrelated affine meshes of %s and %s cells, at any offset", (first, second) => {
    const affine = (cell, n, seed) =>
      scramble(/l$|^hexa|^prism/.test(cell) ? boxOf(cell, n) : rough(cell, n, seed), seed);
    check(
      fc.property(seeds, fc.constantFrom(0, 1e6), (seed, offset) => {
        const u = randomField(broken(shifted(affine(first, 2, seed), offset), 0), { seed });
        const w = randomField(broken(shifted(affine(second, 3, seed + 1), offset), 0), { seed });
        const tolerance = offset ? 1e-6 : 1e-10;
        expectRatio(errorNorm(field(u.space), w), norm(w), tolerance);
        expectRatio(errorNorm(u, w, { region: () => true }), errorNorm(w, u), tolerance);
        expectRatio(integral("(p + 2)*dx", { p: project(u.space, w) }), integral("(w + 2)*dx", { w }), tolerance);
      }),
    );
  });

  test("have three digits on unrelated distorted quadrilaterals", () => {
    const w = randomField(functionSpace(rough("quadrilateral", 9, 1), "Lagrange", 1));
    const zero = field(functionSpace(rough("quadrilateral", 4, 2), "Lagrange", 1));
    expectRatio(errorNorm(zero, w, { norm: "H1" }), norm(w, { norm: "H1", degree: 8 }), 1e-3);
  });

  test("take expressions of several meshes, and a region", () => {
    const a = interpolate(functionSpace(unitSquare(5), "Lagrange", 1), "x[0]");
    const b = interpolate(broken(unitSquare(6), 0), "conditional(x[1] < 0.5, 0, 3)");
    const zero = field(broken(unitSquare([2, 3])));
    const options = { scope: { a, b }, region: ([x]) => x <= 0.5 };
    expectRatio(errorNorm(zero, "a*b*x[1]", options) ** 2, (1 / 24) * 9 * (7 / 24));
  });

  test("follow the pieces of a macro element, and the rule of a Quadrature field", () => {
    const u = randomField(functionSpace(unitSquare(3), "HCT"));
    const zero = field(broken(unitSquare(2)));
    for (const pair of [
      [zero, u],
      [u, zero],
    ])
      expectRatio(errorNorm(...pair, { norm: "H2" }), norm(u, { norm: "H2" }));
    const linear = interpolate(zero.space, "x[0]");
    expect(errorNorm(interpolate(functionSpace(u.space.mesh, "Quadrature", 2), "x[0]"), linear)).toBeLessThan(1e-14);
  });

  test("differentiate a trace along the surface", () => {
    const mesh = unitSquare(3);
    const u = interpolate(functionSpace(mesh, "Lagrange", 1), "2*x[0] + 5*x[1]");
    expectRatio(errorNorm(field(broken(boundaryMesh(mesh, "bottom"))), u, { norm: "H1semi" }), 2);
  });

  test("bridge the slivers between the levels of a disc, and refuse a real gap", () => {
    const [coarse, fine] = [disc(2), refine(disc(2))].map((mesh) => interpolate(broken(mesh, 0), 1));
    expect(errorNorm(fine, field(broken(fine.space.mesh.parent.mesh)))).toBeCloseTo(norm(fine), 12);
    expect(errorNorm(coarse, fine)).toBeLessThan(1e-12);
    const wide = field(broken(rectangle([0, 0], [2, 1], 2)));
    const one = interpolate(broken(unitSquare(3)), 1);
    expect(() => errorNorm(wide, one)).toThrow("lies outside the mesh of the value");
    expectRatio(errorNorm(wide, one, { outside: "nearest" }), Math.SQRT2);
  });
});

test("interpolation into Real gives the mean, however the mesh is numbered", () => {
  check(
    fc.property(seeds, (seed) => {
      const mesh = rough("triangle", 3, seed);
      const R = functionSpace(mesh, "Real");
      const other = interpolate(functionSpace(unitSquare(4), "Lagrange", 2), "x[0]**2");
      const own = interpolate(functionSpace(mesh, "Lagrange", 2), other);
      for (const value of ["x[0]**2", ([x]) => x * x]) expectRatio(interpolate(R, value).values[0], 1 / 3);
      for (const source of [own, other]) expectRatio(carried(source, R).values[0], 1 / 3);
      expect(interpolate(R, 0.1).values[0]).toBe(0.1);
      expectRatio(interpolate(mixedSpace([own.space, R]), ["x[0]", "x[1]"]).values.at(-1), 0.5);
    }),
  );
  const mesh = unitInterval(4);
  mesh.defineRegion("short", 1, ([x]) => x <= 0.25);
  mesh.defineRegion("long", 1, ([x]) => x >= 0.25);
  expectRatio(interpolate(functionSpace(mesh, "Real"), { short: 4, long: 8 }).values[0], 7);
});
