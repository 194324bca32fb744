import { dirichlet, evaluate, field, functionSpace } from "@weakform/assembly";
import { constant, form, testFunction } from "@weakform/forms";
import { mapMesh, unitInterval } from "@weakform/mesh";
import * as time from "@weakform/time";
import { describe, expect, test } from "vitest";
import { distance, ode, warningsOf } from "./odes.js";

const { bdf, crankNicolson, dirk, gaussLegendre, imex, lobattoIIIC, radauIIA, timeStepper } = time;
const { sin, cos, exp } = Math;
const RINGS = "can ring about their true values";

function bar(text, options, { mesh = unitInterval(8), scope } = {}) {
  const V = functionSpace(mesh, "Lagrange", 2);
  const u = field(V);
  const equation = form(text, { u, v: testFunction(V), ...scope });
  return { u, stepper: timeStepper(equation, u, { dirichlet: [dirichlet(V, "left", 0)], step: 0.05, ...options }) };
}

describe("a negligible mass", () => {
  const STIFFNESS = "u.dx(0)*v.dx(0)*dx - 2*v*dx";
  const withTip = (density) => `Dt(u, 2)*v*ds('right') + ${density}*Dt(u, 2)*v*dx + ${STIFFNESS}`;
  const inHalf = (rate, density) => `conditional(x[0] < 0.5, 1, ${density})*${rate}*v*dx + ${STIFFNESS}`;

  test.each([1e-7, 1e-12, 1e-30])("of %d follows the rest under the default scheme", (density) => {
    const { u, stepper } = bar(withTip(density));
    expect(warningsOf(() => stepper.advanceTo(1))).toBe("");
    expect(evaluate(u, [0.5])[0]).toBeCloseTo((1 - cos(1)) / 2 + 0.25, 5);
  });

  test.each([false, true])("is found in a field, or a component (%s), in any units", (isVector) => {
    const equations = ["Dt(y[0], 2) + y[0]", "1e-12*Dt(y[1], 2) + y[1] - y[0]"];
    const scaled = isVector ? equations : [`1e-20*(${equations[0]})`, equations[1]];
    const { y, stepper } = ode(scaled, [1, 5], { step: 0.05, isVector });
    stepper.advanceTo(1);
    expect(distance(y, [cos(1), cos(1)])).toBeLessThan(1e-7);
  });

  test.each([
    ["Dt(u, 2)", gaussLegendre(2)],
    ["Dt(u)", gaussLegendre(1)],
    ["Dt(u)", crankNicolson()],
  ])("under %s draws one warning from a scheme that rings (%#)", (rate, scheme) => {
    const { stepper } = bar(inHalf(rate, 1e-12), { scheme });
    expect(warningsOf(() => stepper.advanceTo(0.2)).split(RINGS)).toHaveLength(2);
  });

  test("draws it when it arises later", () => {
    const density = constant(1);
    const { stepper } = bar(inHalf("Dt(u, 2)", "density"), {}, { scope: { density } });
    expect(warningsOf(() => stepper.advanceTo(0.1))).toBe("");
    density.value = 1e-12;
    expect(warningsOf(() => stepper.advanceTo(0.2))).toContain(RINGS);
  });

  test("is not seen in small cells, a usual contrast, a mass that is small everywhere, or steps that resolve it", () => {
    const graded = mapMesh(unitInterval(16), ([x]) => [x ** 6]);
    const warnings = warningsOf(() => {
      for (const { stepper } of [
        bar(inHalf("Dt(u, 2)", 1), {}, { mesh: graded }),
        bar(inHalf("Dt(u, 2)", 1e-3)),
        bar(`1e-12*Dt(u, 2)*v*dx + ${STIFFNESS}`),
        bar(inHalf("Dt(u, 2)", 1e-12), { step: 1e-8 }),
      ]) {
        expect(stepper.scheme.name).toBe("GaussLegendre(2)");
        stepper.advance();
      }
    });
    expect(warnings).toBe("");
  });
});

test.each([imex(2), imex(3)])("the dense output of $name has second order", (scheme) => {
  const { stepper } = ode(["Dt(y[0]) + y[0]"], [1], { scheme, step: 0.01, split: "2*y[0]" });
  stepper.advance();
  expect(distance(stepper.at(0.005).values, [exp(-0.015)])).toBeLessThan(1e-5);
});

describe("within the first steps, algebraic unknowns forget their initial values", () => {
  const SCHEMES = [radauIIA(1), radauIIA(2), lobattoIIIC(3), dirk(2), bdf(1), bdf(2), bdf(3)];
  const step = 0.01;

  /** The largest error of the dense output over the first steps. */
  function worst({ stepper }, exact, read = (t) => stepper.at(t).values) {
    const errors = [];
    for (const { t } of stepper.until(stepper.time + 4 * step)) {
      for (const back of [1, 0.8, 0.3]) errors.push(distance(read(t - back * step), exact(t - back * step)));
    }
    return Math.max(...errors);
  }

  test.each([...SCHEMES, imex(2)])("in a field, under $name", (scheme) => {
    const run = ode(["Dt(y[0]) + y[0]", "y[1] + y[1]**3 - y[0] - y[0]**3"], [1, 3], { scheme, step });
    expect(worst(run, (t) => [exp(-t), exp(-t)])).toBeLessThan(scheme.order === 1 ? 3e-4 : 1e-4);
  });

  test.each(SCHEMES)("in a multiplier, under $name", (scheme) => {
    const run = ode(["Dt(y[0]) - y[1]", "y[0] - sin(t)"], [0, 7], { scheme, step });
    expect(worst(run, (t) => [sin(t), cos(t)])).toBeLessThan(1e-3);
  });

  test.each([undefined, dirk(2), bdf(2)])("in a region beside a wave (%#)", (scheme) => {
    const run = bar("Dt(u, 2)*v*ds('right') + u.dx(0)*v.dx(0)*dx - 2*v*dx", { scheme, step });
    const read = (t) => evaluate(run.stepper.at(t), [0.5]);
    expect(worst(run, (t) => [(1 - cos(t)) / 2 + 0.25], read)).toBeLessThan(1e-4);
  });

  test.each([undefined, bdf(2)])("at index 3 (%#)", (scheme) => {
    const equations = ["Dt(y[0], 2) + 2*y[0] + y[2]", "Dt(y[1], 2) - y[2]", "y[0] - y[1]"];
    const run = ode(equations, [1, 1, 9], { scheme, step });
    expect(worst(run, (t) => [cos(t), cos(t), -cos(t)])).toBeLessThan(1e-3);
  });

  test.each([radauIIA(2), bdf(2)])(
    "after data are set, in rates too, and with no effect on the steps of $name",
    (scheme) => {
      const [read, unread] = [0, 1].map(() => {
        const c = constant(0);
        const run = ode(["Dt(y[0]) + y[0]", "y[1] - y[0] - c"], [1, 1], { scheme, step, scope: { c } });
        run.stepper.advanceTo(0.05);
        c.value = 2;
        return run;
      });
      const rates = (t) => read.stepper.rateAt(t).values;
      expect(worst(read, (t) => [-exp(-t), -exp(-t)], rates)).toBeLessThan(0.01);
      unread.stepper.advanceTo(read.stepper.time);
      expect([...read.y]).toEqual([...unread.y]);
    },
  );

  test("or warn, if the data of the step are gone", () => {
    const c = constant(0);
    const { stepper } = ode(["Dt(y[0]) + y[0]", "y[1] - y[0] - c"], [1, 7], { step, scope: { c } });
    stepper.advance();
    c.value = 1;
    expect(warningsOf(() => stepper.at(step / 2))).toContain("before you change the data");
  });
});
