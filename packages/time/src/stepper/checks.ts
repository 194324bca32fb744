import { Field } from "@weakform/assembly";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions, checkPositive } from "@weakform/runtime/internal";
import type { StepperOptions, StepperState } from "../api.js";
import type { Scheme } from "../schemes/api.js";
import { bdf } from "../schemes/implicit.js";
import { butcherTableau } from "../schemes/tableau.js";

const OPTIONS = [
  ...["scheme", "step", "start", "rate", "dirichlet", "boundary", "unknowns", "bounds", "adaptive"],
  ...["explicit", "extrapolated", "lumped", "update", "solver", "nullSpace", "jacobianOf", "matrixFree", "schedule"],
  ...["tolerance", "maxIterations", "lineSearch", "reuseJacobian", "inexact", "monitor"],
];

/** Refuses options that are misspelt or make no sense by themselves. */
export function checkStepperOptions(options: StepperOptions, unknown: Field): void {
  checkOptions("timeStepper", options, OPTIONS);
  const { step, start = 0, boundary, unknowns, update, bounds, nullSpace } = options;
  checkPositive("The step", step);
  checkTime("The start", start);
  if (boundary !== undefined) checkChoice("The option boundary", boundary, ["dae", "differentiatedDae", "ode"]);
  if (unknowns !== undefined) checkChoice("The option unknowns", unknowns, ["value", "derivative", "bernstein"]);
  if (update !== undefined && typeof update !== "function") {
    throw new InputError(`Expected a function of the time as update, but got ${update}.`);
  }
  if (bounds && nullSpace) {
    throw new InputError(
      "Bounds cannot be combined with a null space. Fix the free part by a condition or a multiplier.",
    );
  }
  for (const name of ["rate", "extrapolated"] as const) {
    const given = options[name];
    if (
      given === undefined ||
      (given instanceof Field && given.space === unknown.space && given.values !== unknown.values)
    )
      continue;
    throw new InputError(
      `The option ${name} takes another field in the space of the unknown, as made by field(u.space).`,
    );
  }
}

/** A checked copy of a scheme, which may have been written by hand. */
export function checkedScheme(scheme: Scheme): Scheme {
  if (scheme?.kind === "bdf") return bdf(scheme.order);
  if (scheme?.kind === "rungeKutta") {
    const { kind: _, ...tableau } = scheme;
    return butcherTableau(tableau);
  }
  const given = typeof scheme === "function" ? "a function that has not been called" : JSON.stringify(scheme);
  throw new InputError(`Expected a scheme, such as radauIIA(2), bdf(2) or butcherTableau({ A, b }), but got ${given}.`);
}

/** Refuses anything but a finite number. */
export function checkTime(subject: string, value: number): void {
  if (!Number.isFinite(value)) throw new InputError(`${subject} must be a finite time, but got ${value}.`);
}

/** Refuses a state that does not fit the stepper whose present state is `own`. */
export function checkState(state: StepperState, own: StepperState): void {
  const { scheme, time, step, stepCount, clock, values, history, peaks, extent = [] } = state ?? {};
  const lists = [values, history?.vectors, history?.ages, peaks, extent];
  const numbers = [time, step, stepCount, clock?.origin, clock?.count];
  const isWhole =
    lists.every(Array.isArray) && [...numbers, ...history.ages, ...peaks, ...extent].every(Number.isFinite);
  if (!isWhole || !(step > 0) || history.ages.length !== history.vectors.length) {
    throw new InputError("Expected a stepper's state, as its method state() gives it.");
  }
  if (scheme !== own.scheme)
    throw new InputError(`This state was left by ${scheme}, but the stepper uses ${own.scheme}.`);
  const size = own.values[0].length;
  if (
    values.length !== own.values.length ||
    [...values, ...history.vectors].some((vector) => vector?.length !== size)
  ) {
    throw new InputError(
      `This state is of an equation of order ${values.length} with ${values[0]?.length} unknowns, but the stepper's ` +
        `has order ${own.values.length} and ${size}.`,
    );
  }
}
