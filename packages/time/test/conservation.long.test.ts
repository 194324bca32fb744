import { assembleScalar, dirichlet, errorNorm, field, functionSpace, interpolate } from "@weakform/assembly";
import { add, constant, Dt, form, replace, testFunction, trialFunction } from "@weakform/forms";
import { interval, unitInterval, unitSquare } from "@weakform/mesh";
import { gmres } from "@weakform/solvers";
import * as time from "@weakform/time";
import { describe, expect, test } from "vitest";
import { distance, ode, solved, warningsOf } from "./odes.js";
import { observedOrder } from "./problems.js";

const { bdf, crankNicolson, dirk, gaussLegendre, imex, radauIIA, rk4, timeStepper } = time;
const { sin, cos, exp } = Math;
/** One of each kind. */
const SCHEMES = [radauIIA(2), gaussLegendre(2), time.lobattoIIIA(3), dirk(2), bdf(3), imex(2), time.sspImex(), rk4()];
const enthalpy = (u) => `(${u} + 10*min_value(max_value((${u} - 0.55)/0.01, 0), 1))`;

describe("Dt of a function of the unknown", () => {
  test.each(SCHEMES)("keeps a latent heat under $name, with fixed and with adaptive steps", (scheme) => {
    for (const options of [{ step: 12 / 47 }, { step: 0.6, adaptive: { tolerance: 1e-4 } }]) {
      const [u] = solved([`2*Dt(${enthalpy("y[0]")}) - 2`], [0], { scheme, end: 12, ...options });
      expect(u).toBeCloseTo(2, 6);
    }
  });

  test.each([radauIIA(2), bdf(3), time.dormandPrince()])(
    "lets adaptive steps of $name see errors while a body melts",
    (scheme) => {
      const melting = "Dt(y[0] + 10*min_value(max_value(y[0]/1e-5, 0), 1)) - 1 - cos(3*t)";
      const [u] = solved([melting], [-0.5], { scheme, end: 12, step: 0.1, adaptive: { tolerance: 1e-4 } });
      expect(u).toBeCloseTo(1.5 + sin(36) / 3, 1);
    },
  );

  test("meets a tight tolerance at its kinks without a warning", () => {
    const options = { end: 12, step: 0.1, adaptive: { tolerance: 1e-8 } };
    const run = () => expect(solved([`Dt(${enthalpy("y[0]")}) - 1`], [0], options)[0]).toBeCloseTo(2, 9);
    expect(warningsOf(run)).toBe("");
  });

  test.each([time.backwardEuler(), ...SCHEMES])("conserves the water in a closed column under $name", (scheme) => {
    const V = functionSpace(unitInterval(4), "Lagrange", 1);
    const [u, v] = [interpolate(V, "cos(pi*x[0]) - 1"), testFunction(V)];
    const water = form("(1 + x[0])*exp(u)*dx(degree=4)", { u });
    const before = assembleScalar(water);
    const F = form("((1 + x[0])*Dt(exp(u))*v + 0.03*exp(u)*u.dx(0)*v.dx(0))*dx(degree=4)", { u, v });
    const gravity = form("0.01*u*v.dx(0)*dx", { u, v });
    const explicit = scheme.explicit && gravity;
    timeStepper(explicit ? F : add(F, gravity), u, { scheme, step: 0.2, explicit }).advanceTo(1);
    expect(assembleScalar(water) / before).toBeCloseTo(1, 11);
  });

  test.each(SCHEMES)("keeps the order of $name behind a coefficient that varies", (scheme) => {
    const equation = "(1 + t + y[0]**2)*(Dt((1 + t)*exp(y[0])) - (1 + (1 + t)*cos(t))*exp(sin(t)))";
    const errorFor = (steps) =>
      distance(solved([equation], [0], { scheme, step: 1 / steps, split: "y[0] - sin(t)" }), [sin(1)]);
    expect(observedOrder(errorFor, 12)).toBeGreaterThan(scheme.order - 0.35);
  });

  test.each([gaussLegendre(2), crankNicolson(), bdf(2), rk4()])("conserves a momentum under $name", (scheme) => {
    const [position, speed] = solved(["Dt((1 + t)*Dt(y[0]))"], [0], { scheme, step: 0.05, rate: [1] });
    expect(speed).toBeCloseTo(0.5, 12);
    expect(position).toBeCloseTo(Math.LN2, 2);
  });

  test("follows a jump in a formula, and survives replace unless a rate is replaced", () => {
    expect(solved(["Dt(y[0] + conditional(t > 0.43, 1, 0))"], [0], { step: 0.1 })[0]).toBeCloseTo(-1, 12);
    const V = functionSpace(unitInterval(1), "DG", 0);
    const [u, w, v] = [field(V), field(V), testFunction(V)];
    const endOf = (F) => {
      u.values.fill(0);
      timeStepper(F, u, { scheme: time.backwardEuler(), step: 1 }).advance();
      return u.values[0];
    };
    expect(endOf(replace(form("(Dt(exp(w)) - 1)*v*dx", { w, v }), [[w, u]]))).toBeCloseTo(Math.LN2, 10);
    expect(endOf(form("(Dt((1 + t)*u) - 1)*v*dx", { u: trialFunction(V), v }))).toBeCloseTo(0.5, 12);
    expect(endOf(replace(form("Dt(u - w)*v*dx", { u, w, v }), [[Dt(w), 3]]))).toBeCloseTo(3, 12);
  });

  test.each([{}, { matrixFree: true }])("is solved for with a stage preconditioner (%o)", (options) => {
    const V = functionSpace(unitSquare(4), "Lagrange", 1);
    const u = interpolate(V, "x[0]*x[1]");
    const water = form("exp(u)*dx(degree=4)", { u });
    const before = assembleScalar(water);
    const F = form("(Dt(exp(u))*v + inner(grad(u), grad(v))/100)*dx(degree=4)", { u, v: testFunction(V) });
    const solver = gmres({ preconditioner: time.stagePreconditioner("LD") });
    const report = timeStepper(F, u, { step: 0.1, solver, ...options }).advance();
    expect(assembleScalar(water) / before).toBeCloseTo(1, 9);
    expect(report.linearIterations / report.newtonIterations).toBeLessThan(20);
  });

  test("draws a warning where it is taken by the chain rule", () => {
    const run = (equation, options) => warningsOf(() => solved([equation], [0], { step: 0.5, ...options }));
    expect(run("Dt(y[0], 2) + Dt(exp(y[0]))", { scheme: time.centralDifferences() })).toContain("by the chain rule");
    expect(run("Dt(exp(y[0])) - 1", { scheme: rk4(), lumped: true })).toContain("with a lumped mass takes Dt(g)");
    expect(run("Dt(exp(y[0])) + 1", { scheme: gaussLegendre(2), bounds: [0, null], isVector: true })).toContain(
      "with bounds",
    );
    expect(run("Dt(2*y[0] - sin(t))", { scheme: rk4(), lumped: true })).toBe("");
  });
});

describe("Dt of data", () => {
  const c = constant(1, { name: "c" });
  const smooth = { scope: { c }, update: (t) => (c.value = 2 + sin(3 * t)) };

  test.each(SCHEMES)("that update changes keeps the order of $name", (scheme) => {
    const errorFor = (steps) => {
      const values = solved(["Dt(c*y[0]) + c*y[0]", "Dt(y[1]) - Dt(c)"], [1, 0], {
        scheme,
        step: 1 / steps,
        ...smooth,
      });
      expect(values[1]).toBeCloseTo(sin(3), 11);
      return distance(values, [(2 * exp(-1)) / (2 + sin(3))]);
    };
    expect(observedOrder(errorFor, 10)).toBeGreaterThan(scheme.order - 0.35);
  });

  test.each([gaussLegendre(2), radauIIA(2), rk4()])("may be of second order under $name", (scheme) => {
    const values = solved(["Dt(y[0] - c, 2) + y[0] - c"], [3], { scheme, step: 0.05, rate: [3], ...smooth });
    expect(values[0]).toBeCloseTo(2 + sin(3) + cos(1), 4);
  });

  test.each([radauIIA(2), gaussLegendre(2), bdf(2), rk4()])(
    "may jump under $name, within a step or between two",
    (scheme) => {
      for (const adaptive of [undefined, { tolerance: 1e-3 }]) {
        const options = { scheme, step: 0.1, adaptive, scope: { c } };
        expect(solved(["Dt(c*y[0])"], [1], { ...options, update: (t) => (c.value = t < 0.43 ? 1 : 2) })[0]).toBeCloseTo(
          0.5,
          11,
        );
        const { y, stepper } = ode(["Dt(c*y[0])"], [1], options);
        stepper.advanceTo(0.3);
        c.value = 8;
        stepper.advanceTo(0.6);
        expect(y[0]).toBeCloseTo(0.25, 11);
      }
    },
  );

  test.each([radauIIA(2), bdf(3)])("gives $name the same result after a restore", (scheme) => {
    const start = () => ode(["Dt(c*exp(y[0])) + y[0]"], [1], { scheme, step: 0.1, ...smooth });
    const [whole, resumed] = [start(), start()];
    whole.stepper.advanceTo(0.5);
    resumed.stepper.restore(whole.stepper.state());
    for (const { stepper } of [whole, resumed]) stepper.advanceTo(1);
    expect(resumed.y[0]).toBeCloseTo(whole.y[0], 11);
  });

  test("is refused where a change cannot be followed", () => {
    const { stepper } = ode(["Dt(y[0] - c, 2)"], [0], { step: 0.1, scope: { c } });
    stepper.advance();
    c.value += 1;
    expect(() => stepper.advance()).toThrow("The constant c has changed between two steps");
    const V = functionSpace(unitInterval(2), "Lagrange", 1);
    const u = field(V);
    const options = { step: 0.1, update: smooth.update, dirichlet: [dirichlet(V, "left", "Dt(c)", { scope: { c } })] };
    const other = timeStepper(form("Dt(u)*v*dx", { u, v: testFunction(V) }), u, options);
    for (const _ of [1, 2]) expect(() => other.advance()).toThrow("a Dirichlet value holds its time derivative");
  });
});

describe("on a mesh that moves", () => {
  function stretched(text, { mesh = unitInterval(3), family = "Lagrange", ...options } = {}) {
    const reference = mesh.coordinates.slice();
    const V = functionSpace(mesh, family, 1);
    const u = interpolate(V, family === "RT" ? "x" : "x[0]");
    const update = (t) => mesh.coordinates.set(reference.map((x) => x * exp(t / 2)));
    timeStepper(form(text, { u, v: testFunction(V) }), u, { step: 0.1, update, ...options }).advanceTo(1);
    return u;
  }

  test.each([radauIIA(2), bdf(3), rk4()])("Dt(x) is its velocity under $name", (scheme) => {
    const u = stretched("(Dt(u) - dot(Dt(x), grad(u)) + div(Dt(x)) - 0.5)*v*dx", { scheme });
    expect(errorNorm(u, "x[0]")).toBeLessThan(5e-4);
  });

  test("Dt follows the nodes through x, also on facets and across a period", () => {
    const mesh = interval(0, 1, 3, { periodic: true });
    const u = stretched("Dt(u - x[0])*v*dx + (jump(Dt(u)) - jump(Dt(x[0])))*jump(v)*dS + Dt(x[0] - x[0])*avg(v)*dS", {
      mesh,
      family: "DG",
    });
    expect(errorNorm(u, "x[0]")).toBeLessThan(1e-12);
  });

  test("Dt of what depends on the cells' shape is refused, and that which may be misread draws a warning", () => {
    for (const quantity of ["u*h", "u + u.dx(0)"])
      expect(() => stretched(`Dt(${quantity})*v*dx`)).toThrow("The mesh has moved");
    expect(warningsOf(() => stretched("(Dt(u) - Dt(t*x[0]))*v*dx"))).toContain("at a fixed place");
    expect(warningsOf(() => stretched("dot(Dt(u), v)*dx", { mesh: unitSquare(1), family: "RT" }))).toContain("H(div)");
  });
});

test.each([2, 3, 4])("BDF(%i) keeps its order across a jump in a constant", (order) => {
  const errorFor = (steps) => {
    const c = constant(0);
    const { y, stepper } = ode(["Dt(y[0]) + y[0] - c"], [0], { scheme: bdf(order), step: 1 / steps, scope: { c } });
    stepper.advanceTo(0.5);
    c.value = 1;
    stepper.advanceTo(1.5);
    return distance(y, [1 - exp(-1)]);
  };
  expect(observedOrder(errorFor, 20)).toBeGreaterThan(order - 0.3);
});
