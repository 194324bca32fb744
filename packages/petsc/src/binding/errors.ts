import { InputError, WeakformError } from "@weakform/runtime";

/** PETSc or MPI failed. It may have done so on one rank only, so unlike a `SolveError` it must end the run. */
export class PetscError extends WeakformError {
  override name = "PetscError";
}

/** The codes of petscerror.h for an operation, an argument, a type, a factorisation or an input that PETSc does not take. */
const INPUT_CODES = [56, 62, 63, 75, 86, 87, 92, 95];

/** Our error for one of PETSc's codes. */
export function errorFor(call: string, code: number, text: string): WeakformError {
  const cause = text.trim().replace(/\s+/g, " ").replace(/\.$/, "");
  if (INPUT_CODES.includes(code)) return new InputError(`PETSc refuses its options: ${cause}.`);
  return new PetscError(`PETSc failed in ${call}, with the code ${code}: ${cause}.`);
}
