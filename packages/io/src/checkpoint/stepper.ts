import type { Field } from "@weakform/assembly";
import { InputError } from "@weakform/runtime";

/** A time stepper's state as a checkpoint holds it: what `stepper.state()` gives and `stepper.restore` takes. */
export interface StoredStepper {
  readonly scheme: string;
  readonly time: number;
  readonly step: number;
  readonly stepCount: number;
  readonly clock: { readonly origin: number; readonly count: number };
  readonly values: readonly Float64Array[];
  readonly history: { readonly vectors: readonly Float64Array[]; readonly ages: readonly number[] };
  readonly isUndisturbed: boolean;
  readonly peaks: readonly number[];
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
