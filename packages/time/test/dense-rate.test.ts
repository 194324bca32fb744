import { field, functionSpace } from "@weakform/assembly";
import { form, testFunction } from "@weakform/forms";
import { unitInterval } from "@weakform/mesh";
import { bdf, gaussLegendre, radauIIA, timeStepper } from "@weakform/time";
import { expect, test } from "vitest";

function stepperFor(text, scheme) {
  const V = functionSpace(unitInterval(1), "DG", 0);
  const u = field(V);
  return { u, stepper: timeStepper(form(text, { u, v: testFunction(V) }), u, { scheme, step: 0.3 }) };
}

test.for([bdf(1), bdf(2), bdf(4), radauIIA(3)])("with $name, the rate at a step's end meets the equation", (scheme) => {
  const { u, stepper } = stepperFor("(Dt(u) + 2*u - cos(t))*v*dx", scheme);
  stepper.advanceTo(2);
  expect(stepper.rateAt(2).values[0]).toBeCloseTo(Math.cos(2) - 2 * u.values[0], 11);
});

test("the rate within a step is exact for a polynomial, and is refused outside it", () => {
  const { stepper } = stepperFor("(Dt(u) - 4*t**3)*v*dx", gaussLegendre(4));
  expect(() => stepper.rateAt(0)).toThrow("Take one first");
  stepper.advanceTo(0.9);
  expect(stepper.rateAt(0.7).values[0]).toBeCloseTo(4 * 0.7 ** 3, 11);
  expect(() => stepper.rateAt(0.5)).toThrow("within the last step");
});
