/** How far a long piece of work has come. */
export interface Progress {
  /** What is being done, such as "Factorising". */
  readonly task: string;
  /** The share that is done, from 0 to 1, where it is known. */
  readonly fraction?: number;
  /** The present state in a few words, such as "iteration 3, residual 2e-7". */
  readonly detail?: string;
  /** Set by work of which the other tasks are small parts, until its fraction is 1. */
  readonly isOverall?: boolean;
}

const warningListeners = new Set<(message: string) => void>();
const progressListeners = new Set<(progress: Progress) => void>();
let lastPrinted: string | undefined;

/** Sends warnings to `listener` in place of the console. Returns a function that stops it. */
export function onWarning(listener: (message: string) => void): () => void {
  warningListeners.add(listener);
  return () => warningListeners.delete(listener);
}

/** Reports legal but suspicious input, with a remedy. The console is spared immediate repeats. */
export function warn(message: string): void {
  for (const listener of warningListeners) listener(message);
  if (warningListeners.size > 0 || message === lastPrinted) return;
  lastPrinted = message;
  console.warn(`Weakform: ${message}`);
}

/** Calls `listener` as long work proceeds. Returns a function that stops it. */
export function onProgress(listener: (progress: Progress) => void): () => void {
  progressListeners.add(listener);
  return () => progressListeners.delete(listener);
}

/** Tells the progress listeners, if any, how far a task has come. */
export function reportProgress(progress: Progress): void {
  for (const listener of progressListeners) listener(progress);
}
