import { InputError, WeakformError } from "@weakform/runtime";

/** PETSc or MPI failed. It may have done so on one rank only, so unlike a `SolveError` it must end the run. */
export class PetscError extends WeakformError {
  /** The name of the error's class. */
  override name = "PetscError";
}

/** The codes of petscerror.h for an operation, argument, type, factorisation, number of ranks or input that is not taken. */
const INPUT_CODES = [56, 62, 63, 75, 86, 92, 94, 95];
/** The calls that read options, or act on them. In any other, those codes are no fault of the user's. */
const USES_OPTIONS = /^(KSP|PC|PetscOptions)/;

/** Our error for one of PETSc's codes. */
export function errorFor(call: string, code: number, text: string): WeakformError {
  const cause = text.trim().replace(/\s+/g, " ").replace(/\.$/, "");
  if (call === "PetscOptionsInsertString" || (INPUT_CODES.includes(code) && USES_OPTIONS.test(call)))
    return new InputError(`PETSc refuses its options: ${cause}.`);
  return new PetscError(`PETSc failed in ${call}, with the code ${code}: ${cause}.`);
}
