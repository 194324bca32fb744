import {
  dirichlet,
  errorNorm,
  evaluate,
  field,
  functionSpace,
  interpolate,
  mixedSpace,
  norm,
  split,
} from "@weakform/assembly";
import { derivative, expression, form, testFunction, testFunctions, trialFunction } from "@weakform/forms";
import { mapMesh, rectangle, unitInterval, unitSquare } from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import { gmres, solve } from "@weakform/solvers";
import { timeStepper } from "@weakform/time";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { rough } from "../../solvers/test/variational/problems.js";

const offsets = fc
  .tuple(fc.constantFrom(-1, 1), fc.integer({ min: -1, max: 4 }))
  .map(([sign, power]) => sign * 3 ** power);

test("a component converges on its own scale, however large the others are", () => {
  const V = functionSpace(unitInterval(10), "Lagrange", 1, { shape: [2] });
  for (const ratio of [1, 1e8, 1e10, 1e14]) {
    const u = interpolate(V, [0, 1]);
    solve(form("((u[0] - ratio*x[0])*v[0] + (u[1]**3 - 1e-3)*v[1])*dx", { u, v: testFunction(V), ratio }), u);
    expect(evaluate(u, [0.5])[1]).toBeCloseTo(0.1, 7);
  }
});

describe("adding a constant to a field does not change the answer", () => {
  const V = functionSpace(unitInterval(40), "Lagrange", 1);
  /** Flow between two walls that move at one speed. The plug gains (1/2 − yield stress)² / 2 on them. */
  function bingham({ offset, smoothing, stress, guess = offset, picard = false }) {
    const u = interpolate(V, guess);
    const scope = { u, w: picard ? trialFunction(V) : u, v: testFunction(V), stress, smoothing };
    const F = form("((1 + stress/sqrt(u.dx(0)**2 + smoothing))*w.dx(0)*v.dx(0) - v)*dx", scope);
    solve(F, u, { dirichlet: [dirichlet(V, "boundary", offset)], picard });
    return (evaluate(u, [0.5])[0] - offset) / ((0.5 - stress) ** 2 / 2);
  }

  test("in Bingham flow, from the walls' speed or from zero", () => {
    const laws = { smoothing: fc.constantFrom(1e-14, 1e-16), stress: fc.constantFrom(0.1, 0.3, 0.45) };
    fc.assert(
      fc.property(fc.record({ offset: offsets, guess: fc.constantFrom(undefined, 0), ...laws }), (settings) => {
        expect(bingham(settings)).toBeCloseTo(1, 4);
      }),
      { numRuns: 30 },
    );
    for (const stress of [0.1, 0.45]) expect(bingham({ offset: 1, smoothing: 1e-22, stress })).toBeCloseTo(1, 6);
    expect(bingham({ offset: 300, guess: 0, smoothing: 1e-22, stress: 0.45 })).toBeCloseTo(1, 5);
    expect(bingham({ offset: 300, smoothing: 1e-16, stress: 0.1, picard: true })).toBeCloseTo(1, 5);
  });

  test("or else it is refused, where the offset's last digit is wider than the law's bend", () => {
    for (const start of [{ offset: 1e6 }, { offset: 1e4, guess: 0 }]) {
      expect(() => bingham({ ...start, smoothing: 1e-22, stress: 0.45 })).toThrow("lost in the last digits");
    }
  });

  test("in a smooth problem, up to the last digits of the offset", () => {
    const [expected, found] = [0, 1e9].map((offset) => {
      const u = interpolate(V, offset);
      const F = form("(u.dx(0)*v.dx(0) - 3*exp(u - offset)*v)*dx", { u, v: testFunction(V), offset });
      solve(F, u, { dirichlet: [dirichlet(V, "boundary", offset)] });
      return evaluate(u, [0.5])[0] - offset;
    });
    expect(found).toBeCloseTo(expected, 6);
  });

  test("for a slider with dry friction", () => {
    const D = functionSpace(unitInterval(1), "DG", 0);
    fc.assert(
      fc.property(offsets, fc.constantFrom(1e-12, 1e-20), (offset, smoothing) => {
        const u = interpolate(D, 100 * offset);
        const F = form("(Dt(u) + 0.5*Dt(u)/sqrt(Dt(u)**2 + smoothing) - 1)*v*dx", { u, v: testFunction(D), smoothing });
        timeStepper(F, u, { step: 1e-3 }).advanceTo(0.004);
        expect((u.values[0] - 100 * offset) / 0.002).toBeCloseTo(1, 6);
      }),
      { numRuns: 10 },
    );
  });

  test("nor does adding a rigid rotation to a viscoplastic flow", () => {
    const U = functionSpace(unitSquare(4), "Lagrange", 1, { shape: [2] });
    const [expected, found] = [0, 2].map((speed) => {
      const rigid = expression("speed*as_vector([-x[1], x[0]])", { speed }, U.mesh);
      const u = interpolate(U, rigid);
      const scope = { v: testFunction(U), D: expression("sym(grad(u))", { u }) };
      solve(form("((1 + 0.02/sqrt(inner(D, D) + 1e-22))*inner(D, grad(v)) - v[0])*dx", scope), u, {
        dirichlet: [dirichlet(U, "boundary", rigid)],
      });
      return errorNorm(u, rigid);
    });
    expect(expected).toBeGreaterThan(0.01);
    expect(found / expected).toBeCloseTo(1, 8);
  });
});

test("the order, signs and units of fields and equations, and the origin of the axes, do not change the answer", () => {
  const TERMS = {
    u: "(inner(grad(u), grad(v)) + inner(grad(u)*u, v) - p*div(v) - 30*T*v[1])",
    p: "q*div(u)",
    T: "(inner(grad(T), grad(s)) + dot(u, grad(T))*s - 5*s)",
  };
  function convect({ order, factors, shift, iterates }) {
    const mesh = mapMesh(rough(3), ([x, y]) => [x + shift, y - shift]);
    const spaces = { u: [2, { shape: [2] }], p: [1], T: [1] };
    const W = mixedSpace(
      Object.fromEntries(order.map((name) => [name, functionSpace(mesh, "Lagrange", ...spaces[name])])),
    );
    const w = field(W);
    const scope = {};
    for (const [k, name] of order.entries()) {
      scope[name] = expression("unit*own", { own: split(w)[k], unit: factors[k] });
      scope[{ u: "v", p: "q", T: "s" }[name]] = expression("unit*own", {
        own: testFunctions(W)[k],
        unit: factors[3 + k],
      });
    }
    solve(form(`(${Object.values(TERMS).join(" + ")})*dx`, scope), w, {
      dirichlet: [dirichlet(W.sub("u"), "boundary", 0, { component: "normal" }), dirichlet(W.sub("T"), "left", 0)],
      nullSpace: { p: "constants" },
      matrixFree: iterates,
    });
    return ["u", "p", "T"].map((name) => norm(scope[name]));
  }
  const expected = convect({ order: ["u", "p", "T"], factors: new Array(6).fill(1), shift: 0, iterates: false });
  const variants = fc.record({
    order: fc.shuffledSubarray(["u", "p", "T"], { minLength: 3 }),
    factors: fc.array(fc.constantFrom(1, -1, 1e6, -1e-6), { minLength: 6, maxLength: 6 }),
    shift: fc.constantFrom(0, 1000),
    iterates: fc.boolean(),
  });
  fc.assert(
    fc.property(variants, (variant) => {
      for (const [k, size] of convect(variant).entries()) expect(size / expected[k]).toBeCloseTo(1, 7);
    }),
    { numRuns: 12 },
  );
});

test("the line search costs a bending beam no steps", () => {
  const V = functionSpace(rectangle([0, 0], [20, 1], [20, 1], { cell: "quadrilateral" }), "Lagrange", 2, {
    shape: [2],
  });
  const [searched, plain] = [true, false].map((lineSearch) => {
    const u = field(V);
    const scope = { u, F: expression("Identity(2) + grad(u)", { u }) };
    const energy = form(
      '(1900*inner(F, F) - 3800*ln(det(F)) + 2900*ln(det(F))**2)*dx(degree=4) + 1.5*u[1]*ds("right")',
      scope,
    );
    return solve(derivative(energy, u), u, { dirichlet: [dirichlet(V, "left", 0)], lineSearch }).steps.length;
  });
  expect(searched).toBe(plain);
});

describe.each([
  ["factors", undefined],
  ["an iteration", gmres({ tolerance: 1e-12 })],
])("a body that only contact holds, by %s", (_, solver) => {
  function pressed(cell, gap, load, sign = 1) {
    const mesh = rough(2, cell);
    const { dimension } = mesh;
    const V = functionSpace(mesh, "Lagrange", 1, { shape: [dimension] });
    const u = field(V);
    const F = form("sign*inner(sym(grad(u)), grad(v))*dx + sign*load*v[0]*ds('right')", {
      u,
      v: testFunction(V),
      load,
      sign,
    });
    const others = dimension === 2 ? [1] : [1, 2];
    const conditions = [dirichlet(V, "right", 0, { component: others })];
    solve(F, u, { dirichlet: conditions, solver, bounds: [[`-x[0] - ${gap}`, ...others.map(() => null)], null] });
    return errorNorm(u, [`-${gap} - ${load}*x[0]`, ...others.map(() => 0)]);
  }

  test.each(["triangle", "hexahedron"])("comes to rest, whether it touches or not: %s", (cell) => {
    for (const [gap, sign] of [
      [0, 1],
      [0.3, 1],
      [0.3, -1],
    ])
      expect(pressed(cell, gap, 0.01, sign)).toBeLessThan(1e-10);
  });

  test("is refused if the load lifts it, or there is none", () => {
    for (const load of [-0.01, 0]) expect(() => pressed("triangle", 0, load)).toThrow("singular");
  });
});

test("a failed time step advises a smaller one, not steps of the load", () => {
  const D = functionSpace(unitInterval(1), "DG", 0);
  const u = interpolate(D, 1);
  const stepper = timeStepper(form("(Dt(u) - exp(u))*v*dx", { u, v: testFunction(D) }), u, { step: 2 });
  expect(() => stepper.advance()).toThrow(/Take a smaller step, or adaptive steps\.$/);
});

test("the strong form of the Laplacian is told to integrate by parts", () => {
  for (const degree of [1, 2]) {
    const V = functionSpace(unitSquare(4), "Lagrange", degree);
    const u = field(V, { name: "u" });
    const F = form("-div(grad(u))*v*dx - v*dx", { u, v: testFunction(V) });
    expect(() => solve(F, u, { dirichlet: [dirichlet(V, "boundary", 0)] })).toThrow(
      /second derivatives of u.*by parts/,
    );
  }
});

test("it draws a warning where a mass term hides it, and none beside the weak form", () => {
  const warnings = [];
  onTestFinished(onWarning((message) => warnings.push(message)));
  const V = functionSpace(unitSquare(2), "Lagrange", 2);
  const scope = (name) => ({ u: field(V, { name }), v: testFunction(V) });
  const [a, b, c] = ["a", "b", "c"].map(scope);
  solve(form("(u - div(grad(u)) - 1)*v*dx", a), a.u);
  timeStepper(form("(Dt(u) - div(grad(u)))*v*dx", b), b.u, { step: 0.1 });
  solve(form("(inner(grad(u), grad(v)) + (u - 0.01*div(grad(u)) - 1)*v)*dx", c), c.u);
  expect(warnings).toEqual(["a", "b"].map((name) => expect.stringContaining(`second derivatives of ${name}`)));
});
