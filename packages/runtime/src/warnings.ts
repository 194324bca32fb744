const warningListeners = new Set<(message: string) => void>();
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
