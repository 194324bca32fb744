import { addressSpaceLimit, COMPACT_MEMORY_FLAG, hasCompactMemories } from "@weakform/runtime/node";

/** At 10 GiB for each WebAssembly memory, this is room for a hundred of them. */
const AMPLE_ADDRESS_SPACE = 2 ** 40;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Whether `ulimit -v` leaves too few addresses for Node as it was started. The flag that helps is read only at start. */
export function needsRelaunch(): boolean {
  const isTight = addressSpaceLimit() < AMPLE_ADDRESS_SPACE && !hasCompactMemories();
  return isTight && process.allowedNodeEnvironmentFlags.has(COMPACT_MEMORY_FLAG);
}

/** Runs the same command in a Node with compact memories, and ends as that does. */
export async function relaunch(): Promise<void> {
  const { spawn } = await import("node:child_process");
  const { isatty } = await import("node:tty");
  const args = [COMPACT_MEMORY_FLAG, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: "inherit" });
  // A terminal sends Ctrl-C to both processes by itself, and a second one would cut short the saving of results.
  const hasTerminal = [0, 1, 2].some(isatty);
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      if (signal !== "SIGINT" || !hasTerminal) child.kill(signal);
    });
  }
  child.on("error", ({ message }) => {
    process.stderr.write(
      `error: Under ulimit -v, Node needs ${COMPACT_MEMORY_FLAG}, but could not be started again with it: ${message}.\n`,
    );
    process.exitCode = 1;
  });
  child.on("exit", (code, signal) => {
    process.exitCode = code ?? 1;
    if (!signal) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}
