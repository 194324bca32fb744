import { describe, expect, test } from "vitest";
import {
  assembleMatrix,
  dirichlet,
  errorNorm,
  extrude,
  field,
  form,
  functionSpace,
  interpolate,
  makePeriodic,
  mapMesh,
  mixedSpace,
  onWarning,
  rectangle,
  scramble,
  solve,
  testFunction,
  trialFunction,
  unitSquare,
} from "weakform";

const ANGLE = 0.7;
const polar = ([r, angle]) => [r * Math.cos(angle), r * Math.sin(angle)];
const rotated = ([x, y]) => polar([Math.hypot(x, y), Math.atan2(y, x) + ANGLE]);
const open = mapMesh(rectangle([1, 0], [2, ANGLE], 4), polar, { degree: 3 });
const sector = scramble(makePeriodic(open, { from: "bottom", map: rotated }), 1);
const mirrored = makePeriodic(unitSquare(4), { from: "left", map: ([x, y]) => [x + 1, 1 - y] });
const ELASTICITY = "inner(sym(grad(u)), grad(v))*dx";
const CAUSE = "joined by a rotation or a reflection";

function warningsOf(action) {
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  try {
    action();
  } finally {
    stop();
  }
  return warnings;
}

function vectors(mesh, length = mesh.geometricDimension) {
  const stop = onWarning(() => {});
  const space = functionSpace(mesh, "Lagrange", 2, { shape: [length] });
  stop();
  return space;
}

const matrixOf = (text, V) => assembleMatrix(form(text, { u: trialFunction(V), v: testFunction(V) }));

describe("a vector on a mesh whose sides are turned", () => {
  test.each([
    ["a sector", sector],
    ["a sector in space", extrude(sector, 1)],
    ["a mirrored strip", mirrored],
  ])("draws a warning on %s, where elasticity is refused", (_, mesh) => {
    const shape = [mesh.geometricDimension];
    expect(warningsOf(() => functionSpace(mesh, "Lagrange", 1, { shape }))).toEqual([expect.stringContaining(CAUSE)]);
    expect(() => matrixOf(ELASTICITY, vectors(mesh))).toThrow(CAUSE);
  });

  test("draws only the warning on a sector of a cylinder, which could be a row of vaults", () => {
    const shell = mapMesh(unitSquare(4, { periodic: "x" }), ([angle, z]) => [...polar([1, angle]), z]);
    const warnings = warningsOf(() => matrixOf(ELASTICITY, functionSpace(shell, "Lagrange", 1, { shape: [3] })));
    expect(warnings).toEqual([expect.stringContaining(CAUSE)]);
  });

  test("is refused as a value, a load, a part of a mixed space, or with a third component", () => {
    const V = vectors(sector);
    const p = interpolate(functionSpace(sector, "Lagrange", 1), "dot(x, x)");
    for (const value of ["x", "grad(p)", ([x, y]) => [-y, x]]) {
      expect(() => interpolate(V, value, { scope: { p } })).toThrow(CAUSE);
    }
    const [u, v] = [field(V), testFunction(V)];
    const laplace = form("inner(grad(u), grad(v))*dx", { u, v });
    expect(() => solve(laplace, u, { dirichlet: [dirichlet(V, "boundary", "x")] })).toThrow(CAUSE);
    expect(() => solve(form("inner(u - x, v)*dx", { u, v }), u)).toThrow(CAUSE);
    expect(() => matrixOf("u[0]*(v[1].dx(0) + v[2].dx(1))*dx", mixedSpace([p.space, V]))).toThrow(CAUSE);
    expect(() => interpolate(vectors(sector, 3), ["x[0]", "x[1]", 1])).toThrow(CAUSE);
  });
});

describe("what the turn leaves alone keeps working", () => {
  test("separate scalars in one space", () => {
    const V = vectors(sector);
    const [u, v] = [field(V), testFunction(V)];
    const exact = ["ln(dot(x, x))", 1];
    const equation = form("(inner(grad(u), grad(v)) + (u[1] - 1)*v[0])*dx", { u, v });
    solve(equation, u, { dirichlet: [dirichlet(V, "boundary", exact)] });
    expect(errorNorm(u, exact)).toBeLessThan(1e-3);
  });

  test("a vector along the axis, broken vectors, and fluxes", () => {
    expect(errorNorm(interpolate(vectors(extrude(sector, 1)), [0, 0, "x[2]"]), [0, 0, "x[2]"])).toBeLessThan(1e-12);
    const warnings = warningsOf(() => {
      expect(errorNorm(interpolate(functionSpace(sector, "DG", 3, { shape: [2] }), "x"), "x")).toBeLessThan(1e-12);
      expect(errorNorm(interpolate(functionSpace(sector, "RT", 3), "x"), "x")).toBeLessThan(1e-4);
    });
    expect(warnings).toEqual([]);
  });

  test("translations, also of wavy sides, and a strip that is bent into a closed ring", () => {
    const strip = unitSquare(6, { periodic: "y" });
    const wavy = mapMesh(strip, ([x, y]) => [x, y + 0.1 * Math.sin(6 * x)], { degree: 2 });
    const ring = mapMesh(strip, ([x, y]) => polar([1 + x, 2 * Math.PI * y]));
    for (const mesh of [scramble(wavy), ring, unitSquare(1, { periodic: true })]) {
      expect(warningsOf(() => matrixOf(ELASTICITY, functionSpace(mesh, "Lagrange", 1, { shape: [2] })))).toEqual([]);
    }
  });
});

test("an interior penalty method is refused if it mixes the frames of a seam, and is right if not", () => {
  const V = functionSpace(sector, "DG", 3);
  expect(() => matrixOf("dot(avg(grad(u)), jump(v, n))*dS", V)).toThrow("its own normal");
  const [u, v] = [field(V), testFunction(V)];
  const text =
    "inner(grad(u), grad(v))*dx + (400*jump(u)*jump(v)" +
    " - (Dn(u)('+') - Dn(u)('-'))*jump(v)/2 - (Dn(v)('+') - Dn(v)('-'))*jump(u)/2)*dS" +
    " + (400*(u - g)*v - Dn(u)*v - (u - g)*Dn(v))*ds";
  const exact = "ln(dot(x, x))";
  solve(form(text.replaceAll(" g)", ` ${exact})`), { u, v }), u);
  expect(errorNorm(u, exact)).toBeLessThan(1e-4);
});
