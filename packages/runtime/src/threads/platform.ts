import type { Letter } from "./protocol.js";
import { serve } from "./serve.js";

/** A worker, as the pool sees it. */
export interface Helper {
  postMessage(letter: Letter): void;
  terminate(): unknown;
}

/** More threads than this rarely pay, since memory bounds most kernels. */
const MOST_BY_DEFAULT = 8;

/** Node's own modules, reached in a way that bundlers for the browser leave alone. */
const node = typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : undefined;

/** Whether threads can share memory here. In a browser that takes cross-origin isolation. */
export function canShareMemory(): boolean {
  return node !== undefined || (globalThis.crossOriginIsolated === true && typeof Worker === "function");
}

/** The setting WEAKFORM_THREADS, or else the number of cores. */
export function defaultThreadCount(): number {
  const setting = node?.env.WEAKFORM_THREADS;
  if (setting) return Number(setting);
  const cores = node
    ? node.getBuiltinModule("node:os").availableParallelism()
    : globalThis.navigator?.hardwareConcurrency;
  return Math.min(cores ?? 1, MOST_BY_DEFAULT);
}

/** Starts a worker that does not keep the process alive. */
export function startHelper(onError: (message: string) => void): Helper {
  if (!node) {
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.addEventListener("error", (event) => onError(event.message ?? "its script did not load"));
    return worker;
  }
  // Tools that keep the names of functions wrap each in a call of __name.
  const script = `import { parentPort } from "node:worker_threads"; const __name = (f) => f; (${serve})(parentPort);`;
  const threads = node.getBuiltinModule("node:worker_threads");
  const worker = new threads.Worker(new URL(`data:text/javascript,${encodeURIComponent(script)}`), { execArgv: [] });
  worker.on("error", (error) => onError(error.message));
  worker.unref();
  return worker;
}
