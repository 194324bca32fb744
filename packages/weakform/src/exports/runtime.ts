export {
  InputError,
  onProgress,
  onWarning,
  type Progress,
  SolveError,
  setThreadCount,
  type Timings,
  threadCount,
  WeakformError,
} from "@weakform/runtime";
