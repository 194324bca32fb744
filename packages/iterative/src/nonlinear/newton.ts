import { InputError, SolveError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { checkBounds } from "./active-set.js";
import { NEWTON_OPTIONS, type NewtonOptions, type NewtonStep, type NonlinearSystem } from "./api.js";
import { NewtonRun } from "./run.js";
import { VANISHED } from "./step.js";
import { sizesIn } from "./whole-system.js";

const POLISHING_STEPS = 8;

/**
 * Solves a system in place, by Newton's method or, within bounds, by the reduced-space active-set method.
 * If damping leads into a dead end, full steps get their chance too. A failure leaves the state as it was.
 */
export function newton(system: NonlinearSystem, options: NewtonOptions = {}): NewtonStep[] {
  checkOptions("newton", options, NEWTON_OPTIONS);
  checkNewtonOptions(options);
  if (system.bounds) checkBounds(system.bounds, system.state.length);
  const guessSizes = sizesIn(system, system.state);
  const steps = dampedOrFull(system, options);
  const hasVanished = sizesIn(system, system.state).some(
    (size, field) => size > 0 && size < VANISHED * guessSizes[field],
  );
  return hasVanished ? polished(system, options, steps) : steps;
}

/** A field far below its first guess has been judged by that guess. Unless it is mere round-off, it can do better. */
function polished(system: NonlinearSystem, options: NewtonOptions, steps: NewtonStep[]): NewtonStep[] {
  const solution = system.state.slice();
  const settings = { ...options, reuseJacobian: false, maxIterations: steps.length + POLISHING_STEPS };
  try {
    return new NewtonRun(system, settings, [...steps]).iterate();
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    system.state.set(solution);
    return steps;
  }
}

function dampedOrFull(system: NonlinearSystem, options: NewtonOptions): NewtonStep[] {
  const guess = system.state.slice();
  const attempt = (run: NewtonRun): NewtonStep[] => {
    try {
      return run.iterate();
    } catch (error) {
      system.state.set(guess);
      throw error;
    }
  };
  const damped = new NewtonRun(system, options);
  try {
    return attempt(damped);
  } catch (error) {
    if (!(error instanceof SolveError) || !damped.hasDamped) throw error;
    try {
      return attempt(new NewtonRun(system, { ...options, lineSearch: false, reuseJacobian: false }));
    } catch (second) {
      throw second instanceof SolveError ? error : second;
    }
  }
}

/** Refuses settings that make no sense. */
export function checkNewtonOptions({ tolerance = 0.5, maxIterations = 1, monitor }: NewtonOptions): void {
  if (typeof tolerance !== "number" || !(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`The tolerance is relative, and must lie between 0 and 1, but got ${tolerance}.`);
  }
  if (!Number.isInteger(maxIterations) || maxIterations < 1) {
    throw new InputError(`maxIterations must be a positive whole number, but got ${maxIterations}.`);
  }
  if (monitor !== undefined && typeof monitor !== "function") {
    throw new InputError(`Expected a function of each step as monitor, but got ${monitor}.`);
  }
}
