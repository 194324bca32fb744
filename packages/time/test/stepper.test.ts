import { dirichlet, field, functionSpace, interpolate } from "@weakform/assembly";
import { constant, form, testFunction, trialFunction } from "@weakform/forms";
import { unitInterval } from "@weakform/mesh";
import { InputError, SolveError } from "@weakform/runtime";
import { direct } from "@weakform/solvers";
import * as time from "@weakform/time";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { manufactured, observedOrder } from "./problems.js";

const { bdf, butcherTableau, crankNicolson, dirk, gaussLegendre, radauIIA, rk4, timeStepper } = time;
const adaptive = { tolerance: 1e-5 };
const problems = { 1: manufactured(1), 2: manufactured(2) };
const split = { 1: manufactured(1, { isSplit: true }), 2: manufactured(2, { isSplit: true }) };

function scalar(text, initial, options, scope = {}) {
  const V = functionSpace(unitInterval(1), "DG", 0);
  const u = interpolate(V, initial);
  return { u, stepper: timeStepper(form(`(${text})*v*dx`, { u, v: testFunction(V), ...scope }), u, options) };
}

const CASES = [
  [1, { scheme: radauIIA(2) }],
  [1, { scheme: crankNicolson() }],
  [1, { scheme: bdf(4), bounds: ["x[0]/2", null] }],
  [1, { scheme: dirk(4), adaptive }],
  [1, { scheme: radauIIA(3), adaptive }],
  [1, { scheme: time.dormandPrince(), adaptive }],
  [2, { scheme: gaussLegendre(2), adaptive }],
  [2, { scheme: time.centralDifferences() }],
  [1, { scheme: bdf(3), adaptive }],
  [2, { scheme: bdf(2), adaptive }],
];

describe.each(CASES)("order %i, case %#", (order, options) => {
  test("a resumed run equals an unbroken one to the last bit", () => {
    const { start, u } = problems[order];
    const first = start({ step: 0.07, ...options });
    for (let count = 0; count < 2; count++) first.advance();
    const saved = JSON.stringify(first.state(), (_, value) => (value instanceof Float64Array ? [...value] : value));
    first.advanceTo(0.4);
    const expected = first.state();
    const second = start({ ...options, step: 5 });
    u.values.fill(7);
    second.restore(JSON.parse(saved));
    second.advanceTo(0.4);
    expect(second.state()).toEqual(expected);
  });

  test("the unit of time does not matter", () => {
    const [seconds, ...others] = [1, order === 1 ? 1e-9 : 1e8].map((unit) => {
      const { start, u } = unit === 1 ? problems[order] : manufactured(order, { unit });
      const stepper = start({ step: 0.07 * unit, ...options });
      stepper.advanceTo(0.4 * unit);
      return { steps: stepper.stepCount, values: u.values.slice() };
    });
    for (const { steps, values } of others) {
      expect(steps).toBe(seconds.steps);
      for (const [k, value] of values.entries()) expect(value).toBeCloseTo(seconds.values[k], 9);
    }
  });

  test("nothing is compiled, and no memory is made, after the first step", () => {
    const stepper = problems[order].start({ step: 0.07, ...options });
    stepper.advance();
    const spies = ["Module", "Instance", "Memory"].map((name) => {
      const Original = WebAssembly[name];
      return vi.spyOn(WebAssembly, name).mockImplementation((...given) => new Original(...given));
    });
    stepper.advanceTo(0.4);
    const counts = spies.map(({ mock }) => mock.calls.length);
    vi.restoreAllMocks();
    expect(counts).toEqual([0, 0, 0]);
  });
});

test("any end is met exactly, with no sliver of a step", () => {
  const sizes = fc.double({ min: 1e-3, max: 1, noNaN: true });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 12 }), fc.constantFrom(0, 0.5, 1e-6), (step, count, rest) => {
      const { u, stepper } = scalar("Dt(u) - 1", 0, { scheme: bdf(3), step, start: 3 });
      const end = 3 + (count + rest) * step;
      expect([...stepper.until(end)]).toHaveLength(rest === 0 ? count : count + 1);
      expect(stepper.time).toBe(end);
      stepper.advanceTo(end + 3 * step);
      expect(u.values[0]).toBeCloseTo(stepper.time - 3, 11);
    }),
    { numRuns: 12 },
  );
});

test.each([radauIIA(3), dirk(4), bdf(1), gaussLegendre(2)])(
  "$name sets up a linear problem once, until it changes",
  (scheme) => {
    let count = 0;
    const setUp = (matrix) => {
      const prepared = direct().setUp(matrix);
      const update = prepared.update.bind(prepared);
      count++;
      return Object.assign(prepared, { update: (changed) => [count++, update(changed)] });
    };
    const k = constant(1);
    const { stepper } = scalar(
      "Dt(u) + k*u - sin(t)",
      1,
      { scheme, step: 0.1, solver: { description: "counted", setUp } },
      { k },
    );
    stepper.advanceTo(3);
    expect(count).toBe(1);
    k.value = 2;
    stepper.advanceTo(4);
    expect(count).toBe(2);
  },
);

test.each([
  [1, radauIIA(3), 4],
  [1, gaussLegendre(2), 3],
  [1, rk4(), 4],
  [1, dirk(2), 2],
  [1, bdf(3), 3],
  [2, gaussLegendre(2), 3],
  [2, time.nystrom(), 4],
  [2, bdf(3), 3],
])("dense output converges (order %i, case %#)", (order, scheme, least) => {
  const { start, error } = problems[order];
  const errorFor = (steps) => {
    const stepper = start({ scheme, step: 1 / steps });
    stepper.advanceTo(1);
    return error(1 - 0.3 / steps, stepper.at(1 - 0.3 / steps));
  };
  expect(observedOrder(errorFor, 16)).toBeGreaterThan(least - 0.3);
});

describe("adaptive steps", () => {
  test.each([radauIIA(1), radauIIA(3), gaussLegendre(2), dirk(4), rk4(), time.dormandPrince(), bdf(1), bdf(2), bdf(5)])(
    "of $name follow the tolerance",
    (scheme) => {
      const [loose, tight] = [1e-2, scheme.order > 1 ? 1e-5 : 1e-3].map((tolerance) => {
        const { u, stepper } = scalar("Dt(u) + u - t**3*(4 + t)", 0, { scheme, step: 1, adaptive: { tolerance } });
        stepper.advanceTo(2);
        expect(Math.abs(u.values[0] / 16 - 1)).toBeLessThan(tolerance * stepper.stepCount);
        return stepper.stepCount;
      });
      expect(tight).toBeGreaterThan(loose);
    },
  );

  test.each([1, 2].flatMap((order) => [1, 2, 3].map((accuracy) => [order, accuracy])))(
    "with explicit terms follow the tolerance (equation of order %i, schemes of order %i)",
    (order, accuracy) => {
      const { start, error } = split[order];
      for (const scheme of [time.imex(accuracy), bdf(accuracy)]) {
        const [loose, tight] = [1e-2, 1e-2 / 8 ** accuracy].map((tolerance) => {
          const stepper = start({ scheme, step: 1, adaptive: { tolerance } });
          stepper.advanceTo(1);
          expect(error(1)).toBeLessThan(tolerance * stepper.stepCount);
          expect(stepper.stepCount).toBeLessThan(4 * tolerance ** (-1 / (accuracy + 1)));
          return error(1);
        });
        expect(tight).toBeLessThan(loose / 2);
      }
    },
  );

  test.each([radauIIA(3), bdf(4)])("of $name grow once a stiff transient has died", (scheme) => {
    const { u, stepper } = scalar("Dt(u) + 1e6*(u - cos(t))", 0, { scheme, step: 1e-7, adaptive });
    stepper.advanceTo(10);
    expect(u.values[0]).toBeCloseTo(Math.cos(10), 4);
    expect(stepper.stepCount).toBeLessThan(scheme.kind === "bdf" ? 250 : 150);
  });

  test("are tried again after Newton's method has failed, where a fixed step throws and changes nothing", () => {
    const fixed = scalar("Dt(u) - u**2", 1, { scheme: radauIIA(1), step: 0.9 });
    expect(() => fixed.stepper.advance()).toThrow(/The step from t = 0 failed/);
    expect([fixed.stepper.time, fixed.u.values[0]]).toEqual([0, 1]);
    const { stepper } = scalar("Dt(u) - u**2", 1, {
      scheme: radauIIA(1),
      step: 0.9,
      adaptive: { tolerance: 0.1, minStep: 1e-4 },
    });
    expect(stepper.advance().rejected).toBeGreaterThan(0);
    const stuck = scalar("Dt(u) - u**2", 1, {
      scheme: radauIIA(1),
      step: 0.9,
      adaptive: { tolerance: 0.1, minStep: 0.5 },
    });
    expect(() => stuck.stepper.advance()).toThrow(SolveError);
  });
});

test.each([radauIIA(2), gaussLegendre(2), dirk(3), crankNicolson(), bdf(2), rk4()])(
  "$name follows boundary data that jump",
  (scheme) => {
    const V = functionSpace(unitInterval(2), "Lagrange", 1);
    const [u, level] = [field(V), constant(1)];
    const F = form("Dt(w)*v*dx + inner(grad(w), grad(v))*dx", { w: trialFunction(V), v: testFunction(V) });
    const walls = [dirichlet(V, "left", level), dirichlet(V, "right", (_, t) => (t > 1.01 ? 3 : 0))];
    const stepper = timeStepper(F, u, { scheme, step: 0.05, dirichlet: walls });
    stepper.advanceTo(1);
    level.value = 3;
    stepper.advanceTo(4);
    for (const value of u.values) expect(value).toBeCloseTo(3, 9);
  },
);

test.each([radauIIA(3), gaussLegendre(2), bdf(3)])(
  "adaptive steps of $name get over jumps in the boundary data",
  (scheme) => {
    const V = functionSpace(unitInterval(2), "Lagrange", 1);
    const u = field(V);
    const F = form("Dt(u)*v*dx + inner(grad(u), grad(v))*dx", { u, v: testFunction(V) });
    const walls = [dirichlet(V, "boundary", "conditional(t > 2, 2, 1)")];
    timeStepper(F, u, { scheme, step: 0.1, dirichlet: walls, adaptive: { tolerance: 1e-3 } }).advanceTo(2.1);
    // The one free unknown falls by half of a jump, and then relaxes at the rate 12.
    expect(Math.min(...u.values)).toBeCloseTo(2 - 1.5 * Math.exp(-1.2), 3);
  },
);

test("a solution can decay to nothing", () => {
  const { u, stepper } = scalar("Dt(u) + 1e4*u + u**2", 1, { scheme: radauIIA(1), step: 1 });
  stepper.advanceTo(90);
  expect(u.values[0]).toBe(0);
});

test("a stage that is carried over is dropped when the data change", () => {
  const k = constant(1);
  const { u, stepper } = scalar("Dt(u) - k", 0, { scheme: crankNicolson(), step: 1 }, { k });
  stepper.advanceTo(2);
  k.value = 5;
  stepper.advanceTo(4);
  expect(u.values[0]).toBeCloseTo(12, 13);
});

test("a field under Dt may change between steps, and the product is conserved", () => {
  const V = functionSpace(unitInterval(1), "DG", 0);
  const [u, rho] = [field(V), field(V, { name: "rho", values: Float64Array.of(2) })];
  const stepper = timeStepper(form("(Dt(rho*u) - 1)*v*dx", { u, rho, v: testFunction(V) }), u, { step: 1 });
  stepper.advance();
  expect(u.values[0]).toBeCloseTo(0.5, 14);
  rho.values[0] = 3;
  stepper.advance();
  expect(u.values[0]).toBeCloseTo(2 / 3, 12);
});

test("another residual's derivative, or an old Jacobian, gives the same answer", () => {
  const { start, u, v } = problems[1];
  const jacobianOf = form("(1.6*Dt(u)*v + 3*u*v + inner(grad(u), grad(v))/50)*dx", { u, v });
  const [exact, ...others] = [{}, { jacobianOf }, { reuseJacobian: true }].map((options) => {
    start({ step: 0.1, ...options }).advanceTo(0.5);
    return u.values.slice();
  });
  for (const other of others) for (const [k, value] of exact.entries()) expect(other[k]).toBeCloseTo(value, 8);
});

test("tableaux have their known coefficients", () => {
  const root = Math.sqrt(3) / 6;
  const known = [
    [gaussLegendre(2), [1 / 4, 1 / 4 - root, 1 / 4 + root, 1 / 4]],
    [radauIIA(2), [5 / 12, -1 / 12, 3 / 4, 1 / 4]],
    [time.lobattoIIIC(3), [1 / 6, -1 / 3, 1 / 6, 1 / 6, 5 / 12, -1 / 12, 1 / 6, 2 / 3, 1 / 6]],
  ];
  for (const [{ A }, entries] of known)
    for (const [k, entry] of A.flat().entries()) expect(entry).toBeCloseTo(entries[k], 14);
});

test.each([radauIIA(12), gaussLegendre(14), time.lobattoIIIA(12)])("$name stays accurate", (scheme) => {
  const { start, error } = problems[1];
  start({ scheme, step: 0.5 }).advanceTo(1);
  expect(error(1)).toBeLessThan(1e-11);
});

test.each([
  [1, { step: 0 }, "The step must be a positive number, but got 0."],
  [1, { schema: 1 }, 'Did you mean "scheme"?'],
  [1, { scheme: radauIIA }, "a function that has not been called"],
  [1, { scheme: time.nystrom() }, "Nystrom is for equations with Dt(u, 2)."],
  [1, { scheme: time.imex(2) }, "needs the terms to treat explicitly"],
  [1, { scheme: rk4(), bounds: [0, null] }, "RK4 cannot keep bounds."],
  [1, { scheme: dirk(2), unknowns: "bernstein" }, "need a collocation scheme"],
  [1, { lumped: true }, "is implicit"],
  [2, { bounds: [0, null] }, "cannot keep bounds in an equation with Dt(u, 2)."],
  [2, { scheme: time.nystrom(), boundary: "dae" }, 'cannot meet Dirichlet conditions by the method "dae"'],
])("a pairing that cannot work is refused at once (%#)", (order, options, message) => {
  const make = () => problems[order].start({ step: 0.1, ...options });
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});

test("wrong input is refused in its own terms", () => {
  expect(() => butcherTableau({ A: [[0.5]], b: [0.9] })).toThrow("must sum to 1");
  expect(() => scalar("Dt(u, 3)", 0, { step: 1 })).toThrow("order 2 at most");
  expect(() => scalar("Dt(u)", -1, { step: 1, bounds: [0, null] }).stepper.advance()).toThrow(
    "outside the bounds, by 1.0",
  );
  const { stepper } = scalar("Dt(u)", 0, { step: 1 });
  expect(() => stepper.until(-1)).toThrow("must not lie before the present time");
  expect(() => stepper.restore(problems[1].start({ step: 1 }).state())).toThrow("with 4 unknowns");
  stepper.advance();
  expect(() => stepper.at(1.5)).toThrow("within the last step, from 0 to 1");
});
