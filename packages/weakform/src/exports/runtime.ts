export {
  InputError,
  onProgress,
  onWarning,
  type Progress,
  SolveError,
  setThreadCount,
  threadCount,
  WeakformError,
} from "@weakform/runtime";
