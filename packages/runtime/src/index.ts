export { checkOptions, InputError, SolveError, suggestion, WeakformError } from "./errors.js";
export { onProgress, onWarning, type Progress, reportProgress, warn } from "./events.js";
