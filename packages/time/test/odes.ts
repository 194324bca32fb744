import { functionSpace, interpolate, mixedSpace } from "@weakform/assembly";
import { add, form, testFunction } from "@weakform/forms";
import { unitInterval } from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import { timeStepper } from "@weakform/time";

const cell = unitInterval(1);
const scalar = functionSpace(cell, "DG", 0);

/** A stepper for some equations in y[0], y[1], ..., which are fields of a mixed space unless they are one `isVector`. */
export function ode(equations, initial, { isVector = false, rate, scope, split, ...options }) {
  const V = isVector
    ? functionSpace(cell, "DG", 0, { shape: [initial.length] })
    : mixedSpace(initial.map(() => scalar));
  const y = interpolate(V, initial);
  const names = { y, v: testFunction(V), ...scope };
  const main = form(`inner(as_vector([${equations}]), v)*dx`, names);
  const rest = form(`(${split ?? "0*y[0]"})*v[0]*dx`, names);
  const explicit = options.scheme?.explicit && rest;
  const stepper = timeStepper(explicit ? main : add(main, rest), y, {
    rate: rate && interpolate(V, rate),
    explicit,
    ...options,
  });
  return { y: y.values, stepper };
}

/** The values at the end, followed by any rates. */
export function solved(equations, initial, { end = 1, ...options }) {
  const { y, stepper } = ode(equations, initial, options);
  stepper.advanceTo(end);
  return [...y, ...(stepper.rate?.values ?? [])];
}

export function distance(values, exact) {
  return Math.max(...exact.map((value, k) => Math.abs(values[k] - value)));
}

export function warningsOf(work) {
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  try {
    work();
  } finally {
    stop();
  }
  return warnings.join("\n");
}
