import { dirichlet, evaluate, field, functionSpace } from "@weakform/assembly";
import { constant, form, testFunction } from "@weakform/forms";
import { unitInterval } from "@weakform/mesh";
import * as time from "@weakform/time";
import { describe, expect, test } from "vitest";
import { distance, ode, solved, warningsOf } from "./odes.js";

const { bdf, crankNicolson, dirk, gaussLegendre, imex, lobattoIIIA, lobattoIIIC, qinZhang, radauIIA, timeStepper } =
  time;
const { sin, cos, exp } = Math;
const UNDAMPED = [gaussLegendre(1), gaussLegendre(2), qinZhang()];
const DEFAULT = { name: "the default" };
const schemeOf = (scheme) => (scheme === DEFAULT ? undefined : scheme);

describe("unknowns without mass", () => {
  const mesh = unitInterval(4);
  mesh.defineRegion("metal", 1, ([x]) => x <= 0.5);
  const V = functionSpace(mesh, "Lagrange", 2);
  const run = (text, conditions, options, end) => {
    const u = field(V);
    const stepper = timeStepper(form(text, { u, v: testFunction(V) }), u, { dirichlet: conditions, ...options });
    stepper.advanceTo(end);
    return { u, stepper };
  };
  const eddy = (options) => {
    const ends = [dirichlet(V, "left", 0), dirichlet(V, "right", 1)];
    return evaluate(run("Dt(u)*v*dx('metal') + u.dx(0)*v.dx(0)*dx", ends, options, 2).u, [0.75])[0];
  };

  test.each([...UNDAMPED, dirk(2), bdf(2)])("in a region reach the steady state under $name", (scheme) => {
    expect(eddy({ scheme, step: 0.04 })).toBeCloseTo(0.75, 3);
  });

  test("let adaptive steps start", () => {
    expect(eddy({ step: 0.1, adaptive: { tolerance: 1e-3 } })).toBeCloseTo(0.75, 5);
  });

  test.each([crankNicolson(), lobattoIIIA(3), time.rk4()])("are refused by the explicit stage of $name", (scheme) => {
    expect(() => eddy({ scheme, step: 0.04 })).toThrow("the mass matrix is singular. Use radauIIA(2)");
  });

  test.each([DEFAULT, ...UNDAMPED, dirk(2)])("in a bar follow the mass at its end under $name", (scheme) => {
    const text = "Dt(u, 2)*v*ds('right') + u.dx(0)*v.dx(0)*dx - 2*v*dx";
    const { u, stepper } = run(text, [dirichlet(V, "left", 0)], { scheme: schemeOf(scheme), step: 0.05 }, 1);
    const middle = [u, stepper.rate].map((own) => evaluate(own, [0.5])[0]);
    expect(distance(middle, [(1 - cos(1)) / 2 + 0.25, sin(1) / 2])).toBeLessThan(2e-4);
  });

  test("decide the default scheme, which goes on from a state of Gauss-Legendre", () => {
    const start = (mass, scheme) => run(`Dt(u, 2)*v*${mass} + (u - 1)*v*dx`, [], { scheme, step: 0.1 }, 0.2).stepper;
    const [whole, half] = [start("dx"), start("dx('metal')")];
    expect([whole.scheme.name, half.scheme.name]).toEqual(["GaussLegendre(2)", "RadauIIA(3)"]);
    half.restore(start("dx('metal')", gaussLegendre(2)).state());
    expect(half.advance().t).toBeCloseTo(0.3, 14);
  });

  test.each(UNDAMPED)("that are a combination of components are found by $name", (scheme) => {
    const sum = "Dt(y[0] + y[1]/3) + y[0]";
    const values = solved([sum, `0.7*(${sum}) + y[1] - 3*y[0]`], [2, 0], { scheme, step: 0.05, isVector: true });
    expect(distance(values, [exp(-0.5), 3 * exp(-0.5)])).toBeLessThan(1e-4);
  });
});

describe("an algebraic field", () => {
  test.each(UNDAMPED)("follows a jump in time under $name", (scheme) => {
    const values = solved(["Dt(y[0]) + y[1]", "y[1] - y[0] - conditional(t > 0.5, 1, 0)"], [1, 7], {
      scheme,
      step: 0.05,
    });
    expect(distance(values, [exp(-1) + exp(-0.5) - 1, exp(-1) + exp(-0.5)])).toBeLessThan(2e-4);
  });

  test.each([...UNDAMPED, crankNicolson(), bdf(3)])(
    "follows a constant that is set between steps under $name",
    (scheme) => {
      const c = constant(0);
      const { y, stepper } = ode(["Dt(y[0]) + y[1]", "y[1] - y[0] - c"], [1, 1], { scheme, step: 0.05, scope: { c } });
      stepper.advanceTo(0.5);
      c.value = 1;
      stepper.advanceTo(1);
      expect(distance(y, [exp(-1) + exp(-0.5) - 1, exp(-1) + exp(-0.5)])).toBeLessThan(3e-4);
    },
  );

  test.each([...UNDAMPED, crankNicolson(), time.thetaMethod(0.4), lobattoIIIA(3), dirk(2), imex(2), bdf(2)])(
    "that is a multiplier converges under $name, for a curved constraint and for one with a kink",
    (scheme) => {
      const options = { scheme, step: 0.025 };
      expect(
        distance(solved(["Dt(y[0]) - y[1]", "y[0]**2 - (2 + sin(t))**2"], [2, 7], options), [2 + sin(1), cos(1)]),
      ).toBeLessThan(0.01);
      expect(distance(solved(["Dt(y[0]) - y[1]", "y[0] - min_value(t, 0.5)"], [0, 1], options), [0.5, 0])).toBeLessThan(
        1e-8,
      );
    },
  );

  test.each([
    ["y[1] - y[0]", DEFAULT, [cos(1), cos(1), -sin(1), -sin(1)], 1e-8],
    ["y[1] - y[0]", gaussLegendre(2), [cos(1), cos(1), -sin(1), -sin(1)], 1e-8],
    ["y[1] - y[0]", time.nystrom(), [cos(1), cos(1), -sin(1), -sin(1)], 0.02],
    ["Dt(y[1]) - y[0]", DEFAULT, [cos(1), 5 + sin(1), -sin(1), cos(1)], 2e-4],
  ])("beside a wave has the right value and rate (%s, case %#)", (equation, scheme, exact, tolerance) => {
    const values = solved(["Dt(y[0], 2) + y[0]", equation], [1, 5], { scheme: schemeOf(scheme), step: 0.05 });
    expect(distance(values, exact)).toBeLessThan(tolerance);
  });

  test("is refused by a pair that would drop terms of its equation", () => {
    const options = { scheme: imex(2), step: 0.1, split: "y[1]" };
    expect(() => ode(["y[0] - 1", "Dt(y[1]) - y[0]"], [0, 0], options)).toThrow(
      "neither explicit terms nor time derivatives",
    );
    expect(() => ode(["y[0] - Dt(y[1])", "Dt(y[1]) - 1"], [0, 0], options)).toThrow("Use bdf(2)");
  });
});

test.each([...UNDAMPED, dirk(2), lobattoIIIC(2), bdf(2)])(
  "a linear constraint on positions is kept by $name",
  (scheme) => {
    const equations = ["Dt(y[0], 2) + 2*y[0] + y[2]", "Dt(y[1], 2) - y[2]", "y[0] - y[1]"];
    const run = () => {
      const values = solved(equations, [1, 1, 9], { scheme, step: 0.005, end: 0.5 });
      expect(distance(values, [cos(0.5), cos(0.5), -cos(0.5), -sin(0.5), -sin(0.5)])).toBeLessThan(2e-3);
    };
    expect(warningsOf(run)).toBe("");
  },
);

describe("a pendulum", () => {
  const equations = ["Dt(y[0], 2) + y[2]*y[0]", "Dt(y[1], 2) + y[2]*y[1] + 1", "y[0]**2 + y[1]**2 - 1"];
  const quarter = 1.8540746773;
  const swing = (options) => solved(equations, [1, 0, 0], { step: quarter / 50, end: quarter, ...options });

  test.each([DEFAULT, radauIIA(2), lobattoIIIC(3)])("has the tension 3 at the bottom under $name", (scheme) => {
    for (const isVector of [false, true]) {
      expect(distance(swing({ scheme: schemeOf(scheme), isVector }), [0, -1, 3])).toBeLessThan(2e-3);
    }
  });

  test("keeps its tension if the end leaves a sliver of a step, and warns if it must take one", () => {
    expect(distance(swing({ step: quarter / 50.0001 }), [0, -1, 3])).toBeLessThan(2e-3);
    const { stepper } = ode(equations, [1, 0, 0], { step: 0.1 });
    stepper.advanceTo(0.2);
    expect(warningsOf(() => stepper.advanceTo(0.2001))).toContain("far shorter than the one before");
  });

  test.each([gaussLegendre(2), dirk(4), lobattoIIIC(2)])("is refused by $name", (scheme) => {
    expect(() => swing({ scheme })).toThrow(/index 3.*would not converge. Use radauIIA\(3\)/);
  });

  test.each([time.backwardEuler(), bdf(2)])("draws a warning from $name", (scheme) => {
    expect(warningsOf(() => swing({ scheme }))).toContain("wrong multipliers for a few steps");
  });
});
