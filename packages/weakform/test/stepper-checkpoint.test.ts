// The packages io and time know nothing of each other, and meet only in the shape of a stepper's state.
import { expect, test } from "vitest";
import {
  bdf,
  form,
  formatCheckpoint,
  functionSpace,
  interpolate,
  parseCheckpoint,
  testFunction,
  timeStepper,
  unitSquare,
} from "weakform";

test("a checkpoint gives back every key of a present stepper's state", () => {
  const u = interpolate(functionSpace(unitSquare(1), "Lagrange", 1), "1 + x[0] - 2*x[1]");
  const decay = form("(Dt(u) + u)*v*dx", { u, v: testFunction(u.space) });
  const stepper = timeStepper(decay, u, { scheme: bdf(2), step: 0.1, adaptive: { tolerance: 0.1 } });
  stepper.advanceTo(0.3);
  const bytes = formatCheckpoint({ fields: { u }, stepper: stepper.state() });
  expect(parseCheckpoint(bytes).stepper).toEqual(stepper.state());
});
