import type { Field } from "@weakform/assembly";
import { InputError } from "@weakform/runtime";

/** A time stepper's state as a checkpoint holds it: what `stepper.state()` gives and `stepper.restore` takes. */
export interface StoredStepper {
  /** The scheme's name. */
  readonly scheme: string;
  /** The time that has been reached. */
  readonly time: number;
  /** The size of the next step. */
  readonly step: number;
  /** The number of steps that have been taken. */
  readonly stepCount: number;
  /** The time is `origin` plus `count` steps. */
  readonly clock: { readonly origin: number; readonly count: number };
  /** The unknown and, for an equation of second order, its rate. */
  readonly values: readonly Float64Array[];
  /** Earlier vectors that the scheme needs, and how long ago each held. */
  readonly history: { readonly vectors: readonly Float64Array[]; readonly ages: readonly number[] };
  /** Whether the solution and the data are as the last step left them. */
  readonly isUndisturbed: boolean;
  /** For adaptive steps: the largest size that each field has had. */
  readonly peaks: readonly number[];
  /** For adaptive steps: the least value, negated, and the greatest that each group of unknowns has had. */
  readonly extent?: readonly number[];
}

/** A state as plain data. Its vectors must be of the space of `unknown`. */
export function storeStepper(state: StoredStepper, unknown: Field | undefined): StoredStepper {
  if (!Array.isArray(state?.values) || !Array.isArray(state.history?.vectors)) {
    throw new InputError('A checkpoint\'s "stepper" must be a state, as stepper.state() gives.');
  }
  if ([...state.values, ...state.history.vectors].every(({ length }) => length === unknown?.space.dofCount)) {
    return state;
  }
  throw new InputError(
    "The first field of a checkpoint must be the stepper's unknown, which tells what its vectors mean.",
  );
}

/** The state that was stored, with its vectors in the present order of the unknowns. */
export function openStepper(stored: StoredStepper, renumbered: (vector: Float64Array) => Float64Array): StoredStepper {
  const { values, history } = stored;
  return {
    ...stored,
    values: values.map(renumbered),
    history: { ...history, vectors: history.vectors.map(renumbered) },
  };
}
