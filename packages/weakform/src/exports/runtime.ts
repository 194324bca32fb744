export { InputError, onProgress, onWarning, type Progress, SolveError, WeakformError } from "@weakform/runtime";
