import { dirichlet, field, functionSpace, interpolate, mixedSpace, split } from "@weakform/assembly";
import { constant, form, testFunctions } from "@weakform/forms";
import { mapMesh, unitInterval } from "@weakform/mesh";
import { WeakformError } from "@weakform/runtime";
import * as time from "@weakform/time";
import fc from "fast-check";
import { expect, test } from "vitest";
import { distance, warningsOf } from "./odes.js";

const { bdf, crankNicolson, dirk, gaussLegendre, lobattoIIIC, qinZhang, radauIIA, timeStepper } = time;
const SCHEMES = [radauIIA(2), gaussLegendre(1), gaussLegendre(2), qinZhang(), lobattoIIIC(2), dirk(3), bdf(2), bdf(3)];
const SETTINGS = { seed: 1, numRuns: 12 };

const between = (least, most) => fc.integer({ min: 0, max: 20 }).map((k) => least + ((most - least) * k) / 20);
const problems = fc.record({
  order: fc.constantFrom(1, 2),
  /** Beyond this place the first field has no mass. */
  edge: fc.constantFrom(0.5, 2),
  warp: between(-0.5, 0.5),
  coupling: between(-1, 1),
  /** The first value of the algebraic field, which is wrong. */
  guess: between(-5, 5),
});

/** Three coupled fields a, b and c, with a mass that may vanish, a nonlinear store and no time derivative. */
function solution(
  { order, edge, warp, coupling, guess },
  options,
  { fields = [0, 1, 2], rows = fields, signs = [1, 1, 1] } = {},
) {
  const mesh = mapMesh(unitInterval(4), ([x]) => [x + warp * x * (1 - x) * (1 - 2 * x)]);
  const W = mixedSpace(new Array(3).fill(functionSpace(mesh, "Lagrange", 1)));
  const whole = field(W);
  const [[a, b, c], [p, q, r]] = [fields.map((k) => split(whole)[k]), rows.map((k) => testFunctions(W)[k])];
  interpolate(b, "x[0]");
  interpolate(c, guess);
  const numbers = Object.entries({ edge, k: coupling, s0: signs[0], s1: signs[1], s2: signs[2] });
  const F = form(
    `(s0*((conditional(x[0] < edge, 1, 0)*Dt(a, ${order}) + 2*a - k*c - cos(t))*p + a.dx(0)*p.dx(0)/20)
      + s1*((Dt(b + b**3/3) + b - k*a)*q + b.dx(0)*q.dx(0)/20) + s2*(c + c**3/10 - a - b*cos(2*t))*r)*dx(degree=4)`,
    { a, b, c, p, q, r, ...Object.fromEntries(numbers.map(([name, value]) => [name, constant(value)])) },
  );
  const conditions = [dirichlet(W.sub(fields[1]), "left", "sin(t)")];
  const stepper = timeStepper(F, whole, { dirichlet: options.isFree ? [] : conditions, ...options.stepper });
  expect(warningsOf(() => stepper.advanceTo(0.5))).toMatch(/^$|by the chain rule/);
  return [a, b, c].flatMap(({ values }) => [...values]);
}

/** The result, or nothing if the scheme says that it cannot step the equation. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (
      error instanceof WeakformError &&
      /cannot step this|mass matrix is singular|do not determine/.test(error.message)
    )
      return undefined;
    throw error;
  }
}

test("as the step shrinks, the answer does not depend on the scheme", () => {
  let compared = 0;
  fc.assert(
    fc.property(problems, fc.constantFrom(...SCHEMES, crankNicolson()), (problem, scheme) => {
      const [coarse, fine] = [6, 24].map((steps) =>
        unlessRefused(() => solution(problem, { stepper: { scheme, step: 0.5 / steps } })),
      );
      if (!fine) return;
      const reference = solution(problem, { stepper: { scheme: radauIIA(3), step: 0.5 / 16 } });
      expect(distance(fine, reference)).toBeLessThan(Math.min(2e-3, distance(coarse, reference) / 3 + 1e-7));
      compared++;
    }),
    SETTINGS,
  );
  expect(compared).toBeGreaterThan(SETTINGS.numRuns / 2);
}, 60_000);

test("the answer does not depend on the order of the fields, nor on the order and the signs of the equations", () => {
  const permutations = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const signs = fc.array(fc.constantFrom(1, -1, -1e3), { minLength: 3, maxLength: 3 });
  let compared = 0;
  fc.assert(
    fc.property(
      problems,
      fc.constantFrom(undefined, ...SCHEMES),
      fc.record({ fields: permutations, rows: permutations, signs }),
      (problem, scheme, layout) => {
        const options = { isFree: true, stepper: { scheme, step: 0.125 } };
        const shuffled = unlessRefused(() => solution(problem, options, layout));
        if (!shuffled) return;
        expect(distance(shuffled, solution(problem, options))).toBeLessThan(1e-7);
        compared++;
      },
    ),
    SETTINGS,
  );
  expect(compared).toBeGreaterThan(SETTINGS.numRuns / 2);
}, 60_000);
