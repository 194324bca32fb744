import { dirichlet, evaluate, field, functionSpace, interpolate } from "@weakform/assembly";
import { constant, form, testFunction } from "@weakform/forms";
import { mapMesh, unitInterval } from "@weakform/mesh";
import * as time from "@weakform/time";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const { bdf, crankNicolson, dirk, dormandPrince, gaussLegendre, radauIIA, timeStepper } = time;
const HEAT = "Dt(u)*v*dx + u.dx(0)*v.dx(0)*dx";
const POINT = functionSpace(unitInterval(1), "DG", 0);
const c = constant(0);

/** A stepper for a field that starts at the offset c plus something. */
function start(space, text, { offset = 0, initial = "0", isHeld = false, ...options } = {}) {
  c.value = offset;
  const u = interpolate(space, `c + ${initial}`, { scope: { c } });
  const conditions = isHeld ? [dirichlet(space, "boundary", offset)] : [];
  const settings = { step: 0.01, adaptive: { tolerance: 1e-4 }, dirichlet: conditions, ...options };
  const stepper = timeStepper(form(text, { u, v: testFunction(space), c }), u, settings);
  const valueAt = (end) => {
    for (const _ of stepper.until(end)) expect(stepper.stepCount).toBeLessThan(1000);
    return evaluate(u, [0.5])[0] - offset;
  };
  return { stepper, valueAt };
}

describe("adding a constant to a field does not change the answer of adaptive steps", () => {
  const offsets = fc.tuple(fc.constantFrom(-1, 1), fc.integer({ min: 0, max: 10 })).map(([sign, k]) => sign * 3 ** k);
  const schemes = fc.constantFrom(radauIIA(2), gaussLegendre(2), bdf(3));

  test("in a heated rod, whether its unknowns are values or slopes", () => {
    const rate = Math.PI ** 2;
    const forced = (rate * Math.sin(12) - 40 * Math.cos(12) + 40 * Math.exp(-0.3 * rate)) / (rate ** 2 + 1600);
    const exact = 0.1 * Math.exp(-0.3 * rate) + 4 * forced;
    const families = fc.constantFrom("Lagrange", "Hermite");
    fc.assert(
      fc.property(offsets, schemes, families, fc.constantFrom(0, 0.3), (offset, scheme, family, warp) => {
        const space = functionSpace(
          mapMesh(unitInterval(10), ([x]) => [x + warp * x * (1 - x)]),
          family,
          3,
        );
        const options = { offset, scheme, initial: "0.1*sin(pi*x[0])", isHeld: true };
        const { valueAt } = start(space, `${HEAT} - 4*sin(40*t)*sin(pi*x[0])*v*dx`, options);
        expect(Math.abs(valueAt(0.3) - exact)).toBeLessThan(2e-4);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  test("in uniform fields, of first and second order and with a latent heat", () => {
    const problems = fc.constantFrom(
      ["(Dt(u) + (u - c)**2)*v*dx", 1 / 4],
      ["(Dt(u, 2) + u - c)*v*dx", Math.cos(3)],
      ["(Dt(u + 5*tanh(20*(u - c))) + 4*t/3)*v*dx", 0],
    );
    fc.assert(
      fc.property(offsets, problems, (offset, [text, exact]) => {
        expect(start(POINT, text, { offset, initial: "1" }).valueAt(3)).toBeCloseTo(exact, 4);
      }),
      { seed: 1, numRuns: 9 },
    );
  });

  test("a still field takes few steps", () => {
    const space = functionSpace(unitInterval(200), "Lagrange", 2);
    const { stepper, valueAt } = start(space, HEAT, { offset: 293.15, scheme: gaussLegendre(2) });
    expect(valueAt(100)).toBeCloseTo(0, 6);
    expect(stepper.stepCount).toBeLessThan(20);
  });

  test("a state remembers the range, and one without it stays accurate", () => {
    const make = () => start(POINT, "(Dt(u) + u - c)*v*dx", { offset: 293, initial: "1" });
    const [whole, resumed, older] = [make(), make(), make()];
    whole.valueAt(1);
    resumed.stepper.restore(whole.stepper.state());
    older.stepper.restore({ ...whole.stepper.state(), extent: undefined });
    expect(resumed.valueAt(3)).toBe(whole.valueAt(3));
    expect(older.valueAt(3)).toBeCloseTo(Math.exp(-3), 4);
  });
});

describe("adaptive steps at a switch", () => {
  const implicit = [radauIIA(2), gaussLegendre(2), dirk(3), bdf(3)];

  test.each([...implicit, crankNicolson(), dormandPrince()])("follow a jump under Dt with $name", (scheme) => {
    const { valueAt } = start(POINT, "(Dt(u) - Dt(conditional(t > 0.33, 1, 0)) + u)*v*dx", { scheme });
    expect(valueAt(1)).toBeCloseTo(Math.exp(-0.67), 3);
  });

  test.each(implicit)("follow a mass that is turned off with $name", (scheme) => {
    const { valueAt } = start(POINT, "(conditional(t < 0.5, 1, 0)*Dt(u) + u - 1 - t)*v*dx", { scheme });
    expect(valueAt(1)).toBeCloseTo(2, 6);
  });

  test("refuse it with a scheme that has an explicit stage, and name others", () => {
    const { valueAt } = start(POINT, "(conditional(t < 0.5, 1, 0)*Dt(u) + u - 1)*v*dx", { scheme: crankNicolson() });
    expect(() => valueAt(1)).toThrow("the mass matrix is singular. Use radauIIA(2)");
  });

  test("follow a mass that update turns off", () => {
    const [u, mass] = [field(POINT), constant(1)];
    const update = (t) => {
      mass.value = t < 0.5 ? 1 : 0;
    };
    const F = form("(mass*Dt(u) + u - 1)*v*dx", { u, v: testFunction(POINT), mass });
    timeStepper(F, u, { step: 0.05, adaptive: { tolerance: 1e-5 }, update }).advanceTo(1);
    expect(u.values[0]).toBeCloseTo(1, 10);
  });

  test("still report a solution that blows up", () => {
    const { valueAt } = start(POINT, "(Dt(u) - u**2 - conditional(t > 0.33, 0.1, 0))*v*dx", { initial: "1" });
    expect(() => valueAt(2)).toThrow("may blow up");
  });

  test("name a jump that travels through the mesh", () => {
    const space = functionSpace(unitInterval(8), "Lagrange", 1);
    const { valueAt } = start(space, `${HEAT} - Dt(sign(t - 0.4*x[0] - 0.1))*v*dx`);
    expect(() => valueAt(1)).toThrow(/passes a quadrature point.*fixed steps/);
  });
});
